package org.klaim.benchmarks.internal.trial;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

/** A server program of the system, run as a baseline. It ends with this JVM, however that ends. */
final class ServerProcess implements AutoCloseable {
    /** Runs the server until the shell's input closes, which it does when this JVM exits or is killed. */
    private static final String SUPERVISOR =
            "exec 3<&0; \"$@\" & server=$!; (read -r _ <&3; kill -9 $server) >/dev/null 2>&1 & wait $server";

    private final Process shell;

    ServerProcess(List<String> command) throws IOException {
        shell = new ProcessBuilder(Stream.concat(Stream.of("sh", "-c", SUPERVISOR, "sh"), command.stream())
                        .toList())
                .redirectErrorStream(true)
                .start();
    }

    static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return free.getLocalPort();
        }
    }

    /** Returns once the server has said that it is ready, and discards all that it says later. */
    void awaitLine(String ready, String debianPackage) throws IOException {
        BufferedReader output = shell.inputReader(StandardCharsets.UTF_8);
        StringBuilder said = new StringBuilder();
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            if (line.contains(ready)) {
                Thread.ofPlatform().daemon().start(() -> output.lines().forEach(unused -> {}));
                return;
            }
            said.append('\n').append(line);
        }
        throw new IOException("the server did not start; is the package " + debianPackage + " installed?" + said);
    }

    @Override
    public void close() throws IOException {
        shell.getOutputStream().close();
        shell.onExit().join();
    }
}
