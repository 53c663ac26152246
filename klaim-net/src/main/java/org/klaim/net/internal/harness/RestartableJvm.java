package org.klaim.net.internal.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** A JVM that can be started again and again, with the class path of this one. Thread-safe. */
public final class RestartableJvm {
    private final List<String> command = new ArrayList<>();
    private final BlockingQueue<String> output = new LinkedBlockingQueue<>();
    private @Nullable Process process;
    private @Nullable Thread reader;

    public RestartableJvm(Class<?> main, List<String> options) {
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-Dstdout.encoding=UTF-8", "-Dstderr.encoding=UTF-8"));
        command.addAll(options);
        command.addAll(List.of("-cp", System.getProperty("java.class.path")));
        // A program that is run from its source is on no class path.
        command.add(System.getProperty("jdk.launcher.sourcefile", main.getName()));
    }

    public BlockingQueue<String> output() {
        return output;
    }

    public synchronized void start() {
        if (process != null && process.isAlive()) {
            throw new IllegalStateException("that host is running; kill it first");
        }
        try {
            Process started =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            process = started;
            reader = Thread.ofPlatform()
                    .name("klaim-output-" + started.pid())
                    .daemon()
                    .start(() ->
                            started.inputReader(StandardCharsets.UTF_8).lines().forEach(output::add));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends SIGKILL, and waits until it is dead and all that it printed is in the output. */
    public synchronized void kill() throws InterruptedException {
        if (process != null && reader != null) {
            // The process's own method would close its streams, unread.
            process.toHandle().destroyForcibly();
            process.waitFor();
            reader.join();
        }
    }

    /** Sends a signal by its name. */
    public synchronized void signal(String name) throws InterruptedException {
        if (process == null || !process.isAlive()) {
            throw new IllegalStateException("that host is not running");
        }
        try {
            if (new ProcessBuilder("sh", "-c", "kill -s " + name + " " + process.pid())
                            .start()
                            .waitFor()
                    != 0) {
                throw new IOException("could not send SIG" + name + " to process " + process.pid());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
