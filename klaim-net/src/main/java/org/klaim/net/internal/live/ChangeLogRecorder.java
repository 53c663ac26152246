package org.klaim.net.internal.live;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.Property;
import org.klaim.internal.node.Node;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.property.ChangeLog;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** Writes the {@link ChangeLog} of one host's nodes, for a net that has an {@code eventually}. Thread-safe. */
final class ChangeLogRecorder implements HostListener {
    private static final int MOST_CHANGES = 500_000;

    private final LiveEngine engine;
    private final List<ChangeLog.Entry> entries = new ArrayList<>();

    /** By declared node, the changes of the step that is under way. */
    private final Map<Loc, OpenStep> open = new HashMap<>();

    private long time = ChangeLog.START;
    private int changes;
    private boolean hasStarted;

    private static final class OpenStep {
        final List<ChangeLog.TupleChange> tuples = new ArrayList<>();
        long processes;

        @Nullable
        Attributes attributes;
    }

    ChangeLogRecorder(LiveEngine engine) {
        this.engine = engine;
    }

    /** Takes down the first state of the given nodes, which must not have taken a step. */
    void start(List<LiveNode> nodes) {
        if (engine.net().properties().stream().noneMatch(property -> property.kind() == Property.Kind.EVENTUALLY)) {
            return;
        }
        List<ChangeLog.Entry> first =
                nodes.stream().map(node -> node.with(this::firstState)).toList();
        synchronized (this) {
            entries.addAll(first);
            hasStarted = true;
        }
        engine.listeners.set(this, true);
    }

    synchronized ChangeLog finish() {
        List.copyOf(open.keySet()).forEach(node -> endStep(node, List.of()));
        return hasStarted ? new ChangeLog(List.copyOf(entries), changes < MOST_CHANGES) : ChangeLog.NONE;
    }

    @Override
    public boolean isDetailed() {
        return true;
    }

    @Override
    public synchronized void added(Loc where, TupleValue tupleValue) {
        stepAt(where).tuples.add(new ChangeLog.TupleChange(where, tupleValue, true));
    }

    @Override
    public synchronized void removed(Loc where, TupleValue tupleValue) {
        stepAt(where).tuples.add(new ChangeLog.TupleChange(where, tupleValue, false));
    }

    @Override
    public synchronized void started(LocalProcess process) {
        stepAt(process.self()).processes++;
    }

    @Override
    public synchronized void ended(LocalProcess process, boolean killed) {
        stepAt(process.self()).processes--;
        if (!killed) {
            endStep(process.self(), List.of());
        }
    }

    @Override
    public synchronized void served(Endpoint caller, long call, Loc from, Action.Directed action, ActionResult result) {
        if (open.containsKey(action.target().home())) {
            endStep(action.target(), List.of());
        }
    }

    @Override
    public synchronized void attributesChanged(Loc node, Attributes before, Attributes after) {
        stepAt(node).attributes = after;
        endStep(node, List.of());
    }

    @Override
    public synchronized void timeCame(Loc where, TupleValue tupleValue, String outcome) {
        endStep(where, List.of());
    }

    @Override
    public synchronized void changed(FabricChange change) {
        Link link = change.link();
        Loc node = link != null ? link.a() : change.subject();
        // Every host hears of every change, and one logs it.
        if (node != null && engine.fabric().snapshot().of(node).livesOn(engine.host())) {
            endStep(
                    node,
                    link == null
                            ? List.of()
                            : List.of(new ChangeLog.LinkCount(
                                    link, engine.fabric().links(link.a(), link.b()))));
        }
    }

    private ChangeLog.Entry firstState(Node node) {
        List<ChangeLog.TupleChange> tuples = new ArrayList<>();
        for (Loc where : node.localities()) {
            node.tuples(where, null).forEach(tuple -> tuples.add(new ChangeLog.TupleChange(where, tuple, true)));
        }
        Loc home = engine.net().localities().get(node.endpoint().node());
        return new ChangeLog.Entry(
                ChangeLog.START, home, true, node.counts().processes(), tuples, List.of(), node.attributes());
    }

    private OpenStep stepAt(Loc where) {
        return open.computeIfAbsent(where.home(), unused -> new OpenStep());
    }

    private void endStep(Loc where, List<ChangeLog.LinkCount> links) {
        OpenStep step = stepAt(where);
        open.remove(where.home());
        if (changes >= MOST_CHANGES) {
            engine.listeners.set(this, false);
            return;
        }
        changes += 1 + step.tuples.size();
        time = Math.max(time, ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now()));
        boolean up = engine.fabric().snapshot().of(where).up();
        entries.add(new ChangeLog.Entry(time, where.home(), up, step.processes, step.tuples, links, step.attributes));
    }
}
