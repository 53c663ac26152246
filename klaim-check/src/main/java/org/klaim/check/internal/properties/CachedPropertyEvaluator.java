package org.klaim.check.internal.properties;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NetView;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.model.Property;
import org.klaim.internal.text.InputException;

/** Evaluates properties in states. Its answers are cached by the part of the state that the properties read. */
public final class CachedPropertyEvaluator {
    private static final int MOST_CACHED = 1 << 15;

    /** Hears of each view that is evaluated anew, on any thread. */
    @FunctionalInterface
    public interface Listener {
        /** Gives a reason to refuse the net, or null. */
        @Nullable
        InputException evaluated(List<Property> properties, FactMultiset view, long processes);
    }

    private record View(FactMultiset facts, long processes) {}

    private final NetSpec net;
    private final VisibleState visibleState;
    private final List<Property> properties;
    private final Listener listener;
    private final Map<View, List<StateObservation>> cache = new ConcurrentHashMap<>();

    public CachedPropertyEvaluator(VisibleState.Role role, NetSpec net, List<Property> properties, Listener listener) {
        this.net = net;
        this.properties = properties;
        this.listener = listener;
        visibleState = VisibleState.of(role, properties, net);
    }

    /** The value of a property, then that of its {@code after} if it has one; just a place if either fails. */
    public static List<Object> values(Property property, NetView state) {
        try {
            Function<NetView, Object> after = property.after();
            Object value = property.expression().apply(state);
            return after == null ? List.of(value) : List.of(value, after.apply(state));
        } catch (ProcessException error) {
            return List.of(error.at(null).place());
        }
    }

    public VisibleState visibleState() {
        return visibleState;
    }

    public List<StateObservation> observations(DecodedState state) {
        if (properties.isEmpty()) {
            return List.of();
        }
        View view = new View(visibleState.view(state.facts()), visibleState.countsProcesses() ? state.unfinished() : 0);
        List<StateObservation> observations = cache.get(view);
        if (observations == null) {
            observations = evaluate(state, view);
            if (cache.size() >= MOST_CACHED) {
                cache.clear();
            }
            cache.put(view, observations);
        }
        return observations;
    }

    private List<StateObservation> evaluate(DecodedState state, View view) {
        List<StateObservation> observations = new ArrayList<>();
        InputException refusal = listener.evaluated(properties, view.facts, view.processes);
        if (refusal != null) {
            observations.add(
                    new StateObservation.Failed(new Failure(null, refusal.place(), refusal.problem(), refusal)));
        }
        for (Property property : properties) {
            try {
                boolean holds = property.expression().apply(state).equals(true);
                Function<NetView, Object> after = property.after();
                boolean triggered = after != null && after.apply(state).equals(true);
                if (property.kind().isLiveness() && !holds) {
                    observations.add(new StateObservation.Unmet(net.properties().indexOf(property), triggered));
                } else if (!property.kind().isLiveness() && holds == (property.kind() == Property.Kind.SOMETIMES)) {
                    observations.add(new StateObservation.Decided(property));
                }
            } catch (ProcessException error) {
                observations.add(new StateObservation.EvaluationFailed(property));
                observations.add(new StateObservation.Failed(error.at(null)));
            }
        }
        return List.copyOf(observations);
    }
}
