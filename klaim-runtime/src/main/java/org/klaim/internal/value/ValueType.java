package org.klaim.internal.value;

import java.util.List;
import java.util.Locale;

/** The types of values, in the order that sorts them. */
public enum ValueType {
    BOOL,
    INT,
    FLOAT,
    STR,
    BYTES,
    LOC,
    LIST,
    MAP,
    PROC;

    public static ValueType of(Object value) {
        if (value instanceof Long) {
            return INT;
        }
        return value instanceof String ? STR : ofRarer(value);
    }

    private static ValueType ofRarer(Object value) {
        return switch (value) {
            case Loc l -> LOC;
            case Boolean b -> BOOL;
            case Double d -> FLOAT;
            case Bytes b -> BYTES;
            case MapValue m -> MAP;
            case List<?> l -> LIST;
            case Code c -> PROC;
            default ->
                throw new IllegalArgumentException(
                        "not a value: " + value.getClass().getName());
        };
    }

    /** The name in the language. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
