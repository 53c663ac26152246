package org.klaim.check.internal.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.moves.Move;
import org.klaim.check.internal.moves.MoveEffects;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.properties.StateObservation;
import org.klaim.check.internal.reduction.VictimPreselection;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Failure;
import org.klaim.internal.story.Story;
import org.klaim.internal.text.SourcePosition;

/** One run of a net, move by move from its initial state. */
public final class NetPath {
    /** Shortening takes time that grows with the square of the length. */
    private static final int LONGEST_SHORTENED = 400;

    final NetSystem system;
    final List<Move> moves = new ArrayList<>();

    /** One more than there are moves. */
    final List<FactMultiset> states = new ArrayList<>();

    private final List<Integer> choices = new ArrayList<>();
    private List<Failure> lastFailures;
    private List<Move> options;

    private NetPath(NetSystem system) {
        this.system = system;
        states.add(system.initial());
        lastFailures = system.initialFailures();
        options = system.enabledMoves().moves(decoded());
    }

    /** The run through the states of a search. */
    public static NetPath through(NetSystem system, List<FactMultiset> path) {
        NetPath run = new NetPath(system);
        for (FactMultiset state : path) {
            FactMultiset wanted = VictimPreselection.withoutPreselection(state, system.constants());
            if (!wanted.equals(run.states.getLast())
                    && !run.takeFirst(move ->
                            system.naming().canonical(run.effect(move).state()).equals(wanted))) {
                throw new IllegalStateException("no move leads to the next state of the path");
            }
        }
        return run;
    }

    /** A short run that ends in an observation, given the path to a state where the search made it. */
    public static NetPath to(StateObservation goal, NetSystem system, List<FactMultiset> path) {
        NetPath found = through(system, path);
        if (!found.shows(goal) && goal instanceof StateObservation.Failed(Failure failure)) {
            found.takeFirst(move -> found.effect(move).outcome().failures().contains(failure));
        }
        NetPath run = found;

        // A reduced search takes harmless steps early, whether the observation needs them or not.
        for (int i = run.moves.size() > LONGEST_SHORTENED ? -1 : run.moves.size() - 1; i >= 0; i--) {
            NetPath shorter = i < run.moves.size() ? run.without(i, goal) : null;
            run = shorter == null ? run : shorter;
        }
        return run;
    }

    /**
     * The run that {@link #choices} describes.
     *
     * @throws IllegalArgumentException if the net has no such run
     */
    public static NetPath of(NetSystem system, List<Integer> choices) {
        NetPath run = new NetPath(system);
        for (int choice : choices) {
            if (choice < 0 || choice >= run.options.size()) {
                throw new IllegalArgumentException("step " + (run.moves.size() + 1) + " is not possible in this net");
            }
            run.take(choice);
        }
        return run;
    }

    /** For each step, the position of its move among those that were possible. */
    public List<Integer> choices() {
        return List.copyOf(choices);
    }

    /** Whether its system keeps the order of fresh localities, on which the choices depend. */
    public boolean isOrdered() {
        return system.constants().keepsFreshOrder();
    }

    public Story story() {
        return new CounterexampleStory(this).story();
    }

    /** Where the processes stand that can move at its end. */
    public List<SourcePosition> busyPlaces() {
        return options.stream()
                .map(move -> move.agent().fact())
                .filter(StateFact.Running.class::isInstance)
                .map(fact -> ((StateFact.Running) fact).process().place())
                .distinct()
                .toList();
    }

    /** The same run less one move and those that depend on it, as far as the observation; null if it is never made. */
    private @Nullable NetPath without(int skipped, StateObservation goal) {
        NetPath shorter = new NetPath(system);
        for (int i = 0; i < moves.size(); i++) {
            Move wanted = moves.get(i);
            if (i != skipped && shorter.takeFirst(move -> resembles(move, wanted)) && shorter.shows(goal)) {
                return shorter;
            }
        }
        return null;
    }

    /** Whether two moves are the same but for the names of fresh localities and for what a bulk action finds. */
    private static boolean resembles(Move a, Move b) {
        if (a instanceof Move.InjectFault one && b instanceof Move.InjectFault other) {
            return a.agent().kind() == b.agent().kind()
                    && one.fault().equals(other.fault())
                    && shape(one.victim()) == shape(other.victim());
        }
        if (a.agent().shape() != b.agent().shape()) {
            return false;
        }
        return switch (a) {
            case Move.Complete one
            when b instanceof Move.Complete other ->
                shape(one.tuple()) == shape(other.tuple())
                        && (!(one.result() instanceof ActionResult.Value)
                                || one.result().equals(other.result()));
            case Move.LateEffect one
            when b instanceof Move.LateEffect other ->
                one.index() == other.index() && shape(one.tuple()) == shape(other.tuple());
            case Move.ReturnTuple one when b instanceof Move.ReturnTuple other -> one.arrives() == other.arrives();
            default -> a instanceof Move.Timeout && b instanceof Move.Timeout;
        };
    }

    private static long shape(@Nullable InternedFact item) {
        return item == null ? 0 : item.shape();
    }

    private boolean shows(StateObservation goal) {
        return (goal instanceof StateObservation.Failed(Failure failure) && lastFailures.contains(failure))
                || system.observations(decoded(), NetSystem.isQuiescent(options))
                        .contains(goal);
    }

    private boolean takeFirst(Predicate<Move> wanted) {
        for (int choice = 0; choice < options.size(); choice++) {
            if (wanted.test(options.get(choice))) {
                take(choice);
                return true;
            }
        }
        return false;
    }

    private void take(int choice) {
        MoveEffects.Effect effect = effect(options.get(choice));
        moves.add(options.get(choice));
        choices.add(choice);
        states.add(system.naming().canonical(effect.state()));
        lastFailures = effect.outcome().failures();
        options = system.enabledMoves().moves(decoded());
    }

    private MoveEffects.Effect effect(Move move) {
        return system.effects().of(states.getLast(), move);
    }

    private DecodedState decoded() {
        return new DecodedState(system.constants(), states.getLast());
    }
}
