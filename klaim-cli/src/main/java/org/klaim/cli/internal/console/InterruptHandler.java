package org.klaim.cli.internal.console;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Lets a command end tidily on Ctrl-C or SIGTERM. While this is open, the signal interrupts the thread that opened it,
 * and the JVM waits a while for {@link #close} before it exits with the signal's status.
 */
public final class InterruptHandler implements AutoCloseable {
    private static final long GRACE_SECONDS = 10;

    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread worker = Thread.currentThread();
    private final Thread hook = new Thread(this::stopWorker, "klaim-ctrl-c");

    private InterruptHandler() {}

    public static InterruptHandler interruptsThisThread() {
        InterruptHandler guard = new InterruptHandler();
        Runtime.getRuntime().addShutdownHook(guard.hook);
        return guard;
    }

    private void stopWorker() {
        worker.interrupt();
        try {
            closed.await(GRACE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        closed.countDown();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException expected) {
            // The signal has come, and the hook is running.
        }
    }
}
