package org.klaim.internal.sim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.LocalAgent;
import org.klaim.internal.node.NodeObserver;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.story.StateChange;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryDraft;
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
final class StoryRecorder implements NodeObserver {
    private static final int MOST_BLOCKED = 1_000;

    /** A call whose step is still to be told or completed. */
    private static final class Open {
        final Call call;
        final SourcePosition place;
        final long since;
        StoryDraft.@Nullable Entry entry;

        Open(Call call, long since) {
            this.call = call;
            this.since = since;
            place = call.process().place();
        }
    }

    private final SimulatedRun world;
    private final BoundedStory chronicle;
    private final Map<JournalRecord.CallId, Open> open = new LinkedHashMap<>();
    private final List<StateChange> pending = new ArrayList<>();

    /** The fault that is under way. */
    private @Nullable Fault fault;

    /** It is told only once it is sure to have found a victim. */
    private boolean isFaultTold;

    private boolean hasBegun;

    StoryRecorder(SimulatedRun world, RunRequest.Excerpt excerpt) {
        this.world = world;
        chronicle = new BoundedStory(world, excerpt);
    }

    void striking(Fault next) {
        tellPending(pending.size());
        fault = next;
        isFaultTold = false;
    }

    void struck(boolean foundVictim) {
        if (foundVictim) {
            tellPending(pending.size());
        }
        fault = null;
    }

    @SuppressWarnings("ReferenceEquality") // Two processes may wait to do the same.
    void relinked(Loc from, Action.Relink action) {
        for (Open one : open.values()) {
            if (one.call.action() == action) {
                tell(one, ActionResult.DONE);
                chronicle.change(new StateChange.Relinked(new Link(from, action.peer()), action.login()));
                return;
            }
        }
    }

    void dropped(Packet packet) {
        if (!packet.messages().isEmpty()) {
            List<Loc> nodes = world.net.localities();
            int count = packet.messages().size();
            String what = count == 1 ? "a message" : count + " messages";
            chronicle.ordinary(draft -> draft.drop(
                    nodes.get(packet.from().node()), nodes.get(packet.to().node()), what));
        }
    }

    void betweenSteps() {
        hasBegun = true;
        tellPending(pending.size());
    }

    Story finish(List<Verdict> verdicts, List<Failure> errors) {
        List<BlockedProcess> blocked = new ArrayList<>();
        world.view.blocked(MOST_BLOCKED, blocked);
        return chronicle.finish().finish(verdicts, errors, blocked);
    }

    @Override
    public void issued(Call call) {
        if (chronicle.isTelling() || call.action() instanceof Action.Relink) {
            open.put(id(call), new Open(call, world.agenda.now()));
        }
    }

    @Override
    public void served(Endpoint caller, long call, Loc from, Action.Directed action, ActionResult result) {
        tellPending(pending.size() - changesOf(action, result));
        Open one = open.get(new JournalRecord.CallId(caller, call));
        if (one != null) {
            tell(one, result);
        } else {
            chronicle.ordinary(draft -> draft.action("", from, SourcePosition.of(""), action, result));
        }
        pending.forEach(chronicle::change);
        pending.clear();
    }

    @Override
    public void answered(Call call, ActionResult result) {
        Open one = call.action() instanceof Action.Directed ? open.get(id(call)) : null;
        if (one != null && one.entry != null) {
            one.entry.answered(world.agenda.now());
        }
        if (one != null && (result == ActionResult.WITHDRAWN || one.entry != null)) {
            open.remove(id(call));
        }
    }

    @Override
    public void completed(Call call, ActionResult result) {
        boolean isDirected = call.action() instanceof Action.Directed;
        Open one = isDirected ? open.get(id(call)) : open.remove(id(call));
        if (one == null) {
            return;
        }
        if (result != ActionResult.WITHDRAWN) {
            if (!isDirected && one.entry == null) {
                tell(one, result);
            }
        } else if (world.agenda.now() - one.since >= call.timeout()) {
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
            chronicle.notable(draft -> draft.note(process.self(), text));
        }
    }

    @Override
    public void added(Loc where, TupleValue tupleValue) {
        // The declared tuples are part of the opening scene.
        if (hasBegun) {
            pending.add(new StateChange.Added(where, tupleValue));
        }
    }

    @Override
    public void removed(Loc where, TupleValue tupleValue) {
        pending.add(new StateChange.Removed(where, tupleValue));
    }

    @Override
    public void printed(LocalProcess process, String text) {
        chronicle.ordinary(draft -> draft.print(name(process), process.self(), text));
    }

    @Override
    public void failed(Failure failure) {
        tellPending(pending.size());
        chronicle.notable(draft -> draft.error("", failure));
    }

    private void tell(Open one, ActionResult result) {
        LocalProcess process = one.call.process();
        one.entry = chronicle.ordinary(
                draft -> draft.action(name(process), process.self(), one.place, one.call.action(), result));
        if (one.entry != null) {
            one.entry.sent(one.since);
        } else if (result != ActionResult.WITHDRAWN && one.call.action() instanceof Action.Directed) {
            open.remove(id(one.call));
        }
    }

    /** Tells the first few changes, which no action has made: they come of a fault, or of the end of a lease. */
    private void tellPending(int count) {
        Fault striking = fault;
        if (striking != null && !isFaultTold) {
            isFaultTold = true;
            chronicle.notable(draft -> draft.fault(striking));
            consequence(striking).ifPresent(chronicle::change);
        }
        List<StateChange> first = pending.subList(0, Math.max(0, count));
        for (StateChange change : first) {
            if (striking == null && change instanceof StateChange.Added(Loc where, TupleValue tupleValue)) {
                chronicle.ordinary(draft -> draft.note(where, tupleValue + " is back from its claim"));
            }
            chronicle.change(change);
        }
        first.clear();
    }

    private static int changesOf(Action.Directed action, ActionResult result) {
        return switch (action) {
            case Action.Query query when !query.verb().removes() -> 0;
            case Action.Eval eval -> 0;
            case Action.Settle settle ->
                result == ActionResult.DONE ? settle.results().size() : 0;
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
        return new JournalRecord.CallId(
                requireNonNull(world.fabric.situation().of(self).owner()), call.number());
    }

    /** The name of its proc or registered agent, if it has one. */
    private static String name(LocalProcess process) {
        Code code = process.code();
        String source = code == null || code instanceof LocalAgent ? "" : code.source();
        return source.startsWith("{") ? "" : source.substring(0, Math.max(0, source.indexOf('(')));
    }
}
