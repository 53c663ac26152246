package org.klaim.net.history;

import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.klaim.Claim;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.net.Host;
import org.klaim.net.TestCluster;

/**
 * One host of the history test. Its threads act on a replicated node at random, and print each action before they begin
 * it and once they know its result.
 */
public final class Client {
    static final Net NET = Net.builder().replicatedNode("queue").build();
    static final Duration FAILURE_TIMEOUT = Duration.ofSeconds(Long.getLong("timeout", 3));
    static final int THREADS = 4;

    /** The system property that names the folder of the data directories. */
    static final String DATA = "data";

    private static final Duration LEASE = Duration.ofSeconds(1);

    private Client() {}

    public static void main(String[] args) throws InterruptedException {
        Host.Builder builder = TestCluster.builder().failureTimeout(FAILURE_TIMEOUT);
        int number = TestCluster.number().orElseThrow();
        if (System.getProperty(DATA) != null) {
            builder.data(Path.of(System.getProperty(DATA), "host-" + number));
        }
        Host host = (number == 0 ? builder.nodes("queue") : builder).start(NET);
        Space queue = host.space("queue");
        LeaseWorkload leases = new LeaseWorkload(queue);
        List<Thread> threads = Stream.generate(() -> Thread.startVirtualThread(() -> work(queue, leases)))
                .limit(THREADS)
                .toList();
        while (true) {
            leases.reportWatch();
            if (threads.stream().noneMatch(Thread::isAlive)) {
                log("finished", 0, 0);
            }
            Map<String, List<String>> hosts = host.hosts();
            boolean serves =
                    hosts.getOrDefault(host.address().orElseThrow(), List.of()).contains("queue");
            log("sees", host.whyNotReady().isEmpty() ? hosts.size() : 0, serves ? 1 : 0);
            LockSupport.parkNanos(50_000_000);
        }
    }

    private static void work(Space queue, LeaseWorkload leases) {
        RandomGenerator random = new SplittableRandom(new SecureRandom().nextLong());
        for (boolean stop = false; !stop; ) {
            try {
                long id = random.nextLong();
                Duration patience =
                        Duration.ofNanos(random.nextLong(random.nextInt(4) == 0 ? 400_000_000 : 20_000_000));
                switch (random.nextInt(12)) {
                    case 0, 1 -> out(queue, "plain", id);
                    case 2, 3 -> out(queue, "job", id);
                    case 4, 5 -> take(queue, id, patience);
                    case 6, 7 -> claim(queue, id, patience, random.nextInt(20) > 0);
                    case 8, 9, 10 -> leases.actOnce(random);
                    default -> stop = queue.readp("stop").isPresent();
                }
            } catch (IllegalStateException | InterruptedException unknownOutcome) {
                log("failed", 0, 0);
            }
            // This leaves the machine to the other JVMs.
            LockSupport.parkNanos(random.nextLong(10_000_000));
        }
    }

    private static void out(Space queue, String kind, long id) throws InterruptedException {
        log(kind + "?", id, 0);
        queue.out(kind, id);
        log(kind, id, 0);
    }

    private static void take(Space queue, long call, Duration patience) throws InterruptedException {
        log("take?", call, 0);
        Optional<Tuple> tuple = queue.within(patience).in("plain", Formal.INT);
        log(
                tuple.isPresent() ? "took" : "missed",
                call,
                tuple.map(one -> one.getLong(1)).orElse(0L));
    }

    private static void claim(Space queue, long attempt, Duration patience, boolean commits)
            throws InterruptedException {
        Optional<Claim> claim = queue.within(patience).claim(LEASE, "job", Formal.INT);
        if (claim.isPresent() && commits) {
            long job = claim.get().tuple().getLong(1);
            try {
                claim.get().commit(Tuple.of("done", job, attempt));
                log("committed", job, attempt);
            } catch (Claim.LapsedException e) {
                log("lapsed", job, attempt);
            }
        }
    }

    static void log(String event, long first, long second) {
        System.out.println("> " + event + " " + first + " " + second);
    }
}
