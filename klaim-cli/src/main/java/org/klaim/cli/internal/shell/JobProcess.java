package org.klaim.cli.internal.shell;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.klaim.cli.internal.console.Terminal;

/** The child process that {@code klaim claim} runs for one tuple. Closing it ends it, with all that it started. */
final class JobProcess implements AutoCloseable {
    private static final int MOST_OUTPUT_BYTES = 32 << 20;
    private static final long SECONDS_TO_STOP = 2;

    private final Process process;
    private final Thread outputReader;
    private final Thread errorReader;
    private volatile byte[] output = {};
    private volatile String lastError = "";

    /** The command could not be started at all, which is no fault of the tuple. */
    static final class NotStarted extends IllegalArgumentException {
        NotStarted(IOException cause) {
            super(cause.getMessage(), cause);
        }
    }

    private JobProcess(Terminal terminal, Process process, String input) {
        this.process = process;
        pump(() -> {
            try (OutputStream in = process.getOutputStream()) {
                in.write((input + "\n").getBytes(StandardCharsets.UTF_8));
            }
        });
        outputReader = pump(() -> {
            try (InputStream out = process.getInputStream()) {
                output = out.readNBytes(MOST_OUTPUT_BYTES + 1);
            }
        });
        errorReader = pump(() -> {
            try (BufferedReader errors = process.errorReader(StandardCharsets.UTF_8)) {
                for (String line = errors.readLine(); line != null; line = errors.readLine()) {
                    terminal.note(line);
                    lastError = line.isBlank() ? lastError : line.strip();
                }
            }
        });
    }

    static JobProcess start(Terminal terminal, List<String> command, String input, long attempt) {
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().put("KLAIM_ATTEMPT", String.valueOf(attempt));
        try {
            return new JobProcess(terminal, builder.start(), input);
        } catch (IOException e) {
            throw new NotStarted(e);
        }
    }

    /** Whether it has ended, and its output with it, within the time. */
    boolean awaitEnd(Duration time) throws InterruptedException {
        long deadline = System.nanoTime() + time.toNanos();
        return process.waitFor(time.toNanos(), TimeUnit.NANOSECONDS)
                && outputReader.join(Duration.ofNanos(deadline - System.nanoTime()))
                && errorReader.join(Duration.ofNanos(deadline - System.nanoTime()));
    }

    /** Why it failed, with the last line of its errors. */
    Optional<String> failure() {
        if (output.length > MOST_OUTPUT_BYTES) {
            return Optional.of("the command printed more than " + (MOST_OUTPUT_BYTES >> 20) + " MiB");
        }
        int status = process.exitValue();
        return status == 0
                ? Optional.empty()
                : Optional.of("exit status " + status + (lastError.isEmpty() ? "" : ": " + lastError));
    }

    List<String> outputLines() {
        return new String(output, StandardCharsets.UTF_8)
                .replaceFirst("^\uFEFF", "")
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList();
    }

    @Override
    public void close() {
        List<ProcessHandle> descendants =
                process.isAlive() ? process.descendants().toList() : List.of();
        process.destroy();
        descendants.forEach(ProcessHandle::destroy);
        process.onExit()
                .completeOnTimeout(process, SECONDS_TO_STOP, TimeUnit.SECONDS)
                .join()
                .destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }

    private interface Transfer {
        void run() throws IOException;
    }

    private static Thread pump(Transfer transfer) {
        return Thread.ofPlatform().daemon().start(() -> {
            try {
                transfer.run();
            } catch (IOException expected) {
                // The command has closed its end, or has been ended. Its exit status tells the rest.
            }
        });
    }
}
