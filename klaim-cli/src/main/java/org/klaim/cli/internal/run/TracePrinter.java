package org.klaim.cli.internal.run;

import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.Values;
import org.klaim.net.internal.live.HostListener;

/**
 * Prints what processes {@code print} and, for {@code --trace}, every step. Thread-safe.
 *
 * <p>An action is told when it takes effect, not when its caller hears of it, so no tuple is taken before it is put.
 * Lines are written at once: a slow reader slows the net, where a queue would grow without bound or drop lines.
 */
final class TracePrinter implements HostListener {
    private static final int WIDEST_VALUE = 200;

    private final Consumer<String> out;
    private final boolean trace;
    private final BooleanSupplier tellsFaults;
    private final LongSupplier clock;
    private boolean hasSpoken;
    private boolean finished;

    /** With {@code json} it keeps out of the standard output. */
    TracePrinter(Terminal terminal, boolean json, boolean trace, LongSupplier clock) {
        this(json ? terminal::note : terminal::println, trace, () -> true, clock);
    }

    TracePrinter(Consumer<String> out, boolean trace, BooleanSupplier tellsFaults, LongSupplier clock) {
        this.out = out;
        this.trace = trace;
        this.tellsFaults = tellsFaults;
        this.clock = clock;
    }

    @Override
    public boolean isDetailed() {
        return trace;
    }

    @Override
    public void printed(LocalProcess process, String text) {
        say(TextEscapes.printableLines(text));
    }

    @Override
    public void served(Endpoint caller, long call, Loc from, Action.Directed action, ActionResult result) {
        if (trace) {
            step(from.toString(), clipped(action) + answer(result));
        }
    }

    @Override
    public void completed(Call call, ActionResult result) {
        boolean toldWhenServed = call.action() instanceof Action.Directed && !result.equals(ActionResult.WITHDRAWN);
        if (trace && !toldWhenServed && !(call.action() instanceof Action.Preempted)) {
            step(call.process().self().toString(), clipped(call.action()) + answer(result));
        }
    }

    @Override
    public void changed(FabricChange change) {
        if (trace && change instanceof FabricChange.Inject(Fault fault) && tellsFaults.getAsBoolean()) {
            step("FAULT", clipped(fault));
        }
    }

    @Override
    public void failed(Failure failure) {
        if (trace) {
            step("ERROR", clipped(failure));
        }
    }

    /** Says no more, and tells whether it has said anything. */
    synchronized boolean finish() {
        finished = true;
        return hasSpoken;
    }

    private static String answer(ActionResult result) {
        return switch (result) {
            case ActionResult.Selected selected -> " -> branch " + (selected.branch() + 1) + answer(selected.result());
            case ActionResult.Found found -> " -> " + clipped(found.tupleValue());
            case ActionResult.FoundAll all ->
                " -> " + Phrases.count(all.matches().size(), "tuple");
            case ActionResult.Leased leased -> " -> " + clipped(leased.tupleValue());
            case ActionResult.Held held -> " -> fence " + held.fence();
            case ActionResult.Page page -> " -> " + Phrases.count(page.entries().size(), "event");
            case ActionResult.Value value -> " -> " + clipped(Values.show(value.value()));
            case ActionResult.Refused refused -> " -> refused: " + refused.reason();
            case ActionResult.Plain.MISSED -> " -> no match";
            case ActionResult.Plain.WITHDRAWN -> " -> gave up";
            case ActionResult.Plain.DONE -> "";
        };
    }

    private static String clipped(Object shown) {
        return TextEscapes.clipped(shown.toString(), WIDEST_VALUE);
    }

    private synchronized void step(String who, String what) {
        double millis = clock.getAsLong() / (double) Nanos.MILLISECOND;
        say(TextEscapes.printable(String.format(Locale.ROOT, "%9.1fms  %-8s  %s", millis, who, what)));
    }

    synchronized void say(String line) {
        if (finished) {
            return;
        }
        hasSpoken = true;
        out.accept(line);
    }
}
