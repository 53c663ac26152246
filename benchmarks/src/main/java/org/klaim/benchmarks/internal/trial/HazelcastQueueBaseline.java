package org.klaim.benchmarks.internal.trial;

import static java.util.Objects.requireNonNull;

import com.hazelcast.collection.IQueue;
import com.hazelcast.core.HazelcastInstance;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;

/** Put and take on a Hazelcast queue among three JVMs. Takes the number in flight, and 1 or 2 for the synchronous backups; prints the rate. */
public final class HazelcastQueueBaseline {
    private HazelcastQueueBaseline() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        if (arguments[0].equals("serve")) {
            PeerJvm.serve(HazelcastMembers.address(
                    HazelcastMembers.start(List.of(arguments).subList(1, arguments.length))));
        }
        try (PeerJvm first = new PeerJvm(HazelcastQueueBaseline.class, "serve");
                PeerJvm second = new PeerJvm(HazelcastQueueBaseline.class, "serve", first.greeting())) {
            IQueue<Long> queue =
                    queueElsewhere(HazelcastMembers.start(List.of(second.greeting())), "backups-" + arguments[1] + "-");
            // The queue has only blocking calls, so each one in flight is a thread.
            Executor threads = Executors.newFixedThreadPool(Integer.parseInt(arguments[0]));
            LoadGenerator.measure(
                    Integer.parseInt(arguments[0]),
                    number -> CompletableFuture.runAsync(
                            () -> {
                                queue.add(number);
                                queue.remove();
                            },
                            threads));
        }
    }

    /** A queue that another member owns, as another host has the replicated node. */
    private static IQueue<Long> queueElsewhere(HazelcastInstance member, String prefix) {
        // Partitions get their owners on first use.
        member.getQueue("first").clear();
        return member.getQueue(IntStream.iterate(0, i -> i + 1)
                .mapToObj(i -> prefix + i)
                .filter(name -> !requireNonNull(
                                member.getPartitionService().getPartition(name).getOwner())
                        .localMember())
                .findFirst()
                .orElseThrow());
    }
}
