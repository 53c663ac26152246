package org.klaim.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Values;

/**
 * The named values of one node, which predicates ask about. Immutable.
 *
 * @param values in the order of their names
 * @param privateNames the attributes that other nodes do not see, whether or not they have a value
 */
public record Attributes(SortedMap<String, Object> values, Set<String> privateNames) {
    public static final Attributes NONE = new Attributes(Collections.emptySortedMap(), Set.of());

    /** Public attributes with a copy of these values. */
    public static Attributes of(Map<String, Object> values) {
        return NONE.withValues(new TreeMap<>(values));
    }

    /** Null if the attribute is missing. */
    public @Nullable Object get(String name) {
        return values.get(name);
    }

    public boolean isPrivate(String name) {
        return privateNames.contains(name);
    }

    public Attributes with(String name, Object value) {
        SortedMap<String, Object> changed = new TreeMap<>(values);
        changed.put(name, value);
        return withValues(changed);
    }

    public Attributes withPrivate(String name, Object value) {
        Set<String> names = new TreeSet<>(privateNames);
        names.add(name);
        return new Attributes(with(name, value).values, Collections.unmodifiableSet(names));
    }

    /** What other nodes see. */
    public Attributes visible() {
        return privateNames.isEmpty() ? this : only(name -> !isPrivate(name));
    }

    /** The attributes with the wanted names, all of them public. */
    public Attributes only(Predicate<String> wanted) {
        SortedMap<String, Object> kept = new TreeMap<>(values);
        kept.keySet().removeIf(wanted.negate());
        return NONE.withValues(kept);
    }

    /** The same names with other values, which are visited in the order of the names. */
    public Attributes map(UnaryOperator<Object> change) {
        SortedMap<String, Object> changed = new TreeMap<>(values);
        changed.replaceAll((name, value) -> change.apply(value));
        return withValues(changed);
    }

    /** A map of all values, and the list of the private names. */
    public TupleValue asTuple() {
        MapValue.Builder map = new MapValue.Builder();
        values.forEach(map::put);
        return TupleValue.of(map.build(), ListValue.from(List.copyOf(privateNames)));
    }

    /** The inverse of {@link #asTuple}. */
    public static Attributes fromTuple(TupleValue tuple) {
        MapValue map = (MapValue) tuple.get(0);
        SortedMap<String, Object> values = new TreeMap<>();
        map.keys().forEach(name -> values.put((String) name, requireNonNull(map.get(name))));
        Set<String> names = new TreeSet<>();
        ((List<?>) tuple.get(1)).forEach(name -> names.add((String) name));
        return new Attributes(Collections.unmodifiableSortedMap(values), names);
    }

    /** Roughly their size in bytes. */
    public long weight() {
        long bytes = 0;
        for (Map.Entry<String, Object> attribute : values.entrySet()) {
            bytes += attribute.getKey().length() + ListValue.weightOf(attribute.getValue());
        }
        return bytes;
    }

    private Attributes withValues(SortedMap<String, Object> owned) {
        return new Attributes(Collections.unmodifiableSortedMap(owned), privateNames);
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ", "{", "}");
        values.forEach((name, value) -> text.add(TextEscapes.printable(name) + " = " + Values.show(value)));
        return text.toString();
    }
}
