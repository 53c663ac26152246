package org.klaim.benchmarks.internal.trial;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Where;
import org.klaim.net.Host;

/** Sends to a receiver on each of three JVMs. Takes the number in flight, and prints how many a second reach the one here. */
public final class OrderedSendTrial {
    private OrderedSendTrial() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        AtomicLong received = new AtomicLong();
        Net.Builder nodes = Net.builder().node("sender").linkAll();
        for (String receiver : List.of("first", "second", "here")) {
            nodes.node(receiver).run(receiver, here -> {
                while (true) {
                    here.receive(Where.anyone(), Formal.INT);
                    received.incrementAndGet();
                }
            });
        }
        Net net = nodes.build();
        if (arguments[0].equals("first")) {
            PeerJvm.serve(Host.builder().nodes("first").start(net).address().orElseThrow());
        } else if (arguments[0].equals("second")) {
            PeerJvm.serve(Host.builder()
                    .nodes("second")
                    .join(arguments[1])
                    .start(net)
                    .address()
                    .orElseThrow());
        }
        try (PeerJvm first = new PeerJvm(OrderedSendTrial.class, "first");
                PeerJvm second = new PeerJvm(OrderedSendTrial.class, "second", first.greeting())) {
            Space.Async sender = Host.builder()
                    .join(second.greeting())
                    .nodes("sender", "here")
                    .start(net)
                    .space("sender")
                    .async();
            LoadGenerator.measure(Integer.parseInt(arguments[0]), n -> sender.send(Where.anyone(), n), received::get);
        }
    }
}
