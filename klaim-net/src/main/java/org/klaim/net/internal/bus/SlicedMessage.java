package org.klaim.net.internal.bus;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.wire.MalformedFrameException;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;

/** Cuts a large message into slices, and puts those from one host together again. If one is lost, so is the message. */
final class SlicedMessage {
    private @Nullable ByteArrayOutputStream soFar;
    private long id;

    /** The writers of the slices of a message, which is the end of these bytes. */
    static List<Consumer<WireEncoder>> cut(byte[] bytes, int start, int sliceBytes) {
        long id = ThreadLocalRandom.current().nextLong();
        List<Consumer<WireEncoder>> slices = new ArrayList<>();
        for (int position = start; position < bytes.length; position += sliceBytes) {
            int from = position;
            int to = Math.min(bytes.length, from + sliceBytes);
            slices.add(out -> {
                out.tag(Bus.SLICE);
                out.number(id);
                out.number(from - start);
                out.flag(to == bytes.length);
                out.bytes(Arrays.copyOfRange(bytes, from, to));
            });
        }
        return slices;
    }

    /** Reads a slice, and gives the message if this completes it. */
    byte @Nullable [] add(WireDecoder in, int mostBytes) {
        long message = in.number();
        int offset = in.small();
        boolean isLast = in.flag();
        byte[] slice = in.bytes();
        ByteArrayOutputStream whole = offset == 0 ? new ByteArrayOutputStream() : message == id ? soFar : null;
        soFar = null;
        id = message;
        if (whole == null || whole.size() != offset) {
            return null;
        }
        if (slice.length > mostBytes - offset) {
            throw new MalformedFrameException(
                    "a message has more than the " + mostBytes + " bytes that the limit tuple-bytes allows for");
        }
        whole.writeBytes(slice);
        soFar = isLast ? null : whole;
        return isLast ? whole.toByteArray() : null;
    }
}
