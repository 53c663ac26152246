package org.klaim.net.internal.live.threads;

import io.vertx.core.Context;
import io.vertx.core.Deployable;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import org.klaim.internal.model.Nanos;

/**
 * An event-loop context of the engine's own, for deployments and timers.
 *
 * <p>Vert.x ties those to whichever context asks for them. If that were a user's verticle, the nodes would end with it,
 * and a worker verticle that starts a host would wait for itself.
 */
public final class EngineEventLoop {
    private final Vertx vertx;
    private final Context context;

    public EngineEventLoop(Vertx vertx) {
        this.vertx = vertx;
        // Only a thread that Vert.x has never seen gets a new context.
        context = CompletableFuture.supplyAsync(
                        vertx::getOrCreateContext, task -> new Thread(task, "klaim-start").start())
                .join();
    }

    public Context context() {
        return context;
    }

    /** Runs tasks one at a time, in order. */
    public void run(Runnable task) {
        context.runOnContext(unused -> task.run());
    }

    public void after(long nanos, Runnable task) {
        run(() -> vertx.setTimer(Math.ceilDiv(nanos, Nanos.MILLISECOND), id -> task.run()));
    }

    public Future<String> deploy(Deployable verticle) {
        return ask(() -> vertx.deployVerticle(verticle));
    }

    public Future<Void> undeploy(String deployment) {
        return ask(() -> vertx.undeploy(deployment));
    }

    private <T> Future<T> ask(Supplier<Future<T>> operation) {
        Promise<T> promise = Promise.promise();
        try {
            run(() -> operation.get().onComplete(promise));
        } catch (RejectedExecutionException vertxIsClosed) {
            promise.fail(vertxIsClosed);
        }
        return promise.future();
    }
}
