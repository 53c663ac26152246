package org.klaim.internal.value;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An immutable map as a value: its keys in the order of values, and a value for each. No key holds code. */
public final class MapValue implements Comparable<MapValue> {
    public static final MapValue EMPTY = new MapValue(ListValue.EMPTY, ListValue.EMPTY);

    /** Why a key is refused. */
    public static final String CODE_AS_KEY = "a key of a map cannot hold a process, since nothing equals one";

    private final ListValue keys;
    private final ListValue values;

    private MapValue(ListValue keys, ListValue values) {
        this.keys = keys;
        this.values = values;
    }

    /** Collects entries in any order. */
    public static final class Builder {
        private final TreeMap<Object, Object> entries = new TreeMap<>(Values::compare);

        /**
         * Adds an entry or replaces one, and says whether the key is new.
         *
         * @throws IllegalArgumentException if the key holds code
         */
        public boolean put(Object key, Object value) {
            return entries.put(requireKey(key), value) == null;
        }

        public MapValue build() {
            return new MapValue(
                    ListValue.of(entries.keySet().toArray()),
                    ListValue.of(entries.values().toArray()));
        }
    }

    private static Object requireKey(Object key) {
        if (Values.holdsCode(key)) {
            throw new IllegalArgumentException(CODE_AS_KEY);
        }
        return key;
    }

    /**
     * The map whose keys and values alternate in a list, as in {@link #flattened}, but in any order. Keys that a
     * renaming has made equal all stay, so that an anonymous map still shows every entry.
     */
    public static MapValue ofFlattened(List<?> entries) {
        List<?>[] pairs = new List<?>[entries.size() / 2];
        Arrays.setAll(pairs, i -> List.of(entries.get(2 * i), entries.get(2 * i + 1)));
        Arrays.sort(pairs, Values::compareLists);
        return new MapValue(
                ListValue.of(Arrays.stream(pairs).map(List::getFirst).toArray()),
                ListValue.of(Arrays.stream(pairs).map(List::getLast).toArray()));
    }

    /** Each key followed by its value. */
    public List<Object> flattened() {
        Object[] entries = new Object[2 * size()];
        Arrays.setAll(entries, i -> (i % 2 == 0 ? keys : values).get(i / 2));
        return Arrays.asList(entries);
    }

    public int size() {
        return keys.size();
    }

    public ListValue keys() {
        return keys;
    }

    /** In the order of their keys. */
    public ListValue values() {
        return values;
    }

    public @Nullable Object get(Object key) {
        int index = find(key);
        return index < 0 ? null : values.get(index);
    }

    /** With an entry added or replaced. The key must hold no code. */
    public MapValue with(Object key, Object value) {
        int index = find(key);
        return index >= 0
                ? new MapValue(keys, values.with(index, value))
                : new MapValue(keys.inserted(-index - 1, requireKey(key)), values.inserted(-index - 1, value));
    }

    public MapValue without(Object key) {
        int index = find(key);
        return index < 0 ? this : new MapValue(keys.without(index), values.without(index));
    }

    /** The entries of both, and the other's value where both have a key. The work grows with the smaller map. */
    public MapValue overriddenBy(MapValue other) {
        boolean otherIsSmaller = other.size() <= size();
        MapValue smaller = otherIsSmaller ? other : this;
        MapValue merged = otherIsSmaller ? this : other;
        for (int i = 0; i < smaller.size(); i++) {
            Object key = smaller.keys.get(i);
            if (otherIsSmaller || other.find(key) < 0) {
                merged = merged.with(key, smaller.values.get(i));
            }
        }
        return merged;
    }

    private int find(Object key) {
        return Collections.binarySearch(keys, key, Values::compare);
    }

    /** Entry by entry, and in each by key and then by value. */
    @Override
    public int compareTo(MapValue other) {
        for (int i = 0; i < size() && i < other.size(); i++) {
            int order = Values.compare(keys.get(i), other.keys.get(i));
            order = order != 0 ? order : Values.compare(values.get(i), other.values.get(i));
            if (order != 0) {
                return order;
            }
        }
        return Integer.compare(size(), other.size());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MapValue that && keys.equals(that.keys) && values.equals(that.values);
    }

    @Override
    public int hashCode() {
        return keys.hashCode() * 0x9E3779B1 + values.hashCode();
    }

    /** The map as the language writes it. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ", "[", "]").setEmptyValue("[:]");
        for (int i = 0; i < size(); i++) {
            text.add(Values.show(keys.get(i)) + ": " + Values.show(values.get(i)));
        }
        return text.toString();
    }
}
