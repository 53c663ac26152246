package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.klaim.calculi.internal.ambients.AmbientContexts.Context;
import org.klaim.calculi.internal.ambients.AmbientHeader.Mobility;
import org.klaim.calculi.internal.ambients.AmbientMessage.Verb;
import org.klaim.calculi.internal.ambients.AmbientMessage.Word;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Guarded;
import org.klaim.calculi.internal.ambients.AmbientTerm.Normal;
import org.klaim.calculi.internal.ambients.AmbientTerm.Parallel;
import org.klaim.calculi.internal.ambients.AmbientTerm.Placeholder;
import org.klaim.calculi.internal.game.BisimulationGame;
import org.klaim.calculi.internal.game.CommonComponents;
import org.klaim.calculi.internal.game.DefenderStates;
import org.klaim.calculi.internal.game.GameRules;
import org.klaim.calculi.internal.game.GameRules.Move;
import org.klaim.calculi.internal.game.GameRules.Pair;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Subterms;
import org.klaim.calculi.internal.term.TermSize;

/**
 * The game whose win proves barbed congruence. A move is a step in a least context, its label, in which placeholders
 * stand for whatever else a real context brings. A pair with placeholders is won only by removing them from both sides.
 */
final class AmbientProver implements GameRules<AmbientTerm> {
    /** The placeholders: two processes, the name of an ambient and a message. No file can spell these names. */
    static final AmbientTerm X = Placeholder.of("X");

    static final AmbientTerm Y = Placeholder.of("Y");
    static final Name O = Name.of("_o");
    static final Name Z = Name.of("_z");

    private final AmbientContexts contexts;
    private final boolean weak;
    private final boolean thorough;
    private final TermSpace<AmbientTerm> space;
    private final SharedContextRemover common;

    private AmbientProver(
            AmbientCalculus calculus, AmbientContexts contexts, boolean weak, boolean thorough, WorkBudget budget) {
        this.contexts = contexts;
        this.weak = weak;
        this.thorough = thorough;
        space = new TermSpace<>(
                calculus,
                weak && contexts.hasInertSteps() ? new InertSteps(calculus, budget) : UnaryOperator.identity(),
                budget);
        common = new SharedContextRemover(calculus.normalizer, space);
    }

    /** A thorough game tries every way to remove a context. There are many, so the other tries only the likely ones. */
    static BisimulationGame<AmbientTerm> game(
            AmbientCalculus calculus,
            AmbientContexts contexts,
            AmbientTerm left,
            AmbientTerm right,
            boolean weak,
            boolean thorough,
            WorkBudget budget) {
        AmbientProver prover = new AmbientProver(calculus, contexts, weak, thorough, budget);
        return BisimulationGame.proving(prover, prover.space.state(left), prover.space.state(right));
    }

    @Override
    public List<List<Pair<AmbientTerm>>> shortcuts(
            TermState<AmbientTerm> leftState, TermState<AmbientTerm> rightState) {
        Normal left = (Normal) leftState.term();
        Normal right = (Normal) rightState.term();
        if (common.areCongruent(left, right)) {
            return List.of(List.of());
        }
        CommonComponents<AmbientTerm> shared = common.components(left, right);
        Set<Pair<AmbientTerm>> smaller = new LinkedHashSet<>(shared.withoutAll(part -> true));
        smaller.addAll(shared.withoutAll(AmbientProver::holdsPlaceholder));
        smaller.addAll(common.inside(left, right));
        if (thorough) {
            smaller.addAll(shared.withoutOne());
        }
        if (thorough || holdsPlaceholder(left) || holdsPlaceholder(right)) {
            smaller.addAll(common.withOneNameOpened(left, right));
        }
        return smaller.stream().map(List::of).toList();
    }

    @Override
    public List<Move<AmbientTerm>> moves(
            TermState<AmbientTerm> attacker, TermState<AmbientTerm> defender, int horizon) {
        if (holdsPlaceholder(attacker.term()) || holdsPlaceholder(defender.term())) {
            return List.of(Move.unanswerable(() -> "differs in a part that holds what the context brought"));
        }
        DefenderStates<AmbientTerm> before = DefenderStates.of(defender).silentlyIf(weak, horizon);
        for (String barb : barbs(attacker)) {
            if (before.states().stream().noneMatch(state -> barbs(state).contains(barb))) {
                return List.of(new Move<>(() -> "shows the barb " + barb, null, List.of(), before.limit()));
            }
        }
        List<Move<AmbientTerm>> moves = new ArrayList<>(Move.silentSteps(attacker, weak ? before : before.step(null)));
        for (Context label : labels(FreeNames.of(attacker.term()))) {
            Set<TermState<AmbientTerm>> results = stepsWith(label, attacker);
            if (!results.isEmpty()) {
                DefenderStates<AmbientTerm> start = DefenderStates.of(space.state(label.apply(defender.term())));
                DefenderStates<AmbientTerm> answers = weak ? start.silently(horizon) : start.step(null);
                results.forEach(result -> moves.add(Move.of(() -> "steps with its context", result, answers)));
            }
        }
        return moves;
    }

    /** Where the steps lead that a term can take only in this context. */
    private Set<TermState<AmbientTerm>> stepsWith(Context label, TermState<AmbientTerm> state) {
        // Not a state, since the step to be answered may itself be inert.
        AmbientTerm filled = space.calculus().normalize(label.apply(state.term()));
        space.budget().spend(TermSize.of(filled));
        Set<TermState<AmbientTerm>> results = new LinkedHashSet<>();
        space.reduce(filled, step -> results.add(space.state(step.target())));
        state.edges()
                .forEach(own ->
                        results.remove(space.state(label.apply(own.target().term()))));
        return results;
    }

    private List<Context> labels(Set<Name> free) {
        List<Context> labels = new ArrayList<>();
        for (Name n : free) {
            Mobility mobility = contexts.mobility(n);
            labels.add(
                    hole -> Parallel.of(Ambient.of(O, hole, X), Ambient.of(n, Y).with(mobility)));
            labels.add(hole -> Ambient.of(n, Ambient.of(O, hole, X), Y).with(mobility));
            labels.add(hole -> Ambient.of(n, hole, X).with(mobility));
            labels.add(Context.beside(Ambient.of(n, X).with(mobility)));
            labels.add(Context.beside(Ambient.of(O, Guarded.of(Verb.IN, n, X), Y)));
        }
        labels.addAll(contexts.ownLabels(free));
        return labels;
    }

    private Set<String> barbs(TermState<AmbientTerm> state) {
        return space.calculus().barbs(state.term());
    }

    private static boolean holdsPlaceholder(AmbientTerm term) {
        return Subterms.of(term).stream()
                .anyMatch(part -> part instanceof Placeholder
                        || (part instanceof Word(Name name) && (name.equals(O) || name.equals(Z))));
    }
}
