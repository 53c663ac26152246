package org.klaim.cli.internal.run;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.wire.WireCodec;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;

/** The parent's end of a {@link WorkerMain}. One thread asks; threads of its own read. */
final class WorkerProcess {
    private static final String MAIN = "org.klaim.cli.internal.Main";
    private static final int PERCENT_OF_MEMORY = 75;

    /** Options that name a port or a file, which only one JVM can have. */
    private static final List<String> NOT_INHERITED = List.of(
            "-agentlib:", "-javaagent:", "-XX:ArchiveClassesAtExit", "-XX:MaxRAMPercentage", "-Dcom.sun.management.");

    private record Question<T>(Function<WireDecoder, T> reading, CompletableFuture<T> answer) {
        void answer(WireDecoder in) {
            answer.complete(reading.apply(in));
        }
    }

    final Map<Loc, List<TupleValue>> spaces = new ConcurrentHashMap<>();

    private final Process process;
    private final PrintWriter orders;
    private final Queue<Question<?>> open = new ConcurrentLinkedQueue<>();
    private final Thread complaints;
    private volatile boolean ended;

    WorkerProcess(
            List<String> arguments,
            Map<String, String> environment,
            int hosts,
            WireCodec wire,
            WorkerOutputMerger merger)
            throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command(arguments, hosts));
        // They are among the inherited options already.
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
        builder.environment().putAll(environment);
        process = builder.start();
        orders = new PrintWriter(process.outputWriter(StandardCharsets.UTF_8), true);
        Thread.Builder readers =
                Thread.ofPlatform().name("klaim-worker-" + process.pid()).daemon();
        complaints = readers.start(() -> read(process.errorReader(StandardCharsets.UTF_8), merger::complain));
        readers.start(() -> {
            read(process.inputReader(StandardCharsets.UTF_8), line -> receive(line, wire, merger));
            ended = true;
            failOpenQuestions();
        });
    }

    /** The same Java with the same options, and from the same jar if there is one, whose manifest opens packages. */
    private static List<String> command(List<String> arguments, int hosts) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> NOT_INHERITED.stream().noneMatch(option::startsWith))
                .forEach(command::add);
        command.add("-XX:MaxRAMPercentage=" + Math.max(1, PERCENT_OF_MEMORY / hosts));
        command.add("-D" + WorkerMain.PROPERTY + "=true");
        command.add("-Dorg.slf4j.simpleLogger.log.org.klaim.net.internal.cluster=warn");
        String path = System.getProperty("java.class.path");
        boolean isOneJar = path.endsWith("klaim-cli.jar") && !path.contains(File.pathSeparator);
        command.addAll(isOneJar ? List.of("-jar", path) : List.of("-cp", path, MAIN));
        command.addAll(arguments);
        return command;
    }

    /** The future fails if the worker dies first. */
    <T> CompletableFuture<T> ask(
            WorkerMessage question, Consumer<WireEncoder> content, Function<WireDecoder, T> reading) {
        CompletableFuture<T> answer = new CompletableFuture<>();
        open.add(new Question<>(reading, answer));
        orders.println(question.line(content));
        if (ended) {
            failOpenQuestions();
        }
        return answer;
    }

    /** Whether it has yet to answer an earlier question. */
    boolean isBusy() {
        return !open.isEmpty();
    }

    boolean hasEnded() {
        return ended;
    }

    /** Waits for its last words, and gives its exit status. Only for a worker that has ended or been killed. */
    int status() {
        try {
            complaints.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return process.onExit().join().exitValue();
    }

    void kill() {
        process.destroyForcibly();
    }

    private void receive(String line, WireCodec wire, WorkerOutputMerger merger) {
        boolean isMemo = WorkerMessage.read(line, (memo, in) -> {
            switch (memo) {
                case SAID -> merger.add(in.number(), in.text());
                case TUPLES -> {
                    List<TupleValue> tuples = spaces.computeIfAbsent(wire.loc(in), unused -> new ArrayList<>());
                    while (in.hasMore()) {
                        tuples.add(wire.tupleValue(in));
                    }
                }
                default -> open.remove().answer(in);
            }
        });
        if (!isMemo) {
            merger.complain(line);
        }
    }

    private void read(BufferedReader stream, Consumer<String> reader) {
        try (stream) {
            stream.lines().forEach(reader);
        } catch (IOException | UncheckedIOException | IllegalArgumentException diedInMidLine) {
            kill();
        }
    }

    private void failOpenQuestions() {
        for (Question<?> question = open.poll(); question != null; question = open.poll()) {
            question.answer().completeExceptionally(new IOException("the worker has ended"));
        }
    }
}
