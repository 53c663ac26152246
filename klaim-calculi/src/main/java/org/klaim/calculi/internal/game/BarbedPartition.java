package org.klaim.calculi.internal.game;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.klaim.calculi.internal.semantics.ReachableStates;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.semantics.TermState.Edge;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.check.internal.search.StronglyConnectedComponents;

/**
 * The classes of barbed bisimilar states in finite reduction graphs, by partition refinement.
 *
 * <p>In the weak case, the states of a silent loop are all alike and become one vertex. Silent steps then lead only to
 * lower vertices, so one pass upwards finds all that each vertex can reach.
 */
final class BarbedPartition {
    private static final int SILENT = 0;

    /** A step to a vertex, or once the target is replaced by its block, an entry of a signature. */
    private record Arc(int label, int target) {}

    private final boolean weak;
    private final WorkBudget budget;
    private final Map<TermState<CalculusTerm>, Integer> vertices = new HashMap<>();
    private final List<Set<Arc>> arcs = new ArrayList<>();
    private final List<Set<String>> barbs = new ArrayList<>();
    private final Map<Object, Integer> labels = new HashMap<>();
    private int[] blocks;

    BarbedPartition(
            List<ReachableStates<CalculusTerm>> sides,
            Function<TermState<CalculusTerm>, Set<String>> barbsOf,
            boolean weak) {
        this.weak = weak;
        budget = sides.getFirst().states().getFirst().space().budget();
        sides.forEach(side -> add(side, barbsOf));
        List<Set<String>> shown = weak ? gathered(barbs::get) : barbs;
        blocks = new int[arcs.size()];
        int count = split(shown);
        for (int before = 0; count > before; ) {
            before = count;
            count = split(signatures());
        }
    }

    boolean areEquivalent(TermState<CalculusTerm> a, TermState<CalculusTerm> b) {
        return blocks[vertex(a)] == blocks[vertex(b)];
    }

    private int vertex(TermState<CalculusTerm> state) {
        return Objects.requireNonNull(vertices.get(state));
    }

    /** A state that both terms reach gets a vertex for each, and either will do. */
    private void add(ReachableStates<CalculusTerm> side, Function<TermState<CalculusTerm>, Set<String>> barbsOf) {
        List<TermState<CalculusTerm>> states = side.states();
        StronglyConnectedComponents loops = new StronglyConnectedComponents(side.graph(), 0, false);
        int first = arcs.size();
        for (int i = weak ? loops.count() : states.size(); i > 0; i--) {
            arcs.add(new HashSet<>());
            barbs.add(new HashSet<>());
        }
        for (int i = 0; i < states.size(); i++) {
            vertices.put(states.get(i), first + (weak ? loops.of(i) : i));
        }
        for (TermState<CalculusTerm> state : states) {
            barbs.get(vertex(state)).addAll(barbsOf.apply(state));
            for (Edge<CalculusTerm> edge : state.edges()) {
                Object label = edge.label();
                int number = label == null ? SILENT : labels.computeIfAbsent(label, unused -> labels.size() + 1);
                arcs.get(vertex(state)).add(new Arc(number, vertex(edge.target())));
            }
        }
    }

    /** For each vertex, the labels and blocks that it can answer with. */
    private List<Set<Arc>> signatures() {
        if (!weak) {
            return arcs.stream().map(this::toBlocks).toList();
        }
        List<Set<Arc>> silent = gathered(vertex -> Set.of(new Arc(SILENT, blocks[vertex])));
        if (labels.isEmpty()) {
            return silent;
        }
        return gathered(vertex -> {
            Set<Arc> own = new HashSet<>(Set.of(new Arc(SILENT, blocks[vertex])));
            for (Arc arc : arcs.get(vertex)) {
                if (arc.label() != SILENT) {
                    budget.spend(silent.get(arc.target()).size());
                    silent.get(arc.target()).forEach(after -> own.add(new Arc(arc.label(), after.target())));
                }
            }
            return own;
        });
    }

    private Set<Arc> toBlocks(Set<Arc> steps) {
        Set<Arc> signature = new HashSet<>();
        steps.forEach(arc -> signature.add(new Arc(arc.label(), blocks[arc.target()])));
        return signature;
    }

    /** For each vertex, the union of what it and all that it reaches silently have. Equal sets are shared. */
    private <E> List<Set<E>> gathered(IntFunction<Set<E>> own) {
        List<Set<E>> all = new ArrayList<>();
        Map<Set<E>, Set<E>> shared = new HashMap<>();
        for (int vertex = 0; vertex < arcs.size(); vertex++) {
            Set<E> union = new HashSet<>(own.apply(vertex));
            for (Arc arc : arcs.get(vertex)) {
                if (arc.label() == SILENT && arc.target() != vertex) {
                    budget.spend(all.get(arc.target()).size());
                    union.addAll(all.get(arc.target()));
                }
            }
            all.add(shared.computeIfAbsent(union, Function.identity()));
        }
        return all;
    }

    /** Splits each block by a signature, and gives the number of blocks. */
    private int split(List<? extends Set<?>> signatures) {
        Map<List<Object>, Integer> numbers = new HashMap<>();
        int[] next = new int[blocks.length];
        Arrays.setAll(next, vertex -> {
            budget.spend(2L + signatures.get(vertex).size());
            return numbers.computeIfAbsent(List.of(blocks[vertex], signatures.get(vertex)), unused -> numbers.size());
        });
        blocks = next;
        return numbers.size();
    }
}
