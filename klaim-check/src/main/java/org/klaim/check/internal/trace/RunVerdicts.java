package org.klaim.check.internal.trace;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.properties.StateObservation;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.Verdict;

/** Judges the properties of a net on one run, state by state. */
final class RunVerdicts {
    private final NetSystem system;
    private final List<Property> properties;
    private final Set<Property> decided = new HashSet<>();
    private final Set<Property> failedToEvaluate = new HashSet<>();

    /** By position, the liveness properties whose condition is due and has not been met. */
    private final BitSet pending = new BitSet();

    /** Those whose condition is false in some state of the run's end, and those for which it is true in some. */
    private final BitSet unmetAtEnd = new BitSet();

    private final BitSet metAtEnd = new BitSet();
    private boolean quiescent;

    RunVerdicts(NetSystem system) {
        this.system = system;
        properties = system.constants().net().properties();
        IntStream.range(0, properties.size())
                .filter(i -> properties.get(i).after() == null)
                .forEach(pending::set);
    }

    /**
     * Adds the next state, and returns the errors of properties in it.
     *
     * @param isAtEnd whether it is the last one, or one of a cycle
     */
    List<Failure> visit(FactMultiset state, boolean isAtEnd) {
        DecodedState decoded = new DecodedState(system.constants(), state);
        quiescent = NetSystem.isQuiescent(system.enabledMoves().moves(decoded));
        List<Failure> errors = new ArrayList<>();
        BitSet unmet = new BitSet();
        for (StateObservation observed : system.observations(decoded, quiescent)) {
            switch (observed) {
                case StateObservation.Decided(Property property) -> decided.add(property);
                case StateObservation.Failed(Failure failure) -> errors.add(failure);
                case StateObservation.EvaluationFailed(Property property) -> failedToEvaluate.add(property);
                case StateObservation.Unmet(int property, boolean isTriggered) -> {
                    unmet.set(property);
                    pending.set(property, isTriggered || pending.get(property));
                }
                case StateObservation.ObservedTuples unused -> {}
            }
        }
        pending.and(unmet);
        for (int i = 0; isAtEnd && i < properties.size(); i++) {
            (unmet.get(i) ? unmetAtEnd : metAtEnd).set(i);
        }
        return errors;
    }

    /** The verdicts, given whether the run goes on for ever as it ends. */
    List<Verdict> finish(boolean isLasso) {
        List<Verdict> verdicts = new ArrayList<>();
        for (int i = 0; i < properties.size(); i++) {
            Property property = properties.get(i);
            boolean isFound = switch (property.kind()) {
                case EVENTUALLY -> (isLasso || quiescent) && pending.get(i) && !metAtEnd.get(i);
                case STABILIZES -> (isLasso || quiescent) && unmetAtEnd.get(i);
                default -> decided.contains(property);
            };
            boolean isJudged = !failedToEvaluate.contains(property)
                    && (quiescent
                            || (property.kind().isLiveness() ? isLasso : property.kind() != Property.Kind.FINALLY));
            boolean value = isFound == (property.kind() == Property.Kind.SOMETIMES);
            if (property.kind() != Property.Kind.MEASURE) {
                verdicts.add(new Verdict(property, (isFound || isJudged) ? Boolean.valueOf(value) : null));
            }
        }
        return verdicts;
    }
}
