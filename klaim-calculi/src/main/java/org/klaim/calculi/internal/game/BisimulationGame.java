package org.klaim.calculi.internal.game;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.game.GameRound.Bounds;
import org.klaim.calculi.internal.game.GameRules.Pair;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CalculusTerm;

/**
 * The game that proves or refutes an equivalence of two terms: one side moves, and the other must answer.
 *
 * <p>It is played in rounds that look further and further, so that neither an endless branch nor an endless run of
 * silent steps hides a near proof or difference. A game may be trusted for only one result: where the true moves are
 * infinitely many, a calculus gives one game whose wins are sound and another whose losses are.
 */
public final class BisimulationGame<T extends CalculusTerm> {
    private static final int LAST_ROUND = 12;

    private final GameRules<T> rules;
    private final Pair<T> start;
    private final boolean proves;
    private final boolean refutes;
    private int round;
    private boolean over;

    private BisimulationGame(
            GameRules<T> rules, TermState<T> left, TermState<T> right, boolean proves, boolean refutes) {
        this.rules = rules;
        this.start = new Pair<>(left, right);
        this.proves = proves;
        this.refutes = refutes;
    }

    /** A game whose wins and losses are both proofs. */
    public static <T extends CalculusTerm> BisimulationGame<T> exact(
            GameRules<T> rules, TermState<T> left, TermState<T> right) {
        return new BisimulationGame<>(rules, left, right, true, true);
    }

    /** A game whose win is a proof, and whose loss means nothing. */
    public static <T extends CalculusTerm> BisimulationGame<T> proving(
            GameRules<T> rules, TermState<T> left, TermState<T> right) {
        return new BisimulationGame<>(rules, left, right, true, false);
    }

    /** A game whose loss is a proof, and whose win means nothing. */
    public static <T extends CalculusTerm> BisimulationGame<T> refuting(
            GameRules<T> rules, TermState<T> left, TermState<T> right) {
        return new BisimulationGame<>(rules, left, right, false, true);
    }

    /** A {@link #proving} or else a {@link #refuting} game on two terms. */
    public static <T extends CalculusTerm> BisimulationGame<T> of(
            boolean proving, GameRules<T> rules, TermSpace<T> space, T left, T right) {
        return new BisimulationGame<>(rules, space.state(left), space.state(right), proving, !proving);
    }

    /** Plays a proving and a refuting game in turn, each on half of a budget. The first is made from {@code true}. */
    public static ClaimAnswer proveOrRefute(
            WorkBudget budget, BiFunction<Boolean, WorkBudget, BisimulationGame<?>> game) {
        return decide(List.of(game.apply(true, budget.share(2)), game.apply(false, budget.share(2))));
    }

    /** Plays a round of each game in turn, until one settles the claim or all are over. */
    public static ClaimAnswer decide(List<? extends BisimulationGame<?>> games) {
        ClaimAnswer[] answers = new ClaimAnswer[games.size()];
        while (!games.stream().allMatch(BisimulationGame::isOver)) {
            for (int i = 0; i < answers.length; i++) {
                if (!games.get(i).isOver()) {
                    answers[i] = games.get(i).playRound();
                    if (!answers[i].isOpen()) {
                        return answers[i];
                    }
                }
            }
        }
        return ClaimAnswer.open(Stream.of(answers).map(ClaimAnswer::reason).toList());
    }

    /** Plays until the claim is settled or the game is over. */
    public ClaimAnswer decide() {
        return decide(List.of(this));
    }

    /** Whether another round would show no more. */
    public boolean isOver() {
        return over;
    }

    /** Plays one more round. */
    public ClaimAnswer playRound() {
        WorkBudget budget = start.first().space().budget();
        int scale = 1 << (2 * round);
        int pairs = Math.min(budget.maxStates(), 256 * scale);
        Bounds bounds = new Bounds(4 * scale, pairs, 64 * scale);
        over = ++round == LAST_ROUND;
        try {
            ClaimAnswer answer = play(bounds);
            boolean atMostPairs = pairs == budget.maxStates() && bounds.depth() >= pairs && bounds.horizon() >= pairs;
            if (answer.isOpen() && !over && atMostPairs) {
                throw budget.tooMany("pair");
            }
            return answer;
        } catch (WorkBudget.Exhausted e) {
            over = true;
            return ClaimAnswer.open(e.getMessage());
        }
    }

    private ClaimAnswer play(Bounds bounds) {
        GameRound<T> first = new GameRound<>(rules, start, bounds, !refutes);
        boolean won = first.play();
        if (refutes && !won) {
            over = true;
            return ClaimAnswer.fails("these moves tell the terms apart", AttackerStrategy.of(first));
        }
        if (won && proves && (!refutes || first.limit() == null)) {
            return proof(first);
        }
        boolean bounded = first.isBounded();
        if (proves && refutes) {
            GameRound<T> second = new GameRound<>(rules, start, bounds, true);
            if (second.play()) {
                return proof(second);
            }
            bounded |= second.isBounded();
        }
        over |= !bounded;
        return ClaimAnswer.open(whyOpen(first.limit()));
    }

    private String whyOpen(@Nullable String limit) {
        if (proves && refutes) {
            return String.valueOf(limit);
        }
        String result = proves ? "no proof was found" : "none of the contexts that were tried tells the terms apart";
        return limit == null ? result : result + " (" + limit + ")";
    }

    private ClaimAnswer proof(GameRound<T> won) {
        over = true;
        String reason = won.pairsWon() == 0
                ? "the terms have the same normal form"
                : "every move has an answer, in a %s of %s"
                        .formatted(
                                rules.isSymmetric() ? "bisimulation" : "simulation",
                                ClaimAnswer.count(won.pairsWon(), "pair"));
        EvidenceStep terms = EvidenceStep.of(
                "The terms", start.first().shown(), start.second().shown());
        return ClaimAnswer.of(true, reason, List.of(terms));
    }
}
