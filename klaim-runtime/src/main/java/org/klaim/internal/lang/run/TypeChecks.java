package org.klaim.internal.lang.run;

import java.util.List;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.ValueType;
import org.klaim.internal.value.Values;

/** Checks the type of a value where the language needs a certain one. */
public final class TypeChecks {
    private static final int LONGEST_SHOWN = 60;

    private TypeChecks() {}

    public static boolean bool(Object value, SourcePosition place) {
        if (value instanceof Boolean truth) {
            return truth;
        }
        throw mismatch("a bool", value, place);
    }

    public static long integer(Object value, SourcePosition place) {
        if (value instanceof Long number) {
            return number;
        }
        throw mismatch("an int", value, place);
    }

    /** An int or a float. */
    public static double number(Object value, SourcePosition place) {
        if (value instanceof Number number) {
            return number.doubleValue();
        }
        throw mismatch("a number", value, place);
    }

    public static Loc locality(Object value, SourcePosition place) {
        if (value instanceof Loc loc) {
            return loc;
        }
        throw mismatch("a locality", value, place);
    }

    public static List<?> list(Object value, SourcePosition place) {
        if (value instanceof ListValue sequence) {
            return sequence;
        }
        if (value instanceof List<?> list) {
            return list;
        }
        throw mismatch("a list", value, place);
    }

    public static MapValue map(Object value, SourcePosition place) {
        if (value instanceof MapValue map) {
            return map;
        }
        throw mismatch("a map", value, place);
    }

    public static String string(Object value, SourcePosition place) {
        if (value instanceof String text) {
            return text;
        }
        throw mismatch("a string", value, place);
    }

    public static Code code(Object value, SourcePosition place) {
        if (value instanceof Code code) {
            return code;
        }
        throw mismatch("a proc", value, place);
    }

    /** A number of milliseconds, as nanoseconds. */
    public static long duration(Object value, SourcePosition place) {
        if (value instanceof Long millis && millis >= 0) {
            return Nanos.ofMillis(millis);
        }
        throw mismatch("a time of 0ms or more", value, place);
    }

    public static ProcessException mismatch(String wanted, Object found, SourcePosition place) {
        return new ProcessException(place, "expected " + wanted + ", found " + describe(found));
    }

    /** A value with its type, cut short for a message. */
    public static String describe(Object value) {
        return "the " + ValueType.of(value) + " " + shortened(value);
    }

    static String shortened(Object value) {
        String text = Values.show(value);
        return text.length() > LONGEST_SHOWN ? text.substring(0, LONGEST_SHOWN) + "..." : text;
    }
}
