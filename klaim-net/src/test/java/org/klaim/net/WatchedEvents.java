package org.klaim.net;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import org.klaim.TupleEvent;

/** Collects the events of a watch, each as its kind and the last field of its tuple. */
final class WatchedEvents implements Flow.Subscriber<TupleEvent>, AutoCloseable {
    private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
    private Flow.Subscription subscription;

    WatchedEvents(Flow.Publisher<TupleEvent> watch) {
        watch.subscribe(this);
    }

    /** Waits for so many more. */
    List<String> next(int count) throws InterruptedException {
        List<String> next = new ArrayList<>();
        while (next.size() < count) {
            next.add(events.take());
        }
        return next;
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
        subscription = given;
        given.request(Long.MAX_VALUE);
    }

    @Override
    public void onNext(TupleEvent event) {
        events.add(event.kind() + " " + event.tuple().get(event.tuple().size() - 1));
    }

    @Override
    public void onError(Throwable failure) {
        events.add("failed: " + failure.getMessage());
    }

    @Override
    public void onComplete() {
        events.add("completed");
    }

    @Override
    public void close() {
        subscription.cancel();
    }
}
