package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.klaim.calculi.internal.game.BisimulationGame;
import org.klaim.calculi.internal.game.DefenderStates;
import org.klaim.calculi.internal.game.GameRules;
import org.klaim.calculi.internal.klaim.ContextMoves.Offer;
import org.klaim.calculi.internal.klaim.ContextMoves.Taken;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.semantics.TermState.Edge;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;

/**
 * The rules of the game for open terms (T Definition 3): steps with and without an offer, tuples that are taken, and
 * nodes and links that are seen.
 */
final class LabelledBisimulation<T extends CalculusTerm> implements GameRules<T> {
    private enum Attacker {
        EITHER_SIDE,
        EITHER_SIDE_WITHOUT_OFFERS,
        LEFT_SIDE
    }

    private final ContextMoves<T> context;
    private final boolean weak;
    private final Attacker attackers;

    private LabelledBisimulation(ContextMoves<T> context, boolean weak, Attacker attackers) {
        this.context = context;
        this.weak = weak;
        this.attackers = attackers;
    }

    /** {@code A ~ B}, or {@code A ~~ B} if weak. */
    static <T extends CalculusTerm> ClaimCheck claim(
            Calculus<T> calculus, ContextMoves<T> context, T left, T right, boolean weak) {
        return budget -> {
            TermSpace<T> space =
                    new TermSpace<>(calculus, weak ? calculus::withoutGarbage : UnaryOperator.identity(), budget);
            TermState<T> a = space.state(left);
            TermState<T> b = space.state(right);
            // Offers make the game wide, and many differences show without them.
            GameRules<T> narrow = new LabelledBisimulation<>(context, weak, Attacker.EITHER_SIDE_WITHOUT_OFFERS);
            GameRules<T> whole = new LabelledBisimulation<>(context, weak, Attacker.EITHER_SIDE);
            return BisimulationGame.decide(
                    List.of(BisimulationGame.refuting(narrow, a, b), BisimulationGame.exact(whole, a, b)));
        };
    }

    /** The weak game in which only the left term moves. */
    static <T extends CalculusTerm> GameRules<T> simulation(ContextMoves<T> context) {
        return new LabelledBisimulation<>(context, true, Attacker.LEFT_SIDE);
    }

    @Override
    public boolean isSymmetric() {
        return attackers != Attacker.LEFT_SIDE;
    }

    @Override
    public List<Move<T>> moves(TermState<T> attacker, TermState<T> defender, int horizon) {
        TermSpace<T> space = attacker.space();
        Set<Name> visible = FreeNames.of(attacker.term(), defender.term());
        UnaryOperator<DefenderStates<T>> silently = states -> states.silentlyIf(weak, horizon);
        UnaryOperator<DefenderStates<T>> stepping = states -> weak ? states.silently(horizon) : states.step(null);
        List<Move<T>> moves = new ArrayList<>(context.sightings(attacker, defender, silently));

        Map<Taken, List<T>> takings = takings(attacker, visible);
        if (!takings.isEmpty()) {
            DefenderStates<T> before = silently.apply(DefenderStates.of(defender));
            Map<TermState<T>, Map<Taken, List<T>>> known = new HashMap<>();
            takings.forEach((taken, rests) -> {
                DefenderStates<T> answers = silently.apply(before.then(
                        state -> known.computeIfAbsent(state, unused -> takings(state, visible))
                                .getOrDefault(taken, List.of())));
                rests.forEach(rest -> moves.add(Move.of(() -> describe(taken), space.state(rest), answers)));
            });
        }

        if (!attacker.edges().isEmpty()) {
            DefenderStates<T> answers = stepping.apply(DefenderStates.of(defender));
            for (Edge<T> edge : attacker.edges()) {
                moves.add(Move.of(() -> "steps: " + attacker.describe(edge), edge.target(), answers));
            }
        }
        String limit = attacker.limit();
        if (limit != null) {
            moves.add(Move.unknown(limit));
        }

        if (attackers == Attacker.EITHER_SIDE_WITHOUT_OFFERS) {
            return moves;
        }
        Map<Offer, DefenderStates<T>> answers = new HashMap<>();
        context.offers(
                attacker,
                visible,
                true,
                (offer, step) -> moves.add(Move.of(
                        () -> "is offered " + context.describe(offer) + " and steps: " + step.describe(),
                        space.state(step.target()),
                        answers.computeIfAbsent(
                                offer,
                                unused -> stepping.apply(
                                        DefenderStates.of(space.state(context.with(defender.term(), offer))))))));
        return moves;
    }

    private Map<Taken, List<T>> takings(TermState<T> state, Set<Name> visible) {
        Map<Taken, List<T>> takings = new LinkedHashMap<>();
        context.takings(
                state,
                visible,
                (taken, rest) -> takings.computeIfAbsent(taken, unused -> new ArrayList<>())
                        .add(rest));
        return takings;
    }

    private static String describe(Taken taken) {
        String names = taken.opened().stream().map(Name::text).collect(Collectors.joining(" and "));
        return "lets the context take " + taken.tuple().tuple() + " from "
                + taken.tuple().at() + (names.isEmpty() ? "" : ", which reveals the private " + names);
    }
}
