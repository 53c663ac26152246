package org.klaim.check.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.properties.StateObservation;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.symmetry.SymmetryReduction;
import org.klaim.check.internal.trace.NetPath;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** What the searches of one check have found of errors, outcomes and the properties that speak of single states. */
final class SafetyFindings {
    private static final int MOST_ERRORS_TOLD = 3;

    private final NetSpec net;
    private final Set<Property> decided = new HashSet<>();
    private final Set<Property> failedToEvaluate = new HashSet<>();
    private final Map<Property, Counterexample> broken = new HashMap<>();
    private final Set<Failure> errors = new LinkedHashSet<>();
    private final Map<SourcePosition, Counterexample> errorStories = new LinkedHashMap<>();

    /** By their text, since blocks that read the same are one value to a user and two to the search. */
    private final Map<String, Map<Loc, List<TupleValue>>> outcomes = new TreeMap<>();

    private boolean complete;
    private boolean rests;
    private @Nullable NetPath livelock;

    SafetyFindings(NetSpec net) {
        this.net = net;
    }

    /** Takes what a search has found, so that its states need not be kept. */
    void add(NetExploration exploration, boolean isComplete) {
        if (complete) {
            return;
        }
        for (StateObservation observed : exploration.observations().keySet()) {
            switch (observed) {
                case StateObservation.Decided(Property property) -> {
                    if (decided.add(property) && property.kind() != Property.Kind.SOMETIMES) {
                        broken.put(
                                property,
                                Counterexample.of(new Verdict(property, false).title(), exploration.runTo(observed)));
                    }
                }
                case StateObservation.Failed(Failure error) -> {
                    errors.add(error);
                    if (errorStories.size() < MOST_ERRORS_TOLD && !errorStories.containsKey(error.place())) {
                        String title = "the error at "
                                + TextEscapes.printable(error.place().brief());
                        errorStories.put(error.place(), Counterexample.of(title, exploration.runTo(observed)));
                    }
                }
                case StateObservation.EvaluationFailed(Property property) -> failedToEvaluate.add(property);
                case StateObservation.ObservedTuples(FactMultiset tuples) -> addOutcomes(tuples, exploration.system());
                case StateObservation.Unmet unused -> {}
            }
        }
        complete = isComplete;
        rests = exploration.search().graph().hasRestingState();
        exploration.search().livelock().ifPresent(state -> livelock = exploration.runTo(state));
    }

    private void addOutcomes(FactMultiset tuples, NetSystem system) {
        SymmetryReduction symmetry = system.symmetry();
        for (FactMultiset outcome : symmetry == null ? Set.of(tuples) : symmetry.orbit(tuples)) {
            Map<Loc, List<TupleValue>> spaces = new TreeMap<>();
            NetSystem.publicNodes(net).forEach(node -> spaces.put(node, new ArrayList<>()));
            (symmetry == null ? outcome : system.naming().canonicalTuples(outcome))
                    .forEachTuple((node, tuple) ->
                            Objects.requireNonNull(spaces.get(node)).add(tuple));
            spaces.values().forEach(Collections::sort);
            outcomes.put(spaces.toString(), spaces);
        }
    }

    /** Whether some search has accounted for every state. */
    boolean isComplete() {
        return complete;
    }

    /** Whether it has had a value in every state so far. */
    boolean hasValue(Property property) {
        return !failedToEvaluate.contains(property);
    }

    /** Null if it is undecided. */
    @Nullable
    Boolean verdict(Property property) {
        boolean found = decided.contains(property);
        boolean known =
                found || (complete && hasValue(property) && (rests || property.kind() != Property.Kind.FINALLY));
        return known ? Boolean.valueOf(found == (property.kind() == Property.Kind.SOMETIMES)) : null;
    }

    @Nullable
    Counterexample counterexample(Property property) {
        return broken.get(property);
    }

    List<Failure> errors() {
        return List.copyOf(errors);
    }

    /** For the first few places of errors. */
    Collection<Counterexample> errorStories() {
        return errorStories.values();
    }

    List<Map<Loc, List<TupleValue>>> outcomes() {
        return List.copyOf(outcomes.values());
    }

    @Nullable
    NetPath livelock() {
        return livelock;
    }
}
