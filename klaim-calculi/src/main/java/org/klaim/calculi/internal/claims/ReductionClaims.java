package org.klaim.calculi.internal.claims;

import static org.klaim.calculi.internal.semantics.ClaimAnswer.count;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.calculi.internal.semantics.ReachableStates;
import org.klaim.calculi.internal.semantics.Reductions.Step;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CalculusTerm;

/** Decides the claims about one term that need only its reductions and barbs, and so are alike in every calculus. */
public final class ReductionClaims<T extends CalculusTerm> {
    private static final int MOST_STEPS_TOLD = 8;
    private static final int FIRST_CAP = 1_024;

    private final Calculus<T> calculus;
    private final T term;
    private final WorkBudget budget;
    private final TermSpace<T> space;

    public ReductionClaims(Calculus<T> calculus, T subject, WorkBudget budget) {
        this.calculus = calculus;
        this.budget = budget;
        space = new TermSpace<>(calculus, budget);
        term = calculus.normalize(subject);
    }

    /** {@code A == B}. */
    public ClaimAnswer congruent(T other) {
        boolean same = space.form(term) == space.form(other);
        return ClaimAnswer.of(
                same,
                same ? "the terms are congruent" : "the terms have different normal forms",
                List.of(EvidenceStep.of("The normal forms", shown(term), shown(space.normal(other)))));
    }

    /** {@code A -> B}. */
    public ClaimAnswer reducesTo(T other) {
        int wanted = space.form(other);
        List<Step<T>> steps = space.distinctSteps(term);
        for (Step<T> step : steps) {
            if (space.form(step.target()) == wanted) {
                return ClaimAnswer.of(true, "this step leads there", startAnd(List.of(step)));
            }
        }
        List<EvidenceStep> evidence = startAnd(steps);
        evidence.add(EvidenceStep.of("The claim asks for", shown(space.normal(other))));
        String reason = switch (steps.size()) {
            case 0 -> "the term has no step";
            case 1 -> "the term's one step leads elsewhere";
            default -> "the term's " + count(steps.size(), "step") + " all lead elsewhere";
        };
        return ClaimAnswer.fails(reason, evidence);
    }

    /** {@code A stuck}. */
    public ClaimAnswer stuck() {
        List<Step<T>> steps = space.distinctSteps(term);
        String reason = steps.isEmpty() ? "the term has no step" : "the term has " + count(steps.size(), "step");
        return ClaimAnswer.of(steps.isEmpty(), reason, startAnd(steps));
    }

    /** {@code A has o}, where {@code barb} is the text of {@code o}. */
    public ClaimAnswer has(Predicate<T> shows, String barb) {
        boolean found = shows.test(term);
        Set<String> barbs = calculus.barbs(term);
        String others = barbs.isEmpty() ? "; it has no barbs" : "; its barbs are " + String.join(", ", barbs);
        String reason = found ? "the term shows " + barb : "the term does not show " + barb + others;
        return ClaimAnswer.of(found, reason, startAnd(List.of()));
    }

    /** {@code A ->* B}. */
    public ClaimAnswer reaches(T other) {
        int wanted = space.form(other);
        ClaimAnswer answer = search(space, state -> state.form() == wanted, "is congruent to the second term");
        return answer.fails()
                ? answer.after(List.of(EvidenceStep.of("The claim asks for", shown(space.normal(other)))))
                : answer;
    }

    /** {@code A may o}. */
    public ClaimAnswer may(Predicate<T> shows, String barb) {
        return search(withoutGarbage(), state -> shows.test(state.term()), "shows " + barb);
    }

    /** {@code A safe}. */
    public ClaimAnswer safe() {
        List<String> errors = new ArrayList<>();
        ClaimAnswer answer = search(
                space, state -> calculus.error(state.term()).map(errors::add).orElse(false), "is in error");
        return answer.holds()
                ? ClaimAnswer.fails(answer.reason() + ": " + errors.getFirst(), answer.evidence())
                : answer.negated();
    }

    /** {@code A must o}. A part of an endless graph can refute it, so the search pauses now and then to look. */
    public ClaimAnswer must(Predicate<T> shows, String barb) {
        TermState<T> start = withoutGarbage().state(term);
        for (long cap = FIRST_CAP; ; cap *= 16) {
            ReachableStates<T> reachable =
                    ReachableStates.find(start, state -> false, (int) Math.min(cap, Integer.MAX_VALUE));
            Set<TermState<T>> hopeful = mayStillShow(reachable.states(), shows);
            for (TermState<T> state : reachable.states()) {
                if (!hopeful.contains(state)) {
                    String reason = "this run reaches a term that can never show " + barb;
                    return ClaimAnswer.fails(reason, reachable.runTo(state));
                }
            }
            String limit = reachable.limit();
            if (limit == null) {
                String states = count(reachable.states().size(), "reachable state");
                return ClaimAnswer.of(true, "of " + states + ", each may still show " + barb, startAnd(List.of()));
            }
            if (!reachable.isCapped()) {
                return ClaimAnswer.open(limit);
            }
        }
    }

    /** The states that lead to the barb, or to a state of which too little is known. */
    private Set<TermState<T>> mayStillShow(List<TermState<T>> states, Predicate<T> shows) {
        Set<TermState<T>> visited = new HashSet<>(states);
        Map<TermState<T>, List<TermState<T>>> predecessors = new HashMap<>();
        Set<TermState<T>> hopeful = new HashSet<>();
        for (TermState<T> state : states) {
            if (!state.isExpanded() || state.limit() != null || shows.test(state.term())) {
                hopeful.add(state);
                continue;
            }
            for (TermState.Edge<T> edge : state.edges()) {
                if (!visited.contains(edge.target())) {
                    hopeful.add(state);
                }
                predecessors
                        .computeIfAbsent(edge.target(), unused -> new ArrayList<>())
                        .add(state);
            }
        }
        Deque<TermState<T>> pending = new ArrayDeque<>(hopeful);
        while (!pending.isEmpty()) {
            predecessors.getOrDefault(pending.remove(), List.of()).stream()
                    .filter(hopeful::add)
                    .forEach(pending::add);
        }
        return hopeful;
    }

    /** Holds if some reachable state meets a goal, which {@code what} describes as in "shows b". */
    private ClaimAnswer search(TermSpace<T> in, Predicate<TermState<T>> goal, String what) {
        ReachableStates<T> reachable = ReachableStates.find(in.state(term), goal);
        TermState<T> found = reachable.found();
        String limit = reachable.limit();
        if (found != null) {
            return ClaimAnswer.of(true, "this run reaches a term that " + what, reachable.runTo(found));
        }
        if (limit != null) {
            return ClaimAnswer.open(limit);
        }
        List<TermState<T>> states = reachable.states();
        TermState<T> end = states.stream()
                .filter(state -> state.edges().isEmpty())
                .findFirst()
                .orElse(states.getLast());
        String reason = "of " + count(states.size(), "reachable state") + ", none " + what;
        return ClaimAnswer.fails(states.size() == 1 ? reason : reason + "; one run is this", reachable.runTo(end));
    }

    private TermSpace<T> withoutGarbage() {
        return new TermSpace<>(calculus, calculus::withoutGarbage, budget);
    }

    private List<EvidenceStep> startAnd(List<Step<T>> alternatives) {
        List<EvidenceStep> evidence = new ArrayList<>(List.of(EvidenceStep.of("Start", shown(term))));
        alternatives.stream()
                .limit(MOST_STEPS_TOLD)
                .forEach(step -> evidence.add(EvidenceStep.of(step.describe(), shown(step.target()))
                        .following()
                        .indented(1)));
        if (alternatives.size() > MOST_STEPS_TOLD) {
            evidence.add(EvidenceStep.of("and " + count(alternatives.size() - MOST_STEPS_TOLD, "more step"))
                    .indented(1));
        }
        return evidence;
    }

    private TermInCalculus<T> shown(T shown) {
        return new TermInCalculus<>(calculus, shown);
    }
}
