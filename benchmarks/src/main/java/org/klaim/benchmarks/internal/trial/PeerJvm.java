package org.klaim.benchmarks.internal.trial;

import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Another JVM of the same trial. It says one line when it is ready, and ends when its parent does. */
final class PeerJvm implements AutoCloseable {
    private final Process process;
    private final String greeting;

    PeerJvm(Class<?> main, String... arguments) throws IOException {
        // Hazelcast's threads would keep a trial that has failed alive, and its peers with it.
        Thread.currentThread().setUncaughtExceptionHandler((thread, error) -> {
            error.printStackTrace();
            Runtime.getRuntime().halt(1);
        });
        List<String> command =
                new ArrayList<>(List.of(ProcessHandle.current().info().command().orElseThrow()));
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(arguments));
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        BufferedReader output = process.inputReader(StandardCharsets.UTF_8);
        greeting = requireNonNull(output.readLine(), "the peer ended before it was ready");
    }

    String greeting() {
        return greeting;
    }

    /** The peer's side. */
    static void serve(String greeting) throws IOException {
        System.out.println(greeting);
        System.in.transferTo(OutputStream.nullOutputStream());
        Runtime.getRuntime().halt(0);
    }

    /** Kills it, as {@code kill -9} does. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
