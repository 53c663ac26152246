package org.klaim.benchmarks.internal.trial;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.net.Host;

/**
 * Klaim with data directories. Takes what to measure and a number: {@code one} and {@code three} print the rate of {@code out} on so many
 * hosts with that many in flight, and {@code start} the nanoseconds that a host takes to serve that many stored tuples.
 */
public final class DiskTrial {
    private static final Net NET = Net.builder().replicatedNode("store").build();

    /** The node is emptied whenever so many have been put, as the baselines write a bounded set of keys. */
    static final int KEYS = 100_000;

    private DiskTrial() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Host.Builder builder = Host.builder();
        if (arguments[0].equals("own")) {
            PeerJvm.serve(builder.data(Path.of(arguments[1]))
                    .nodes("store")
                    .start(NET)
                    .address()
                    .orElseThrow());
        } else if (arguments[0].equals("join")) {
            PeerJvm.serve(builder.data(Path.of(arguments[1]))
                    .join(arguments[2])
                    .start(NET)
                    .address()
                    .orElseThrow());
        }
        int number = Integer.parseInt(arguments[1]);
        Path scratch = Path.of(arguments[2]);
        builder.data(scratch.resolve("own"));
        switch (arguments[0]) {
            case "one" -> put(builder.start(NET), number);
            case "three" -> {
                try (PeerJvm owner = new PeerJvm(
                                DiskTrial.class, "own", scratch.resolve("first").toString());
                        PeerJvm third = new PeerJvm(
                                DiskTrial.class,
                                "join",
                                scratch.resolve("third").toString(),
                                owner.greeting())) {
                    put(builder.join(owner.greeting()).start(NET), number);
                }
            }
            case "fill" -> fill(builder.start(NET).space("store"), number);
            default -> start(builder, number);
        }
    }

    private static void put(Host host, int inFlight) throws InterruptedException {
        Space.Async store = host.space("store").async();
        LoadGenerator.measure(inFlight, i -> {
            if (i % KEYS == KEYS - 1) {
                Thread.startVirtualThread(() -> host.faults().wipe("store"));
            }
            return store.out("job", i);
        });
    }

    /** It ends as {@code kill -9} would end it. */
    private static void fill(Space store, int tuples) {
        RemoteActionTrial.fill(store, tuples);
        System.out.println(tuples);
        Runtime.getRuntime().halt(0);
    }

    private static void start(Host.Builder builder, int tuples) throws InterruptedException {
        Space store = builder.start(NET).space("store");
        store.read("job", tuples - 1);
        long millis = ManagementFactory.getRuntimeMXBean().getUptime();
        boolean whole = store.readAll("job", Formal.INT).size() == tuples;
        System.out.println(whole ? String.valueOf(millis * 1e6) : "tuples were lost");
        Runtime.getRuntime().halt(whole ? 0 : 1);
    }
}
