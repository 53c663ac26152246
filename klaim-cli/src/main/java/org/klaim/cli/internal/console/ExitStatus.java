package org.klaim.cli.internal.console;

/** The exit statuses, which scripts rely on. */
public final class ExitStatus {
    public static final int OK = 0;

    /** A property, an assertion or a process failed, or two nets differ. */
    public static final int FAILED = 1;

    public static final int BAD_INPUT = 2;

    /** A limit stopped the work before an answer. */
    public static final int LIMIT = 3;

    /** What a shell reports after Ctrl-C. */
    public static final int INTERRUPTED = 130;

    private ExitStatus() {}
}
