package org.klaim.internal.wire;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** Reads what a {@link WireEncoder} wrote, or throws {@link MalformedFrameException}. Not thread-safe. */
public final class WireDecoder {
    /** A count is only a claim, so no more than this is set aside before the items have been read. */
    private static final int MOST_RESERVED = 256;

    private final byte[] bytes;
    private int position;

    /** Reads bare bytes, whose version the caller knows from elsewhere. */
    public WireDecoder(byte[] bytes) {
        this.bytes = bytes;
    }

    public boolean hasMore() {
        return position < bytes.length;
    }

    public int tag() {
        if (!hasMore()) {
            throw new MalformedFrameException("the frame ends too early");
        }
        return bytes[position++] & 0xFF;
    }

    public boolean flag() {
        return below(2) == 1;
    }

    public <E> E choice(List<E> options) {
        return options.get(below(options.size()));
    }

    /** Any 64 bits. */
    public long number() {
        long number = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            int next = tag();
            number |= (long) (next & 0x7F) << shift;
            if (next < 0x80) {
                return number;
            }
        }
        throw new MalformedFrameException("a number is too long");
    }

    /** A number that is not negative. */
    public long natural() {
        long number = number();
        if (number < 0) {
            throw new MalformedFrameException("a count or a time is negative");
        }
        return number;
    }

    /** A number from 0 up to, but not including, the bound. */
    public int below(long bound) {
        long number = natural();
        if (number >= bound) {
            throw new MalformedFrameException(number + " is out of range; it must be below " + bound);
        }
        return (int) number;
    }

    /** An {@code int} that is not negative. */
    public int small() {
        return below(Integer.MAX_VALUE + 1L);
    }

    public long signed() {
        long number = number();
        return (number >>> 1) ^ -(number & 1);
    }

    /** A finite number, and never -0.0. */
    public double real() {
        double number = Double.longBitsToDouble(Long.reverseBytes(number()));
        if (!Double.isFinite(number)) {
            throw new MalformedFrameException("a float is not finite");
        }
        return number + 0.0;
    }

    public byte[] bytes() {
        int length = count();
        position += length;
        return Arrays.copyOfRange(bytes, position - length, position);
    }

    public String text() {
        int length = count();
        int ascii = 0;
        while (ascii < length && bytes[position + ascii] >= 0) {
            ascii++;
        }
        if (ascii == length) {
            position += length;
            return new String(bytes, position - length, length, StandardCharsets.ISO_8859_1);
        }
        char[] units = new char[length];
        for (int i = 0; i < length; i++) {
            units[i] = (char) below(Character.MAX_VALUE + 1);
        }
        return new String(units);
    }

    public <T> List<T> list(Supplier<T> read) {
        int count = count();
        List<T> items = new ArrayList<>(Math.min(count, MOST_RESERVED));
        for (int i = 0; i < count; i++) {
            items.add(read.get());
        }
        return items;
    }

    /** A number of things that follow, each of at least one byte. */
    int count() {
        int count = small();
        if (count > bytes.length - position) {
            throw new MalformedFrameException("a length of " + count + " goes past the end of the frame");
        }
        return count;
    }

    static MalformedFrameException unknown(String what, int tag) {
        return new MalformedFrameException("there is no " + what + " with the tag " + tag);
    }
}
