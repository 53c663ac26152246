package org.klaim.benchmarks.internal.trial;

import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.topic.ITopic;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;

/** As {@link OrderedSendTrial}, with a Hazelcast topic that has global ordering. */
public final class TopicBaseline {
    private TopicBaseline() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        AtomicLong received = new AtomicLong();
        if (arguments[0].equals("serve")) {
            HazelcastInstance member = HazelcastMembers.start(List.of(arguments).subList(1, arguments.length));
            subscribe(member, received);
            PeerJvm.serve(HazelcastMembers.address(member));
        }
        try (PeerJvm first = new PeerJvm(TopicBaseline.class, "serve");
                PeerJvm second = new PeerJvm(TopicBaseline.class, "serve", first.greeting())) {
            ITopic<Long> topic = subscribe(HazelcastMembers.start(List.of(second.greeting())), received);
            // Its asynchronous publish throws a ClassCastException, so each one in flight is a thread.
            Executor threads = Executors.newFixedThreadPool(Integer.parseInt(arguments[0]));
            LoadGenerator.measure(
                    Integer.parseInt(arguments[0]),
                    n -> CompletableFuture.runAsync(() -> topic.publish(n), threads),
                    received::get);
        }
    }

    private static ITopic<Long> subscribe(HazelcastInstance member, AtomicLong received) {
        ITopic<Long> topic = member.getTopic("ordered");
        topic.addMessageListener(message -> received.incrementAndGet());
        return topic;
    }
}
