package org.klaim.cli.internal.run;

import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.klaim.internal.wire.WireCodec;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;

/**
 * What {@code klaim run --hosts} and its {@link WorkerMain}s say to each other, over their standard streams.
 *
 * <p>Each memo is a line of Base64 behind a mark, so whatever else a JVM prints does no harm. Both ends are the same
 * build. A worker answers each question once and in order; {@link #SAID} and {@link #TUPLES} come in between.
 */
enum WorkerMessage {
    /** With the address to join, or an empty one. The answer is the worker's address, and that of its gateway. */
    JOIN,
    BEGIN,
    CHECK_IDLE,
    SPEND,
    HALT,
    ANSWER,
    SAID,
    TUPLES;

    private static final List<WorkerMessage> ALL = List.of(values());
    private static final String MARK = "\u0001klaim ";

    /** This memo as a line, without its end. */
    String line(Consumer<WireEncoder> content) {
        return MARK
                + Base64.getEncoder().encodeToString(WireCodec.write(out -> {
                    out.number(ALL.indexOf(this));
                    content.accept(out);
                }));
    }

    /** Hands a line's memo to the reader, and says whether it was one. */
    static boolean read(String line, BiConsumer<WorkerMessage, WireDecoder> reader) {
        return line.startsWith(MARK)
                && WireCodec.read(Base64.getDecoder().decode(line.substring(MARK.length())), in -> {
                    reader.accept(in.choice(ALL), in);
                    return true;
                });
    }

    /** Microseconds on a clock that all JVMs of a machine share. */
    static long now() {
        return Duration.between(Instant.EPOCH, Instant.now()).toNanos() / 1_000;
    }
}
