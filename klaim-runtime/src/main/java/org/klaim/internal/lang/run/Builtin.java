package org.klaim.internal.lang.run;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.Values;

/** The built-in functions of the language. */
public enum Builtin {
    LEN(1, 1),
    MIN(1, 1),
    MAX(1, 1),
    SUM(1, 1),
    ALL(1, 1),
    ANY(1, 1),
    DISTINCT(1, 1),
    SORT(1, 1),
    RANGE(1, 2),
    CONTAINS(2, 2),
    ABS(1, 1),
    STR(1, 1),
    NODES(0, 0),
    LABEL(1, 1),
    NEIGHBOURS(1, 1),
    ALIVE(1, 1),
    LINKED(2, 2),
    BLOCKED(0, 0),
    // A proc hides each function from here on: see yieldsToProcs.
    KEYS(1, 1),
    VALUES(1, 1),
    GET(3, 3),
    WITHOUT(2, 2),
    FLOOR(1, 1),
    SQRT(1, 1),
    WEIGHT(2, 3),
    PROPERTY(2, 3);

    private static final Map<String, Builtin> BY_NAME = new LinkedHashMap<>();

    static {
        for (Builtin function : values()) {
            BY_NAME.put(function.toString(), function);
        }
    }

    private final int fewest;
    private final int most;

    Builtin(int fewest, int most) {
        this.fewest = fewest;
        this.most = most;
    }

    public static @Nullable Builtin named(String name) {
        return BY_NAME.get(name);
    }

    public static List<String> names() {
        return List.copyOf(BY_NAME.keySet());
    }

    public int fewestArguments() {
        return fewest;
    }

    public int mostArguments() {
        return most;
    }

    /** Whether a proc of the same name hides it, as it must for all but the first functions of the language. */
    public boolean yieldsToProcs() {
        return compareTo(BLOCKED) > 0;
    }

    /** Whether it reads the declared net. */
    public boolean needsNet() {
        return this == NODES || this == LABEL || this == NEIGHBOURS || readsMapData();
    }

    public boolean readsMapData() {
        return this == WEIGHT || this == PROPERTY;
    }

    /** Whether it looks at the state of the net, as only a property may. */
    public boolean needsState() {
        return this == ALIVE || this == LINKED || this == BLOCKED;
    }

    public Object apply(Object[] arguments, EvaluationContext env, SourcePosition place) {
        return switch (this) {
            case LEN -> (long) CollectionOperations.length(arguments[0], place);
            case MIN -> extreme(elements(arguments[0], env, place), -1, env, place);
            case MAX -> extreme(elements(arguments[0], env, place), 1, env, place);
            case SUM -> sum(elements(arguments[0], env, place), place);
            case ALL -> !has(false, elements(arguments[0], env, place), place);
            case ANY -> has(true, elements(arguments[0], env, place), place);
            case DISTINCT -> distinct(elements(arguments[0], env, place));
            case SORT -> sort(elements(arguments[0], env, place), env, place);
            case RANGE -> range(arguments, env, place);
            case CONTAINS -> contains(arguments[0], arguments[1], env, place);
            case KEYS ->
                CollectionOperations.inOrder(TypeChecks.map(arguments[0], place), env)
                        .keys();
            case VALUES ->
                CollectionOperations.inOrder(TypeChecks.map(arguments[0], place), env)
                        .values();
            case GET ->
                Objects.requireNonNullElse(
                        CollectionOperations.lookUp(TypeChecks.map(arguments[0], place), arguments[1], env, place),
                        arguments[2]);
            case WITHOUT -> TypeChecks.map(arguments[0], place).without(arguments[1]);
            case ABS ->
                TypeChecks.number(arguments[0], place) < 0
                        ? Operators.arithmetic('-', 0L, arguments[0], place)
                        : arguments[0];
            case FLOOR -> floor(arguments[0], place);
            case SQRT -> squareRoot(arguments[0], place);
            case STR -> text(arguments[0], env, place);
            case NODES -> env.net(place).localities();
            case LABEL -> label(TypeChecks.locality(arguments[0], place), env, place);
            case NEIGHBOURS -> env.net(place).neighbours(TypeChecks.locality(arguments[0], place));
            case WEIGHT -> MapLookups.weight(arguments, env.net(place), place);
            case PROPERTY -> MapLookups.property(arguments, env.net(place), place);
            case ALIVE -> env.view().alive(TypeChecks.locality(arguments[0], place));
            case LINKED ->
                env.view().linked(TypeChecks.locality(arguments[0], place), TypeChecks.locality(arguments[1], place));
            case BLOCKED -> env.view().unfinished();
        };
    }

    private static Object floor(Object value, SourcePosition place) {
        if (value instanceof Long) {
            return value;
        }
        double whole = Math.floor(TypeChecks.number(value, place));
        if (whole < -0x1p63 || whole >= 0x1p63) {
            throw new ProcessException(place, "int overflow: " + Values.show(value) + " is too large for an int");
        }
        return (long) whole;
    }

    private static double squareRoot(Object value, SourcePosition place) {
        double number = TypeChecks.number(value, place);
        if (number < 0) {
            throw new ProcessException(place, Values.show(value) + " has no square root");
        }
        return Math.sqrt(number);
    }

    private static boolean contains(Object collection, Object wanted, EvaluationContext env, SourcePosition place) {
        if (collection instanceof String text && wanted instanceof String part) {
            env.traverse(text, place);
            return text.contains(part);
        }
        return collection instanceof MapValue map
                ? CollectionOperations.lookUp(map, wanted, env, place) != null
                : elements(collection, env, place).contains(wanted) && !Values.holdsCode(wanted);
    }

    private static List<?> elements(Object value, EvaluationContext env, SourcePosition place) {
        List<?> list = TypeChecks.list(value, place);
        env.traverse(list, place);
        return list;
    }

    private Object extreme(List<?> values, int direction, EvaluationContext env, SourcePosition place) {
        if (values.isEmpty()) {
            throw new ProcessException(place, "an empty list has no " + this);
        }
        Object best = values.getFirst();
        for (Object value : values) {
            if (Integer.signum(Operators.compare(value, best, env, place)) == direction) {
                best = value;
            }
        }
        return best;
    }

    private static Object sum(List<?> values, SourcePosition place) {
        Object total = 0L;
        for (Object value : values) {
            total = Operators.arithmetic('+', total, value, place);
        }
        return total;
    }

    private static boolean has(boolean wanted, List<?> values, SourcePosition place) {
        boolean found = false;
        for (Object value : values) {
            found |= TypeChecks.bool(value, place) == wanted;
        }
        return found;
    }

    private static Object distinct(List<?> values) {
        Set<Object> seen = new HashSet<>();
        return ListValue.of(values.stream()
                .filter(value -> Values.holdsCode(value) || seen.add(value))
                .toArray());
    }

    private static Object sort(List<?> values, EvaluationContext env, SourcePosition place) {
        env.spend(values.size(), place);
        Object[] sorted = values.toArray();
        Arrays.sort(sorted, Values::compare);
        for (int i = 1; i < sorted.length; i++) {
            env.compared(sorted[i - 1], sorted[i]);
        }
        return ListValue.of(sorted);
    }

    private static Object range(Object[] bounds, EvaluationContext env, SourcePosition place) {
        long from = bounds.length == 1 ? 0 : TypeChecks.integer(bounds[0], place);
        long count = count(from, TypeChecks.integer(bounds[bounds.length - 1], place));
        env.checkWeight(Math.min(count, Integer.MAX_VALUE) * ListValue.SCALAR_WEIGHT, place);
        env.spend(count, place);
        Object[] numbers = new Object[(int) count];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = from + i;
        }
        return ListValue.of(numbers);
    }

    /** How many numbers a range has, as far as an int can say. */
    private static long count(long from, long to) {
        return to <= from ? 0 : to - from < 0 ? Long.MAX_VALUE : to - from;
    }

    /** The secret of a fresh locality differs from run to run, so no string holds it. */
    private static String text(Object value, EvaluationContext env, SourcePosition place) {
        if (value instanceof String text) {
            return text;
        }
        env.spend(ListValue.weightOf(value) / ListValue.SCALAR_WEIGHT, place);
        // The text of a map shows the order of its keys.
        env.compared(value, value);
        String text = Values.show(ValueRewriter.localities(value, loc -> loc.isFresh() ? anonymous(loc) : loc));
        env.checkWeight(text.length(), place);
        return text;
    }

    private static Loc anonymous(Loc fresh) {
        return fresh.writtenAs("#@" + fresh.home());
    }

    private static String label(Loc loc, EvaluationContext env, SourcePosition place) {
        return loc.isFresh() ? text(loc, env, place) : env.net(place).node(loc).label();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
