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
        options = system.rules().moves(world());
    }

    /** The run through the states of a search. */
    public static NetPath through(NetSystem system, List<FactMultiset> path) {
        NetPath trail = new NetPath(system);
        for (FactMultiset state : path) {
            FactMultiset wanted = VictimPreselection.widened(state, system.setting());
            if (!wanted.equals(trail.states.getLast())
                    && !trail.takeFirst(move -> system.naming()
                            .canonical(trail.effect(move).state())
                            .equals(wanted))) {
                throw new IllegalStateException("no move leads to the next state of the path");
            }
        }
        return trail;
    }

    /** A short run that ends in a finding, given the path to a state where the search made it. */
    public static NetPath to(StateObservation goal, NetSystem system, List<FactMultiset> path) {
        NetPath found = through(system, path);
        if (!found.shows(goal) && goal instanceof StateObservation.Failed(Failure failure)) {
            found.takeFirst(move -> found.effect(move).stepOutcome().failures().contains(failure));
        }
        NetPath trail = found;

        // A reduced search takes harmless steps early, whether the finding needs them or not.
        for (int i = trail.moves.size() > LONGEST_SHORTENED ? -1 : trail.moves.size() - 1; i >= 0; i--) {
            NetPath shorter = i < trail.moves.size() ? trail.without(i, goal) : null;
            trail = shorter == null ? trail : shorter;
        }
        return trail;
    }

    /**
     * The run that {@link #choices} describes.
     *
     * @throws IllegalArgumentException if the net has no such run
     */
    public static NetPath of(NetSystem system, List<Integer> choices) {
        NetPath trail = new NetPath(system);
        for (int choice : choices) {
            if (choice < 0 || choice >= trail.options.size()) {
                throw new IllegalArgumentException("step " + (trail.moves.size() + 1) + " is not possible in this net");
            }
            trail.take(choice);
        }
        return trail;
    }

    /** For each step, the position of its move among those that were possible. */
    public List<Integer> choices() {
        return List.copyOf(choices);
    }

    /** Whether its system keeps the order of fresh localities, on which the choices depend. */
    public boolean isOrdered() {
        return system.setting().ordered();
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

    /** The same run less one move and those that depend on it, as far as the finding; null if it is never made. */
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
        if (a instanceof Move.Strike one && b instanceof Move.Strike other) {
            return a.agent().kind() == b.agent().kind()
                    && one.fault().equals(other.fault())
                    && shape(one.victim()) == shape(other.victim());
        }
        if (a.agent().shape() != b.agent().shape()) {
            return false;
        }
        return switch (a) {
            case Move.Act one
            when b instanceof Move.Act other ->
                shape(one.tuple()) == shape(other.tuple())
                        && (!(one.result() instanceof ActionResult.Value)
                                || one.result().equals(other.result()));
            case Move.Straggle one
            when b instanceof Move.Straggle other ->
                one.index() == other.index() && shape(one.tuple()) == shape(other.tuple());
            case Move.GoBack one when b instanceof Move.GoBack other -> one.arrives() == other.arrives();
            default -> a instanceof Move.Timeout && b instanceof Move.Timeout;
        };
    }

    private static long shape(@Nullable InternedFact item) {
        return item == null ? 0 : item.shape();
    }

    private boolean shows(StateObservation goal) {
        return (goal instanceof StateObservation.Failed(Failure failure) && lastFailures.contains(failure))
                || system.findings(world(), NetSystem.isQuiescent(options)).contains(goal);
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
        lastFailures = effect.stepOutcome().failures();
        options = system.rules().moves(world());
    }

    private MoveEffects.Effect effect(Move move) {
        return system.effects().of(states.getLast(), move);
    }

    private DecodedState world() {
        return new DecodedState(system.setting(), states.getLast());
    }
}
