package org.klaim.cli.internal.console;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;

/** Turns whatever went wrong into a message and an exit status. A stack trace is shown only under KLAIM_DEBUG. */
public final class ErrorReporter {
    /** Code points of a long line that are quoted on each side of the caret. */
    private static final int CONTEXT = 60;

    private static final int LONGEST_MESSAGE = 1_000;
    private static final String INDENT = "    ";

    private ErrorReporter() {}

    /** Prints the error and gives the status to exit with. An {@link IllegalArgumentException} is bad input. */
    public static int report(Terminal terminal, Throwable error) {
        boolean isWrapper = error instanceof ExecutionException
                || error instanceof CompletionException
                || error instanceof UncheckedIOException;
        if (isWrapper && error.getCause() != null) {
            return report(terminal, error.getCause());
        }
        if (terminal.variable("KLAIM_DEBUG").isPresent()) {
            error.printStackTrace(terminal.err());
        }
        return switch (error) {
            case InputException bad -> {
                terminal.note(located(bad.place(), bad.problem()));
                yield ExitStatus.BAD_INPUT;
            }
            case IllegalArgumentException bad -> say(terminal, String.valueOf(bad.getMessage()), ExitStatus.BAD_INPUT);
            case IOException bad -> say(terminal, explain(bad), ExitStatus.BAD_INPUT);
            case InterruptedException stop -> say(terminal, "interrupted", ExitStatus.INTERRUPTED);
            case OutOfMemoryError full -> say(terminal, outOfMemory(), ExitStatus.LIMIT);
            case StackOverflowError deep ->
                say(terminal, "out of stack; allow more with KLAIM_OPTS=-Xss64m", ExitStatus.LIMIT);
            default -> say(terminal, "internal error: " + error + "; KLAIM_DEBUG=1 shows where", ExitStatus.FAILED);
        };
    }

    /** {@code file:line:column: problem}, and below it the line with a caret, as far as the place is known. */
    public static String located(SourcePosition place, String problem) {
        String message = TextEscapes.printable(place.toString()) + ": " + safe(problem);
        if (place.text().isBlank()) {
            return message;
        }
        int[] line = place.text().codePoints().toArray();
        int caret = Math.clamp(place.column() - 1L, 0, line.length);
        int from = line.length <= 2 * CONTEXT ? 0 : Math.max(0, caret - CONTEXT);
        int to = Math.min(line.length, from + 2 * CONTEXT);
        String before = (from > 0 ? "..." : "") + quoted(line, from, caret).stripLeading();
        String after = quoted(line, caret, to) + (to < line.length ? "..." : "");
        String pointer = place.column() > 0 ? "\n" + INDENT + " ".repeat(Phrases.width(before)) + "^" : "";
        return message + "\n" + INDENT + before + after + pointer;
    }

    private static String quoted(int[] line, int from, int to) {
        return TextEscapes.printable(new String(line, from, to - from).replace('\t', ' '));
    }

    private static String safe(String message) {
        return TextEscapes.printable(TextEscapes.clipped(message, LONGEST_MESSAGE));
    }

    private static String explain(IOException error) {
        return switch (error) {
            case NoSuchFileException missing -> missing.getFile() + ": no such file or directory";
            case AccessDeniedException denied -> denied.getFile() + ": permission denied";
            default ->
                Objects.requireNonNullElse(error.getMessage(), error.getClass().getSimpleName());
        };
    }

    static String outOfMemory() {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return "out of memory at " + megabytes + " MB; make the net smaller, or allow more, as in KLAIM_OPTS=-Xmx"
                + 2 * megabytes + "m";
    }

    private static int say(Terminal terminal, String message, int status) {
        terminal.note("klaim: " + safe(message));
        return status;
    }
}
