package org.klaim.calculi.internal.explore;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.TermLimitException;

/**
 * States and reductions with the names of their rules, explored breadth first from any number of terms, which may be of
 * different calculi. States are numbered from 0 as they are met. Call it on a {@link LargeStack}.
 */
public final class ReductionGraph {
    /**
     * A reduction.
     *
     * @param label what others can see of it; empty for a silent step
     */
    public record Transition(int from, int to, String rule, String label) {}

    private final WorkBudget budget;
    private final boolean dropsGarbage;
    private final List<TermSpace<?>> spaces = new ArrayList<>();
    private final List<TermState<?>> states = new ArrayList<>();
    private final Map<TermState<?>, Integer> numbers = new HashMap<>();
    private final List<Transition> transitions = new ArrayList<>();
    private final BitSet complete = new BitSet();
    private @Nullable String limit;

    public ReductionGraph(WorkBudget budget, boolean dropsGarbage) {
        this.budget = budget;
        this.dropsGarbage = dropsGarbage;
    }

    /** Adds a term to explore from, and gives the number of its state. */
    public <T extends CalculusTerm> int add(TermInCalculus<T> term) {
        return number(space(term.calculus()).state(term.term()));
    }

    /** Lists the reductions of each state in turn. Once there are {@code cap} states, it adds no more of them. */
    public void explore(int cap) {
        try {
            for (int state = 0; state < states.size(); state++) {
                expand(state, states.get(state), cap);
            }
        } catch (WorkBudget.Exhausted e) {
            limit = e.getMessage();
        }
    }

    public int size() {
        return states.size();
    }

    public TermInCalculus<?> term(int state) {
        return states.get(state).shown();
    }

    public Set<String> barbs(int state) {
        return barbs(states.get(state));
    }

    /** Whether all of a state's reductions are listed. */
    public boolean isComplete(int state) {
        return complete.get(state);
    }

    /** In the order of their sources. */
    public List<Transition> transitions() {
        return transitions;
    }

    /** The limit that cut the graph short, other than the cap; null if none did. */
    public @Nullable String limit() {
        return limit;
    }

    private <T extends CalculusTerm> void expand(int from, TermState<T> state, int cap) {
        Set<List<Object>> seen = new HashSet<>();
        boolean[] whole = {true};
        try {
            state.space().reduce(state.term(), step -> {
                TermState<T> target = state.space().state(step.target());
                if (states.size() >= cap && !numbers.containsKey(target)) {
                    whole[0] = false;
                } else if (seen.add(List.of(Optional.ofNullable(step.label()), target))) {
                    transitions.add(
                            new Transition(from, number(target), step.rule(), Objects.toString(step.label(), "")));
                }
            });
            complete.set(from, whole[0]);
        } catch (TermLimitException e) {
            limit = e.getMessage();
        }
    }

    private int number(TermState<?> state) {
        return numbers.computeIfAbsent(state, unused -> {
            states.add(state);
            return states.size() - 1;
        });
    }

    @SuppressWarnings("unchecked") // Calculi that share their terms have one type of term.
    private <T extends CalculusTerm> TermSpace<T> space(Calculus<T> calculus) {
        for (TermSpace<?> space : spaces) {
            if (space.calculus().sharesTermsWith(calculus)) {
                return (TermSpace<T>) space;
            }
        }
        UnaryOperator<T> simplify = dropsGarbage ? calculus::withoutGarbage : UnaryOperator.identity();
        TermSpace<T> space = new TermSpace<>(calculus, simplify, budget);
        spaces.add(space);
        return space;
    }

    private static <T extends CalculusTerm> Set<String> barbs(TermState<T> state) {
        return state.space().calculus().barbs(state.term());
    }
}
