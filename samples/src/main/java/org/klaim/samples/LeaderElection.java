package org.klaim.samples;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.klaim.Hold;
import org.klaim.RecordTemplate;
import org.klaim.Space;
import org.klaim.Template;
import org.klaim.client.Client;

/**
 * One of several candidates, of which one at a time leads and writes to a {@link FencedResource}. It is a client of {@code
 * services/net.klaim}. Run it with a name and the resource's port.
 */
public final class LeaderElection {
    private LeaderElection() {}

    record Leader(String name) {}

    static void campaign(Space registry, String name, PrintWriter resource) throws InterruptedException {
        Template anyLeader = Template.of(RecordTemplate.of(Leader.class));
        while (true) {
            try (Hold term = registry.holdWhenAbsent(anyLeader, Duration.ofSeconds(2), new Leader(name))) {
                System.out.println(name + " leads with fence " + term.fence());
                while (term.isHeld()) {
                    // A leader can freeze during its work and wake up deposed, so each write carries its fence.
                    Thread.sleep(100);
                    resource.println(term.fence() + " " + name);
                }
            }
        }
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        try (Client client = Client.connect(System.getenv("KLAIM_URL"), System.getenv("KLAIM_TOKEN"));
                Socket resource = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(args[1]))) {
            campaign(
                    client.space("registry"),
                    args[0],
                    new PrintWriter(resource.getOutputStream(), true, StandardCharsets.UTF_8));
        }
    }
}
