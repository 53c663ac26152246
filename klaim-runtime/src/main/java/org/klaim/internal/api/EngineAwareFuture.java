package org.klaim.internal.api;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;

/** A future that waits at a gate of its node, so that an engine knows when an agent cannot move. */
class EngineAwareFuture<T extends @Nullable Object> extends CompletableFuture<T> {
    private final NodeAccess access;

    /** Of those who wait. A callback for each would pile up under a caller that polls. */
    private @Nullable List<NodeAccess.Gate> gates;

    EngineAwareFuture(NodeAccess access) {
        this.access = access;
    }

    @Override
    public <U extends @Nullable Object> CompletableFuture<U> newIncompleteFuture() {
        return new EngineAwareFuture<>(access);
    }

    @Override
    public Executor defaultExecutor() {
        return access.virtualClock()
                .<Executor>map(clock -> task -> clock.after(0, task))
                .orElseGet(super::defaultExecutor);
    }

    @Override
    public CompletableFuture<T> orTimeout(long timeout, TimeUnit unit) {
        boolean set = setVirtualTimer(unit.toNanos(timeout), () -> completeExceptionally(new TimeoutException()));
        return set ? this : super.orTimeout(timeout, unit);
    }

    @Override
    public CompletableFuture<T> completeOnTimeout(T value, long timeout, TimeUnit unit) {
        boolean set = setVirtualTimer(unit.toNanos(timeout), () -> complete(value));
        return set ? this : super.completeOnTimeout(value, timeout, unit);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Calling a timer off cannot fail.
    private boolean setVirtualTimer(long nanos, Runnable task) {
        Optional<NodeAccess.Clock> clock = access.virtualClock();
        if (clock.isPresent()) {
            Runnable callOff = clock.get().after(Math.max(0, nanos), task);
            whenComplete((value, failure) -> callOff.run());
        }
        return clock.isPresent();
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        awaitDone(Nanos.NEVER);
        return super.get();
    }

    @Override
    public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        if (!awaitDone(Math.max(0, unit.toNanos(timeout)))) {
            throw new TimeoutException();
        }
        return super.get();
    }

    @Override
    public T join() {
        boolean interrupted = false;
        while (!isDone()) {
            try {
                awaitDone(Nanos.NEVER);
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return super.join();
    }

    private boolean awaitDone(long nanos) throws InterruptedException {
        if (isDone()) {
            return true;
        }
        access.beforeBlocking();
        NodeAccess.Gate gate = access.gate();
        List<NodeAccess.Gate> waiting = gates();
        waiting.add(gate);
        try {
            return isDone() || gate.await(nanos);
        } finally {
            waiting.remove(gate);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Opening a gate cannot fail.
    private synchronized List<NodeAccess.Gate> gates() {
        if (gates == null) {
            List<NodeAccess.Gate> all = new CopyOnWriteArrayList<>();
            gates = all;
            handle((value, failure) -> {
                all.forEach(NodeAccess.Gate::open);
                return true;
            });
        }
        return gates;
    }
}
