package org.klaim.net.internal.inspection;

/**
 * One entry in the event list of the dashboard, in words for people.
 *
 * @param millis since the host began
 * @param node empty if it concerns no single node
 * @param count how many events this stands for: 1, unless they were skipped
 */
public record DashboardEvent(Kind kind, long millis, String node, String text, long count) {
    /** The sorts of event. */
    public enum Kind {
        ACTION,
        PRINT,
        ERROR,
        FAULT,
        /** A host came or went, or took nodes. */
        HOST,
        SKIPPED
    }

    public static DashboardEvent skipped(long millis, long count) {
        return new DashboardEvent(Kind.SKIPPED, millis, "", "", count);
    }
}
