package org.klaim.net.internal.bus;

/** Why another host cannot be reached, and since when by {@link System#nanoTime}. */
public record ConnectionProblem(Kind kind, String text, long since) {
    /** What can be concluded. */
    public enum Kind {
        /** It may be frozen, or cut off. */
        SILENT,
        NO_ROUTE,
        /** The connection is refused: nothing listens there, or a firewall says so. */
        ABSENT,
        /** Something listens there, and will not talk. */
        HANGS_UP,
        /** To try again is of no use. */
        INCOMPATIBLE
    }

    ConnectionProblem(Kind kind, String text) {
        this(kind, text, System.nanoTime());
    }
}
