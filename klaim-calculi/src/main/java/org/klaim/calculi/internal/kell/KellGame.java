package org.klaim.calculi.internal.kell;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.klaim.calculi.internal.game.BisimulationGame;
import org.klaim.calculi.internal.game.CommonComponents;
import org.klaim.calculi.internal.game.DefenderStates;
import org.klaim.calculi.internal.game.GameRules;
import org.klaim.calculi.internal.kell.KellLevel.Part;
import org.klaim.calculi.internal.kell.KellTerm.Kell;
import org.klaim.calculi.internal.kell.KellTerm.ProcessVariable;
import org.klaim.calculi.internal.kell.KellTerm.Scope;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;

/**
 * The rules of context bisimilarity (Definition 6) as a game, in a version that proves and one that refutes.
 *
 * <p>To prove, a context supplies variables, which stand for any process, and what it takes is compared part by part.
 * To refute, it supplies messages on new channels, and runs copies of what it takes. Not thread-safe.
 */
final class KellGame implements GameRules<KellTerm> {
    final KellCalculus calculus;
    final TermSpace<KellTerm> space;
    final boolean weak;
    final boolean proving;
    private final Map<TermState<KellTerm>, Set<Name>> freeNames = new HashMap<>();
    private final KellOutputs outputs = new KellOutputs(this);
    private final KellInputs inputs = new KellInputs(this);

    KellGame(KellCalculus calculus, boolean weak, boolean proving, WorkBudget budget) {
        this.calculus = calculus;
        this.weak = weak;
        this.proving = proving;
        space = new TermSpace<>(calculus, budget);
    }

    BisimulationGame<KellTerm> on(KellTerm left, KellTerm right) {
        return BisimulationGame.of(proving, this, space, left, right);
    }

    /** The free names of a state, and its free variables. */
    Set<Name> freeNames(TermState<KellTerm> state) {
        return freeNames.computeIfAbsent(state, unused -> FreeNames.of(state.term()));
    }

    JoinSearch search(TermState<KellTerm> state) {
        space.budget().spend(32);
        return new JoinSearch(state.term(), false, space.forms());
    }

    /** Removing a context that both sides have: all their common components, one of them, or one kell. */
    @Override
    public List<List<Pair<KellTerm>>> shortcuts(TermState<KellTerm> left, TermState<KellTerm> right) {
        if (!proving || !freeNames(left).equals(freeNames(right))) {
            return List.of();
        }
        List<List<Pair<KellTerm>>> ways =
                new ArrayList<>(common(left.term(), right.term()).shortcuts());
        if (left.term() instanceof Kell one
                && right.term() instanceof Kell other
                && one.name().equals(other.name())) {
            ways.add(List.of(pair(one.content(), other.content()), pair(one.next(), other.next())));
        }
        return ways.stream().filter(this::agreeOnFreeNames).toList();
    }

    CommonComponents<KellTerm> common(KellTerm left, KellTerm right) {
        return new CommonComponents<>(space, components(left), components(right), space::form, Scope::parallel);
    }

    private static List<KellTerm> components(KellTerm term) {
        return new ScopedParts<>(term.names(), term.parts())
                .groups().stream()
                        .<KellTerm>map(group -> new Scope(group.names(), group.parts()))
                        .toList();
    }

    Pair<KellTerm> pair(KellTerm first, KellTerm second) {
        return new Pair<>(space.state(first), space.state(second));
    }

    /** Whether no pair of an answer is lost at once. */
    boolean agreeOnFreeNames(List<Pair<KellTerm>> answer) {
        return answer.stream().allMatch(pair -> freeNames(pair.first()).equals(freeNames(pair.second())));
    }

    @Override
    public List<Move<KellTerm>> moves(TermState<KellTerm> attacker, TermState<KellTerm> defender, int horizon) {
        if (!freeNames(attacker).equals(freeNames(defender))) {
            // Definition 5 asks for equal free names.
            return freeNames(attacker).stream()
                    .filter(name -> !freeNames(defender).contains(name))
                    .limit(1)
                    .map(name -> Move.<KellTerm>unanswerable(
                            () -> "has the free name " + name + ", which a context can notice by copying a kell"))
                    .toList();
        }
        DefenderStates<KellTerm> before = DefenderStates.of(defender).silentlyIf(weak, horizon);
        for (KellLevel level : proving ? search(attacker).levels() : List.<KellLevel>of()) {
            for (Part part : level.parts) {
                if (part.term instanceof ProcessVariable variable) {
                    return List.of(
                            level.depth == 0
                                    ? removal(variable, attacker, before, horizon)
                                    : Move.unknown("a process that was received runs in a kell"));
                }
            }
        }
        List<Move<KellTerm>> moves = new ArrayList<>(outputs.moves(attacker, before, horizon));
        moves.addAll(inputs.moves(attacker, before, horizon));
        moves.addAll(Move.silentSteps(attacker, weak ? before : before.step(null)));
        return moves;
    }

    /** The only move of a side that runs an unknown process. */
    private Move<KellTerm> removal(
            ProcessVariable variable, TermState<KellTerm> attacker, DefenderStates<KellTerm> before, int horizon) {
        Function<TermState<KellTerm>, List<KellTerm>> removed = state -> {
            List<KellTerm> rest = new ArrayList<>(state.term().parts());
            return rest.remove(variable) ? List.of(new Scope(state.term().names(), rest)) : List.of();
        };
        return Move.of(
                () -> "runs " + variable.name(),
                space.state(removed.apply(attacker).getFirst()),
                before.then(removed).silentlyIf(weak, horizon));
    }
}
