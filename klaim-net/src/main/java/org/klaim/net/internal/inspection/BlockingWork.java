package org.klaim.net.internal.inspection;

import static java.util.Objects.requireNonNull;

import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.concurrent.Callable;

/** Keeps slow work off the event loop. */
public final class BlockingWork {
    private BlockingWork() {}

    /** Does the work on a worker thread, in no order with other work, and completes on the context. */
    public static <T> Future<T> run(Context context, Callable<T> work) {
        return context.executeBlocking(work, false).map(result -> requireNonNull(result));
    }
}
