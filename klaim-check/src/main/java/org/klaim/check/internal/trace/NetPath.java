package org.klaim.check.internal.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.liveness.CycleFairness;
import org.klaim.check.internal.moves.Move;
import org.klaim.check.internal.moves.MoveEffects;
import org.klaim.check.internal.moves.SelectBranches;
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
import org.klaim.internal.story.StoryNet;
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
    private OptionalInt cycleStart = OptionalInt.empty();

    private NetPath(NetSystem system) {
        this.system = system;
        states.add(system.naming().canonical(system.effects().initial().state()));
        lastFailures = system.initialFailures();
        options = system.enabledMoves().moves(decoded());
    }

    /** The run through the states of a search. Its nodes keep their names, though the search may permute them. */
    public static NetPath through(NetSystem system, List<FactMultiset> path) {
        NetPath run = new NetPath(system);
        LocalityTranslation names = new LocalityTranslation(system);
        for (int i = 1; i < path.size(); i++) {
            FactMultiset made = successor(system, path.get(i - 1), path.get(i));
            if (made != null) {
                FactMultiset wanted =
                        names.translated(VictimPreselection.withoutPreselection(made, system.constants()));
                if (!run.takeFirst(move -> run.effect(move).state().equals(wanted))) {
                    throw new IllegalStateException("no move leads to the next state of the path");
                }
                names.advance(made, wanted);
            }
        }
        return run;
    }

    /** What a move makes of a state before it becomes the next one; null if the search only chose victims. */
    private static @Nullable FactMultiset successor(NetSystem system, FactMultiset state, FactMultiset next) {
        return system.enabledMoves().moves(new DecodedState(system.constants(), state)).stream()
                .map(move -> system.effects().of(state, move).state())
                .filter(made -> system.canonical(made).equals(next))
                .findFirst()
                .orElse(null);
    }

    /**
     * A run that goes through the states of a search and then repeats a cycle, or stays where it is if that is empty.
     * The further steps are positions among the moves that no budget pays for.
     */
    public static NetPath lasso(NetSystem system, List<FactMultiset> path, List<Integer> wayIn, List<Integer> cycle) {
        NetPath run = through(system, path);
        wayIn.forEach(run::takeUnbudgeted);
        run.cycleStart = OptionalInt.of(run.moves.size());
        cycle.forEach(run::takeUnbudgeted);
        return run;
    }

    /**
     * Makes this run a lasso, whose steps from the given one on repeat.
     *
     * @throws IllegalArgumentException if they do not lead back to where they began
     */
    public NetPath repeatingFrom(int start) {
        if (!repeatsFairlyFrom(start)) {
            throw new IllegalArgumentException("its steps form no cycle in this net");
        }
        cycleStart = OptionalInt.of(start);
        return this;
    }

    boolean repeatsFairlyFrom(int start) {
        if (start < 0 || start > moves.size() || !states.get(start).equals(states.getLast())) {
            return false;
        }
        return start == moves.size()
                ? NetSystem.isQuiescent(options)
                : CycleFairness.isFair(system, states.subList(start, moves.size()), moves.subList(start, moves.size()));
    }

    /** For a lasso, the position of the first step that repeats. */
    public OptionalInt cycleStart() {
        return cycleStart;
    }

    /** A short run that ends in an observation, given the path to a state where the search made it. */
    public static NetPath to(StateObservation observed, NetSystem system, List<FactMultiset> path) {
        NetPath found = through(system, path);
        StateObservation goal =
                observed instanceof StateObservation.Failed(Failure failure) ? found.fail(failure) : observed;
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
        return new CounterexampleStory(system, StoryNet.of(system.constants().net())).story(this);
    }

    /** Where the processes stand that can move at its end. */
    public List<SourcePosition> busyPlaces() {
        return options.stream()
                .map(move -> move.actor().fact())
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
            return a.actor().kind() == b.actor().kind()
                    && one.fault().equals(other.fault())
                    && shape(one.victim()) == shape(other.victim());
        }
        if (a.actor().shape() != b.actor().shape()) {
            return false;
        }
        return switch (a) {
            case Move.Complete one
            when b instanceof Move.Complete other ->
                shape(one.tuple()) == shape(other.tuple())
                        && SelectBranches.number(one.result()) == SelectBranches.number(other.result())
                        && (!(one.result() instanceof ActionResult.Value)
                                || one.result().equals(other.result()));
            case Move.LateEffect one
            when b instanceof Move.LateEffect other ->
                one.index() == other.index() && shape(one.tuple()) == shape(other.tuple());
            case Move.ReturnTuple one when b instanceof Move.ReturnTuple other -> one.arrives() == other.arrives();
            case Move.Timer one when b instanceof Move.Timer other -> one.event() == other.event();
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

    /** Ends this run in an error, or under symmetry in the same error of another member. */
    private StateObservation fail(Failure error) {
        for (Predicate<Failure> alike : List.<Predicate<Failure>>of(
                error::equals, other -> other.place().equals(error.place()))) {
            if (errors().noneMatch(alike)) {
                takeFirst(move -> effect(move).outcome().failures().stream().anyMatch(alike));
            }
            Optional<Failure> met = errors().filter(alike).findFirst();
            if (met.isPresent()) {
                return new StateObservation.Failed(met.get());
            }
        }
        throw new IllegalStateException("no move leads to " + error);
    }

    /** Those of the last step, and of the properties in the last state. */
    private Stream<Failure> errors() {
        return Stream.concat(
                lastFailures.stream(),
                system.observations(decoded(), NetSystem.isQuiescent(options)).stream()
                        .flatMap(observed -> observed instanceof StateObservation.Failed(Failure error)
                                ? Stream.of(error)
                                : Stream.empty()));
    }

    private void takeUnbudgeted(int position) {
        take(IntStream.range(0, options.size())
                .filter(choice -> !options.get(choice).isBudgeted())
                .toArray()[position]);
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
