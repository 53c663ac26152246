package org.klaim.benchmarks.internal.trial;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.net.Host;

/**
 * Klaim between JVMs. Takes what to measure and a number: {@code plain} and {@code replicated} print the rate with that
 * many in flight, and {@code takeover} the nanoseconds until a node with that many tuples serves again after a kill.
 */
public final class RemoteActionTrial {
    private static final int BATCH = 1_000;

    private RemoteActionTrial() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        String kind = arguments[0];
        Net.Builder nodes = Net.builder().node("client").linkAll();
        Net net = (kind.equals("plain") ? nodes.node("store") : nodes.replicatedNode("store")).build();
        if (arguments[1].equals("own")) {
            PeerJvm.serve(Host.builder().nodes("store").start(net).address().orElseThrow());
        } else if (arguments[1].equals("join")) {
            PeerJvm.serve(Host.builder().join(arguments[2]).start(net).address().orElseThrow());
        }
        int number = Integer.parseInt(arguments[1]);
        try (PeerJvm owner = new PeerJvm(RemoteActionTrial.class, kind, "own");
                PeerJvm third = kind.equals("plain")
                        ? null
                        : new PeerJvm(RemoteActionTrial.class, kind, "join", owner.greeting())) {
            Host host = Host.builder().join(owner.greeting()).nodes("client").start(net);
            Space store = host.space("client").at("store");
            Space.Async async = store.async();
            switch (kind) {
                case "plain" ->
                    LoadGenerator.measure(number, i -> i % 2 == 0 ? async.out("job", i) : async.in("job", Formal.INT));
                case "replicated" ->
                    LoadGenerator.measure(
                            number, i -> async.out("job", i).thenCompose(done -> async.in("job", Formal.INT)));
                default -> takeOver(store, number, owner);
            }
        }
    }

    static void fill(Space store, int tuples) {
        for (int from = 0; from < tuples; from += BATCH) {
            IntStream.range(from, Math.min(tuples, from + BATCH))
                    .mapToObj(key -> store.async().out("job", key))
                    .toList()
                    .forEach(CompletableFuture::join);
        }
    }

    private static void takeOver(Space store, int tuples, PeerJvm owner) throws InterruptedException {
        fill(store, tuples);
        long start = System.nanoTime();
        owner.close();
        store.read("job", tuples - 1);
        long nanos = System.nanoTime() - start;
        boolean whole = store.readAll("job", Formal.INT).size() == tuples;
        System.out.println(whole ? String.valueOf(nanos) : "tuples were lost");
        Runtime.getRuntime().halt(whole ? 0 : 1);
    }
}
