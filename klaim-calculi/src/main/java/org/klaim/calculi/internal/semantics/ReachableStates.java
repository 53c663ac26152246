package org.klaim.calculi.internal.semantics;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.semantics.Reductions.Step;
import org.klaim.calculi.internal.semantics.TermState.Edge;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.TermLimitException;
import org.klaim.check.internal.search.Search;
import org.klaim.check.internal.search.SearchEndReason;
import org.klaim.check.internal.search.StateGraph;
import org.klaim.check.internal.search.TransitionSystem;

/** The states that a term can reach, as far as one breadth-first {@link Search} found them. */
public final class ReachableStates<T extends CalculusTerm> {
    private final TermState<T> start;
    private final Predicate<TermState<T>> goal;
    private final Search<TermState<T>> search;
    private final List<TermState<T>> states = new ArrayList<>();
    private int found = -1;
    private @Nullable String limit;
    private boolean exhausted;
    private boolean capped;

    private ReachableStates(TermState<T> start, Predicate<TermState<T>> goal, int cap) {
        this.start = start;
        this.goal = goal;
        search = new Search<>(new Transitions(), cap);
    }

    /** Searches until a state meets the goal, or none is left. */
    public static <T extends CalculusTerm> ReachableStates<T> find(TermState<T> start, Predicate<TermState<T>> goal) {
        return find(start, goal, Integer.MAX_VALUE);
    }

    /** As {@link #find(TermState, Predicate)}, but stops at about {@code cap} states, to look at what was found. */
    public static <T extends CalculusTerm> ReachableStates<T> find(
            TermState<T> start, Predicate<TermState<T>> goal, int cap) {
        ReachableStates<T> reachable = new ReachableStates<>(start, goal, cap);
        reachable.run();
        return reachable;
    }

    /** The states that were visited, nearest first. */
    public List<TermState<T>> states() {
        return states;
    }

    /** The nearest state that meets the goal, if one was found. */
    public @Nullable TermState<T> found() {
        return found < 0 ? null : states.get(found);
    }

    /** What kept the search from seeing every state; null if nothing did. */
    public @Nullable String limit() {
        return limit;
    }

    /** Whether only the cap stopped the search, so that a larger one would see more. */
    public boolean isCapped() {
        return capped;
    }

    /** After a complete search, the steps among {@link #states}, by index. Those with a label count as mishaps. */
    public StateGraph graph() {
        return search.graph();
    }

    /** A shortest run to a visited state, with the rule of each step. */
    public List<EvidenceStep> runTo(TermState<T> end) {
        List<TermState<T>> path = search.pathTo(states.indexOf(end));
        Calculus<T> calculus = start.space().calculus();
        List<EvidenceStep> run = new ArrayList<>(List.of(EvidenceStep.of("Start", start.shown())));
        T term = start.term();
        for (int i = 1; i < path.size(); i++) {
            TermState<T> next = path.get(i);
            Edge<T> edge = path.get(i - 1).edges().stream()
                    .filter(candidate -> candidate.target().equals(next))
                    .findFirst()
                    .orElseThrow();
            Step<T> step = path.get(i - 1).stepAlong(term, edge);
            term = step.target();
            run.add(EvidenceStep.of(i + ". " + step.describe(), new TermInCalculus<>(calculus, term))
                    .following());
        }
        return run;
    }

    private void run() {
        SearchEndReason ending = search.run((state, observation) -> {}, () -> found >= 0 || exhausted);
        if (ending == SearchEndReason.MEMORY_LIMIT) {
            limit = "the search filled its memory; allow more, as in KLAIM_OPTS=-Xmx8g";
        } else if (ending == SearchEndReason.STATE_LIMIT && !exhausted) {
            capped = true;
            limit = "the search stopped after " + ClaimAnswer.count(states.size(), "state");
        }
    }

    private final class Transitions implements TransitionSystem<TermState<T>> {
        @Override
        public TermState<T> initial() {
            return start;
        }

        @Override
        public boolean isThreadSafe() {
            return false;
        }

        @Override
        public Expansion<TermState<T>> expandFully(TermState<T> state) {
            List<TermState<T>> silent = new ArrayList<>();
            List<TermState<T>> labelled = new ArrayList<>();
            if (found < 0) {
                states.add(state);
                for (Edge<T> edge : visit(state)) {
                    (edge.label() == null ? silent : labelled).add(edge.target());
                }
            }
            return new Expansion<>(silent, labelled, List.of(), true, false);
        }

        private List<Edge<T>> visit(TermState<T> state) {
            try {
                if (meetsGoal(state)) {
                    found = states.size() - 1;
                } else if (!exhausted) {
                    limit = limit == null ? state.limit() : limit;
                    return state.edges();
                }
            } catch (WorkBudget.Exhausted e) {
                exhausted = true;
                limit = e.getMessage();
            }
            return List.of();
        }

        private boolean meetsGoal(TermState<T> state) {
            try {
                return goal.test(state);
            } catch (TermLimitException e) {
                limit = e.getMessage();
                return false;
            }
        }

        @Override
        public byte[] encode(TermState<T> state) {
            return ByteBuffer.allocate(Integer.BYTES).putInt(state.number()).array();
        }

        @Override
        public TermState<T> decode(byte[] encoded) {
            return start.space().numbered(ByteBuffer.wrap(encoded).getInt());
        }
    }
}
