package org.klaim.benchmarks.internal.trial;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The system's {@code redis-server} on a free loopback port, as a baseline. It ends with this JVM, however that ends. */
record RedisServer(ServerProcess process, ScratchDirectory directory, int port) implements AutoCloseable {
    /** Makes Redis sync each write to disk before it answers. */
    static final String[] DURABLE = {"--appendonly", "yes", "--appendfsync", "always"};

    /** Starts it with further options, as on its command line, and returns once it accepts connections. */
    static RedisServer start(String... options) throws IOException {
        int port = ServerProcess.freePort();
        ScratchDirectory directory = new ScratchDirectory();
        List<String> command = new ArrayList<>(List.of("redis-server", "--bind", "127.0.0.1"));
        command.addAll(List.of(
                "--port", String.valueOf(port), "--dir", directory.path().toString(), "--save", ""));
        command.addAll(List.of(options));
        RedisServer redis = new RedisServer(new ServerProcess(command), directory, port);
        try {
            redis.process.awaitLine("Ready to accept connections", "redis-server");
        } catch (IOException e) {
            redis.close();
            throw e;
        }
        return redis;
    }

    /** Ends Redis and deletes its files. */
    @Override
    public void close() throws IOException {
        process.close();
        directory.close();
    }
}
