package org.klaim.benchmarks.internal.trial;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Where;
import org.klaim.internal.api.PublicTypeConverter;
import org.klaim.internal.value.Loc;
import org.klaim.net.Host;
import org.klaim.net.internal.live.EngineSettings;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.live.SingleHostServices;

/**
 * Measures {@code send} and {@code receive} in one JVM. Takes what to measure and a number of receivers. {@code all},
 * and {@code one} with the number of those that are picked in turn, print the deliveries in a second of
 * {@code nets/messages.klaim}, {@code agents} those to Java agents, and {@code slow} the bytes of heap early and late
 * in a run whose receivers cannot keep up.
 */
public final class MessageTrial {
    private static final Duration WARM_UP = Duration.ofSeconds(10);

    private static final int IN_FLIGHT = 256;

    private MessageTrial() {}

    public static void main(String[] arguments) throws InterruptedException {
        int receivers = Integer.parseInt(arguments[1]);
        LongAdder delivered = new LongAdder();
        switch (arguments[0]) {
            case "agents" -> {
                Host.start(agents(receivers, delivered::increment));
                System.out.println(Throughput.median(WARM_UP, delivered::sum));
            }
            case "slow" -> {
                Host.start(agents(receivers, () -> LockSupport.parkNanos(1_000_000)));
                System.out.println(heapAfter(WARM_UP) + " " + heapAfter(WARM_UP.multipliedBy(2)));
            }
            default -> {
                Net net = Net.parse(
                        Path.of("benchmarks/nets/messages.klaim"),
                        Map.of("receivers", receivers, "inTurn", arguments[0].equals("one") ? arguments[2] : 0));
                LiveEngine engine = SingleHostServices.start(
                        PublicTypeConverter.spec(net), null, new EngineSettings(0, node -> true));
                engine.begin();
                // After each delivery a receiver begins one action.
                Loc sender = engine.net().locality("sender");
                System.out.println(Throughput.median(
                        WARM_UP,
                        () -> engine.counts().actions() - engine.counts(sender).actions()));
            }
        }
        Runtime.getRuntime().halt(0);
    }

    private static Net agents(int receivers, Runnable work) {
        Net.Builder net = Net.builder().node("sender").linkAll().run("sender", here -> {
            Where workers = Where.attribute("role").is("worker");
            for (long n = 0; ; n++) {
                CompletableFuture<?> sent = here.async().send(workers, "tick", n);
                if (n % IN_FLIGHT == 0) {
                    sent.get();
                }
            }
        });
        for (int i = 0; i < receivers; i++) {
            net.node("r" + i).attribute("r" + i, "role", "worker").run("r" + i, here -> {
                while (true) {
                    here.receive(Where.anyone(), "tick", Formal.INT);
                    work.run();
                }
            });
        }
        return net.build();
    }

    private static long heapAfter(Duration time) throws InterruptedException {
        Thread.sleep(time);
        return MemoryTrial.liveBytes();
    }
}
