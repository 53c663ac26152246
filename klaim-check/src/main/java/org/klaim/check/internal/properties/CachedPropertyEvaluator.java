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

/** Evaluates some properties. Most states look alike to them, so it remembers its answers by what they can see. */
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

    public List<StateObservation> findings(DecodedState world) {
        if (properties.isEmpty()) {
            return List.of();
        }
        View view = new View(visibleState.view(world.bag()), visibleState.countsProcesses() ? world.unfinished() : 0);
        List<StateObservation> findings = remembered.get(view);
        if (findings == null) {
            findings = evaluate(world);
            if (remembered.size() >= MOST_REMEMBERED) {
                remembered.clear();
            }
            remembered.put(view, findings);
        }
        return findings;
    }

    private List<StateObservation> evaluate(DecodedState world) {
        List<StateObservation> findings = new ArrayList<>();
        for (Property property : properties) {
            try {
                if (property.expression().apply(world).equals(property.kind() == Property.Kind.SOMETIMES)) {
                    findings.add(new StateObservation.Decided(property));
                }
            } catch (ProcessException error) {
                findings.add(new StateObservation.Unclear(property));
                findings.add(new StateObservation.Failed(error.at(null)));
            }
        }
        return List.copyOf(findings);
    }
}
