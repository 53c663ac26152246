package org.klaim.net.internal.bus;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.MessageProducer;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.wire.WireEncoder;

/**
 * The way to one other host. Any thread may {@link #send}; all else happens on the bus's event loop.
 *
 * <p>Whatever letters are ready share a frame, and none waits for company. The bus would buffer without end toward a
 * peer that does not read, so the line counts what is not yet written and holds back past a bound. If that lasts, or a
 * write fails, the line is down: it drops its letters, and writes no more until a {@link Knock} is answered.
 */
final class Line {
    private static final int FRAME_BYTES = 256 << 10;
    private static final int MOST_UNWRITTEN_BYTES = 4 << 20;
    private static final int MOST_LETTERS = 100_000;
    private static final long BETWEEN_KNOCKS = 50 * Nanos.MILLISECOND;

    /** One stretch of time for which the line is up. */
    private static final class Spell {
        long unwritten;
        long progressAt = System.nanoTime();
    }

    private final Bus bus;
    private final Address to;
    private final MessageProducer<Buffer> producer;
    private final Queue<Consumer<WireEncoder>> letters = new ConcurrentLinkedQueue<>();
    private final AtomicInteger waiting = new AtomicInteger();
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private volatile @Nullable Trouble trouble;
    private @Nullable Spell up;
    private boolean knocking;
    private long knockedAt = System.nanoTime() - BETWEEN_KNOCKS;
    private long usedAt = System.nanoTime();

    Line(Bus bus, Address to) {
        this.bus = bus;
        this.to = to;
        producer = bus.vertx().eventBus().sender(Bus.SERVICE + to);
    }

    void send(Consumer<WireEncoder> letter) {
        if (waiting.get() < MOST_LETTERS) {
            waiting.incrementAndGet();
            letters.add(letter);
        }
        schedule();
    }

    @Nullable
    Trouble trouble() {
        return trouble;
    }

    void blame(Trouble cause) {
        Trouble known = trouble;
        if (known == null || known.kind() != cause.kind()) {
            trouble = cause;
        }
    }

    /** The peer has spoken, so it is there. */
    void absolve() {
        if (trouble != null) {
            trouble = null;
        }
    }

    boolean isUnusedFor(long nanos) {
        return System.nanoTime() - usedAt > nanos;
    }

    private void schedule() {
        if (!scheduled.get() && scheduled.compareAndSet(false, true)) {
            bus.run(this::flush);
        }
    }

    private void flush() {
        scheduled.set(false);
        usedAt = System.nanoTime();
        if (up != null && up.unwritten > 0 && usedAt - up.progressAt > bus.patience) {
            up = null;
        }
        if (up == null) {
            knock();
        }
        while (up != null && up.unwritten < MOST_UNWRITTEN_BYTES && !letters.isEmpty()) {
            write(up);
        }
    }

    private void write(Spell spell) {
        WireEncoder frame = bus.frame();
        while (frame.size() < FRAME_BYTES && !letters.isEmpty()) {
            waiting.decrementAndGet();
            letters.remove().accept(frame);
        }
        int size = frame.size();
        if (spell.unwritten == 0) {
            spell.progressAt = usedAt;
        }
        spell.unwritten += size;
        try {
            producer.write(Buffer.buffer(frame.toArray()))
                    .onComplete((unused, failure) -> written(spell, size, failure));
        } catch (IllegalStateException failed) {
            // See Bus.isEchoOfAFailedWrite.
            written(spell, size, failed);
        }
    }

    private void written(Spell spell, int size, @Nullable Throwable failure) {
        boolean wasFull = spell.unwritten >= MOST_UNWRITTEN_BYTES;
        spell.unwritten -= size;
        spell.progressAt = System.nanoTime();
        if (failure != null && spell.equals(up)) {
            up = null;
        } else if (wasFull) {
            schedule();
        }
    }

    private void knock() {
        if (knocking) {
            return;
        }
        if (usedAt - knockedAt < BETWEEN_KNOCKS) {
            dropLetters();
            return;
        }
        knocking = true;
        knockedAt = usedAt;
        bus.knock.at(to).onSuccess(outcome -> {
            knocking = false;
            if (outcome.isPresent()) {
                blame(outcome.get());
                dropLetters();
            } else {
                absolve();
                up = new Spell();
                flush();
            }
        });
    }

    private void dropLetters() {
        while (letters.poll() != null) {
            waiting.decrementAndGet();
        }
    }
}
