package org.klaim.cli.internal.console;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;

/**
 * The surroundings of a command: results go to {@link #out}, all else to {@link #err}. Thread-safe.
 *
 * <p>Nothing here escapes text. Users' text goes through {@code Escapes} or {@code Values.show} first.
 */
public final class Terminal {
    private static final String ERASE_LINE = "\r\u001b[K";

    private final PrintWriter out;
    private final PrintWriter err;
    private final Map<String, String> environment;
    private final boolean colour;
    private final boolean interactive;
    private boolean showsStatus;

    Terminal(
            PrintWriter out,
            PrintWriter err,
            Map<String, String> environment,
            boolean outIsTerminal,
            boolean errIsTerminal) {
        boolean dumb = "dumb".equals(environment.get("TERM"));
        this.out = out;
        this.err = err;
        this.environment = environment;
        this.colour = outIsTerminal
                && !dumb
                && environment.getOrDefault("NO_COLOR", "").isEmpty();
        this.interactive = errIsTerminal && !dumb;
    }

    /** The streams of this process, in UTF-8. The launcher says which of them are terminals. */
    public static Terminal system() {
        return new Terminal(
                writer(FileDescriptor.out),
                writer(FileDescriptor.err),
                System.getenv(),
                Boolean.getBoolean("klaim.stdout.terminal"),
                Boolean.getBoolean("klaim.stderr.terminal"));
    }

    /** Without colour or progress. */
    public static Terminal plain(PrintWriter out, PrintWriter err, Map<String, String> environment) {
        return new Terminal(out, err, environment, false, false);
    }

    private static PrintWriter writer(FileDescriptor stream) {
        return new PrintWriter(new FileOutputStream(stream), true, StandardCharsets.UTF_8);
    }

    public PrintWriter out() {
        return out;
    }

    public PrintWriter err() {
        return err;
    }

    /** An environment variable that is set and not empty. */
    public Optional<String> variable(String name) {
        return Optional.ofNullable(environment.get(name)).filter(value -> !value.isEmpty());
    }

    public boolean hasColour() {
        return colour;
    }

    /** The text in a style, for {@link #out}. */
    public String paint(TextStyle style, String text) {
        return colour ? style.apply(text) : text;
    }

    /** Prints a line of results. Unlike {@link #out}, it can be used while a {@link ProgressLine} is open. */
    public synchronized void println(String line) {
        status("");
        out.println(line);
        out.flush();
    }

    /** Prints a line of diagnostics. Unlike {@link #err}, it can be used while a {@link ProgressLine} is open. */
    public synchronized void note(String line) {
        status("");
        err.println(line);
        err.flush();
    }

    boolean isInteractive() {
        return interactive;
    }

    /** Replaces the line of progress; empty removes it. */
    synchronized void status(String text) {
        if (showsStatus || !text.isEmpty()) {
            err.print(ERASE_LINE + text);
            err.flush();
            showsStatus = !text.isEmpty();
        }
    }
}
