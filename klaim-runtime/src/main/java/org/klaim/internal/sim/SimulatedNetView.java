package org.klaim.internal.sim;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NetView;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** The present state of a simulated net, and after the run its last. Not thread-safe. */
public final class SimulatedNetView implements NetView {
    private final SimulatedRun run;

    SimulatedNetView(SimulatedRun run) {
        this.run = run;
    }

    @Override
    public NetSpec net() {
        return run.net;
    }

    @Override
    public List<TupleValue> readAll(Loc where, TemplateValue pattern) {
        return tuples(where, pattern);
    }

    /** The tuples of a locality that match, or all of them, oldest first. */
    public List<TupleValue> tuples(Loc where, @Nullable TemplateValue pattern) {
        SimNode owner = run.hosts.owner(where.node());
        return owner == null ? List.of() : owner.node.tuples(where, pattern);
    }

    @Override
    public boolean alive(Loc where) {
        return run.fabric.snapshot().of(where).up();
    }

    @Override
    public boolean linked(Loc a, Loc b) {
        return run.fabric.links(a, b) > 0;
    }

    @Override
    public long unfinished() {
        return run.processes;
    }

    /** The content of the public nodes, each in the order of values. */
    public Map<Loc, List<TupleValue>> outcome() {
        Map<Loc, List<TupleValue>> outcome = new LinkedHashMap<>();
        for (Loc node : run.net.localities()) {
            if (!node.isPrivate()) {
                outcome.put(node, tuples(node, null).stream().sorted().toList());
            }
        }
        return outcome;
    }

    /** The content of the public nodes, and of the private localities that hold something. */
    public Map<Loc, List<TupleValue>> spaces() {
        Map<Loc, List<TupleValue>> spaces = new TreeMap<>();
        for (SimNode simNode : run.hosts.all()) {
            simNode.node.localities().forEach(where -> spaces.put(where, tuples(where, null)));
        }
        spaces.entrySet()
                .removeIf(
                        space -> space.getKey().isPrivate() && space.getValue().isEmpty());
        return spaces;
    }

    /** Adds up to {@code most} waiting calls to the list, and gives how many there are in all. */
    public long blocked(int most, List<BlockedProcess> into) {
        long count = 0;
        for (SimNode simNode : run.hosts.all()) {
            count += simNode.node.blocked(most - into.size(), into);
        }
        return count;
    }

    /** Where some process that can move stands: a clue to why a net does not come to rest. */
    public Optional<SourcePosition> moving() {
        for (SimNode simNode : run.hosts.all()) {
            if (simNode.node.ready() > 0) {
                return Optional.of(simNode.node.ready(0).place());
            }
        }
        return Optional.empty();
    }

    /** How many steps have involved a node, as the place of their process or as their target. */
    public long involvement(int node) {
        return run.injector.involvement(node);
    }

    @Override
    public Attributes attributes(Loc node) {
        SimNode owner = run.hosts.owner(node.node());
        return owner == null ? run.net.attributes(node) : owner.node.attributes();
    }

    @Override
    public boolean hasCurrentAttributes(Loc node) {
        SimNode owner = run.hosts.owner(node.node());
        return owner == null || !owner.node.hasBacklog();
    }

    /** The errors of failure detectors that some process of this run would have noticed. */
    public List<Fault.Suspect> noticeableSuspicions() {
        return List.copyOf(run.observer.suspicions);
    }
}
