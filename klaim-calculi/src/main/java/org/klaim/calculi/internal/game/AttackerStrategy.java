package org.klaim.calculi.internal.game;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.klaim.calculi.internal.game.GameRules.Move;
import org.klaim.calculi.internal.game.GameRules.Pair;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.calculi.internal.semantics.EvidenceStep.Shown;
import org.klaim.calculi.internal.term.CalculusTerm;

/** Tells how a lost game is lost: the attacker's move, each answer to it, and so on until there is no answer. */
final class AttackerStrategy<T extends CalculusTerm> {
    private static final int MOST_ANSWERS_TOLD = 3;

    /** Past this many steps, only one answer to each move is followed. */
    private static final int BRIEF_AFTER = 24;

    private final GameRound<T> round;
    private final List<EvidenceStep> steps = new ArrayList<>();

    private AttackerStrategy(GameRound<T> round) {
        this.round = round;
    }

    static <T extends CalculusTerm> List<EvidenceStep> of(GameRound<T> round) {
        AttackerStrategy<T> strategy = new AttackerStrategy<>(round);
        strategy.steps.add(shown("Start", round.root().pair));
        strategy.tell(round.root(), 0, 1);
        return strategy.steps;
    }

    private void tell(GameRound<T>.Position position, int indent, int number) {
        GameRound<T>.Choice choice = Objects.requireNonNull(position.refutation);
        Move<T> move = Objects.requireNonNull(choice.move);
        String attacker = choice.byLeft ? "left" : "right";
        String defender = choice.byLeft ? "right" : "left";
        List<Shown> result = move.result() == null
                ? List.of()
                : List.of(new Shown(attacker, move.result().shown()));
        steps.add(new EvidenceStep(
                indent, number + ". The " + attacker + " term " + move.what().get(), result, true));
        int count = choice.answers.size();
        if (count == 0) {
            steps.add(new EvidenceStep(indent, "The " + defender + " term cannot match that.", List.of()));
        }
        int told = 0;
        for (; told < count && (told == 0 || (told < MOST_ANSWERS_TOLD && steps.size() < BRIEF_AFTER)); told++) {
            GameRound<T>.Position next = lostPair(choice.pairs(told), position);
            String text = count == 1
                    ? "The " + defender + " term has one answer, which leaves"
                    : "Answer %d of %d by the %s term leaves".formatted(told + 1, count, defender);
            int inner = count == 1 ? indent : indent + 1;
            steps.add(shown(text, next.pair).following().indented(inner));
            tell(next, inner, number + 1);
        }
        if (told < count) {
            String text = "The same goes for " + ClaimAnswer.count(count - told, "more answer") + ".";
            steps.add(new EvidenceStep(indent + 1, text, List.of()));
        }
    }

    /** A pair of an answer that was lost before its owner, so that the telling ends. */
    private GameRound<T>.Position lostPair(List<Pair<T>> answer, GameRound<T>.Position owner) {
        for (Pair<T> pair : answer) {
            GameRound<T>.Position position = round.position(pair);
            if (position != null && position.lost && position.lostAt < owner.lostAt) {
                return position;
            }
        }
        throw new IllegalStateException("an answer to a winning move has no lost pair");
    }

    private static EvidenceStep shown(String text, Pair<?> pair) {
        return EvidenceStep.of(text, pair.first().shown(), pair.second().shown());
    }
}
