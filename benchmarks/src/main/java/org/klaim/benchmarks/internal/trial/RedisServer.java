package org.klaim.benchmarks.internal.trial;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** The system's {@code redis-server} on a free loopback port, as a baseline. It ends with this JVM, however that ends. */
final class RedisServer implements AutoCloseable {
    /** Makes Redis sync each write to disk before it answers. */
    static final String[] DURABLE = {"--appendonly", "yes", "--appendfsync", "always"};

    /** Runs Redis until the shell's input closes, which it does when this JVM exits or is killed. */
    private static final String SUPERVISOR =
            "exec 3<&0; redis-server \"$@\" & redis=$!; (read -r _ <&3; kill -9 $redis) >/dev/null 2>&1 & wait $redis";

    private final Process shell;
    private final ScratchDirectory directory;
    private final int port;

    private RedisServer(Process shell, ScratchDirectory directory, int port) {
        this.shell = shell;
        this.directory = directory;
        this.port = port;
    }

    /** Starts it with further options, as on its command line, and returns once it accepts connections. */
    static RedisServer start(String... options) throws IOException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        ScratchDirectory directory = new ScratchDirectory();
        List<String> command = new ArrayList<>(List.of("sh", "-c", SUPERVISOR, "sh", "--bind", "127.0.0.1"));
        command.addAll(List.of(
                "--port", String.valueOf(port), "--dir", directory.path().toString(), "--save", ""));
        command.addAll(List.of(options));
        RedisServer redis = new RedisServer(
                new ProcessBuilder(command).redirectErrorStream(true).start(), directory, port);
        redis.awaitReady();
        return redis;
    }

    private void awaitReady() throws IOException {
        BufferedReader output = shell.inputReader(StandardCharsets.UTF_8);
        StringBuilder said = new StringBuilder();
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            if (line.contains("Ready to accept connections")) {
                Thread.ofPlatform().daemon().start(() -> output.lines().forEach(unused -> {}));
                return;
            }
            said.append('\n').append(line);
        }
        close();
        throw new IOException("Redis did not start; is the package redis-server installed?" + said);
    }

    int port() {
        return port;
    }

    /** Ends Redis and deletes its files. */
    @Override
    public void close() throws IOException {
        shell.getOutputStream().close();
        shell.onExit().join();
        directory.close();
    }
}
