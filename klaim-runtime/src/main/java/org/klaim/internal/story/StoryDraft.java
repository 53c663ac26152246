package org.klaim.internal.story;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.Values;

/**
 * A story being recorded. Not thread-safe.
 *
 * <p>An engine adds a step when it takes effect, then says what it changed with {@link #change}. An engine with a clock
 * calls {@link #now} first, and can complete
 * a step later through the {@link Entry} that it was given.
 */
public final class StoryDraft {
    private final StoryNet net;
    private final List<Entry> entries = new ArrayList<>();
    private OptionalInt cycleStart = OptionalInt.empty();
    private boolean timed;
    private long now;

    /** A step that can still be added to. */
    public static final class Entry {
        private final StoryStep outline;
        private final List<StateChange> changes = new ArrayList<>(1);
        private StoryProcess process;
        private long sentNanos;
        private long answeredNanos;

        private Entry(StoryStep outline) {
            this.outline = outline;
            process = outline.process();
            sentNanos = outline.nanos();
            answeredNanos = outline.nanos();
        }

        /** Says more exactly which process took the step. */
        public Entry by(int number, Map<String, String> variables) {
            process = new StoryProcess(process.name(), number, variables);
            return this;
        }

        /** When the process asked, if that was before the step took effect. */
        public void sent(long nanos) {
            sentNanos = Math.min(nanos, outline.nanos());
        }

        /** When the answer arrived, if that was after the step took effect. */
        public void answered(long nanos) {
            answeredNanos = Math.max(nanos, outline.nanos());
        }

        private StoryStep finish() {
            return new StoryStep(
                    outline.kind(),
                    process,
                    outline.at(),
                    outline.target(),
                    outline.text(),
                    outline.result(),
                    outline.payload(),
                    outline.place(),
                    sentNanos,
                    outline.nanos(),
                    answeredNanos,
                    List.copyOf(changes));
        }
    }

    public StoryDraft(NetSpec net) {
        this(StoryNet.of(net));
    }

    public StoryDraft(StoryNet net) {
        this.net = net;
    }

    /** Sets the time of the steps that follow. A story in which this is never called has no clock. */
    public void now(long nanos) {
        timed = true;
        now = Math.max(now, nanos);
    }

    /**
     * A process acted, or timed out if the result is {@link ActionResult#WITHDRAWN}.
     *
     * @param process a short name for it, such as that of its proc or agent; may be empty
     */
    public Entry action(String process, Loc at, SourcePosition place, Action action, ActionResult result) {
        if (action instanceof Action.Select select
                && result instanceof ActionResult.Selected(int branch, ActionResult inner)) {
            return action(process, at, place, select.branches().get(branch), inner);
        }
        Loc target = switch (action) {
            case Action.Directed directed -> directed.target();
            case Action.Relink relink -> relink.peer();
            default -> null;
        };
        return add(
                StoryStep.Kind.of(action, result),
                process,
                at,
                target,
                action.toString(),
                outcome(action, result),
                payload(action, result),
                place);
    }

    /** A process got the message that another has just sent. */
    public Entry received(
            String process, Loc at, SourcePosition place, Action action, ActionResult result, Loc sender) {
        if (action instanceof Action.Select select
                && result instanceof ActionResult.Selected(int branch, ActionResult inner)) {
            return received(process, at, place, select.branches().get(branch), inner, sender);
        }
        String message = outcome(action, result);
        return add(
                StoryStep.Kind.RECEIVE,
                process,
                at,
                sender,
                action.toString(),
                message + " from " + sender,
                message,
                place);
    }

    /** A fault struck. What it changed is for the engine to add. */
    public Entry fault(Fault fault) {
        return switch (fault) {
            case Fault.OfNode one -> fault(fault, one.node(), null);
            case Fault.Lose lose -> fault(fault, lose.node(), null);
            case Fault.Duplicate duplicate -> fault(fault, duplicate.node(), null);
            case Fault.Suspect(Loc by, Loc of) -> fault(fault, by, of);
            case Fault.Cut(Link link) -> fault(fault, link.a(), link.b());
            case Fault.Mend(Link link) -> fault(fault, link.a(), link.b());
            case Fault.Slow slow -> fault(fault, slow.from(), slow.to());
            case Fault.Flaky flaky -> fault(fault, flaky.from(), flaky.to());
            case Fault.Partition partition -> fault(fault, null, null);
        };
    }

    private Entry fault(Fault fault, @Nullable Loc at, @Nullable Loc other) {
        return add(StoryStep.Kind.FAULT, "", at, other, fault.toString(), "", null);
    }

    /** A link dropped a message. */
    public Entry drop(Loc from, Loc to, String what) {
        return add(StoryStep.Kind.DROP, "", from, to, what + " to " + to, "dropped", null);
    }

    public Entry print(String process, Loc at, String text) {
        return add(StoryStep.Kind.PRINT, process, at, null, "print " + text, "", null);
    }

    /** A process failed. The failure belongs among the errors given to {@link #finish} as well. */
    public Entry error(String process, Failure failure) {
        return add(
                StoryStep.Kind.ERROR,
                process,
                failure.node(),
                null,
                "error: " + failure.message(),
                "",
                failure.place());
    }

    /** The net did something by itself, such as {@code "the lease on (1) ends"}. */
    public Entry note(@Nullable Loc at, String text) {
        return add(StoryStep.Kind.NOTE, "", at, null, text, "", null);
    }

    public void gap(long steps) {
        add(StoryStep.Kind.GAP, "", null, null, steps + " steps that were not recorded", "", null);
    }

    /** Makes the story a lasso: the steps that are added from now on repeat for ever. With none, the last state stays. */
    public void startCycle() {
        cycleStart = OptionalInt.of(entries.size());
    }

    /** Adds a change to the latest step. */
    public void change(StateChange change) {
        if (entries.isEmpty()) {
            note(null, "the net starts");
        }
        entries.getLast().changes.add(change);
    }

    public int size() {
        return entries.size();
    }

    public Story finish(List<Verdict> verdicts, List<Failure> errors, List<BlockedProcess> blocked) {
        List<StoryStep> steps = entries.stream().map(Entry::finish).toList();
        return new Story(
                net, timed, steps, List.copyOf(verdicts), List.copyOf(errors), List.copyOf(blocked), cycleStart);
    }

    private Entry add(
            StoryStep.Kind kind,
            String process,
            @Nullable Loc at,
            @Nullable Loc target,
            String text,
            String result,
            @Nullable SourcePosition place) {
        return add(kind, process, at, target, text, result, "", place);
    }

    private Entry add(
            StoryStep.Kind kind,
            String process,
            @Nullable Loc at,
            @Nullable Loc target,
            String text,
            String result,
            String payload,
            @Nullable SourcePosition place) {
        Entry entry = new Entry(new StoryStep(
                kind,
                StoryProcess.named(process),
                at,
                target,
                TextEscapes.printable(text),
                result,
                payload,
                place,
                now,
                now,
                now,
                List.of()));
        entries.add(entry);
        return entry;
    }

    private static String payload(Action action, ActionResult result) {
        return switch (action) {
            case Action.Out out -> out.tupleValue().toString();
            case Action.Keyed keyed -> payload(keyed.action(), result);
            case Action.Put put ->
                put.entries().stream()
                        .map(entry -> entry.tupleValue().toString())
                        .collect(Collectors.joining(", "));
            case Action.Hold hold -> hold.tupleValue().toString();
            case Action.GiveBack back -> back.found().tupleValue().toString();
            case Action.Eval eval -> Values.show(eval.code());
            default -> result instanceof ActionResult.Plain ? "" : outcome(action, result);
        };
    }

    /** What came of an action, in words; empty when there is nothing to add. */
    public static String outcome(Action action, ActionResult result) {
        return switch (result) {
            case ActionResult.Selected(int branch, ActionResult inner) ->
                inner instanceof ActionResult.Found found
                        ? found.tupleValue().toString()
                        : ((Action.Select) action).branches().get(branch).toString();
            case ActionResult.Found found -> found.tupleValue().toString();
            case ActionResult.Leased leased ->
                leased.tupleValue() + (leased.attempt() == 1 ? "" : ", attempt " + leased.attempt());
            case ActionResult.Held held -> "fence " + held.fence();
            case ActionResult.Page page ->
                page.entries().stream()
                        .map(entry -> entry.kind().name().toLowerCase(Locale.ROOT) + " " + entry.tupleValue())
                        .collect(Collectors.joining(", "));
            case ActionResult.FoundAll all ->
                all.matches().stream()
                        .map(ActionResult.Found::tupleValue)
                        .sorted()
                        .toList()
                        .toString();
            case ActionResult.Value(Object value) -> Values.show(value);
            case ActionResult.Refused(String reason) -> "refused: " + TextEscapes.printable(reason);
            case ActionResult.Plain.DONE -> action instanceof Action.Up ? "up" : "";
            case ActionResult.Plain.MISSED ->
                switch (action) {
                    case Action.Settle settle -> "lapsed";
                    case Action.Hold hold -> "a match is there";
                    case Action.Up up -> "down";
                    default -> "no match";
                };
            case ActionResult.Plain.WITHDRAWN -> "timed out";
        };
    }
}
