package org.klaim.internal.sim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.node.NodeObserver;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.sim.trace.StoryRecorder;
import org.klaim.internal.sim.trace.TraceHash;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** Observes all nodes of a run, and informs the property evaluator, the fault injector, the trace hash and the story recorder. */
final class RunObserver implements NodeObserver {
    final TraceHash hash = new TraceHash();
    final List<Fault.Scheduled> faults = new ArrayList<>();

    /** For each node that has asked its failure detector about another, the error that would have misled it. */
    final Set<Fault.Suspect> suspicions = new LinkedHashSet<>(0);

    private final SimulatedRun run;
    private final NodeObserver[] others;

    /** Actions that have taken effect, and whose results are still on their way. */
    private long unanswered;

    RunObserver(SimulatedRun run, @Nullable NodeObserver outsider, @Nullable StoryRecorder recorder) {
        this.run = run;
        others = Stream.of(outsider, recorder).filter(Objects::nonNull).toArray(NodeObserver[]::new);
    }

    boolean isAllAnswered() {
        return unanswered == 0;
    }

    void struck(Fault fault) {
        faults.add(new Fault.Scheduled(run.events.now(), fault));
        hash.add(run.events.now());
        hash.addValue(fault.toString());
    }

    @Override
    public boolean isDetailed() {
        return true;
    }

    @Override
    public void started(LocalProcess process) {
        requireNonNull(run.hosts.owner(process.self().node())).scheduler.started(process);
        run.properties.processesChanged();
        for (NodeObserver other : others) {
            other.started(process);
        }
    }

    @Override
    public void ended(LocalProcess process, boolean killed) {
        run.properties.processesChanged();
        if (!killed) {
            run.evaluateInPassing();
        }
        for (NodeObserver other : others) {
            other.ended(process, killed);
        }
    }

    @Override
    public void issued(Call call) {
        // It begins to wait without a turn, and a loop of such actions must still reach the limit of steps.
        if (call.select() == null && call.action().listens()) {
            run.steps++;
        }
        if (call.action() instanceof Action.Up(Loc node)) {
            suspicions.add(new Fault.Suspect(call.from.home(), node.home()));
        } else if (call.action() instanceof Action.Down(Loc node)) {
            suspicions.add(new Fault.Suspect(call.from.home(), node.home()));
        }
        for (NodeObserver other : others) {
            other.issued(call);
        }
    }

    @Override
    public void served(Endpoint caller, long call, Loc from, Action.Directed action, ActionResult result) {
        unanswered++;
        hash.add(run.events.now());
        hash.add(call * 31 + caller.node());
        if (action.target().node() != from.node()) {
            run.injector.involve(action.target().node());
        }
        run.injector.involve(from.node());
        for (NodeObserver other : others) {
            other.served(caller, call, from, action, result);
        }
        run.evaluateAfterEffect();
    }

    @Override
    public void answered(Call call, ActionResult result) {
        if (call.action() instanceof Action.Directed && result != ActionResult.WITHDRAWN) {
            unanswered--;
        }
        for (NodeObserver other : others) {
            other.answered(call, result);
        }
    }

    @Override
    public void completed(Call call, ActionResult result) {
        if (!(call.action() instanceof Action.Directed) || result == ActionResult.WITHDRAWN) {
            hash.add(run.events.now());
            hash.addValue(
                    result instanceof ActionResult.Value(Object value)
                            ? value
                            : call.process().self());
            run.injector.involve(call.process().self().node());
            if (call.action() instanceof Action.Relink relink) {
                run.injector.involve(relink.peer().node());
            }
        }
        for (NodeObserver other : others) {
            other.completed(call, result);
        }
    }

    @Override
    public void added(Loc where, TupleValue tupleValue) {
        hash.addValue(where);
        hash.add(tupleValue);
        run.properties.changed(where, tupleValue);
        for (NodeObserver other : others) {
            other.added(where, tupleValue);
        }
    }

    @Override
    public void removed(Loc where, TupleValue tupleValue) {
        hash.add(~where.hashCode());
        run.properties.changed(where, tupleValue);
        for (NodeObserver other : others) {
            other.removed(where, tupleValue);
        }
    }

    @Override
    public void timeCame(Loc where, TupleValue tupleValue, String outcome) {
        for (NodeObserver other : others) {
            other.timeCame(where, tupleValue, outcome);
        }
    }

    @Override
    public void attributesChanged(Loc node, Attributes before, Attributes after) {
        if (after.equals(before)) {
            return;
        }
        hash.addValue(after.toString());
        run.properties.attributesChanged();
        for (NodeObserver other : others) {
            other.attributesChanged(node, before, after);
        }
        run.evaluateAfterEffect();
    }

    @Override
    public void received(Call call, Broadcast message, ActionResult result) {
        hash.add(message.values());
        for (NodeObserver other : others) {
            other.received(call, message, result);
        }
    }

    @Override
    public void printed(LocalProcess process, String text) {
        hash.addValue(text);
        for (NodeObserver other : others) {
            other.printed(process, text);
        }
    }

    @Override
    public void failed(Failure failure) {
        run.properties.failed(failure);
        for (NodeObserver other : others) {
            other.failed(failure);
        }
    }

    @Override
    public void restarting(Failure failure, long backoff) {
        for (NodeObserver other : others) {
            other.restarting(failure, backoff);
        }
    }
}
