package org.klaim.internal.sim.trace;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.LocalAgent;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.NodeObserver;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.story.StateChange;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryDraft;
import org.klaim.internal.story.StoryProcess;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.transport.Packet;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * Writes the story of a run. Nodes report the changes of their spaces before the action that made them, so changes
 * wait here for their step.
 */
public final class StoryRecorder implements NodeObserver {

    /** A call whose step is still to be told or completed. */
    private static final class OpenCall {
        final Call call;
        final SourcePosition place;
        final long since;
        final int process;
        final Map<String, String> variables;
        StoryDraft.@Nullable Entry entry;

        OpenCall(Call call, long since, int process) {
            this.process = process;
            variables = StoryProcess.show(call.process().variables());
            this.call = call;
            this.since = since;
            place = call.process().place();
        }
    }

    private final RecordedRun run;
    private final BoundedStory story;
    private final Map<JournalRecord.CallId, OpenCall> open = new LinkedHashMap<>();
    /** By declared node, new attributes that wait for the step of that node that made them. */
    private final Map<Loc, StateChange> pendingAttributes = new HashMap<>();

    private final Map<LocalProcess, Integer> numbers = new HashMap<>();
    private final Map<Integer, Integer> numberedAtNode = new HashMap<>();
    private final List<StateChange> pending = new ArrayList<>();

    /** The fault that is under way. */
    private @Nullable Fault fault;

    /** It is told only once it is sure to have found a victim. */
    private boolean isFaultTold;

    /** The node of the latest step if that is a receipt, which is reported before the attributes that it sets. */
    private @Nullable Loc receiver;

    private boolean hasBegun;

    public StoryRecorder(RecordedRun run, StoryExcerpt excerpt) {
        this.run = run;
        story = new BoundedStory(run, excerpt);
    }

    public void beforeFault(Fault next) {
        tellPending(pending.size());
        fault = next;
        isFaultTold = false;
    }

    public void afterFault(boolean foundVictim) {
        if (foundVictim) {
            tellPending(pending.size());
        }
        fault = null;
    }

    @SuppressWarnings("ReferenceEquality") // Two processes may wait to do the same.
    public void relinked(Loc from, Action.Relink action) {
        for (OpenCall one : open.values()) {
            if (one.call.action() == action) {
                tell(one, ActionResult.DONE);
                story.change(new StateChange.Relinked(new Link(from, action.peer()), action.login()));
                return;
            }
        }
    }

    public void dropped(Packet packet) {
        if (!packet.messages().isEmpty()) {
            List<Loc> nodes = run.net().localities();
            int count = packet.messages().size();
            String what = count == 1 ? "a message" : count + " messages";
            story.ordinary(draft -> draft.drop(
                    nodes.get(packet.from().node()), nodes.get(packet.to().node()), what));
        }
    }

    public void betweenSteps() {
        hasBegun = true;
        receiver = null;
        tellPending(pending.size());
    }

    public Story finish(List<Verdict> verdicts, List<Failure> errors, List<BlockedProcess> blocked) {
        run.net().localities().forEach(this::tellAttributes);
        StoryDraft draft = story.finish();
        if (verdicts.stream()
                .anyMatch(verdict ->
                        verdict.isBroken() && verdict.property().kind().isLiveness())) {
            draft.startCycle();
        }
        return draft.finish(verdicts, errors, blocked);
    }

    @Override
    public void issued(Call call) {
        if (story.isTelling() || call.action() instanceof Action.Relink) {
            open.put(id(call), new OpenCall(call, run.now(), number(call.process())));
        }
    }

    @Override
    public void served(Endpoint caller, long call, Loc from, Action.Directed action, ActionResult result) {
        tellPending(pending.size() - changesOf(action, result));
        OpenCall one = open.get(new JournalRecord.CallId(caller, call));
        if (one != null && one.call.select() != null && (one.call.branch() == null || result == ActionResult.MISSED)) {
            return;
        }
        if (one != null) {
            tell(one, result);
        } else {
            story.ordinary(draft -> draft.action("", from, SourcePosition.of(""), action, result));
        }
        pending.forEach(story::change);
        pending.clear();
    }

    @Override
    public void answered(Call call, ActionResult result) {
        OpenCall one = call.action() instanceof Action.Directed ? open.get(id(call)) : null;
        if (one != null && one.entry != null) {
            one.entry.answered(run.now());
        }
        if (one != null && (result == ActionResult.WITHDRAWN || one.entry != null || call.select() != null)) {
            open.remove(id(call));
        }
    }

    @Override
    public void completed(Call call, ActionResult result) {
        boolean isDirected = call.action() instanceof Action.Directed;
        OpenCall one = isDirected ? open.get(id(call)) : open.remove(id(call));
        if (one == null) {
            return;
        }
        if (result != ActionResult.WITHDRAWN) {
            // A select is told by the branch that it took.
            if (!isDirected && one.entry == null && !(result instanceof ActionResult.Selected)) {
                tell(one, result);
            }
        } else if (run.now() - one.since >= call.timeout()) {
            tell(one, result);
        }
    }

    @Override
    public void ended(LocalProcess process, boolean killed) {
        if (killed && (fault == null || (fault instanceof Fault.OfNode one && one.kind() == Fault.Kind.KILL))) {
            tellPending(pending.size());
            String name = name(process);
            String text = (name.isEmpty() ? "a process" : name) + " dies at "
                    + process.place().brief();
            story.notable(draft -> draft.note(process.self(), text).by(number(process), Map.of()));
        }
        numbers.remove(process);
    }

    @Override
    public void added(Loc where, TupleValue tupleValue) {
        // The declared tuples are part of the opening state.
        if (hasBegun) {
            pending.add(new StateChange.Added(where, tupleValue));
        }
    }

    @Override
    public void removed(Loc where, TupleValue tupleValue) {
        pending.add(new StateChange.Removed(where, tupleValue));
    }

    @Override
    public void timeCame(Loc where, TupleValue tupleValue, String outcome) {
        story.ordinary(draft -> draft.note(where, tupleValue + " " + outcome));
        pending.forEach(story::change);
        pending.clear();
    }

    @Override
    public void received(Call call, Broadcast message, ActionResult result) {
        OpenCall one = open.remove(id(call));
        if (one != null) {
            story.ordinary(draft -> draft.received(
                            name(call.process()), call.from, one.place, call.action(), result, message.from())
                    .by(one.process, one.variables));
        }
        receiver = call.from.home();
    }

    @Override
    public void attributesChanged(Loc node, Attributes before, Attributes after) {
        if (fault != null) {
            pending.add(new StateChange.Attributed(node, after));
        } else if (story.isTelling() && !node.equals(receiver)) {
            pendingAttributes.put(node, new StateChange.Attributed(node, after));
        } else {
            pendingAttributes.remove(node);
            story.change(new StateChange.Attributed(node, after));
        }
    }

    @Override
    public void printed(LocalProcess process, String text) {
        story.ordinary(draft -> draft.print(name(process), process.self(), text).by(number(process), Map.of()));
    }

    @Override
    public void failed(Failure failure) {
        tellPending(pending.size());
        story.notable(draft -> draft.error("", failure));
    }

    @Override
    public void restarting(Failure failure, long backoff) {
        tellPending(pending.size());
        String text = "an agent throws " + failure.message() + " at " + failure.place() + ", and restarts in "
                + Nanos.show(backoff);
        story.ordinary(draft -> draft.note(requireNonNull(failure.node()), text));
    }

    private void tell(OpenCall one, ActionResult result) {
        receiver = null;
        LocalProcess process = one.call.process();
        Action action = requireNonNullElse(one.call.branch(), one.call.action());
        one.entry = story.ordinary(draft -> draft.action(name(process), process.self(), one.place, action, result));
        if (action instanceof Action.Guarded) {
            tellAttributes(process.self());
        }
        if (one.entry != null) {
            one.entry.sent(one.since);
            one.entry.by(one.process, one.variables);
        } else if (result != ActionResult.WITHDRAWN && one.call.action() instanceof Action.Directed) {
            open.remove(id(one.call));
        }
    }

    private void tellAttributes(Loc at) {
        StateChange change = pendingAttributes.remove(at.home());
        if (change != null) {
            story.change(change);
        }
    }

    /** Tells the first few changes, which no action has made: they come of a fault, or of a takeover. */
    private void tellPending(int count) {
        Fault striking = fault;
        if (striking != null && !isFaultTold) {
            isFaultTold = true;
            story.notable(draft -> draft.fault(striking));
            consequence(striking).ifPresent(story::change);
        }
        List<StateChange> first = pending.subList(0, Math.max(0, count));
        for (StateChange change : first) {
            if (striking == null && change instanceof StateChange.Added(Loc where, String tuple)) {
                story.ordinary(draft -> draft.note(where, tuple + " is back"));
            }
            story.change(change);
        }
        first.clear();
    }

    private static int changesOf(Action.Directed action, ActionResult result) {
        return switch (action) {
            case Action.Query query when !query.verb().removes() -> 0;
            case Action.Eval eval -> 0;
            case Action.Watch watch -> 0;
            case Action.Fetch fetch -> 0;
            case Action.CloseCursor close -> 0;
            case Action.Put put ->
                (int) put.entries().stream()
                        .filter(entry -> entry.terms().delayNanos() == 0)
                        .count();
            case Action.Settle settle when result != ActionResult.DONE || settle.how() == Action.Settlement.RENEW -> 0;
            case Action.Settle settle -> settle.results().size() + 1;
            default ->
                result instanceof ActionResult.FoundAll all
                        ? all.matches().size()
                        : result == ActionResult.MISSED ? 0 : 1;
        };
    }

    private static Optional<StateChange> consequence(Fault fault) {
        return Optional.ofNullable(
                switch (fault) {
                    case Fault.OfNode(Fault.Kind kind, Loc node) ->
                        switch (kind) {
                            case CRASH -> new StateChange.Became(node, StateChange.Condition.DOWN);
                            case PAUSE -> new StateChange.Became(node, StateChange.Condition.PAUSED);
                            case RESTART, RESUME -> new StateChange.Became(node, StateChange.Condition.UP);
                            case WIPE, KILL -> null;
                        };
                    case Fault.Cut(Link link) -> new StateChange.Relinked(link, false);
                    case Fault.Mend(Link link) -> new StateChange.Relinked(link, true);
                    case Fault.Partition(List<List<Loc>> groups) -> new StateChange.Partitioned(groups);
                    default -> null;
                });
    }

    private JournalRecord.CallId id(Call call) {
        Loc self = call.process().self();
        return new JournalRecord.CallId(requireNonNull(run.fabric().of(self).owner()), call.number());
    }

    /** 0 for what a node does by itself, such as giving a tuple back. */
    private int number(LocalProcess process) {
        return process.code() == null
                ? 0
                : numbers.computeIfAbsent(
                        process, unused -> numberedAtNode.merge(process.self().node(), 1, Integer::sum));
    }

    /** The name of its proc or registered agent, if it has one. */
    private static String name(LocalProcess process) {
        Code code = process.code();
        String source = code == null || code instanceof LocalAgent ? "" : code.source();
        return source.startsWith("{") ? "" : source.substring(0, Math.max(0, source.indexOf('(')));
    }
}
