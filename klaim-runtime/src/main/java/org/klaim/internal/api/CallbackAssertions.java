package org.klaim.internal.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Failure;
import org.klaim.internal.text.SourcePosition;

/**
 * Finds the assertions that failed in the callbacks of a simulated run's futures, and that nothing handled.
 *
 * <p>A future keeps what its callback throws, and tells nobody. An error counts as handled once a future that has it is
 * asked for its result, or a stage that follows one completes without it. A handler may be added at any time, so the
 * answer is known only at the end of the run. Not thread-safe.
 */
public final class CallbackAssertions {
    private static final int FIRST_SWEEP = 1_024;

    private record Stage(EngineAwareFuture<?> source, EngineAwareFuture<?> derived) {}

    private final List<Stage> stages = new ArrayList<>();
    private final List<AssertionError> thrown = new ArrayList<>();
    private final Set<AssertionError> known = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<AssertionError> handled = Collections.newSetFromMap(new IdentityHashMap<>());
    private int nextSweep = FIRST_SWEEP;

    void derived(EngineAwareFuture<?> source, EngineAwareFuture<?> derived) {
        stages.add(new Stage(source, derived));
        if (stages.size() >= nextSweep) {
            sweep();
        }
    }

    /** User code asks a future for its result, and so gets what it failed with. */
    void observed(EngineAwareFuture<?> future) {
        handled.addAll(assertions(future));
    }

    /** Those so far, in the order in which their callbacks were added. */
    public List<Failure> unhandled() {
        sweep();
        return thrown.stream()
                .filter(error -> !handled.contains(error))
                .map(CallbackAssertions::failure)
                .toList();
    }

    /** Accounts for the stages that are done, and lets go of them. */
    private void sweep() {
        stages.removeIf(stage -> {
            if (!stage.derived().isDone()) {
                return false;
            }
            List<AssertionError> after = assertions(stage.derived());
            after.stream().filter(known::add).forEach(thrown::add);
            if (!stage.derived().isCancelled()) {
                assertions(stage.source()).stream()
                        .filter(error -> !after.contains(error))
                        .forEach(handled::add);
            }
            return true;
        });
        nextSweep = Math.max(FIRST_SWEEP, 2 * stages.size());
    }

    /** What {@code whenComplete} throws after an earlier failure is only suppressed by that, so those count too. */
    private static List<AssertionError> assertions(EngineAwareFuture<?> future) {
        Throwable failure = future.failure();
        if (failure == null) {
            return List.of();
        }
        return Stream.<@Nullable Throwable>of(failure, failure.getCause())
                .flatMap(one -> one == null
                        ? Stream.empty()
                        : Stream.concat(Stream.of(one), Arrays.stream(one.getSuppressed())))
                .filter(AssertionError.class::isInstance)
                .map(AssertionError.class::cast)
                .toList();
    }

    private static Failure failure(AssertionError error) {
        SourcePosition place = AgentRunner.place(error.getStackTrace());
        return new Failure(
                null,
                place != null ? place : SourcePosition.of("a callback"),
                "in the callback of a future: " + error,
                error);
    }
}
