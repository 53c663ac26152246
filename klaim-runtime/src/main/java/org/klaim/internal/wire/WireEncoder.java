package org.klaim.internal.wire;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.Consumer;

/** A growing frame, written in primitives. Not thread-safe. */
public final class WireEncoder {
    private byte[] bytes = new byte[128];
    private int size;

    /** Writes bare bytes, without the version that {@link WireCodec#frame} begins with. */
    public WireEncoder() {}

    public int size() {
        return size;
    }

    public byte[] toArray() {
        return Arrays.copyOf(bytes, size);
    }

    public void tag(int tag) {
        reserve(1);
        bytes[size++] = (byte) tag;
    }

    public void flag(boolean flag) {
        tag(flag ? 1 : 0);
    }

    /** Seven bits a byte, lowest first: short for small numbers that are not negative. */
    public void number(long number) {
        reserve(10);
        long rest = number;
        while ((rest & ~0x7FL) != 0) {
            bytes[size++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        bytes[size++] = (byte) rest;
    }

    /** Short for small numbers of either sign. */
    public void signed(long number) {
        number((number << 1) ^ (number >> 63));
    }

    public void real(double number) {
        // Round numbers end in zeros, which the reversal puts where they cost nothing.
        number(Long.reverseBytes(Double.doubleToRawLongBits(number)));
    }

    public void bytes(byte[] content) {
        number(content.length);
        reserve(content.length);
        System.arraycopy(content, 0, bytes, size, content.length);
        size += content.length;
    }

    /** Each UTF-16 unit as a number. Unlike UTF-8 this keeps any string, even one with half a surrogate pair. */
    public void text(String text) {
        number(text.length());
        reserve(text.length());
        for (int i = 0; i < text.length(); i++) {
            char unit = text.charAt(i);
            if (unit < 0x80) {
                bytes[size++] = (byte) unit;
            } else {
                number(unit);
                reserve(text.length() - i);
            }
        }
    }

    public <T> void list(Collection<T> items, Consumer<T> write) {
        number(items.size());
        items.forEach(write);
    }

    private void reserve(int more) {
        if (more > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(size, more), size + (size >> 1) + 64));
        }
    }
}
