package org.klaim.internal.value;

import org.jspecify.annotations.Nullable;

/** A formal field of a template. The order of the constants is part of the wire format. */
public enum Wildcard {
    ANY(null),
    BOOL(ValueType.BOOL),
    INT(ValueType.INT),
    FLOAT(ValueType.FLOAT),
    STR(ValueType.STR),
    BYTES(ValueType.BYTES),
    LOC(ValueType.LOC),
    LIST(ValueType.LIST),
    PROC(ValueType.PROC),
    MAP(ValueType.MAP);

    private final @Nullable ValueType type;

    Wildcard(@Nullable ValueType type) {
        this.type = type;
    }

    public static Wildcard of(ValueType type) {
        return valueOf(type.name());
    }

    /** The type asked for; null for any. */
    public @Nullable ValueType type() {
        return type;
    }

    public boolean accepts(Object value) {
        return type == null || ValueType.of(value) == type;
    }

    @Override
    public String toString() {
        return type == null ? "_" : "!_: " + type;
    }
}
