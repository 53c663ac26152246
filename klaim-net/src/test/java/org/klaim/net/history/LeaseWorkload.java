package org.klaim.net.history;

import static org.klaim.Formal.INT;
import static org.klaim.net.history.Client.log;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Flow;
import java.util.concurrent.locks.LockSupport;
import java.util.random.RandomGenerator;
import org.klaim.Formal;
import org.klaim.Hold;
import org.klaim.Space;
import org.klaim.Template;
import org.klaim.Tuple;
import org.klaim.TupleEvent;

/**
 * The delays, expiries, locks, repeated keys and the watch of one {@link Client}, for a {@link LeaseHistory}. Times are those of
 * {@link System#nanoTime}, which all JVMs of a Linux machine share.
 */
final class LeaseWorkload {
    static final Template WATCHED = Template.of(Formal.STRING, INT, INT);

    private static final Duration LEASE = Duration.ofSeconds(1);

    /** All hosts use the same keys for this long. */
    private static final long KEY_NANOS = 200_000_000;

    private final Space queue;
    private Watcher watcher;

    LeaseWorkload(Space queue) {
        this.queue = queue;
    }

    void actOnce(RandomGenerator random) throws InterruptedException {
        long id = random.nextLong();
        long key = System.nanoTime() / KEY_NANOS;
        Duration time = Duration.ofMillis(random.nextInt(1, 3_000));
        switch (random.nextInt(5)) {
            case 0 -> {
                queue.delayed(time).out("delayed", id, System.nanoTime() + time.toNanos());
                log("delayed", id, 0);
            }
            case 1 -> queue.expiring(time).out("expiring", id, System.nanoTime() + time.toNanos());
            case 2 -> {
                queue.idempotent("out " + key).out("keyed", key, key % 2);
                log("keyed", key, 0);
            }
            case 3 -> {
                Optional<Tuple> taken = queue.idempotent("take " + key).inp("keyed", INT, 0);
                log("keyed-take", key, taken.map(tuple -> tuple.getLong(1)).orElse(0L));
            }
            default -> lock(id);
        }
    }

    private void lock(long id) throws InterruptedException {
        Optional<Hold> acquired =
                queue.within(Duration.ofMillis(50)).holdWhenAbsent(Template.of("lock", INT, 0), LEASE, "lock", id, 0);
        if (acquired.isPresent()) {
            try (Hold hold = acquired.get()) {
                for (int looks = 0; looks < 2; looks++) {
                    long now = System.nanoTime();
                    if (hold.isHeld()) {
                        log("held", hold.fence(), now);
                    }
                    LockSupport.parkNanos(10_000_000);
                }
            }
        }
    }

    /** Watches anew if the last watch has failed, and prints a digest of what the events have rebuilt. For one thread. */
    void reportWatch() {
        if (watcher == null || watcher.hasFailed) {
            watcher = new Watcher();
            queue.watch(WATCHED).subscribe(watcher);
        }
        log("rebuilt", watcher.content.hashCode(), 0);
    }

    private static final class Watcher implements Flow.Subscriber<TupleEvent> {
        final Set<Tuple> content = ConcurrentHashMap.newKeySet();
        volatile boolean hasFailed;

        @Override
        public void onSubscribe(Flow.Subscription subscription) {
            subscription.request(Long.MAX_VALUE);
        }

        @Override
        public void onNext(TupleEvent event) {
            Tuple tuple = event.tuple();
            boolean goes = event.kind() == TupleEvent.Kind.REMOVED;
            if (!(goes ? content.remove(tuple) : content.add(tuple))) {
                log("misfit", tuple.getLong(1), 0);
            }
            if (tuple.getString(0).equals(goes ? "expiring" : "delayed")) {
                log("overdue", tuple.getLong(1), System.nanoTime() - tuple.getLong(2));
            }
        }

        @Override
        public void onError(Throwable failure) {
            hasFailed = true;
        }

        @Override
        public void onComplete() {
            log("misfit", 0, 0);
        }
    }
}
