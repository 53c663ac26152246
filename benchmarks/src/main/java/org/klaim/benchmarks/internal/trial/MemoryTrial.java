package org.klaim.benchmarks.internal.trial;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Map;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.internal.api.PublicTypeConverter;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.node.NodeCounters;
import org.klaim.net.internal.live.EngineSettings;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.live.SingleHostServices;

/** Fills a node with tuples or with blocked processes, and prints the bytes and the nanoseconds that this took. */
public final class MemoryTrial {
    private MemoryTrial() {}

    public static void main(String[] arguments) throws InterruptedException {
        String kind = arguments[0];
        int count = Integer.parseInt(arguments[1]);
        Net net = kind.equals("klaim")
                ? Net.parse(Path.of("benchmarks/nets/blocked.klaim"), Map.of("n", count))
                : withAgents(kind.equals("Java") ? count : 0);
        NetSpec spec = PublicTypeConverter.spec(
                net.toBuilder().limit("processes", count + 10).build());
        long before = liveBytes();
        long start = System.nanoTime();
        try (LiveEngine engine = SingleHostServices.start(spec, null, new EngineSettings(1, node -> true))) {
            engine.begin();
            if (kind.equals("tuples")) {
                before = liveBytes();
                fill(engine.caller(spec.locality("a")).space(), count);
            }
            while (!engine.checkIdle().idle()) {
                Thread.sleep(20);
            }
            long nanos = System.nanoTime() - start;
            NodeCounters counts = engine.counts();
            if (counts.tuples() + counts.processes() != count) {
                throw new IllegalStateException("expected " + count + " but found " + counts);
            }
            System.out.println((liveBytes() - before) + " " + nanos);
        }
    }

    private static Net withAgents(int count) {
        return Net.builder()
                .node("a")
                .run("a", here -> {
                    for (long i = 0; i < count; i++) {
                        long key = i;
                        here.spawn(child -> child.in("wake", key));
                    }
                })
                .build();
    }

    private static void fill(Space space, int count) throws InterruptedException {
        for (long key = 0; key < count; key++) {
            space.out("row", key, -key);
        }
        space.read("row", 0, Formal.INT);
    }

    static long liveBytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
