package org.klaim.samples;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Scanner;

/**
 * Stands for a database that only the leader of a {@link LeaderElection} may write to. It knows nothing of Klaim: it takes
 * lines of a fence and a text, and refuses a fence that is lower than one it has seen. Run it with a port.
 */
public final class FencedResource {
    private long highestFence;

    private FencedResource() {}

    synchronized void write(long fence, String text) {
        highestFence = Math.max(highestFence, fence);
        System.out.println((fence < highestFence ? "refused " : "accepted ") + fence + " " + text);
    }

    private void serve(Scanner writes) {
        try (writes) {
            while (writes.hasNextLong()) {
                write(writes.nextLong(), writes.nextLine().strip());
            }
        }
    }

    public static void main(String[] args) throws IOException {
        FencedResource resource = new FencedResource();
        try (ServerSocket server = new ServerSocket(Integer.parseInt(args[0]), 0, InetAddress.getLoopbackAddress())) {
            System.out.println("listening on " + server.getLocalPort());
            while (true) {
                Socket writer = server.accept();
                Scanner writes = new Scanner(writer.getInputStream(), StandardCharsets.UTF_8);
                Thread.ofPlatform().start(() -> resource.serve(writes));
            }
        }
    }
}
