package org.klaim.cli.internal.console;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/**
 * Ends the command when an error has ended one of its threads, since whatever waits for that thread would wait for ever.
 *
 * <p>The heap may be full and stay full, so all that the way out needs is made beforehand. Even naming a class for the
 * first time allocates, which is why those are fields too.
 */
public final class UncaughtErrorHandler implements Thread.UncaughtExceptionHandler {
    private final Terminal terminal;
    private final Runtime runtime = Runtime.getRuntime();
    private final Class<OutOfMemoryError> outOfMemory = OutOfMemoryError.class;
    private final FileOutputStream err = new FileOutputStream(FileDescriptor.err);
    private final byte[] message = ("klaim: " + ErrorReporter.outOfMemory() + "\n").getBytes(StandardCharsets.UTF_8);

    public UncaughtErrorHandler(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public synchronized void uncaughtException(Thread thread, Throwable error) {
        boolean told = false;
        int status = ExitStatus.LIMIT;
        try {
            if (!outOfMemory.isInstance(error)) {
                status = ErrorReporter.report(terminal, error);
                told = true;
            }
            ProcessHandle.current().descendants().forEach(ProcessHandle::destroy);
        } finally {
            halt(told, status);
        }
    }

    private void halt(boolean told, int status) {
        try {
            if (!told) {
                err.write(message);
            }
        } catch (IOException ignored) {
            // There is nobody left to tell.
        } finally {
            runtime.halt(status);
        }
    }
}
