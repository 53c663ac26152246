package org.klaim.check.internal.properties;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.model.Property;

/** Evaluates properties in states. Its answers are cached by the part of the state that the properties read. */
public final class CachedPropertyEvaluator {
    private static final int MOST_REMEMBERED = 1 << 15;

    private record View(FactMultiset facts, long processes) {}

    private final VisibleState visibleState;
    private final List<Property> properties;
    private final Map<View, List<StateObservation>> remembered = new ConcurrentHashMap<>();

    public CachedPropertyEvaluator(VisibleState.Role role, NetSpec net, Set<Property.Kind> kinds) {
        properties = net.properties().stream()
                .filter(property -> kinds.contains(property.kind()))
                .toList();
        visibleState = VisibleState.of(role, properties, net);
    }

    public VisibleState visibleState() {
        return visibleState;
    }

    public List<StateObservation> observations(DecodedState decoded) {
        if (properties.isEmpty()) {
            return List.of();
        }
        View view =
                new View(visibleState.view(decoded.facts()), visibleState.countsProcesses() ? decoded.unfinished() : 0);
        List<StateObservation> observations = remembered.get(view);
        if (observations == null) {
            observations = evaluate(decoded);
            if (remembered.size() >= MOST_REMEMBERED) {
                remembered.clear();
            }
            remembered.put(view, observations);
        }
        return observations;
    }

    private List<StateObservation> evaluate(DecodedState decoded) {
        List<StateObservation> observations = new ArrayList<>();
        for (Property property : properties) {
            try {
                if (property.expression().apply(decoded).equals(property.kind() == Property.Kind.SOMETIMES)) {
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
