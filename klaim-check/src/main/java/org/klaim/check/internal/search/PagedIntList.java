package org.klaim.check.internal.search;

import java.util.Arrays;

/** A growing list of ints, in pages, so that growing never needs twice the memory. */
final class PagedIntList {
    private static final int SHIFT = 14;
    private static final int MASK = (1 << SHIFT) - 1;

    private int[][] pages = new int[1][];
    private long size;

    long size() {
        return size;
    }

    int get(long index) {
        return pages[(int) (index >> SHIFT)][(int) index & MASK];
    }

    void set(long index, int value) {
        pages[(int) (index >> SHIFT)][(int) index & MASK] = value;
    }

    /** The two ints at twice the index, as one. */
    long getLong(long index) {
        return (long) get(2 * index) << Integer.SIZE | Integer.toUnsignedLong(get(2 * index + 1));
    }

    void setLong(long index, long value) {
        set(2 * index, (int) (value >>> Integer.SIZE));
        set(2 * index + 1, (int) value);
    }

    void addLong(long value) {
        add((int) (value >>> Integer.SIZE));
        add((int) value);
    }

    void add(int value) {
        int page = (int) (size >> SHIFT);
        if (page == pages.length) {
            pages = Arrays.copyOf(pages, 2 * page);
        }
        if (pages[page] == null) {
            pages[page] = new int[MASK + 1];
        }
        set(size++, value);
    }

    int last() {
        return get(size - 1);
    }

    int removeLast() {
        return get(--size);
    }
}
