package org.klaim;

import java.lang.reflect.Array;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.PredicateText;
import org.klaim.internal.model.UnresolvedBranch;
import org.klaim.internal.value.Bytes;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.ValueType;
import org.klaim.internal.value.Values;

/** Turns users' objects into values and back. Code outside this package gets here through {@code PublicTypeConverter}. */
final class Fields {
    private Fields() {}

    /** The tuple that the arguments of a call spell out, or the one that they consist of. */
    static TupleValue tupleValue(@Nullable Object @Nullable [] fields) {
        if (fields != null && fields.length == 1) {
            if (fields[0] instanceof Tuple tuple) {
                return tuple.tupleValue;
            }
            if (fields[0] instanceof Record record) {
                return TupleValue.of(recordFields(record));
            }
        }
        return TupleValue.of(values(fields, false));
    }

    static TemplateValue pattern(@Nullable Object @Nullable [] fields) {
        if (fields != null && fields.length == 1) {
            if (fields[0] instanceof Template template) {
                return template.pattern;
            }
            if (fields[0] instanceof RecordTemplate<?> template) {
                return template.pattern;
            }
            if (fields[0] instanceof Tuple || fields[0] instanceof Record) {
                return TemplateValue.of(tupleValue(fields).array());
            }
        }
        return TemplateValue.of(values(fields, true));
    }

    static PredicateText predicate(Where where) {
        return where.text;
    }

    static UnresolvedBranch branch(Branch branch) {
        return branch.request;
    }

    static Tuple tuple(TupleValue tupleValue) {
        return new Tuple(tupleValue);
    }

    static Object export(Object value) {
        if (value instanceof Long || value instanceof String) {
            return value;
        }
        return switch (ValueType.of(value)) {
            case BOOL, INT, FLOAT, STR -> value;
            case BYTES -> ((Bytes) value).toArray();
            case LOC -> new Locality((Loc) value);
            case LIST -> exportAll((List<?>) value);
            case MAP -> exportMap((MapValue) value);
            case PROC -> new Proc((Code) value);
        };
    }

    static List<Object> exportAll(List<?> values) {
        return values.stream().map(Fields::export).toList();
    }

    static Map<Object, Object> exportMap(MapValue map) {
        Map<Object, Object> entries = new LinkedHashMap<>();
        for (int i = 0; i < map.size(); i++) {
            entries.put(export(map.keys().get(i)), export(map.values().get(i)));
        }
        return Collections.unmodifiableMap(entries);
    }

    private static Object[] values(@Nullable Object @Nullable [] fields, boolean formals) {
        if (fields == null) {
            throw refusal(0, "is null");
        }
        Object[] values = new Object[fields.length];
        for (int i = 0; i < values.length; i++) {
            Object field = fields[i];
            if (field instanceof String || field instanceof Long) {
                values[i] = field;
            } else if (field instanceof Integer number) {
                values[i] = number.longValue();
            } else {
                values[i] = formals && field instanceof Formal formal ? formal.wildcard : value(field, i, 0);
            }
        }
        return values;
    }

    static Object value(@Nullable Object field, int index, int depth) {
        String verb = depth == 0 ? "is " : "holds ";
        return switch (field) {
            case null -> throw refusal(index, verb + "null");
            case Long number -> number;
            case String text -> text;
            case Boolean truth -> truth;
            case Integer number -> Long.valueOf(number.longValue());
            case Short number -> Long.valueOf(number.longValue());
            case Double number -> finite(number, index);
            case Float number -> finite(number.doubleValue(), index);
            case byte[] bytes -> Bytes.copyOf(bytes);
            case Locality locality -> locality.loc;
            case Proc proc -> proc.code;
            case List<?> list -> list(list.toArray(), index, depth + 1);
            case Map<?, ?> map -> map(map, index, depth + 1);
            case Formal formal ->
                throw refusal(index, verb + "Formal." + formal + ", which only a template's own fields can be");
            case Enum<?> constant -> constant.name();
            case UUID id -> id.toString();
            case Instant instant -> instant.toString();
            case Duration duration -> duration.toString();
            case Record record -> nestedRecord(record, index, depth + 1);
            case Class<?> type
            when type.isRecord() ->
                throw refusal(
                        index,
                        verb + "a class; match its records with RecordTemplate.of(" + type.getSimpleName() + ".class)");
            default -> {
                if (!field.getClass().isArray()) {
                    throw refusal(
                            index,
                            verb + "a " + field.getClass().getName()
                                    + "; use numbers, booleans, strings, byte arrays, localities, procs, and lists, maps and records of these");
                }
                yield list(field, index, depth + 1);
            }
        };
    }

    private static Object[] recordFields(Record record) {
        RecordShape shape = RecordShape.of(record.getClass());
        Object[] fields = new Object[shape.names.size() + 1];
        fields[0] = shape.name;
        for (int i = 1; i < fields.length; i++) {
            fields[i] = value(shape.get(record, i - 1), i, 0);
        }
        return fields;
    }

    private static MapValue nestedRecord(Record record, int index, int depth) {
        requireShallow(index, depth);
        RecordShape shape = RecordShape.of(record.getClass());
        MapValue.Builder components = new MapValue.Builder();
        for (int i = 0; i < shape.names.size(); i++) {
            components.put(shape.names.get(i), value(shape.get(record, i), index, depth));
        }
        return components.build();
    }

    private static MapValue map(Map<?, ?> map, int index, int depth) {
        requireShallow(index, depth);
        MapValue.Builder entries = new MapValue.Builder();
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            Object key = value(entry.getKey(), index, depth);
            if (Values.holdsCode(key)) {
                throw refusal(index, "is no value: " + MapValue.CODE_AS_KEY);
            }
            if (!entries.put(key, value(entry.getValue(), index, depth))) {
                throw refusal(index, "has two keys that are both the value " + Values.show(key));
            }
        }
        return entries.build();
    }

    private static void requireShallow(int index, int depth) {
        if (depth > Limits.DEEPEST_NESTING) {
            throw refusal(index, "contains itself, or is nested more deeply than the limit nesting can allow");
        }
    }

    private static List<Object> list(Object array, int index, int depth) {
        requireShallow(index, depth);
        Object[] elements = new Object[Array.getLength(array)];
        for (int i = 0; i < elements.length; i++) {
            elements[i] = value(Array.get(array, i), index, depth);
        }
        return List.of(elements);
    }

    private static Object finite(double number, int index) {
        if (!Double.isFinite(number)) {
            throw refusal(index, "is not a finite number: " + number);
        }
        // Adding zero turns -0.0 into 0.0, so that equal numbers match.
        return number + 0.0;
    }

    private static IllegalArgumentException refusal(int index, String problem) {
        return new IllegalArgumentException("field " + index + " " + problem);
    }
}
