package org.klaim.benchmarks.internal.trial;

import com.hazelcast.core.HazelcastInstance;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.io.IOException;
import java.util.List;

/** Request and reply on Vert.x's clustered bus, between two JVMs. Takes the number in flight, and prints the rate. */
public final class BusBaseline {
    private BusBaseline() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        if (arguments[0].equals("serve")) {
            HazelcastInstance member = HazelcastMembers.start(List.of());
            clustered(member)
                    .eventBus()
                    .consumer("echo", message -> message.reply(message.body()))
                    .completion()
                    .await();
            PeerJvm.serve(HazelcastMembers.address(member));
        }
        try (PeerJvm server = new PeerJvm(BusBaseline.class, "serve")) {
            Vertx vertx = clustered(HazelcastMembers.start(List.of(server.greeting())));
            LoadGenerator.measure(
                    Integer.parseInt(arguments[0]),
                    number -> vertx.eventBus()
                            .request("echo", Buffer.buffer().appendString("job").appendLong(number))
                            .toCompletionStage());
        }
    }

    private static Vertx clustered(HazelcastInstance member) {
        VertxOptions options = new VertxOptions();
        options.getEventBusOptions().setHost(HazelcastMembers.LOOPBACK);
        return Vertx.builder()
                .with(options)
                .withClusterManager(new HazelcastClusterManager(member))
                .buildClustered()
                .await();
    }
}
