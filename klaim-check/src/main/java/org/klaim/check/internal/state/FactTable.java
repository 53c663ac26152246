package org.klaim.check.internal.state;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Gives each distinct fact of a search a number, and encodes states as those numbers. Thread-safe. */
public final class FactTable {
    private static final int LONGEST_NUMBER = 5;

    /** Hashes by fingerprint, since the usual hash of lists collides all the time on small numbers. */
    private record Key(long fingerprint, StateFact fact) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key that && fingerprint == that.fingerprint && fact.equals(that.fact);
        }

        @Override
        public int hashCode() {
            return Long.hashCode(fingerprint);
        }
    }

    private final Map<Key, InternedFact> byFact = new ConcurrentHashMap<>();
    private volatile InternedFact[] byNumber = new InternedFact[64];
    private int count;

    InternedFact intern(StateFact fact) {
        Key key = new Key(fact.fingerprint(), fact);
        InternedFact known = byFact.get(key);
        return known != null ? known : byFact.computeIfAbsent(key, this::register);
    }

    private synchronized InternedFact register(Key key) {
        InternedFact item = new InternedFact(count, key.fact, key.fingerprint);
        InternedFact[] items = count < byNumber.length ? byNumber : Arrays.copyOf(byNumber, 2 * count);
        items[count++] = item;
        byNumber = items;
        return item;
    }

    /** Each fact's number in seven-bit groups. Its lowest bit says whether a count follows. */
    public byte[] encode(FactMultiset facts) {
        byte[] bytes = new byte[2 * LONGEST_NUMBER * facts.size()];
        int length = 0;
        for (int i = 0; i < facts.size(); i++) {
            int copies = facts.count(i);
            length = write(facts.get(i).number() << 1 | (copies > 1 ? 1 : 0), bytes, length);
            if (copies > 1) {
                length = write(copies, bytes, length);
            }
        }
        return Arrays.copyOf(bytes, length);
    }

    public FactMultiset decode(byte[] bytes) {
        InternedFact[] known = byNumber;
        InternedFact[] items = new InternedFact[bytes.length];
        int[] counts = new int[bytes.length];
        int size = 0;
        boolean countFollows = false;
        int value = 0;
        int shift = 0;
        for (byte group : bytes) {
            value |= (group & 0x7f) << shift;
            shift += 7;
            if (group >= 0) {
                if (countFollows) {
                    counts[size - 1] = value;
                } else {
                    items[size] = known[value >>> 1];
                    counts[size++] = 1;
                }
                countFollows = !countFollows && (value & 1) == 1;
                value = 0;
                shift = 0;
            }
        }
        return new FactMultiset(items, counts, size);
    }

    private static int write(int value, byte[] bytes, int start) {
        int at = start;
        int rest = value;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            bytes[at++] = (byte) (rest | 0x80);
        }
        bytes[at] = (byte) rest;
        return at + 1;
    }
}
