package org.klaim.check.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.properties.StateObservation;
import org.klaim.check.internal.search.Search;
import org.klaim.check.internal.search.SearchEndReason;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** Checks the properties of a net in all its states. Runs once, on the calling thread and the common pool. */
public final class Verification {
    /** A search this small is finished even when all is decided, since that costs little and finds every error. */
    private static final int ALWAYS_FINISHED = 100_000;

    private static final int MOST_ERRORS_TOLD = 3;

    private final NetSpec net;
    private final boolean listsOutcomes;
    private final List<Property> properties;
    private final NetExploration exploration;
    private volatile boolean failed;

    /** Refuses a net that has Java agents with an {@link IllegalArgumentException}. */
    public Verification(NetSpec net, int maxStates, boolean reduce, boolean listsOutcomes) {
        this.net = net;
        this.listsOutcomes = listsOutcomes;
        properties = net.properties().stream()
                .filter(property -> property.kind() != Property.Kind.MEASURE)
                .toList();
        exploration = new NetExploration(net, new NetSystem.Question.Properties(listsOutcomes), reduce, maxStates);
    }

    /** An interrupt stops the search as a limit does, and stays pending. */
    public VerificationResult run() {
        SearchEndReason ending = exploration.run(this::hasSeenEnough);
        Search<FactMultiset> search = exploration.search();
        OptionalInt livelock = search.livelock();
        return new VerificationResult(
                ending,
                search.states(),
                search.transitions(),
                verdicts(ending == SearchEndReason.COMPLETE),
                exploration.errors(),
                counterexamples(),
                outcomes(),
                livelock.isPresent() ? exploration.runTo(livelock.getAsInt()) : null);
    }

    /** How far it has come. Any thread may ask. */
    public String progress() {
        Search<FactMultiset> search = exploration.search();
        return String.format(Locale.ROOT, "%,d states, depth %,d", search.states(), search.depth())
                + (failed ? "; found a failure, which Ctrl-C shows" : "");
    }

    private boolean hasSeenEnough() {
        if (exploration.search().states() < ALWAYS_FINISHED) {
            return false;
        }
        List<Verdict> verdicts = verdicts(false);
        failed = exploration.hasErrors() || verdicts.stream().anyMatch(Verdict::isBroken);
        return failed && !listsOutcomes && verdicts.stream().allMatch(verdict -> verdict.value() != null);
    }

    private List<Verdict> verdicts(boolean complete) {
        List<Verdict> verdicts = new ArrayList<>();
        for (Property property : properties) {
            boolean decided = exploration.observations().containsKey(new StateObservation.Decided(property));
            boolean evaluated = !exploration.observations().containsKey(new StateObservation.EvaluationFailed(property))
                    && (property.kind() != Property.Kind.FINALLY
                            || exploration.search().graph().hasRestingState());
            boolean known = decided || (complete && evaluated);
            boolean value = decided == (property.kind() == Property.Kind.SOMETIMES);
            verdicts.add(new Verdict(property, known ? Boolean.valueOf(value) : null));
        }
        return verdicts;
    }

    private List<Counterexample> counterexamples() {
        List<Counterexample> found = new ArrayList<>();
        for (Verdict verdict : verdicts(false)) {
            if (verdict.isBroken()) {
                found.add(Counterexample.of(
                        verdict.title(), exploration.runTo(new StateObservation.Decided(verdict.property()))));
            }
        }
        Set<SourcePosition> told = new HashSet<>();
        for (Failure error : exploration.errors()) {
            if (told.size() < MOST_ERRORS_TOLD && told.add(error.place())) {
                String title =
                        "the error at " + TextEscapes.printable(error.place().brief());
                found.add(Counterexample.of(title, exploration.runTo(new StateObservation.Failed(error))));
            }
        }
        return found;
    }

    /** By their text, since blocks that read the same are one value to a user and two to the search. */
    private List<Map<Loc, List<TupleValue>>> outcomes() {
        Map<String, Map<Loc, List<TupleValue>>> outcomes = new TreeMap<>();
        for (StateObservation observed : exploration.observations().keySet()) {
            if (observed instanceof StateObservation.ObservedTuples(FactMultiset tuples)) {
                Map<Loc, List<TupleValue>> spaces = new TreeMap<>();
                NetSystem.publicNodes(net).forEach(node -> spaces.put(node, new ArrayList<>()));
                tuples.forEachTuple((node, tupleValue) ->
                        Objects.requireNonNull(spaces.get(node)).add(tupleValue));
                spaces.values().forEach(Collections::sort);
                outcomes.put(spaces.toString(), spaces);
            }
        }
        return List.copyOf(outcomes.values());
    }
}
