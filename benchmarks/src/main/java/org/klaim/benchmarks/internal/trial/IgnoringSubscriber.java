package org.klaim.benchmarks.internal.trial;

import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;
import org.klaim.TupleEvent;

/** Asks for all the events of a watch, and ignores them. */
public final class IgnoringSubscriber implements Flow.Subscriber<TupleEvent> {
    private volatile Flow.@Nullable Subscription subscription;

    @Override
    public void onSubscribe(Flow.Subscription given) {
        subscription = given;
        given.request(Long.MAX_VALUE);
    }

    @Override
    public void onNext(TupleEvent event) {}

    @Override
    public void onError(Throwable failure) {}

    @Override
    public void onComplete() {}

    void cancel() {
        Flow.Subscription current = subscription;
        if (current != null) {
            current.cancel();
        }
    }
}
