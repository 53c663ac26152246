package org.klaim.net.internal.live.threads;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.VerticleBase;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;

/**
 * The event-loop side of one node: runs its work when asked, and wakes it for its timers.
 *
 * <p>An event loop looks at its sockets and timers only when its task queue is empty, or after a whole second, and busy
 * nodes never let it get empty. So once a loop has worked for a slice of time, its nodes queue as timers instead.
 */
public final class NodeVerticle extends VerticleBase {
    private static final long SLICE = 2 * Nanos.MILLISECOND;
    private static final ThreadLocal<AtomicLong> SLICE_START = ThreadLocal.withInitial(AtomicLong::new);

    private final Runnable work;
    private final Handler<@Nullable Void> task = unused -> takeTurn();

    /** True from the start, so that nothing is queued before there is a context. */
    private final AtomicBoolean queued = new AtomicBoolean(true);

    private volatile boolean stopped;
    private volatile @Nullable Context preferred;
    private long timer = -1;

    public NodeVerticle(Runnable work) {
        this.work = work;
    }

    /** Before it is deployed: has it run there, and not on the event loop whose turn it is. */
    public void prefer(Context loop) {
        preferred = loop;
    }

    @Override
    public Future<?> start() {
        context = Objects.requireNonNullElse(preferred, context);
        context.runOnContext(task);
        return Future.succeededFuture();
    }

    @Override
    public Future<?> stop() {
        stopped = true;
        return Future.succeededFuture();
    }

    public boolean isStopped() {
        return stopped;
    }

    /** Has the work run soon. Any thread may ask, as often as it likes. */
    public void wake() {
        if (!queued.get() && queued.compareAndSet(false, true) && !stopped) {
            context.runOnContext(task);
        }
    }

    /** Replaces the timer. Only the work itself may call this. */
    public void wakeAfter(long nanos, Runnable rang) {
        if (timer >= 0) {
            vertx.cancelTimer(timer);
        }
        timer = vertx.setTimer(Math.max(1, Math.ceilDiv(nanos, Nanos.MILLISECOND)), id -> {
            timer = -1;
            rang.run();
            wake();
        });
    }

    private void takeTurn() {
        AtomicLong sliceStart = SLICE_START.get();
        if (System.nanoTime() - sliceStart.getPlain() < SLICE) {
            run();
            return;
        }
        vertx.timer(1, TimeUnit.NANOSECONDS).onSuccess(unused -> {
            sliceStart.setPlain(System.nanoTime());
            run();
        });
    }

    private void run() {
        queued.set(false);
        if (!stopped) {
            work.run();
        }
    }
}
