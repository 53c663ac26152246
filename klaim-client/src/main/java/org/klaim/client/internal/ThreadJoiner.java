package org.klaim.client.internal;

/** Waits for a client's threads to end. */
final class ThreadJoiner {
    /** A thread that is stuck in a user's callback must not make closing hang. */
    private static final long JOIN_MILLIS = 2_000;

    private ThreadJoiner() {}

    /** Waits a while even if the calling thread is interrupted, as one that shuts down often is. */
    static void join(Thread thread) {
        boolean interrupted = Thread.interrupted();
        try {
            if (!thread.equals(Thread.currentThread())) {
                thread.join(JOIN_MILLIS);
            }
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
