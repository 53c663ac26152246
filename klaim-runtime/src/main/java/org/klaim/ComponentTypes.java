package org.klaim;

import java.lang.reflect.Array;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.Values;
import org.klaim.internal.value.Wildcard;

/**
 * The Java types that a record's component may have, and how a plain value is read as each. Only the declared type picks
 * the class that is built, never anything in the value.
 */
final class ComponentTypes {
    /** A type without parts: the wildcard that matches its values, and the conversion of one. */
    private record Scalar(Wildcard wildcard, Function<Object, Object> read) {}

    private static final Map<Class<?>, Scalar> SCALARS = new HashMap<>();

    static {
        scalar(Wildcard.INT, value -> value, long.class, Long.class);
        scalar(Wildcard.INT, value -> Math.toIntExact((Long) value), int.class, Integer.class);
        scalar(Wildcard.INT, value -> Short.valueOf(value.toString()), short.class, Short.class);
        scalar(Wildcard.FLOAT, value -> value, double.class, Double.class);
        scalar(Wildcard.FLOAT, value -> ((Double) value).floatValue(), float.class, Float.class);
        scalar(Wildcard.BOOL, value -> value, boolean.class, Boolean.class);
        scalar(Wildcard.STR, value -> value, String.class);
        scalar(Wildcard.STR, value -> UUID.fromString((String) value), UUID.class);
        scalar(Wildcard.STR, value -> Instant.parse((String) value), Instant.class);
        scalar(Wildcard.STR, value -> Duration.parse((String) value), Duration.class);
        scalar(Wildcard.BYTES, Fields::export, byte[].class);
        scalar(Wildcard.LOC, Fields::export, Locality.class);
        scalar(Wildcard.PROC, Fields::export, Proc.class);
        scalar(Wildcard.ANY, Fields::export, Object.class);
    }

    private ComponentTypes() {}

    /** Refuses a type whose values could not be read back. */
    static void requireSupported(Type type, String component) {
        Class<?> raw = raw(type);
        if (raw == List.class || raw == Map.class) {
            requireSupported(argument(type, 0), component);
            requireSupported(argument(type, raw == Map.class ? 1 : 0), component);
        } else if (raw.isArray() && raw != byte[].class) {
            requireSupported(element(type), component);
        } else if (!SCALARS.containsKey(raw) && !raw.isEnum() && !raw.isRecord()) {
            throw new IllegalArgumentException(component + " holds a " + raw.getName()
                    + "; use the values of a tuple, enums, UUID, Instant, Duration, List, Map and records");
        }
    }

    static Wildcard wildcard(Type type) {
        Class<?> raw = raw(type);
        Scalar scalar = SCALARS.get(raw);
        if (scalar != null) {
            return scalar.wildcard();
        }
        if (raw.isEnum()) {
            return Wildcard.STR;
        }
        return raw.isRecord() || raw == Map.class ? Wildcard.MAP : Wildcard.LIST;
    }

    /** A value as an object of a supported type. */
    static Object read(Object given, Type type) {
        Class<?> raw = raw(type);
        Wildcard wildcard = wildcard(type);
        // JSON from other languages often writes 4.0 as 4.
        Object value = wildcard == Wildcard.FLOAT && given instanceof Long whole ? (Object) whole.doubleValue() : given;
        if (!wildcard.accepts(value)) {
            throw mismatch(value, raw);
        }
        Scalar scalar = SCALARS.get(raw);
        if (scalar != null) {
            try {
                return scalar.read().apply(value);
            } catch (IllegalArgumentException | ArithmeticException | DateTimeException e) {
                throw mismatch(value, raw);
            }
        }
        return switch (value) {
            case MapValue map -> raw.isRecord() ? readRecord(map, RecordShape.of(raw)) : readMap(map, type);
            case List<?> list when raw.isArray() -> readArray(list, element(type));
            case List<?> list ->
                list.stream().map(element -> read(element, argument(type, 0))).toList();
            default ->
                Arrays.stream(raw.getEnumConstants())
                        .filter(constant -> ((Enum<?>) constant).name().equals(value))
                        .findFirst()
                        .orElseThrow(() -> mismatch(value, raw));
        };
    }

    /** Keys that the record does not know are ignored, so that a writer may add one first. */
    private static Object readRecord(MapValue map, RecordShape shape) {
        List<Object> values = new ArrayList<>();
        for (String name : shape.names) {
            Object value = map.get(name);
            if (value == null) {
                throw new IllegalArgumentException(shape.name + "." + name + " is missing");
            }
            values.add(value);
        }
        return shape.build(values);
    }

    private static Object readMap(MapValue map, Type type) {
        Map<Object, Object> entries = new LinkedHashMap<>();
        for (int i = 0; i < map.size(); i++) {
            entries.put(
                    read(map.keys().get(i), argument(type, 0)),
                    read(map.values().get(i), argument(type, 1)));
        }
        return Collections.unmodifiableMap(entries);
    }

    private static Object readArray(List<?> list, Type element) {
        Object array = Array.newInstance(raw(element), list.size());
        for (int i = 0; i < list.size(); i++) {
            Array.set(array, i, read(list.get(i), element));
        }
        return array;
    }

    private static Class<?> raw(Type type) {
        return switch (type) {
            case ParameterizedType generic -> raw(generic.getRawType());
            case GenericArrayType array -> raw(array.getGenericComponentType()).arrayType();
            case WildcardType wildcard -> raw(wildcard.getUpperBounds()[0]);
            case TypeVariable<?> variable -> raw(variable.getBounds()[0]);
            default -> (Class<?>) type;
        };
    }

    private static Type argument(Type type, int index) {
        return switch (type) {
            case ParameterizedType generic -> generic.getActualTypeArguments()[index];
            case WildcardType wildcard -> argument(wildcard.getUpperBounds()[0], index);
            default -> Object.class;
        };
    }

    private static Type element(Type array) {
        return array instanceof GenericArrayType generic
                ? generic.getGenericComponentType()
                : raw(array).getComponentType();
    }

    private static void scalar(Wildcard wildcard, Function<Object, Object> read, Class<?>... types) {
        for (Class<?> type : types) {
            SCALARS.put(type, new Scalar(wildcard, read));
        }
    }

    private static IllegalArgumentException mismatch(Object value, Class<?> type) {
        return new IllegalArgumentException(
                TextEscapes.clipped(Values.show(value), 200) + " is no " + type.getSimpleName());
    }
}
