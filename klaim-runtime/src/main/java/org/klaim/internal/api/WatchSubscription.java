package org.klaim.internal.api;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.klaim.TupleEvent;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.CursorEntry;
import org.klaim.internal.model.Nanos;

/**
 * One subscriber's watch: it fetches a page of the node's cursor, hands it over as the subscriber asks, and fetches the next.
 *
 * <p>Any thread may signal. The first becomes the one that runs {@link #advance}, and the others leave their work to it, so
 * the subscriber is never called twice at once, or from within itself. No lock is held meanwhile.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The callback handles the future's failure itself.
final class WatchSubscription implements Flow.Subscription {
    private final ActionSubmitter caller;
    private final Action.Watch watch;
    private final Flow.Subscriber<? super TupleEvent> subscriber;
    private final AtomicInteger signals = new AtomicInteger(1);
    private final AtomicLong demand = new AtomicLong();
    private volatile boolean cancelled;
    private volatile @Nullable Throwable misuse;

    // Only the thread that advances touches the rest.
    private final Deque<CursorEntry> received = new ArrayDeque<>(0);
    private @Nullable CompletableFuture<ActionResult> fetch;
    private long cursor = -1;
    private long position;
    private boolean ended;

    WatchSubscription(ActionSubmitter caller, Action.Watch watch, Flow.Subscriber<? super TupleEvent> subscriber) {
        this.caller = caller;
        this.watch = watch;
        this.subscriber = requireNonNull(subscriber, "subscriber");
    }

    void start() {
        subscriber.onSubscribe(this);
        drain();
    }

    @Override
    public void request(long more) {
        if (more <= 0) {
            misuse = new IllegalArgumentException("a subscriber must request at least one event, not " + more);
        } else {
            demand.accumulateAndGet(more, (a, b) -> a + b < 0 ? Long.MAX_VALUE : a + b);
        }
        signal();
    }

    @Override
    public void cancel() {
        cancelled = true;
        signal();
    }

    private void signal() {
        if (signals.getAndIncrement() == 0) {
            drain();
        }
    }

    private void drain() {
        for (int seen = 1; seen != 0; seen = signals.addAndGet(-seen)) {
            try {
                advance();
            } catch (RuntimeException thrown) {
                end(thrown);
            } catch (AssertionError failed) {
                // A subscriber's own onError must not hide this from a test.
                end(failed);
                throw failed;
            }
        }
    }

    private void advance() {
        if (!ended && fetch != null && fetch.isDone()) {
            receive(fetch);
        }
        while (!ended && !cancelled && !received.isEmpty() && demand.get() > 0) {
            demand.decrementAndGet();
            subscriber.onNext(event(received.remove()));
        }
        if (cancelled || misuse != null) {
            end(misuse);
        } else if (!ended && fetch == null && received.isEmpty()) {
            Action.Directed next = cursor < 0 ? watch : new Action.Fetch(watch.target(), cursor, position);
            CompletableFuture<ActionResult> page = caller.submit(next, Nanos.NEVER, result -> result);
            fetch = page;
            page.whenComplete((result, failure) -> signal());
        }
    }

    private void receive(CompletableFuture<ActionResult> done) {
        fetch = null;
        if (done.isCompletedExceptionally()) {
            String reason = done.isCancelled()
                    ? "the watching process has been killed"
                    : done.exceptionNow().getMessage();
            end(new IllegalStateException(reason));
            return;
        }
        ActionResult.Page page = (ActionResult.Page) done.resultNow();
        cursor = page.cursor();
        position += page.entries().size();
        received.addAll(page.entries());
    }

    private void end(@Nullable Throwable failure) {
        if (ended) {
            return;
        }
        ended = true;
        received.clear();
        // A dead process does nothing more. The node ends its cursor once that is idle.
        if (caller.state() == ActionSubmitter.State.KILLED) {
            return;
        }
        if (fetch != null && !fetch.cancel(false) && !fetch.isCompletedExceptionally()) {
            cursor = ((ActionResult.Page) fetch.resultNow()).cursor();
        }
        if (cursor >= 0) {
            caller.sendBack(new Action.CloseCursor(watch.target(), cursor));
        }
        if (failure != null && !cancelled) {
            subscriber.onError(failure);
        }
    }

    private static TupleEvent event(CursorEntry entry) {
        TupleEvent.Kind kind = switch (entry.kind()) {
            case PRESENT, CLAIMED -> TupleEvent.Kind.PRESENT;
            case ADDED -> TupleEvent.Kind.ADDED;
            case REMOVED -> TupleEvent.Kind.REMOVED;
        };
        return new TupleEvent(kind, PublicTypeConverter.tuple(entry.tupleValue()));
    }
}
