package org.klaim.benchmarks.internal.trial;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.klaim.Claim;
import org.klaim.Context;
import org.klaim.Formal;
import org.klaim.Locality;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Template;
import org.klaim.Tuple;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.net.Host;

/**
 * Looks for leaks by repeating, for some seconds, every operation that could leak. Prints the peaks of the live heap
 * and of the data directory in each half, and the rounds done.
 */
public final class SoakTrial {
    private static final int WORKERS = 64;
    private static final int READINGS = 100;
    private static final AtomicLong ROUNDS = new AtomicLong();

    private SoakTrial() {}

    public static void main(String[] arguments) throws InterruptedException, IOException {
        Duration time = Duration.ofSeconds(Long.parseLong(arguments[0]));
        Net.Builder net = Net.builder().node("a").node("b").replicatedNode("r").linkAll();
        net.attempts("b", 1).attempts("r", 1).limit("key-seconds", 5);
        for (int i = 0; i < WORKERS; i++) {
            net.run("a", here -> {
                while (true) {
                    round(here, ROUNDS.incrementAndGet());
                }
            });
        }
        try (ScratchDirectory data = new ScratchDirectory();
                Host host = Host.builder().data(data.path()).start(net.build())) {
            // Until then the nodes' memory of commits still grows towards its bound.
            while (ROUNDS.get() < ReplicaState.REMEMBERED_COMMITS
                    && host.errors().isEmpty()) {
                Thread.sleep(100);
            }
            String early = peaks(time.dividedBy(2), data.path());
            String late = peaks(time.dividedBy(2), data.path());
            if (!host.errors().isEmpty()) {
                throw new IllegalStateException(host.errors().getFirst());
            }
            System.out.println(early + " " + late + " " + ROUNDS.get());
        }
    }

    /** Both rise and fall as the log is compacted, so one reading would say little. */
    private static String peaks(Duration time, Path data) throws InterruptedException, IOException {
        long heap = 0;
        long disk = 0;
        for (int i = 0; i < READINGS; i++) {
            Thread.sleep(time.dividedBy(READINGS));
            heap = Math.max(heap, MemoryTrial.liveBytes());
            try (Stream<Path> files = Files.walk(data)) {
                disk = Math.max(
                        disk, files.mapToLong(file -> file.toFile().length()).sum());
            }
        }
        return heap + " " + disk;
    }

    private static void round(Context here, long key) throws Exception {
        Locality box = here.newLocality();
        here.spawn(child -> child.at(box).out(key));
        here.at(box).in(key);
        for (Space space : List.of(here, here.at("b"), here.at("r"), here.at(box))) {
            CompletableFuture<Tuple> take = space.async().in("key", key);
            space.out("key", key);
            if (take.cancel(false)
                    && space.within(Duration.ofMinutes(1)).in("key", key).isEmpty()) {
                throw new IllegalStateException("a cancelled take has lost its tuple");
            }
            space.async().read("never", key).cancel(false);
            space.out("job", key);
            try (Claim claim = space.claim(Duration.ofHours(1), "job", key)) {
                claim.commit();
            }
        }
        useLeasesAndTimes(here.at(key % 2 == 0 ? "b" : "r"), key);
        here.at(key % 2 == 0 ? "a" : "b").within(Duration.ofMillis(1)).in("never", key);
        here.login(box);
        here.logout(box);
    }

    private static void useLeasesAndTimes(Space space, long key) throws InterruptedException {
        IgnoringSubscriber watcher = new IgnoringSubscriber();
        space.watch(Formal.STRING, key).subscribe(watcher);
        space.expiring(Duration.ofMillis(5)).out("brief", key);
        space.delayed(Duration.ofMillis(1)).idempotent("put " + key).out("poison", key);
        space.claim(Duration.ofHours(1), "poison", key).release("it always fails");
        space.in("dead letter", List.of("poison", key), 1, Formal.STRING);
        space.holdWhenAbsent(Template.of("lock", key % 32), Duration.ofMinutes(1), "lock", key % 32)
                .close();
        watcher.cancel();
    }
}
