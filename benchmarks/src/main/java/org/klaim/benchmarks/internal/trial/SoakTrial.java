package org.klaim.benchmarks.internal.trial;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.klaim.Claim;
import org.klaim.Context;
import org.klaim.Locality;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.net.Host;

/** Does all that could leak, for some seconds. Prints the live heap a tenth in and at the end, and the rounds done. */
public final class SoakTrial {
    private static final int WORKERS = 16;
    private static final AtomicLong ROUNDS = new AtomicLong();

    private SoakTrial() {}

    public static void main(String[] arguments) throws InterruptedException {
        Duration time = Duration.ofSeconds(Long.parseLong(arguments[0]));
        Net.Builder net = Net.builder().node("a").node("b").replicatedNode("r").linkAll();
        for (int i = 0; i < WORKERS; i++) {
            net.run("a", here -> {
                while (true) {
                    round(here, ROUNDS.incrementAndGet());
                }
            });
        }
        try (Host host = Host.start(net.build())) {
            Thread.sleep(time.dividedBy(10));
            long early = MemoryTrial.liveBytes();
            Thread.sleep(time.minus(time.dividedBy(10)));
            long late = MemoryTrial.liveBytes();
            if (!host.errors().isEmpty()) {
                throw new IllegalStateException(host.errors().getFirst());
            }
            System.out.println(early + " " + late + " " + ROUNDS.get());
        }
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
        here.at(key % 2 == 0 ? "a" : "b").within(Duration.ofMillis(1)).in("never", key);
        here.login(box);
        here.logout(box);
    }
}
