package org.klaim.calculi.internal.hobs;

import java.util.ArrayList;
import java.util.List;
import org.klaim.calculi.internal.game.BisimulationGame;
import org.klaim.calculi.internal.game.DefenderStates;
import org.klaim.calculi.internal.game.GameRules;
import org.klaim.calculi.internal.game.GameRules.Move;
import org.klaim.calculi.internal.game.GameRules.Pair;
import org.klaim.calculi.internal.hobs.LambdaTerm.Abstraction;
import org.klaim.calculi.internal.hobs.LambdaTerm.Application;
import org.klaim.calculi.internal.hobs.LambdaTerm.Occurrence;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;

/**
 * Contextual equivalence of lazy lambda terms, as two games on evaluated terms. To prove, functions are applied to a new
 * variable, which compares Lévy-Longo trees. To refute, they are applied to a few fixed probes.
 */
final class LambdaGames implements GameRules<LambdaTerm> {
    private static final int MOST_STEPS = 100_000;

    private static final Occurrence X = new Occurrence(Name.fresh("x"));
    private static final LambdaTerm SELF_APPLY = new Abstraction(X.name(), new Application(X, X));

    /** Stands for every term that loops. */
    private static final LambdaTerm OMEGA = new Application(SELF_APPLY, SELF_APPLY);

    private static final List<LambdaTerm> PROBES = List.of(
            OMEGA,
            new Abstraction(X.name(), OMEGA),
            new Abstraction(X.name(), X),
            new Abstraction(X.name(), new Abstraction(Name.fresh("y"), X)));

    private final LambdaCalculus calculus;
    private final boolean proving;

    private LambdaGames(LambdaCalculus calculus, boolean proving) {
        this.calculus = calculus;
        this.proving = proving;
    }

    static ClaimAnswer decide(LambdaCalculus calculus, LambdaTerm left, LambdaTerm right, WorkBudget budget) {
        if (CanonicalForms.same(left, right)) {
            return ClaimAnswer.holds("the terms differ only in their bound names");
        }
        return BisimulationGame.proveOrRefute(budget, (proving, half) -> game(calculus, left, right, proving, half));
    }

    static BisimulationGame<LambdaTerm> game(
            LambdaCalculus calculus, LambdaTerm left, LambdaTerm right, boolean proving, WorkBudget budget) {
        TermSpace<LambdaTerm> space = new TermSpace<>(
                calculus,
                term -> new DeterministicRun(budget, MOST_STEPS).finish(term, LambdaTerm::step, OMEGA),
                budget);
        return BisimulationGame.of(proving, new LambdaGames(calculus, proving), space, left, right);
    }

    @Override
    public List<Move<LambdaTerm>> moves(TermState<LambdaTerm> attacker, TermState<LambdaTerm> defender, int horizon) {
        if (attacker.term().step() != null) {
            return List.of();
        } else if (!(attacker.term() instanceof Abstraction)) {
            return List.of(compareArguments(attacker, defender));
        } else if (!(defender.term() instanceof Abstraction)) {
            return List.of(Move.unanswerable(() -> "is a value, and the other never becomes one"));
        }
        List<LambdaTerm> arguments = proving
                ? List.of(new Occurrence(Name.firstUnused("x", FreeNames.of(attacker.term(), defender.term()))))
                : PROBES;
        return arguments.stream()
                .map(argument -> Move.unlessLimited(() -> Move.of(
                        () -> "is applied to " + calculus.show(argument) + ", and evaluated",
                        attacker.space().state(new Application(attacker.term(), argument)),
                        DefenderStates.of(defender).then(state -> List.of(new Application(state.term(), argument))))))
                .toList();
    }

    /** A term with a variable at its head needs the same variable, and arguments that are related one by one. */
    private static Move<LambdaTerm> compareArguments(TermState<LambdaTerm> attacker, TermState<LambdaTerm> defender) {
        TermSpace<LambdaTerm> space = attacker.space();
        List<Pair<LambdaTerm>> arguments = new ArrayList<>();
        LambdaTerm own = attacker.term();
        LambdaTerm other = defender.term();
        while (own instanceof Application first && other instanceof Application second) {
            arguments.add(new Pair<>(space.state(first.argument()), space.state(second.argument())));
            own = first.function();
            other = second.function();
        }
        return new Move<>(() -> "calls its argument", null, own.equals(other) ? List.of(arguments) : List.of(), null);
    }
}
