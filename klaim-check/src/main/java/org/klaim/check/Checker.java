package org.klaim.check;

import java.util.Objects;
import org.klaim.Net;
import org.klaim.check.internal.Verification;
import org.klaim.check.internal.VerificationResult;
import org.klaim.check.internal.net.SearchReductions;
import org.klaim.internal.api.PublicTypeConverter;

/**
 * Judges the properties of a {@code .klaim} net in every state that it can reach, as {@code klaim check} does.
 *
 * {@snippet :
 * Checker.of(Net.parse(Path.of("kset.klaim"))).check().assertPassed();
 * }
 *
 * <p>Immutable and thread-safe.
 */
public final class Checker {
    private final Net net;
    private final int maxStates;
    private final SearchReductions reductions;

    private Checker(Net net, int maxStates, SearchReductions reductions) {
        this.net = net;
        this.maxStates = maxStates;
        this.reductions = reductions;
    }

    /** {@return a checker for a net, limited only by the heap} */
    public static Checker of(Net net) {
        return new Checker(Objects.requireNonNull(net, "net"), Integer.MAX_VALUE, SearchReductions.ALL);
    }

    /** {@return a checker that leaves the answer open rather than visit more states than this} */
    public Checker maxStates(int states) {
        if (states < 1) {
            throw new IllegalArgumentException("the number of states must be at least 1, not " + states);
        }
        return new Checker(net, states, reductions);
    }

    /** {@return a checker that tries every order of steps, even those that cannot matter} */
    public Checker withoutReduction() {
        return new Checker(net, maxStates, reductions.withoutPartialOrder());
    }

    /** {@return a checker that treats symmetric nodes like any others, and so lets the net tell them apart} */
    public Checker withoutSymmetry() {
        return new Checker(net, maxStates, reductions.withoutSymmetry());
    }

    /**
     * Searches, on this thread and the common fork-join pool.
     *
     * @return what was found, which is the same every time unless the heap runs out
     * @throws IllegalArgumentException if the net has Java agents, which only the simulator can run, or tells
     *     symmetric nodes apart
     * @throws InterruptedException if the thread is interrupted meanwhile
     */
    public CheckResult check() throws InterruptedException {
        VerificationResult result = new Verification(PublicTypeConverter.spec(net), maxStates, reductions, false).run();
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return new CheckResult(result);
    }
}
