package org.klaim.benchmarks.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs trials and the built command as processes of their own. */
final class TrialLauncher {
    static final Path CHECKOUT = Path.of(System.getProperty("klaim.checkout", "."));

    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    /** What Hazelcast and Netty need to start without warnings. */
    private static final List<String> QUIET = List.of(
            "--enable-native-access=ALL-UNNAMED",
            "-Dsun.misc.unsafe.memory.access=allow",
            "-Dorg.slf4j.simpleLogger.log.org.klaim.net.internal.cluster=error",
            "--add-modules=java.se",
            "--add-exports=java.base/jdk.internal.ref=ALL-UNNAMED",
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
            "--add-opens=java.management/sun.management=ALL-UNNAMED",
            "--add-opens=jdk.management/com.sun.management.internal=ALL-UNNAMED");

    /** What a process printed, and how long it took from start to exit. */
    record Outcome(String output, double nanos) {}

    private TrialLauncher() {}

    static List<String> options(String heap) {
        return Stream.concat(Stream.of("-Xmx" + heap), QUIET.stream()).toList();
    }

    /** The numbers on the last line that a trial's {@code main} prints. */
    static double[] trial(Class<?> main, String heap, Object... arguments) throws IOException, InterruptedException {
        return numbers(java(main, options(heap), arguments));
    }

    /** As {@link #trial}, in a JVM that sets itself up for one core: one carrier thread, and the serial collector. */
    static double[] onOneCore(Class<?> main, Object... arguments) throws IOException, InterruptedException {
        return numbers(java(main, List.of("-Xmx1g", "-XX:ActiveProcessorCount=1"), arguments));
    }

    private static double[] numbers(Outcome outcome) {
        String last = outcome.output().lines().toList().getLast();
        return Stream.of(last.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    }

    static Outcome java(Class<?> main, List<String> options, Object... arguments)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(JAVA));
        command.addAll(options);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        return run(new ProcessBuilder(command), arguments);
    }

    /** Runs the distribution's {@code klaim}, in the checkout. */
    static Outcome klaim(String heap, Object... arguments) throws IOException, InterruptedException {
        ProcessBuilder process = new ProcessBuilder(
                CHECKOUT.resolve("klaim-cli/target/klaim/bin/klaim").toString());
        process.environment().put("KLAIM_OPTS", "-Xmx" + heap);
        return run(process, arguments);
    }

    static Outcome run(ProcessBuilder process, Object... arguments) throws IOException, InterruptedException {
        Stream.of(arguments).map(String::valueOf).forEach(process.command()::add);
        process.directory(CHECKOUT.toFile()).redirectError(ProcessBuilder.Redirect.INHERIT);
        long start = System.nanoTime();
        Process running = process.start();
        String output = new String(running.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (running.waitFor() != 0) {
            throw new IOException(process.command() + " ended with status " + running.exitValue() + ":\n" + output);
        }
        return new Outcome(output, System.nanoTime() - start);
    }
}
