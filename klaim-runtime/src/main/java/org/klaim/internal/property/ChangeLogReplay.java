package org.klaim.internal.property;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NetView;
import org.klaim.internal.model.Property;
import org.klaim.internal.space.StoredTuple;
import org.klaim.internal.space.TupleStore;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** Goes through the states in a {@link ChangeLog}, to judge an {@code eventually} of a live run that has come to rest. */
public final class ChangeLogReplay implements NetView {
    private final NetSpec net;
    private final Fabric declared;
    private final Map<Loc, TupleStore<Object>> spaces = new HashMap<>();
    private final Map<Link, Integer> links = new HashMap<>();
    private final Map<Loc, Attributes> attributes = new HashMap<>();
    private final BitSet down = new BitSet();
    private long processes;
    private long age;

    private ChangeLogReplay(NetSpec net) {
        this.net = net;
        declared = new Fabric(net);
    }

    /** The verdict, or null if the log cannot tell. An error of the property is added to the failures. */
    public static @Nullable Object judge(Property property, NetSpec net, ChangeLog log, List<Failure> failures) {
        if (log.entries().isEmpty() || (!log.isComplete() && property.after() != null)) {
            return null;
        }
        ChangeLogReplay state = new ChangeLogReplay(net);
        PropertyEvaluator evaluator = new PropertyEvaluator(state, List.of(property));
        for (ChangeLog.Entry entry : log.entries()) {
            if (entry.time() != ChangeLog.START) {
                evaluator.afterStep(false);
            }
            state.apply(entry, evaluator);
        }
        evaluator.atRest();
        failures.addAll(evaluator.errors());
        Verdict verdict = evaluator.finish(true).getFirst();
        return verdict.isBroken() && !log.isComplete() ? null : verdict.value();
    }

    private void apply(ChangeLog.Entry entry, PropertyEvaluator evaluator) {
        for (ChangeLog.TupleChange change : entry.tuples()) {
            TupleStore<Object> space = spaces.computeIfAbsent(change.where(), unused -> new TupleStore<>());
            if (change.came()) {
                space.add(change.tuple(), age++);
            } else {
                StoredTuple gone = space.oldest(TemplateValue.of(change.tuple().array()));
                if (gone != null) {
                    space.remove(gone);
                }
            }
            evaluator.changed(change.where(), change.tuple());
        }
        entry.links().forEach(changed -> links.put(changed.link(), changed.count()));
        if (alive(entry.node()) != entry.up() || !entry.links().isEmpty()) {
            down.set(entry.node().node(), !entry.up());
            evaluator.fabricChanged(false);
        }
        if (entry.attributes() != null) {
            attributes.put(entry.node(), entry.attributes());
            evaluator.attributesChanged();
        }
        if (entry.processes() != 0) {
            processes += entry.processes();
            evaluator.processesChanged();
        }
    }

    @Override
    public NetSpec net() {
        return net;
    }

    @Override
    public List<TupleValue> readAll(Loc where, TemplateValue pattern) {
        TupleStore<Object> space = alive(where) ? spaces.get(where) : null;
        return space == null
                ? List.of()
                : space.matching(pattern).stream().map(StoredTuple::tupleValue).toList();
    }

    @Override
    public Attributes attributes(Loc node) {
        return attributes.getOrDefault(node, net.attributes(node));
    }

    @Override
    public boolean alive(Loc where) {
        return !down.get(where.node());
    }

    @Override
    public boolean linked(Loc a, Loc b) {
        return links.getOrDefault(new Link(a, b), declared.links(a, b)) > 0;
    }

    @Override
    public long unfinished() {
        return processes;
    }
}
