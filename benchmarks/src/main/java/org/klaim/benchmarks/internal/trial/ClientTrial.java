package org.klaim.benchmarks.internal.trial;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.klaim.Formal;
import org.klaim.Space;
import org.klaim.client.Client;

/**
 * Prints the rate of pipelined puts and takes on one connection. Takes {@code klaim} or {@code redis}, and how many are in
 * flight. Redis gets its fastest client, which is its own {@code redis-benchmark}.
 */
public final class ClientTrial {
    private ClientTrial() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        int inFlight = Integer.parseInt(arguments[1]);
        if (arguments[0].equals("redis")) {
            System.out.println(redis(inFlight));
            return;
        }
        try (PeerJvm host = new PeerJvm(GatewayPeer.class)) {
            Space.Async queue = Client.connect(host.greeting(), GatewayPeer.TOKEN)
                    .space("queue")
                    .async();
            LoadGenerator.measure(inFlight, i -> i % 2 == 0 ? queue.out("job", i) : queue.in("job", Formal.INT));
        }
    }

    private static double redis(int inFlight) throws IOException {
        try (RedisServer redis = RedisServer.start()) {
            String command = "redis-benchmark -h 127.0.0.1 -p %d -c 1 -P %d -n 5000000 -t rpush,lpop --csv"
                    .formatted(redis.port(), inFlight);
            Process benchmark = new ProcessBuilder(command.split(" ", -1))
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            List<Double> rates = benchmark
                    .inputReader(StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> line.startsWith("\"RPUSH") || line.startsWith("\"LPOP"))
                    .map(line -> Double.valueOf(line.split("\"", -1)[3]))
                    .toList();
            return 2 / (1 / rates.get(0) + 1 / rates.get(1));
        }
    }
}
