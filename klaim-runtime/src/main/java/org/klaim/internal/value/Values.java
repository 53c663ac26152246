package org.klaim.internal.value;

import java.util.List;
import java.util.StringJoiner;
import org.klaim.internal.text.TextEscapes;

/** Equality, order and text of values. */
public final class Values {
    private Values() {}

    /** Equality as the language has it: same type and value, and nothing equals a process. */
    public static boolean equal(Object a, Object b) {
        return a.equals(b) && !holdsCode(a);
    }

    /** As {@code equals}, but spares the common types a call that the JIT could not inline. */
    @SuppressWarnings("ReferenceEquality") // Identity is only a short cut.
    public static boolean same(Object a, Object b) {
        return a == b || (a instanceof Long number ? number.equals(b) : a.equals(b));
    }

    /** As {@code hashCode}, with the same short cut as {@link #same}. */
    public static int hash(Object value) {
        if (value instanceof String text) {
            return text.hashCode();
        }
        return value instanceof Long number ? number.hashCode() : value.hashCode();
    }

    public static boolean holdsCode(Object value) {
        // The common classes go first: a failed test against an interface is slow.
        if (value instanceof String || value instanceof Long || value instanceof Loc) {
            return false;
        }
        if (value instanceof MapValue map) {
            return holdsCode(map.values());
        }
        return value instanceof List<?> list ? list.stream().anyMatch(Values::holdsCode) : value instanceof Code;
    }

    /** The one order of all engines: by type, then by value. */
    public static int compare(Object a, Object b) {
        ValueType type = ValueType.of(a);
        int byType = type.compareTo(ValueType.of(b));
        if (byType != 0) {
            return byType;
        }
        return switch (type) {
            case BOOL -> Boolean.compare((Boolean) a, (Boolean) b);
            case INT -> Long.compare((Long) a, (Long) b);
            case FLOAT -> Double.compare((Double) a, (Double) b);
            case STR -> compareText((String) a, (String) b);
            case BYTES -> ((Bytes) a).compareTo((Bytes) b);
            case LOC -> ((Loc) a).compareTo((Loc) b);
            case LIST -> compareLists((List<?>) a, (List<?>) b);
            case MAP -> ((MapValue) a).compareTo((MapValue) b);
            case PROC -> compareCode((Code) a, (Code) b);
        };
    }

    static int compareLists(List<?> a, List<?> b) {
        for (int i = 0; i < a.size() && i < b.size(); i++) {
            int order = compare(a.get(i), b.get(i));
            if (order != 0) {
                return order;
            }
        }
        return Integer.compare(a.size(), b.size());
    }

    /** By code point, which differs from {@code compareTo} beyond the basic plane. */
    private static int compareText(String a, String b) {
        for (int i = 0; i < a.length() && i < b.length(); i++) {
            if (a.charAt(i) != b.charAt(i)) {
                return Integer.compare(a.codePointAt(i), b.codePointAt(i));
            }
        }
        return Integer.compare(a.length(), b.length());
    }

    private static int compareCode(Code a, Code b) {
        int order = a.sortKey().compareTo(b.sortKey());
        order = order != 0 ? order : compareLists(a.captured(), b.captured());
        return order != 0 ? order : compareLists(scope(a), scope(b));
    }

    private static List<Loc> scope(Code code) {
        Loc scope = code.scope();
        return scope == null ? List.of() : List.of(scope);
    }

    /** The value as the language writes it, on one line and safe for a terminal. */
    public static String show(Object value) {
        return switch (value) {
            case String text -> TextEscapes.quoted(text);
            case List<?> list -> show(list, "[", "]");
            case MapValue map -> map.toString();
            case Code code -> TextEscapes.printable(code.source());
            default -> TextEscapes.printable(value.toString());
        };
    }

    public static String show(List<?> values, String open, String close) {
        StringJoiner text = new StringJoiner(", ", open, close);
        values.forEach(value -> text.add(show(value)));
        return text.toString();
    }
}
