package org.klaim.benchmarks.internal.trial;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** {@code SET} on a Redis that syncs each write, by {@code redis-benchmark}. Takes the number in flight; prints the rate. */
public final class DurableRedisBaseline {
    /** Redis is faster with a few pipelines than with a connection for each request. */
    private static final int PIPELINE = 32;

    private DurableRedisBaseline() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        int inFlight = Integer.parseInt(arguments[0]);
        int pipeline = Math.min(inFlight, PIPELINE);
        try (RedisServer redis = RedisServer.start(RedisServer.DURABLE)) {
            String command = String.format(
                    Locale.ROOT,
                    "redis-benchmark -h 127.0.0.1 -p %d -t set -r %d -c %d -P %d -n %d --csv",
                    redis.port(),
                    DiskTrial.KEYS,
                    inFlight / pipeline,
                    pipeline,
                    Math.min(2_000_000, 20_000 * inFlight));
            Process load = new ProcessBuilder(command.split(" ", -1))
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String row =
                    load.inputReader(StandardCharsets.UTF_8).lines().toList().getLast();
            load.waitFor();
            System.out.println(row.split(",", -1)[1].replace("\"", ""));
        }
    }
}
