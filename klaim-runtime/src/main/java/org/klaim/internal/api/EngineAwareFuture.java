package org.klaim.internal.api;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;

/** A future that blocks its thread through its node, so that the engine knows when an agent cannot move. */
class EngineAwareFuture<T extends @Nullable Object> extends CompletableFuture<T> {
    private final NodeAccess access;

    /** Of those who wait. A callback for each would pile up under a caller that polls. */
    private @Nullable List<NodeAccess.Gate> gates;

    EngineAwareFuture(NodeAccess access) {
        this.access = access;
    }

    @Override
    public <U extends @Nullable Object> CompletableFuture<U> newIncompleteFuture() {
        EngineAwareFuture<U> derived = new EngineAwareFuture<>(access);
        access.simulation().ifPresent(simulation -> simulation.assertions().derived(this, derived));
        return derived;
    }

    /** The JDK's minimal stage derives futures of its own class, which a simulation would not see. */
    @Override
    public CompletionStage<T> minimalCompletionStage() {
        return access.simulation().isPresent() ? copy() : super.minimalCompletionStage();
    }

    @Override
    public Executor defaultExecutor() {
        return access.simulation()
                .<Executor>map(simulation -> task -> simulation.after(0, task))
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
        Optional<NodeAccess.FutureSupport> simulation = access.simulation();
        if (simulation.isPresent()) {
            Runnable callOff = simulation.get().after(Math.max(0, nanos), task);
            whenComplete((value, failure) -> callOff.run());
        }
        return simulation.isPresent();
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        awaitDone(Nanos.NEVER);
        observed();
        return super.get();
    }

    @Override
    public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        if (!awaitDone(Math.max(0, unit.toNanos(timeout)))) {
            throw new TimeoutException();
        }
        observed();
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
        observed();
        return super.join();
    }

    @Override
    public T getNow(T valueIfAbsent) {
        observed();
        return super.getNow(valueIfAbsent);
    }

    @Override
    public Throwable exceptionNow() {
        observed();
        return super.exceptionNow();
    }

    /** What it has failed with, as its callbacks get it; null if it has not. */
    final @Nullable Throwable failure() {
        try {
            if (isCompletedExceptionally()) {
                super.join();
            }
            return null;
        } catch (CompletionException | CancellationException failure) {
            return failure;
        }
    }

    private void observed() {
        if (isCompletedExceptionally()) {
            access.simulation().ifPresent(simulation -> simulation.assertions().observed(this));
        }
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
            whenComplete((value, failure) -> all.forEach(NodeAccess.Gate::open));
        }
        return gates;
    }
}
