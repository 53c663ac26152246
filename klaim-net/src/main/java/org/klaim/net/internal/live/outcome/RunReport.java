package org.klaim.net.internal.live.outcome;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NetView;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.model.Property;
import org.klaim.internal.property.ChangeLogReplay;
import org.klaim.internal.space.StoredTuple;
import org.klaim.internal.space.TupleStore;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/**
 * The result of a live run.
 *
 * @param verdicts of properties and measures in file order. An {@code always} or {@code sometimes} is judged in the last
 *     state only, and the other properties only if that is quiescent.
 * @param failures of processes, then of properties
 */
public record RunReport(
        Ending ending,
        long elapsedNanos,
        FinalState last,
        Set<Loc> down,
        List<Verdict> verdicts,
        List<Failure> failures) {

    /** Why a run ended. */
    public enum Ending {
        QUIESCENT,
        TIME_UP,
        TOO_MANY_ERRORS,
        INTERRUPTED
    }

    static RunReport of(RunningNet running, Ending ending, long elapsedNanos) {
        FinalState last = running.halt();
        View view = new View(running.net(), running.fabric(), last);
        List<Verdict> verdicts = new ArrayList<>();
        List<Failure> failures = new ArrayList<>(last.failures());
        for (Property property : running.net().properties()) {
            Object value = null;
            try {
                if (ending == Ending.QUIESCENT || !property.kind().needsRest()) {
                    value = property.expression().apply(view);
                }
                if (property.kind() == Property.Kind.EVENTUALLY && value instanceof Boolean holds && !holds) {
                    // Its goal may have held in passing, or may never have been due.
                    Function<NetView, Object> trigger = property.after();
                    boolean isDue = trigger != null && trigger.apply(view) instanceof Boolean due && due;
                    value = isDue ? value : ChangeLogReplay.judge(property, running.net(), last.changes(), failures);
                }
            } catch (ProcessException error) {
                failures.add(error.at(null));
            }
            verdicts.add(new Verdict(property, value));
        }
        Set<Loc> down = new TreeSet<>(running.net().localities());
        down.removeIf(view::alive);
        return new RunReport(ending, elapsedNanos, last, down, verdicts, failures);
    }

    private static final class View implements NetView {
        private final NetSpec net;
        private final Fabric fabric;
        private final FinalState last;

        /** The spaces that have been looked at more than once, indexed. */
        private final Map<Loc, TupleStore<Object>> indexed = new HashMap<>();

        private final Set<Loc> seen = new HashSet<>();

        View(NetSpec net, Fabric fabric, FinalState last) {
            this.net = net;
            this.fabric = fabric;
            this.last = last;
        }

        @Override
        public NetSpec net() {
            return net;
        }

        @Override
        public List<TupleValue> readAll(Loc where, TemplateValue pattern) {
            List<TupleValue> tuples = last.spaces().getOrDefault(where, List.of());
            if (seen.add(where)) {
                return tuples.stream().filter(pattern::matches).toList();
            }
            TupleStore<Object> store = indexed.computeIfAbsent(where, unused -> {
                TupleStore<Object> filled = new TupleStore<>();
                tuples.forEach(tupleValue -> filled.add(tupleValue, filled.size()));
                return filled;
            });
            return store.matching(pattern).stream().map(StoredTuple::tupleValue).toList();
        }

        @Override
        public Attributes attributes(Loc node) {
            return last.attributes().getOrDefault(node, net.attributes(node));
        }

        @Override
        public boolean alive(Loc where) {
            return fabric.snapshot().of(where).up();
        }

        @Override
        public boolean linked(Loc a, Loc b) {
            return fabric.links(a, b) > 0;
        }

        @Override
        public long unfinished() {
            return last.counts().processes();
        }
    }
}
