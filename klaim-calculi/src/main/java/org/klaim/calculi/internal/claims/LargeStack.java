package org.klaim.calculi.internal.claims;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Runs work on a thread whose stack has room for recursion over the deepest term that the limits allow. */
public final class LargeStack {
    /** Only address space, until it is used. */
    private static final long BYTES = 512L << 20;

    private static final class Worker extends Thread {
        Worker(Runnable task) {
            super(null, task, "klaim-calculi", BYTES);
        }
    }

    private LargeStack() {}

    /** Waits for the result. An interrupt is passed on to the work, and stays set. */
    public static <R> R call(Supplier<R> work) {
        if (Thread.currentThread() instanceof Worker) {
            return work.get();
        }
        FutureTask<R> task = new FutureTask<>(work::get);
        Thread worker = new Worker(task);
        worker.setDaemon(true);
        worker.start();
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return task.get();
                } catch (InterruptedException e) {
                    interrupted = true;
                    worker.interrupt();
                }
            }
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
