package org.klaim.cli.internal.run;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * Puts what several workers say in the order in which they said it. Thread-safe.
 *
 * <p>A worker's answers come behind its lines. So once all have answered a question, every line from before that
 * question is here, and none can still come that belongs in front of them.
 */
final class WorkerOutputMerger {
    private static final int MOST_HELD = 50_000;

    private record Said(long at, long arrival, String text) {}

    private final Consumer<String> out;
    private final Consumer<String> err;
    private final Queue<Said> held =
            new PriorityQueue<>(Comparator.comparingLong(Said::at).thenComparingLong(Said::arrival));
    private long arrivals;
    private String lastComplaint = "";
    private boolean closed;

    WorkerOutputMerger(Consumer<String> out, Consumer<String> err) {
        this.out = out;
        this.err = err;
    }

    synchronized void add(long at, String text) {
        held.add(new Said(at, arrivals++, text));
        if (held.size() > MOST_HELD) {
            out.accept(held.remove().text());
        }
    }

    synchronized void releaseBefore(long time) {
        while (!held.isEmpty() && held.element().at() < time) {
            out.accept(held.remove().text());
        }
    }

    /** Passes on a line of diagnostics, but not again from each worker. */
    synchronized void complain(String line) {
        if (!closed && !line.equals(lastComplaint)) {
            err.accept(line);
        }
        lastComplaint = line;
    }

    /** What workers have to say about each other's end is of no interest. */
    synchronized void close() {
        closed = true;
    }
}
