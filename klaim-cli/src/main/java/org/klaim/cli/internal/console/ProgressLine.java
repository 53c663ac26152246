package org.klaim.cli.internal.console;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.klaim.internal.text.TextEscapes;

/** A line on a terminal that says how long work is going. Short work, and work without a terminal, shows none. */
public final class ProgressLine implements AutoCloseable {
    private static final long FIRST_MILLIS = 1_000;
    private static final long PERIOD_MILLIS = 200;

    /** A line that wraps cannot be erased. */
    private static final int WIDTH = 79;

    private final Terminal terminal;
    private final CountDownLatch closed = new CountDownLatch(1);

    private ProgressLine(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Shows the time so far and the given status, which another thread asks for a few times a second. */
    public static ProgressLine show(Terminal terminal, Supplier<String> status) {
        ProgressLine progress = new ProgressLine(terminal);
        if (terminal.isInteractive()) {
            Thread.ofPlatform().daemon().name("klaim-progress").start(() -> progress.repeat(status));
        }
        return progress;
    }

    private void repeat(Supplier<String> status) {
        long start = System.nanoTime();
        try {
            for (long wait = FIRST_MILLIS; !closed.await(wait, TimeUnit.MILLISECONDS); wait = PERIOD_MILLIS) {
                draw(TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start) + "s  " + status.get());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void draw(String line) {
        if (closed.getCount() > 0) {
            terminal.status(TextEscapes.clipped(line, WIDTH));
        }
    }

    @Override
    public synchronized void close() {
        closed.countDown();
        terminal.status("");
    }
}
