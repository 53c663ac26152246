package org.klaim.internal.space;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.Values;
import org.klaim.internal.value.Wildcard;

/**
 * Serves all templates of one shape: those with values at the same positions, and the same wildcards elsewhere. It
 * admits only tuples of the types that the wildcards ask for, so equal keys mean a match, with nothing left to test.
 */
final class TemplateIndex {
    final FieldHashTable tuples;
    final FieldHashTable readers;
    final FieldHashTable takers;

    /** How many indexes had been built for its length when a template last asked for it. */
    long lastUsed;

    /** The wildcard at each position; null where templates have a value. */
    private final @Nullable Wildcard[] shape;

    TemplateIndex(TemplateValue example) {
        shape = new Wildcard[example.size()];
        int[] positions = new int[shape.length];
        int count = 0;
        for (int i = 0; i < shape.length; i++) {
            if (example.get(i) instanceof Wildcard wildcard) {
                shape[i] = wildcard;
            } else {
                positions[count++] = i;
            }
        }
        positions = Arrays.copyOf(positions, count);
        tuples = new FieldHashTable(positions);
        readers = new FieldHashTable(positions);
        takers = new FieldHashTable(positions);
    }

    boolean serves(Object[] template) {
        for (int i = 0; i < shape.length; i++) {
            if (shape[i] != (template[i] instanceof Wildcard wildcard ? wildcard : null)) {
                return false;
            }
        }
        return true;
    }

    boolean admits(Object[] tuple) {
        for (int i = 0; i < shape.length; i++) {
            Wildcard wildcard = shape[i];
            if (wildcard == null ? Values.holdsCode(tuple[i]) : !wildcard.accepts(tuple[i])) {
                return false;
            }
        }
        return true;
    }

    boolean hasWaiters() {
        return !readers.isEmpty() || !takers.isEmpty();
    }
}
