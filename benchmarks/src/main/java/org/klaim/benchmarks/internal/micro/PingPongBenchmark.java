package org.klaim.benchmarks.internal.micro;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.SynchronousQueue;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.net.Host;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Two virtual threads hand a number back and forth. One operation is a round trip. */
public class PingPongBenchmark {
    private static final int ROUNDS = 10_000;

    /** A host whose agents play one game for each start tuple. */
    @State(Scope.Benchmark)
    public static class Players {
        private final Host host = Host.start(Net.builder()
                .node("a")
                .run("a", here -> {
                    while (true) {
                        here.in("start");
                        for (long i = 0; i < ROUNDS; i++) {
                            here.out("ping", i);
                            here.in("pong", Formal.INT);
                        }
                        here.out("over");
                    }
                })
                .run("a", here -> {
                    while (true) {
                        here.out("pong", here.in("ping", Formal.INT).get(1));
                    }
                })
                .build());

        @TearDown
        public void close() {
            host.close();
        }
    }

    @Benchmark
    @OperationsPerInvocation(ROUNDS)
    public Tuple klaim(Players players) throws InterruptedException {
        Space space = players.host.space("a");
        space.out("start");
        return space.in("over");
    }

    @Benchmark
    @OperationsPerInvocation(ROUNDS)
    public long baseline() throws InterruptedException, ExecutionException {
        BlockingQueue<Long> ping = new SynchronousQueue<>();
        BlockingQueue<Long> pong = new SynchronousQueue<>();
        try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            var server = threads.submit(() -> {
                for (long i = 0; i < ROUNDS; i++) {
                    pong.put(ping.take());
                }
                return 0L;
            });
            var client = threads.submit(() -> {
                long sum = 0;
                for (long i = 0; i < ROUNDS; i++) {
                    ping.put(i);
                    sum += pong.take();
                }
                return sum;
            });
            return server.get() + client.get();
        }
    }
}
