package org.klaim.benchmarks.internal.trial;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import org.klaim.Formal;
import org.klaim.Space;
import org.klaim.client.Client;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.StreamEntryID;
import redis.clients.jedis.params.XReadGroupParams;

/**
 * Prints the rate of jobs that are put, claimed and committed, on one server that syncs each step to disk before it
 * answers. Takes {@code klaim} or {@code redis}, and a number of threads, which each have one job in flight.
 */
public final class JobTrial {
    private static final Duration WARM_UP = Duration.ofSeconds(40);
    private static final Duration LEASE = Duration.ofSeconds(30);
    private static final String STREAM = "queue";
    private static final String GROUP = "workers";

    private JobTrial() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        int threads = Integer.parseInt(arguments[1]);
        System.out.println(arguments[0].equals("redis") ? redis(threads) : klaim(threads));
    }

    private static double klaim(int threads) throws IOException, InterruptedException {
        try (ScratchDirectory data = new ScratchDirectory();
                PeerJvm host = new PeerJvm(GatewayPeer.class, data.path().toString());
                Client client = Client.connect(host.greeting(), GatewayPeer.TOKEN)) {
            Space queue = client.space("queue");
            return Throughput.ofThreads(WARM_UP, threads, () -> () -> {
                queue.out("job", 7);
                queue.claim(LEASE, "job", Formal.INT).commit();
                return 1;
            });
        }
    }

    private static double redis(int threads) throws IOException, InterruptedException {
        try (RedisServer redis = RedisServer.start(RedisServer.DURABLE);
                Jedis first = new Jedis("127.0.0.1", redis.port())) {
            first.xgroupCreate(STREAM, GROUP, StreamEntryID.XGROUP_LAST_ENTRY, true);
            return Throughput.ofThreads(WARM_UP, threads, () -> worker(new Jedis("127.0.0.1", redis.port())));
        }
    }

    private static Throughput.Step worker(Jedis jedis) {
        String name = UUID.randomUUID().toString();
        XReadGroupParams one = XReadGroupParams.xReadGroupParams().count(1).block(0);
        return () -> {
            jedis.xadd(STREAM, StreamEntryID.NEW_ENTRY, Map.of("job", "7"));
            StreamEntryID job = jedis.xreadGroup(
                            GROUP, name, one, Map.of(STREAM, StreamEntryID.XREADGROUP_UNDELIVERED_ENTRY))
                    .getFirst()
                    .getValue()
                    .getFirst()
                    .getID();
            return (int) jedis.xack(STREAM, GROUP, job);
        };
    }
}
