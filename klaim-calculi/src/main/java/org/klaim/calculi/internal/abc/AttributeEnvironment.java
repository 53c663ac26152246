package org.klaim.calculi.internal.abc;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The attributes of a component of AbC, the paper's Γ and I.
 *
 * @param values those that have a value, by name
 * @param exposed the interface: the names that others can see, with a value or not
 */
record AttributeEnvironment(Map<String, Object> values, Set<String> exposed) {
    /** The values that others can see, in the order of their names. */
    Map<String, Object> visible() {
        Map<String, Object> visible = new TreeMap<>(values);
        visible.keySet().retainAll(exposed);
        return visible;
    }

    /** With an attribute set, or without its value if the new one is undefined. */
    AttributeEnvironment with(String name, @Nullable Object value) {
        Map<String, Object> changed = new TreeMap<>(values);
        changed.compute(name, (key, old) -> value);
        return new AttributeEnvironment(changed, exposed);
    }
}
