package org.klaim.check.internal.liveness;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.klaim.check.internal.liveness.RandomAutomata.Claim;
import org.klaim.check.internal.liveness.RandomAutomata.Condition;
import org.klaim.check.internal.liveness.RandomAutomata.Instruction;
import org.klaim.check.internal.liveness.RandomAutomata.Layout;
import org.klaim.internal.model.Fairness;

/**
 * Judges the property of some {@link RandomAutomata} by the definitions. It shares nothing with the checker: every process
 * has an identity, no state is merged or skipped, and fair cycles are found by the fixed point of Emerson and Lei.
 */
final class NaiveLiveness {
    private static final int WORKERS = 2;
    private static final int BEFORE_NEW = -1;

    // A state is a list of numbers: the budget, two counts for the hub and for each worker, and each process's
    // position.
    private static final int BUDGET = 0;
    private static final int HUB = 1;
    private static final int POSITIONS = HUB + 2 * (1 + WORKERS);

    /** A process's move, with the step and result that strong fairness speaks of. A timeout has no step. */
    private record Edge(int process, List<Integer> step, int to) {}

    private final RandomAutomata net;
    private final int processes;
    private final List<List<Integer>> states = new ArrayList<>();
    private final Map<List<Integer>, Integer> numbers = new HashMap<>();
    private final List<List<Edge>> moves = new ArrayList<>();
    private final List<List<Integer>> faults = new ArrayList<>();

    NaiveLiveness(RandomAutomata net) {
        this.net = net;
        processes = WORKERS + net.programs().size() - 1;
        List<Integer> initial = new ArrayList<>(List.of(net.budget().isEmpty() ? 0 : 1));
        IntStream.range(0, POSITIONS - HUB).forEach(i -> initial.add(i < net.initialTuples() ? 1 : 0));
        IntStream.range(0, processes)
                .forEach(process -> initial.add(process < WORKERS && net.layout() == Layout.FRESH ? BEFORE_NEW : 0));
        number(initial);
        for (int state = 0; state < states.size(); state++) {
            List<Edge> edges = new ArrayList<>();
            for (int process = 0; process < processes; process++) {
                addMoves(states.get(state), process, edges);
            }
            moves.add(edges);
            faults.add(faults(states.get(state)));
        }
    }

    private List<Instruction> program(int process) {
        return net.programs().get(Math.max(0, process - WORKERS + 1));
    }

    private void addMoves(List<Integer> state, int process, List<Edge> edges) {
        int at = state.get(POSITIONS + process);
        if (at == BEFORE_NEW) {
            edges.add(new Edge(process, List.of(at), number(plus(state, POSITIONS + process, 1))));
        }
        if (at == BEFORE_NEW || at == program(process).size()) {
            return;
        }
        Instruction instruction = program(process).get(at);
        // Equal processes at one node have the same steps.
        int owner = process < WORKERS && net.layout() == Layout.COPIES ? 0 : process;
        int space = instruction.atHub() ? HUB : HUB + 2 + 2 * owner;
        int tuple = space + instruction.value();
        boolean present = state.get(tuple) > 0;
        List<Integer> next = plus(state, POSITIONS + process, instruction.next() - at);
        List<Integer> other = plus(state, POSITIONS + process, instruction.other() - at);
        List<List<Integer>> results = new ArrayList<>(List.of(List.of(), List.of()));
        switch (instruction.operation()) {
            case OUT -> results.set(0, load(state, space) < RandomAutomata.CAPACITY ? plus(next, tuple, 1) : List.of());
            case IN -> results.set(0, present ? plus(next, tuple, -1) : List.of());
            case READ -> results.set(0, present ? next : List.of());
            case PROBE, TIMED_IN -> results.set(present ? 0 : 1, present ? plus(next, tuple, -1) : other);
            case IN_ANY -> {
                results.set(0, state.get(space) > 0 ? plus(next, space, -1) : List.of());
                results.set(1, state.get(space + 1) > 0 ? plus(other, space + 1, -1) : List.of());
            }
            case CHOOSE -> results = List.of(next, other);
        }
        for (int result = 0; result < 2; result++) {
            boolean timesOut = result == 1 && instruction.operation() == RandomAutomata.Operation.TIMED_IN;
            if (!results.get(result).isEmpty()) {
                edges.add(new Edge(
                        process, timesOut ? List.of() : List.of(owner, at, result), number(results.get(result))));
            }
        }
    }

    /** Fresh localities share the capacity of their home. */
    private int load(List<Integer> state, int space) {
        boolean shared = space != HUB && net.layout() == Layout.FRESH;
        return (shared ? state.subList(HUB + 2, POSITIONS) : state.subList(space, space + 2))
                .stream().mapToInt(Integer::intValue).sum();
    }

    private List<Integer> faults(List<Integer> state) {
        List<Integer> successors = new ArrayList<>();
        if (state.get(BUDGET) == 0) {
            return successors;
        }
        List<Integer> spent = plus(state, BUDGET, -1);
        for (int tuple = HUB; tuple < HUB + 2 && net.budget().equals("lose"); tuple++) {
            if (state.get(tuple) > 0) {
                successors.add(number(plus(spent, tuple, -1)));
            }
        }
        for (int process = WORKERS; process < processes && net.budget().equals("kill"); process++) {
            int left = program(process).size() - state.get(POSITIONS + process);
            if (left > 0) {
                successors.add(number(plus(spent, POSITIONS + process, left)));
            }
        }
        return successors;
    }

    private static List<Integer> plus(List<Integer> state, int index, int amount) {
        List<Integer> changed = new ArrayList<>(state);
        changed.set(index, state.get(index) + amount);
        return changed;
    }

    private int number(List<Integer> state) {
        return numbers.computeIfAbsent(state, unused -> {
            states.add(state);
            return states.size() - 1;
        });
    }

    /** Whether the property holds in every fair run. */
    boolean holds() {
        BitSet unmet = where(state -> !holds(net.goal(), state));
        BitSet region = where(state -> net.claim() == Claim.STABILIZES
                || (unmet.get(state) && (net.claim() == Claim.AFTER ? holds(net.trigger(), state) : state == 0)));
        for (int size = 0; size < region.cardinality(); ) {
            size = region.cardinality();
            for (int state = region.nextSetBit(0); state >= 0; state = region.nextSetBit(state + 1)) {
                moves.get(state).stream().map(Edge::to).filter(unmet::get).forEach(region::set);
                faults.get(state).stream().filter(unmet::get).forEach(region::set);
            }
        }
        boolean restsUnmet = region.stream()
                .anyMatch(state -> unmet.get(state) && moves.get(state).isEmpty());
        return !restsUnmet && fairStates(region, unmet).isEmpty();
    }

    private boolean holds(Condition condition, int state) {
        return (states.get(state).get(HUB + condition.value()) > 0) == condition.present();
    }

    /** The largest part of a region from each state of which every duty of a fair run can still be done within it. */
    private BitSet fairStates(BitSet region, BitSet unmet) {
        BitSet fair = (BitSet) region.clone();
        Set<List<Integer>> steps = new HashSet<>();
        moves.forEach(edges -> edges.forEach(edge -> steps.add(edge.step)));
        steps.removeIf(step -> step.isEmpty() || net.fairness() != Fairness.STRONG);
        for (int size = -1; size != fair.cardinality(); ) {
            size = fair.cardinality();
            fair.and(canTake(fair, edge -> unmet.get(edge.to)));
            for (int i = 0; i < processes && net.fairness() != Fairness.NONE; i++) {
                int process = i;
                Predicate<Edge> own = edge -> edge.process == process;
                fair.and(
                        canTake(fair, own.or(edge -> moves.get(edge.to).stream().noneMatch(own))));
            }
            for (List<Integer> step : steps) {
                Predicate<Edge> same = edge -> edge.step.equals(step);
                BitSet owing = where(state -> moves.get(state).stream().anyMatch(same));
                owing.andNot(canTake(fair, same));
                fair.andNot(owing);
            }
        }
        return fair;
    }

    /** The states from which a run can take a wanted edge without leaving the given ones. */
    private BitSet canTake(BitSet inside, Predicate<Edge> wanted) {
        BitSet able = new BitSet();
        for (int size = -1; size != able.cardinality(); ) {
            size = able.cardinality();
            for (int state = inside.length() - 1; state >= 0; state = inside.previousSetBit(state - 1)) {
                for (Edge edge : able.get(state) ? List.<Edge>of() : moves.get(state)) {
                    if (inside.get(edge.to) && (able.get(edge.to) || wanted.test(edge))) {
                        able.set(state);
                    }
                }
            }
        }
        return able;
    }

    private BitSet where(IntPredicate test) {
        BitSet found = new BitSet();
        IntStream.range(0, states.size()).filter(test).forEach(found::set);
        return found;
    }
}
