package org.klaim.calculi.internal.game;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.semantics.TermState.Edge;
import org.klaim.calculi.internal.term.CalculusTerm;

/**
 * The states that the defender of a game may be in while it answers a move. A weak answer to a step labelled {@code a} is
 * {@code DefenderStates.of(defender).silently(horizon).step(a).silently(horizon)}.
 *
 * @param limit what kept the set from being listed in full; null if nothing did
 */
public record DefenderStates<T extends CalculusTerm>(
        List<TermState<T>> states, @Nullable String limit) {
    static final String TOO_MANY_MOVES = "a term has more moves than ";
    private static final String BEYOND_HORIZON = "silent steps lead to over ";

    public static <T extends CalculusTerm> DefenderStates<T> of(TermState<T> state) {
        return new DefenderStates<>(List.of(state), null);
    }

    /** Whether a wider horizon might lift a limit. */
    static boolean isHorizon(String limit) {
        return limit.startsWith(BEYOND_HORIZON) || limit.startsWith(TOO_MANY_MOVES);
    }

    /** After exactly one step with this label, or one silent step for null. */
    public DefenderStates<T> step(@Nullable Object label) {
        Set<TermState<T>> next = new LinkedHashSet<>();
        String met = limit;
        for (TermState<T> state : states) {
            state.space().budget().spend(1L + state.edges().size());
            for (Edge<T> edge : state.edges()) {
                if (Objects.equals(edge.label(), label)) {
                    next.add(edge.target());
                }
            }
            met = met == null ? state.limit() : met;
        }
        return new DefenderStates<>(List.copyOf(next), met);
    }

    /** After any number of silent steps, nearest first. It stops listing at about {@code horizon} more states. */
    public DefenderStates<T> silently(int horizon) {
        Set<TermState<T>> seen = new LinkedHashSet<>(states);
        List<TermState<T>> reached = new ArrayList<>(states);
        String met = limit;
        for (int i = 0; i < reached.size(); i++) {
            if (i - states.size() >= horizon) {
                return new DefenderStates<>(reached, BEYOND_HORIZON + ClaimAnswer.count(horizon, "state"));
            }
            TermState<T> state = reached.get(i);
            state.space().budget().spend(2L + state.edges().size());
            for (Edge<T> edge : state.edges()) {
                if (edge.label() == null && seen.add(edge.target())) {
                    reached.add(edge.target());
                }
            }
            met = met == null ? state.limit() : met;
        }
        return new DefenderStates<>(reached, met);
    }

    /** {@link #silently} in a weak game, and no step in a strong one. */
    public DefenderStates<T> silentlyIf(boolean weak, int horizon) {
        return weak ? silently(horizon) : this;
    }

    /** After a move of the calculus's own, which gives the terms that a state may become. */
    public DefenderStates<T> then(Function<TermState<T>, ? extends Collection<T>> move) {
        Set<TermState<T>> next = new LinkedHashSet<>();
        for (TermState<T> state : states) {
            state.space().budget().spend(16);
            move.apply(state).forEach(term -> next.add(state.space().state(term)));
        }
        return new DefenderStates<>(List.copyOf(next), limit);
    }
}
