package org.klaim.net.internal.live;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Nanos;

/** Injects a net's scheduled faults on time, one after the other. Every host tries, and the first strikes. */
final class ScheduledFaultInjector {
    private static final long RETRY = 20 * Nanos.MILLISECOND;

    private final LiveEngine engine;
    private final List<Fault.Scheduled> faults;
    private volatile int next;

    ScheduledFaultInjector(LiveEngine engine) {
        this.engine = engine;
        faults = engine.net().schedule();
    }

    /** Strikes the faults of time 0, which come before any step. */
    void start() {
        while (!isOver() && faults.get(next).atNanos() == 0 && engine.await(strike())) {
            advance();
        }
    }

    /** Sets going the faults that are still to come. */
    void proceed() {
        if (isOver()) {
            return;
        }
        Fault.Scheduled due = faults.get(next);
        engine.after(
                due.atNanos() - engine.elapsed(),
                () -> strike().thenAccept(done -> {
                    if (done) {
                        advance();
                    }
                    engine.after(done ? 0 : RETRY, this::proceed);
                }));
    }

    private CompletionStage<Boolean> strike() {
        return engine.services.strike(next).exceptionally(failure -> false);
    }

    boolean isOver() {
        return next == faults.size();
    }

    private synchronized void advance() {
        next++;
    }
}
