package org.klaim.net.internal.cluster;

import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.net.internal.membership.ClusterMember;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives a {@link ClusterMember} its inputs one at a time, and its ticks. Thread-safe.
 *
 * <p>Inputs that have queued up share one flush, and so one entry of the log and one write to the disk.
 */
final class MemberLoop {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterHost.class);
    private static final int MOST_INPUTS_AT_ONCE = 1_024;

    private final ClusterMember member;
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(
            Thread.ofPlatform().name("klaim-cluster").factory());
    private final Executor executor;
    private final Queue<Consumer<ClusterMember>> inputs = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean isScheduled = new AtomicBoolean();
    private final AtomicBoolean isTickQueued = new AtomicBoolean();
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private final Set<CompletableFuture<?>> open = ConcurrentHashMap.newKeySet();
    private volatile boolean isClosing;
    private volatile @Nullable String failure;

    /** @param eventLoop runs the member if it never blocks, which spares each message a change of thread */
    MemberLoop(ClusterMember member, @Nullable Executor eventLoop) {
        this.member = member;
        executor = eventLoop != null ? eventLoop : thread;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It ends with the thread.
    void startTicks() {
        thread.scheduleWithFixedDelay(this::queueTick, 0, ClusterMember.TICK, TimeUnit.NANOSECONDS);
    }

    void post(Consumer<ClusterMember> input) {
        if (!ended.isDone()) {
            inputs.add(input);
            schedule();
        }
    }

    /** Posts an input that completes a future, now or later. The future fails if the loop ends first. */
    @SuppressWarnings({"FutureReturnValueIgnored", "UndefinedEquals"}) // The callback only forgets this very future.
    <T> CompletableFuture<T> ask(BiConsumer<ClusterMember, CompletableFuture<T>> input) {
        CompletableFuture<T> answer = new CompletableFuture<>();
        open.add(answer);
        answer.whenComplete((value, error) -> open.remove(answer));
        post(unused -> input.accept(member, answer));
        if (ended.isDone()) {
            failOpen();
        }
        return answer;
    }

    /** Why the member has stopped by itself, which only a bug or an exhausted JVM can cause. */
    @Nullable
    String failure() {
        return failure;
    }

    /** Ends the loop, and waits for that. */
    void close() {
        isClosing = true;
        schedule();
        ended.join();
        thread.close();
    }

    private void queueTick() {
        if (isTickQueued.compareAndSet(false, true)) {
            post(unused -> {
                isTickQueued.set(false);
                member.tick();
            });
        }
    }

    private void schedule() {
        if (!isScheduled.get() && isScheduled.compareAndSet(false, true) && !ended.isDone()) {
            executor.execute(this::work);
        }
    }

    private void work() {
        isScheduled.set(false);
        if (ended.isDone()) {
            return;
        }
        try {
            for (int i = 0; i < MOST_INPUTS_AT_ONCE && !inputs.isEmpty() && !isClosing; i++) {
                inputs.remove().accept(member);
            }
            if (!isClosing) {
                member.flush();
            }
        } catch (RuntimeException | Error e) {
            if (!isClosing) {
                failure = "this host has stopped taking part in the cluster, and must be restarted: " + e;
                LOG.error(failure, e);
            }
        }
        if (isClosing || failure != null) {
            ended.complete(true);
            inputs.clear();
            failOpen();
        } else if (!inputs.isEmpty()) {
            schedule();
        }
    }

    private void failOpen() {
        IllegalStateException error =
                new IllegalStateException(Objects.requireNonNullElse(failure, "the host is closed"));
        open.forEach(answer -> answer.completeExceptionally(error));
    }
}
