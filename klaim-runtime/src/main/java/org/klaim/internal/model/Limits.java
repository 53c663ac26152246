package org.klaim.internal.model;

import java.util.List;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.value.Bytes;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.MapValue;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Wildcard;

/**
 * The bounds of a net.
 *
 * @param tupleBytes the size of one tuple, template or piece of code with its captured values
 * @param nesting how deep lists, maps and processes may nest in a value
 * @param sourceBytes the size of a source or map file
 * @param callDepth calls that one process may have open
 * @param processes processes in the net, as far as one host sees them; also the open asynchronous calls of a node
 * @param tuples tuples in a node that sets no capacity of its own, past which {@code out} waits
 * @param bytesInFlight unacknowledged bytes from one node to another, past which actions wait
 * @param watchBytes the changes that a watcher has not fetched, past which its watch is ended
 * @param keys idempotency keys that one node remembers
 * @param keySeconds how long a key is remembered after its last use
 */
public record Limits(
        int tupleBytes,
        int nesting,
        int sourceBytes,
        int callDepth,
        int processes,
        int tuples,
        int bytesInFlight,
        int watchBytes,
        int keys,
        int keySeconds) {
    public static final Limits DEFAULT =
            new Limits(16 << 20, 64, 16 << 20, 10_000, 1_100_000, 50_000_000, 4 << 20, 64 << 20, 1_000_000, 300);

    /** The names by which users set and read about the limits, in the order of the components. */
    public static final List<String> NAMES = List.of(
            "tuple-bytes",
            "nesting",
            "source-bytes",
            "call-depth",
            "processes",
            "tuples",
            "bytes-in-flight",
            "watch-bytes",
            "keys",
            "key-seconds");

    /** Values are walked by recursion, so their depth must fit a thread's stack. */
    public static final int DEEPEST_NESTING = 256;

    private static final int SCALAR_BYTES = 8;

    /** In the order of {@link #NAMES}. */
    public int[] values() {
        return new int[] {
            tupleBytes, nesting, sourceBytes, callDepth, processes, tuples, bytesInFlight, watchBytes, keys, keySeconds
        };
    }

    public Limits with(String name, int value) {
        int index = NAMES.indexOf(name);
        if (index < 0) {
            throw new IllegalArgumentException("unknown limit '" + name + "'" + SpellingSuggestions.hint(name, NAMES));
        }
        int most = name.equals("nesting") ? DEEPEST_NESTING : Integer.MAX_VALUE;
        if (value < 1 || value > most) {
            throw new IllegalArgumentException("the limit " + name + " must be from 1 to " + most + ", not " + value);
        }
        int[] all = values();
        all[index] = value;
        return new Limits(all[0], all[1], all[2], all[3], all[4], all[5], all[6], all[7], all[8], all[9]);
    }

    /**
     * The size of a tuple in bytes: 8 for each value, plus the UTF-8 length of text and the length of bytes.
     *
     * @throws LimitException if it is too large or too deep
     */
    public int weigh(TupleValue tupleValue) {
        long size = 0;
        for (int i = 0; i < tupleValue.size(); i++) {
            size = weigh(tupleValue.get(i), 0, size);
        }
        return (int) size;
    }

    /** Refuses tuples that travel in one action if they are larger together than one tuple may be. */
    public void weighTogether(String what, List<TupleValue> tuples) {
        long size = tuples.stream()
                .mapToLong(tupleValue -> (long) SCALAR_BYTES + weigh(tupleValue))
                .sum();
        if (size - SCALAR_BYTES > tupleBytes) {
            throw new LimitException(what + " are too large together", "tuple-bytes", tupleBytes);
        }
    }

    /** As {@link #weigh(TupleValue)}, for one value or a list of template fields. */
    public int weighValue(Object value) {
        return (int) weigh(value, 0, 0);
    }

    /** As {@link #weigh(TupleValue)}, for a template. */
    public int weigh(TemplateValue pattern) {
        long size = 0;
        for (int i = 0; i < pattern.size(); i++) {
            size = weigh(pattern.get(i), 0, size);
        }
        return (int) size;
    }

    /** A quick test that passes most tuples and templates: only numbers, wildcards and text, and far from too large. */
    public boolean isPlainlySmall(Object[] fields) {
        long most = 0;
        for (Object field : fields) {
            if (field instanceof String text) {
                most += 3L * text.length();
            } else if (!(field instanceof Long || field instanceof Wildcard)) {
                return false;
            }
        }
        return most + (long) SCALAR_BYTES * fields.length <= tupleBytes;
    }

    private long weigh(Object value, int depth, long before) {
        long size = before + SCALAR_BYTES;
        if (value instanceof String text) {
            size += utf8Length(text);
        } else if (!(value instanceof Long || value instanceof Loc || value instanceof Wildcard)) {
            size = switch (value) {
                case Bytes bytes -> size + bytes.length();
                case List<?> list -> weighAll(list, depth + 1, size);
                case MapValue map -> weighAll(map.values(), depth + 1, weighAll(map.keys(), depth + 1, size));
                // Its text would spell out its arguments again at every level.
                case AgentCall call -> weighAll(call.captured(), depth + 1, size + utf8Length(call.name()));
                case Code code ->
                    weighAll(code.captured(), depth + 1, size + code.source().length());
                default -> size;
            };
        }
        if (size > tupleBytes) {
            throw new LimitException("the tuple is too large", "tuple-bytes", tupleBytes);
        }
        return size;
    }

    private long weighAll(List<?> values, int depth, long before) {
        if (depth > nesting) {
            throw new LimitException("the value is nested too deeply", "nesting", nesting);
        }
        long size = before;
        for (Object value : values) {
            size = weigh(value, depth, size);
        }
        return size;
    }

    private static long utf8Length(String text) {
        long length = text.length();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= 0x80) {
                length += c < 0x800 || Character.isSurrogate(c) ? 1 : 2;
            }
        }
        return length;
    }
}
