package org.klaim.check.internal.net;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.moves.AttributeMoves;
import org.klaim.check.internal.moves.AttributeStep;
import org.klaim.check.internal.moves.ComputationListener;
import org.klaim.check.internal.moves.EnabledMoves;
import org.klaim.check.internal.moves.LocalComputation;
import org.klaim.check.internal.moves.Move;
import org.klaim.check.internal.moves.MoveEffects;
import org.klaim.check.internal.moves.ProcessInput;
import org.klaim.check.internal.properties.CachedPropertyEvaluator;
import org.klaim.check.internal.properties.StateObservation;
import org.klaim.check.internal.properties.VisibleState;
import org.klaim.check.internal.reduction.PartialOrderReduction;
import org.klaim.check.internal.reduction.VictimPreselection;
import org.klaim.check.internal.search.TransitionSystem;
import org.klaim.check.internal.state.CanonicalNaming;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.check.internal.state.TupleStatus;
import org.klaim.check.internal.symmetry.SymmetryReduction;
import org.klaim.check.internal.symmetry.SymmetryValidator;
import org.klaim.internal.model.CodeFeature;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.Property;
import org.klaim.internal.model.Script;
import org.klaim.internal.text.InputException;
import org.klaim.internal.value.Loc;

/** A net as a transition system for the search. Its observations are {@link StateObservation}s. */
public final class NetSystem implements TransitionSystem<FactMultiset> {
    /** What is asked of a net. */
    public sealed interface Question {
        /** Its properties and errors, and if wanted the public tuples of each quiescent state. */
        record Properties(boolean outcomes) implements Question {}

        /** Its errors, and the tuples at some nodes in every state. */
        record ObservedNodes(List<Loc> observed) implements Question {}
    }

    private final NetConstants constants;
    private final EnabledMoves enabledMoves;
    private final MoveEffects effects;
    private final CanonicalNaming naming;
    private final Question question;
    private final boolean reduces;
    private final @Nullable SymmetryReduction symmetry;
    private final @Nullable SymmetryValidator validator;
    private final CachedPropertyEvaluator everyState;
    private final CachedPropertyEvaluator atRest;
    private final CachedPropertyEvaluator liveness;
    private final VisibleState observer;

    /** The steps that may change this are tried in every order. */
    private final VisibleState watched;

    private volatile boolean orderObserved;

    /** As the other constructor, with or without the partial-order reduction, and without symmetry. */
    public NetSystem(NetSpec net, Question question, boolean reduce, boolean ordered) {
        this(net, question, reduce ? SearchReductions.PARTIAL_ORDER : SearchReductions.NONE, ordered);
    }

    /**
     * @param ordered whether to keep the order of fresh localities, which is needed once {@link #needsOrder} says so
     * @throws IllegalArgumentException if the net has Java agents
     * @throws InputException if its declarations tell symmetric nodes apart
     */
    public NetSystem(NetSpec net, Question question, SearchReductions reductions, boolean ordered) {
        requireNoAgents(net);
        this.question = question;
        constants = new NetConstants(net, ordered);
        // The order of all moves decides how many processes there are at once, and who waits when a message is sent.
        reduces = reductions.partialOrder()
                && net.limits().processes() >= Limits.DEFAULT.processes()
                && !constants.uses(CodeFeature.ATTRIBUTE_ACTIONS);
        Listener listener = new Listener();
        AttributeMoves attributes = new AttributeMoves(constants, listener);
        enabledMoves = new EnabledMoves(constants, attributes);
        effects = new MoveEffects(constants, attributes, listener);
        symmetry =
                reductions.symmetry() && !net.symmetricFamilies().isEmpty() ? new SymmetryReduction(constants) : null;
        validator = symmetry == null ? null : new SymmetryValidator(constants, symmetry);

        List<Property> judged = question instanceof Question.Properties ? net.properties() : List.of();
        everyState = new CachedPropertyEvaluator(
                VisibleState.Role.EVERY_STATE, net, only(judged, NetSystem::isInvariant), this::evaluated);
        atRest = new CachedPropertyEvaluator(
                VisibleState.Role.AT_REST, net, only(judged, Property.Kind.FINALLY::equals), this::evaluated);
        liveness = new CachedPropertyEvaluator(
                VisibleState.Role.LIVENESS, net, only(judged, Property.Kind::isLiveness), this::evaluated);
        observer =
                VisibleState.of(question instanceof Question.ObservedNodes(List<Loc> nodes) ? nodes : publicNodes(net));
        List<Property> ordering =
                only(judged, kind -> isInvariant(kind) || (kind.isLiveness() && reductions.watchesLiveness()));
        watched = question instanceof Question.Properties
                ? VisibleState.of(VisibleState.Role.EVERY_STATE, ordering, net)
                : observer;
        naming = new CanonicalNaming(
                constants,
                Stream.of(everyState, atRest, liveness)
                        .anyMatch(each -> each.visibleState().countsProcesses()));
        if (validator != null) {
            validator.validateDeclarations();
        }
    }

    private static List<Property> only(List<Property> properties, Predicate<Property.Kind> wanted) {
        return properties.stream()
                .filter(property -> wanted.test(property.kind()))
                .toList();
    }

    private static boolean isInvariant(Property.Kind kind) {
        return kind == Property.Kind.ALWAYS || kind == Property.Kind.SOMETIMES;
    }

    private final class Listener implements ComputationListener {
        @Override
        public void orderObserved() {
            orderObserved = true;
        }

        @Override
        public @Nullable InputException refusal(ProcessInput input) {
            return validator == null ? null : validator.refusal(input);
        }

        @Override
        public @Nullable InputException refusal(AttributeStep step) {
            return validator == null ? null : validator.refusal(step);
        }
    }

    /** Makes sure that the value of some properties depends on no name that the search chooses freely. */
    private @Nullable InputException evaluated(List<Property> properties, FactMultiset view, long processes) {
        Set<FactMultiset> orders = constants.keepsFreshOrder() ? Set.of() : naming.reorderings(view);
        if (orders.size() > 1) {
            long values = orders.stream()
                    .map(order -> new DecodedState(constants, order, processes))
                    .map(state -> properties.stream()
                            .map(property -> CachedPropertyEvaluator.values(property, state))
                            .toList())
                    .distinct()
                    .count();
            if (values > 1) {
                orderObserved = true;
            }
        }
        return validator == null ? null : validator.refusal(properties, view, processes);
    }

    /** Null unless states are taken up to symmetry. */
    public @Nullable SymmetryReduction symmetry() {
        return symmetry;
    }

    /** Whether some states are expanded only in part. */
    public boolean reducesOrder() {
        return reduces;
    }

    /** The state that the search keeps in place of one that a move has made. */
    public FactMultiset canonical(FactMultiset state) {
        FactMultiset named = naming.canonical(state);
        return symmetry == null ? named : naming.canonical(symmetry.permuted(named, symmetry.toRepresentative(named)));
    }

    public NetConstants constants() {
        return constants;
    }

    public EnabledMoves enabledMoves() {
        return enabledMoves;
    }

    public MoveEffects effects() {
        return effects;
    }

    public CanonicalNaming naming() {
        return naming;
    }

    public static List<Loc> publicNodes(NetSpec net) {
        return net.localities().stream().filter(node -> !node.isPrivate()).toList();
    }

    private static void requireNoAgents(NetSpec net) {
        boolean runsJava = net.nodes().stream()
                .flatMap(node -> node.processes().stream())
                .anyMatch(code -> !(code instanceof Script));
        if (runsJava || !net.agents().isEmpty()) {
            throw LocalComputation.refusalOfAgents();
        }
    }

    /** Whether the search so far is void, and must be done again with {@code ordered}. */
    public boolean needsOrder() {
        return orderObserved;
    }

    /** The errors of processes that fail before their first action. */
    public List<Failure> initialFailures() {
        return effects.initial().outcome().failures();
    }

    @Override
    public FactMultiset initial() {
        return canonical(effects.initial().state());
    }

    @Override
    public Expansion<FactMultiset> expandFully(FactMultiset state) {
        DecodedState decoded = new DecodedState(constants, state);
        List<Move> moves = enabledMoves.moves(decoded);
        return follow(decoded, moves, moves);
    }

    @Override
    public Expansion<FactMultiset> expand(FactMultiset state, int depth) {
        DecodedState decoded = new DecodedState(constants, state);
        List<Move> moves = enabledMoves.moves(decoded);
        if (!reduces
                || moves.size() < 2
                || moves.getFirst().actor().equals(moves.getLast().actor())) {
            return follow(decoded, moves, moves);
        }
        List<Move> chosen = new PartialOrderReduction(decoded, moves, constants, watched).chosen(depth);
        if (chosen.getLast().isBudgeted() && !watched.countsProcesses()) {
            List<FactMultiset> narrowed = VictimPreselection.split(state, busyActors(chosen), constants);
            if (!narrowed.isEmpty()) {
                return new Expansion<>(narrowed, List.of(), observations(decoded, false), false, false);
            }
        }
        return follow(decoded, moves, chosen);
    }

    private static int busyActors(List<Move> moves) {
        int busy = 0;
        for (int i = 0; i < moves.size(); i++) {
            boolean first =
                    i == 0 || !moves.get(i).actor().equals(moves.get(i - 1).actor());
            busy += first && moves.get(i).isRequired() ? 1 : 0;
        }
        return busy;
    }

    private Expansion<FactMultiset> follow(DecodedState decoded, List<Move> all, List<Move> chosen) {
        boolean resting = isQuiescent(all);
        List<StateObservation> observations = observations(decoded, resting);
        List<FactMultiset> steps = new ArrayList<>(chosen.size());
        List<FactMultiset> optionalSteps = new ArrayList<>(0);
        for (Move move : chosen) {
            MoveEffects.Effect effect = effects.of(decoded.facts(), move);
            (move.isBudgeted() ? optionalSteps : steps).add(canonical(effect.state()));
            for (Failure failure : effect.outcome().failures()) {
                observations.add(new StateObservation.Failed(failure));
            }
        }
        return new Expansion<>(steps, optionalSteps, observations, resting, chosen.size() < all.size());
    }

    public static boolean isQuiescent(List<Move> moves) {
        for (Move move : moves) {
            if (move.isRequired()) {
                return false;
            }
        }
        return true;
    }

    /** What can be seen in a state itself. */
    public List<StateObservation> observations(DecodedState decoded, boolean quiescent) {
        List<StateObservation> observations = new ArrayList<>(everyState.observations(decoded));
        observations.addAll(liveness.observations(decoded));
        if (quiescent) {
            observations.addAll(atRest.observations(decoded));
        }
        if (!(question instanceof Question.Properties(boolean outcomes)) || (outcomes && quiescent)) {
            FactMultiset shown = observer.view(decoded.facts())
                    .filter(item -> item.fact() instanceof StateFact.Stored tuple && decoded.alive(tuple.where()))
                    .map(this::withoutStatus);
            observations.add(new StateObservation.ObservedTuples(naming.canonicalTuples(shown)));
        }
        return observations;
    }

    private InternedFact withoutStatus(InternedFact item) {
        StateFact.Stored tuple = (StateFact.Stored) item.fact();
        return tuple.status().equals(TupleStatus.PLAIN) ? item : constants.intern(tuple.with(TupleStatus.PLAIN));
    }

    @Override
    public byte[] encode(FactMultiset state) {
        return constants.factTable().encode(state);
    }

    @Override
    public FactMultiset decode(byte[] encoded) {
        return constants.factTable().decode(encoded);
    }
}
