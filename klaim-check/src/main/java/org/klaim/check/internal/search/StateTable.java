package org.klaim.check.internal.search;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Numbers distinct byte strings, in about 25 bytes each beside their own.
 *
 * <p>The strings lie end to end in pages. The index is open addressing over slots that hold part of the hash and the
 * number, split into shards that grow one at a time. Any number of threads may read while none adds.
 */
final class StateTable {
    static final int ABSENT = -1;

    private static final int PAGE_BYTES = 1 << 18;
    private static final int SHARDS = 256;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final List<byte[]> pages = new ArrayList<>();

    /** For each number, its page, its offset there and its length, side by side so that one fetch brings all three. */
    private final PagedIntList places = new PagedIntList();

    private final long[][] shards = new long[SHARDS][4];
    private final int[] filled = new int[SHARDS];
    private byte[] page = {};
    private int used;

    static long hash(byte[] bytes) {
        long hash = bytes.length;
        int i = 0;
        for (; i + Long.BYTES <= bytes.length; i += Long.BYTES) {
            hash = mix(hash ^ (long) WORDS.get(bytes, i));
        }
        long rest = 0;
        for (; i < bytes.length; i++) {
            rest = rest << Byte.SIZE | Byte.toUnsignedLong(bytes[i]);
        }
        return mix(mix(hash ^ rest));
    }

    private static long mix(long bits) {
        long product = bits * 0x9E3779B97F4A7C15L;
        return product ^ product >>> 29;
    }

    int size() {
        return (int) (places.size() / 3);
    }

    byte[] get(int number) {
        int offset = offset(number);
        return Arrays.copyOfRange(page(number), offset, offset + length(number));
    }

    /** The number of a string, or {@link #ABSENT}. */
    int find(byte[] bytes, long hash) {
        long[] slots = shards[shardOf(hash)];
        for (int at = start(hash, slots); slots[at] != 0; at = (at + 1) & (slots.length - 1)) {
            int number = (int) slots[at] - 1;
            if ((slots[at] ^ hash) >>> Integer.SIZE == 0 && holds(number, bytes)) {
                return number;
            }
        }
        return ABSENT;
    }

    /** Numbers a string that is absent. */
    int add(byte[] bytes, long hash) {
        if (pages.isEmpty() || bytes.length > page.length - used) {
            page = new byte[Math.max(PAGE_BYTES, bytes.length)];
            pages.add(page);
            used = 0;
        }
        int number = size();
        System.arraycopy(bytes, 0, page, used, bytes.length);
        places.add(pages.size() - 1);
        places.add(used);
        places.add(bytes.length);
        used += bytes.length;

        int shard = shardOf(hash);
        if (++filled[shard] > shards[shard].length / 4 * 3) {
            long[] larger = new long[2 * shards[shard].length];
            for (long slot : shards[shard]) {
                if (slot != 0) {
                    put(slot, larger);
                }
            }
            shards[shard] = larger;
        }
        put((hash & -1L << Integer.SIZE) | (number + 1), shards[shard]);
        return number;
    }

    /** Frees the index. Only {@link #get} works afterwards. */
    void dropIndex() {
        Arrays.fill(shards, new long[0]);
    }

    private static void put(long slot, long[] slots) {
        int at = start(slot, slots);
        while (slots[at] != 0) {
            at = (at + 1) & (slots.length - 1);
        }
        slots[at] = slot;
    }

    private boolean holds(int number, byte[] bytes) {
        int offset = offset(number);
        return Arrays.equals(page(number), offset, offset + length(number), bytes, 0, bytes.length);
    }

    private byte[] page(int number) {
        return pages.get(places.get(3L * number));
    }

    private int offset(int number) {
        return places.get(3L * number + 1);
    }

    private int length(int number) {
        return places.get(3L * number + 2);
    }

    private static int shardOf(long hash) {
        return (int) hash & (SHARDS - 1);
    }

    private static int start(long hash, long[] slots) {
        return (int) (hash >>> Integer.SIZE) & (slots.length - 1);
    }
}
