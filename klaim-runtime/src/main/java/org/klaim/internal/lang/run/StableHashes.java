package org.klaim.internal.lang.run;

import java.util.List;
import org.klaim.internal.model.Script;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.ValueType;
import org.klaim.internal.value.Wildcard;

/** Well-mixed hashes of values, the same in every JVM, by which the checker can put things in a repeatable order. */
public final class StableHashes {
    private StableHashes() {}

    public static long mix(long print, long more) {
        long mixed = (Long.rotateLeft(print, 23) + more + 0x9E3779B97F4A7C15L) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ mixed >>> 29) * 0x94D049BB133111EBL;
        return mixed ^ mixed >>> 32;
    }

    /** Mixes in a value or a wildcard. */
    public static long add(long print, Object value) {
        if (value instanceof Wildcard wildcard) {
            return mix(print, wildcard.toString().hashCode());
        }
        long typed = mix(print, ValueType.of(value).toString().hashCode());
        return switch (value) {
            case Long number -> mix(typed, number);
            case Loc loc -> mix(mix(typed, loc.node()), loc.secret());
            case List<?> list -> addAll(typed, list);
            case MapValue map -> addAll(typed, map.flattened());
            case Script script -> addAll(typed, script.pack());
            default -> addText(typed, value.toString());
        };
    }

    private static long addAll(long print, List<?> values) {
        long sum = mix(print, values.size());
        for (Object value : values) {
            sum = add(sum, value);
        }
        return sum;
    }

    private static long addText(long print, String text) {
        long sum = print;
        for (int i = 0; i < text.length(); i++) {
            sum = mix(sum, text.charAt(i));
        }
        return sum;
    }
}
