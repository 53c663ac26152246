package org.klaim.calculi.internal.klaim;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.claims.ReductionClaims;
import org.klaim.calculi.internal.game.BisimulationGame;
import org.klaim.calculi.internal.klaim.ContextMoves.Event;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.calculi.internal.semantics.ReachableStates;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermLimitException;

/**
 * Decides {@code A <=may B}: whether B passes every observer that A passes.
 *
 * <p>A simulation proves it. Otherwise each run of A gives an observer, which B must pass. The two take turns, and look
 * further each time, since either may be endless.
 */
final class MayTesting<T extends CalculusTerm> {
    /** A state of A, the visible events that led to it, and every name that they or the two terms mention. */
    private record Run<T extends CalculusTerm>(TermState<T> state, List<Event> events, Set<Name> names) {}

    private final ContextMoves<T> context;
    private final TermSpace<T> space;
    private final TermState<T> left;
    private final TermState<T> right;
    private final Deque<Run<T>> runs = new ArrayDeque<>();
    private final Map<List<Event>, Set<TermState<T>>> seen = new HashMap<>();

    /** The observers for which B is not known to pass or to fail. */
    private final List<T> undecided = new ArrayList<>();

    private @Nullable String limit;

    private MayTesting(ContextMoves<T> context, TermSpace<T> space, T left, T right) {
        this.context = context;
        this.space = space;
        this.left = space.state(left);
        this.right = space.state(right);
    }

    /** Reads {@code passes O} or {@code <=may B}; null if neither comes next. */
    static <T extends CalculusTerm> @Nullable ClaimCheck readClaim(
            Calculus<T> calculus, ContextMoves<T> context, T subject, TermReader in) {
        TextSpan operator = in.mark();
        if (in.accept("passes")) {
            requireNoTest(subject, operator);
            T tested = context.beside(subject, in.termOf(calculus));
            return budget ->
                    new ReductionClaims<>(calculus, tested, budget).may(term -> isPassed(calculus, term), "test");
        }
        if (in.accept("<=may")) {
            T other = in.termOf(calculus);
            requireNoTest(context.beside(subject, other), operator);
            return budget -> new MayTesting<>(
                            context, new TermSpace<>(calculus, calculus::withoutGarbage, budget), subject, other)
                    .decide();
        }
        return null;
    }

    static void requireNoTest(CalculusTerm term, TextSpan operator) {
        if (FreeNames.of(term).contains(ContextMoves.TEST)) {
            throw operator.error("only an observer may use the name test; rename it in the term that is tested");
        }
    }

    private static <T extends CalculusTerm> boolean isPassed(Calculus<T> calculus, T term) {
        return calculus.comparedBarbs(term).contains(ContextMoves.TEST.text());
    }

    private ClaimAnswer decide() {
        BisimulationGame<T> simulation =
                BisimulationGame.proving(LabelledBisimulation.simulation(context), left, right);
        reach(left, List.of(), FreeNames.of(left.term(), right.term()));
        for (int scale = 64; ; scale = (int) Math.min(4L * scale, Integer.MAX_VALUE / 4)) {
            ClaimAnswer simulated = simulation.isOver() ? null : simulation.playRound();
            if (simulated != null && simulated.holds()) {
                return simulated;
            }
            for (int i = 0; i < scale && !runs.isEmpty(); i++) {
                extend(runs.remove());
            }
            ClaimAnswer refuted = test(4 * scale);
            if (refuted != null) {
                return refuted;
            }
            if (runs.isEmpty() && undecided.isEmpty()) {
                if (limit == null && context.observersAreComplete()) {
                    String count = ClaimAnswer.count(seen.size(), "run");
                    return ClaimAnswer.holds("the right term passes the observers of the left term's " + count);
                }
                if (simulation.isOver()) {
                    return ClaimAnswer.open(
                            limit != null
                                    ? limit
                                    : "no simulation was found, and no observer of a run tells the terms apart;"
                                            + " where there are links, those observers are not all that matter");
                }
            }
        }
    }

    private void extend(Run<T> run) {
        TermState<T> state = run.state();
        state.edges().forEach(edge -> reach(edge.target(), run.events(), run.names()));
        limit = limit == null ? state.limit() : limit;
        try {
            context.takings(state, run.names(), (taken, rest) -> follow(run, taken, taken.tuple(), rest));
            context.offers(
                    state, run.names(), false, (offer, step) -> follow(run, offer, offer.tuple(), step.target()));
        } catch (TermLimitException e) {
            limit = e.getMessage();
        }
    }

    private void follow(Run<T> run, Event event, ContextMoves.@Nullable Message tuple, T next) {
        List<Event> events = new ArrayList<>(run.events());
        events.add(event);
        Set<Name> names = new LinkedHashSet<>(run.names());
        names.addAll(tuple == null ? List.of() : tuple.fields());
        reach(space.state(next), events, names);
    }

    private void reach(TermState<T> state, List<Event> events, Set<Name> names) {
        space.budget().spend(64 + 16L * (events.size() + names.size()));
        Set<TermState<T>> states = seen.computeIfAbsent(events, unused -> new HashSet<>());
        T observer = states.isEmpty() ? context.observer(left.term(), events) : null;
        if (observer != null) {
            undecided.add(observer);
        }
        if (states.add(state)) {
            runs.add(new Run<>(state, events, names));
        }
    }

    /** Tries the undecided observers on B, each for up to {@code cap} states. Null unless one refutes the claim. */
    private @Nullable ClaimAnswer test(int cap) {
        List<T> observers = List.copyOf(undecided);
        undecided.clear();
        for (T observer : observers) {
            ReachableStates<T> tried = tryOn(right, observer, cap);
            if (tried.found() != null) {
                continue;
            }
            if (tried.limit() == null) {
                return refutation(observer, tried);
            }
            if (tried.isCapped()) {
                undecided.add(observer);
            } else {
                limit = tried.limit();
            }
        }
        return null;
    }

    private ClaimAnswer refutation(T observer, ReachableStates<T> failed) {
        List<EvidenceStep> evidence = new ArrayList<>();
        evidence.add(EvidenceStep.of("The observer", new TermInCalculus<>(space.calculus(), observer)));
        ReachableStates<T> passed = tryOn(left, observer, Integer.MAX_VALUE);
        TermState<T> end = passed.found();
        if (end != null) {
            evidence.add(EvidenceStep.of("Beside it, the left term can reach a term that shows test:"));
            passed.runTo(end).forEach(step -> evidence.add(step.indented(1)));
        }
        String states = ClaimAnswer.count(failed.states().size(), "state");
        evidence.add(EvidenceStep.of(
                "Beside it, the right term reaches " + states + " and never shows test",
                failed.states().getFirst().shown()));
        return ClaimAnswer.fails("the left term passes this observer, and the right term does not", evidence);
    }

    /** Each test has a space of its own, since tests share few states and may be many. */
    private ReachableStates<T> tryOn(TermState<T> tested, T observer, int cap) {
        Calculus<T> calculus = space.calculus();
        TermSpace<T> own = new TermSpace<>(
                calculus, calculus::withoutGarbage, space.budget().forScratch());
        TermState<T> start = own.state(context.beside(tested.term(), observer));
        return ReachableStates.find(start, state -> isPassed(calculus, state.term()), cap);
    }
}
