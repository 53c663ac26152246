package org.klaim.calculi.internal.hocore;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.klaim.calculi.internal.game.BisimulationGame;
import org.klaim.calculi.internal.game.GameRules;
import org.klaim.calculi.internal.game.GameRules.Move;
import org.klaim.calculi.internal.game.GameRules.Pair;
import org.klaim.calculi.internal.hocore.HocoreTerm.Input;
import org.klaim.calculi.internal.hocore.HocoreTerm.Output;
import org.klaim.calculi.internal.hocore.HocoreTerm.Parallel;
import org.klaim.calculi.internal.hocore.HocoreTerm.ProcessVariable;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermSize;

/**
 * Strong equivalence in HOcore, which is input-output bisimilarity and is decided on all terms.
 *
 * <p>Two terms are equivalent exactly if the distribution law rewrites them to congruent ones. That gives the answer,
 * and the game is played only for the moves that show a difference.
 */
final class InputOutputBisimilarity implements GameRules<HocoreTerm> {
    private final HocoreCalculus calculus;
    private final TermSpace<HocoreTerm> distributed;

    InputOutputBisimilarity(HocoreCalculus calculus, WorkBudget budget) {
        this.calculus = calculus;
        distributed = upToEquivalence(calculus, budget);
    }

    /** A space in which strongly equivalent terms have one state. */
    static TermSpace<HocoreTerm> upToEquivalence(HocoreCalculus calculus, WorkBudget budget) {
        CanonicalForms forms = new CanonicalForms();
        return new TermSpace<>(calculus, term -> distribute(term, forms), budget);
    }

    static ClaimAnswer decide(HocoreCalculus calculus, HocoreTerm left, HocoreTerm right, WorkBudget budget) {
        InputOutputBisimilarity rules = new InputOutputBisimilarity(calculus, budget);
        TermState<HocoreTerm> first = rules.distributed.state(left);
        TermState<HocoreTerm> second = rules.distributed.state(right);
        List<EvidenceStep> rewritten =
                List.of(EvidenceStep.of("After the distribution law", first.shown(), second.shown()));
        if (first.equals(second)) {
            return ClaimAnswer.of(true, "the distribution law rewrites the terms to congruent ones", rewritten);
        }
        TermSpace<HocoreTerm> space = new TermSpace<>(calculus, budget.share(4));
        ClaimAnswer told = BisimulationGame.refuting(rules, space.state(left), space.state(right))
                .decide();
        return told.fails() ? told : ClaimAnswer.fails("the terms differ even after the distribution law", rewritten);
    }

    /** Rewrites {@code a(X). (P | a(X). P | ...)} to copies of {@code a(X). P}, innermost first. */
    private static HocoreTerm distribute(HocoreTerm term, CanonicalForms forms) {
        return switch (term) {
            case Parallel(List<HocoreTerm> members) ->
                Parallel.flat(members.stream()
                        .map(member -> distribute(member, forms))
                        .toList());
            case ProcessVariable variable -> variable;
            case Output(Name channel, HocoreTerm content) -> new Output(channel, distribute(content, forms));
            case Input(Name channel, Name variable, HocoreTerm body) ->
                copies(new Input(channel, variable, distribute(body, forms)), forms);
        };
    }

    private static HocoreTerm copies(Input outer, CanonicalForms forms) {
        List<HocoreTerm> inside = outer.body().components();
        // A copy of a(X). P is larger than any component of P, so only the largest component can be one.
        HocoreTerm largest =
                inside.stream().max(Comparator.comparingInt(TermSize::of)).orElse(Parallel.NIL);
        if (!(largest instanceof Input inner) || !inner.channel().equals(outer.channel())) {
            return outer;
        }
        int form = forms.of(inner);
        List<HocoreTerm> rest =
                inside.stream().filter(other -> forms.of(other) != form).toList();
        return forms.of(new Input(outer.channel(), outer.variable(), Parallel.flat(rest))) == form
                ? new Parallel(Collections.nCopies(inside.size() - rest.size() + 1, inner))
                : outer;
    }

    @Override
    public List<List<Pair<HocoreTerm>>> shortcuts(TermState<HocoreTerm> left, TermState<HocoreTerm> right) {
        return distributed.form(left.term()) == distributed.form(right.term()) ? List.of(List.of()) : List.of();
    }

    @Override
    public List<Move<HocoreTerm>> moves(TermState<HocoreTerm> attacker, TermState<HocoreTerm> defender, int horizon) {
        TermSpace<HocoreTerm> space = attacker.space();
        HocoreTerm fresh = new ProcessVariable(Name.firstUnused("X", FreeNames.of(attacker.term(), defender.term())));
        List<HocoreTerm> own = attacker.term().components();
        List<HocoreTerm> others = defender.term().components();
        List<Integer> distinctOthers = space.forms().distinct(others);
        List<Move<HocoreTerm>> moves = new ArrayList<>();
        for (int i : space.forms().distinct(own)) {
            HocoreTerm component = own.get(i);
            TermState<HocoreTerm> result = space.state(afterMove(attacker.term(), i, fresh));
            List<List<Pair<HocoreTerm>>> answers = new ArrayList<>();
            for (int j : distinctOthers) {
                if (answers(others.get(j), component)) {
                    Pair<HocoreTerm> rests = new Pair<>(result, space.state(afterMove(defender.term(), j, fresh)));
                    answers.add(
                            component instanceof Output sent && others.get(j) instanceof Output answer
                                    ? List.of(
                                            new Pair<>(space.state(sent.content()), space.state(answer.content())),
                                            rests)
                                    : List.of(rests));
                }
            }
            moves.add(new Move<>(() -> describe(component, fresh), result, answers, null));
        }
        return moves;
    }

    private static HocoreTerm afterMove(HocoreTerm term, int index, HocoreTerm fresh) {
        return term.components().get(index) instanceof Input input
                ? term.without(index).beside(input.receive(fresh))
                : term.without(index);
    }

    private static boolean answers(HocoreTerm answer, HocoreTerm move) {
        return switch (move) {
            case Output sent ->
                answer instanceof Output other && other.channel().equals(sent.channel());
            case Input input -> answer instanceof Input other && other.channel().equals(input.channel());
            default -> answer.equals(move);
        };
    }

    private String describe(HocoreTerm component, HocoreTerm fresh) {
        return switch (component) {
            case Output sent -> "gives up " + calculus.show(sent) + "; the contents must match, and so must the rests";
            case Input input -> "receives an unknown process " + calculus.show(fresh) + " on " + input.channel();
            default -> "runs the unknown process " + calculus.show(component);
        };
    }
}
