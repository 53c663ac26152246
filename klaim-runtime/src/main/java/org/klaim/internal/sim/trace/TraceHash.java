package org.klaim.internal.sim.trace;

import java.util.HexFormat;
import java.util.List;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.TupleValue;

/** A running digest of a run. It uses no hash code that could differ between two JVMs. */
public final class TraceHash {
    private long state;

    public long value() {
        return state;
    }

    /** A digest as users see it. */
    public static String show(long hash) {
        return HexFormat.of().toHexDigits(hash);
    }

    public void add(long number) {
        long mixed = (state ^ number) * 0x9E3779B97F4A7C15L + 1;
        state = mixed ^ (mixed >>> 32);
    }

    public void add(TupleValue tupleValue) {
        for (Object field : tupleValue.array()) {
            addValue(field);
        }
    }

    public void addValue(Object value) {
        if (value instanceof Long number) {
            add(number);
        } else if (value instanceof String || value instanceof Loc) {
            add(value.hashCode());
        } else if (value instanceof List<?> list) {
            add(list.size());
            list.forEach(this::addValue);
        } else if (value instanceof MapValue map) {
            addValue(map.flattened());
        } else if (value instanceof Code code) {
            addValue(code.captured());
        } else {
            add(value.hashCode());
        }
    }
}
