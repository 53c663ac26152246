package org.klaim.internal.node.process;

import org.klaim.internal.model.Failure;
import org.klaim.internal.node.calling.LocalProcess;

/** Hears of the processes of a node as they start, print, fail and end. */
public interface ProcessObserver {
    default void started(LocalProcess process) {}

    default void ended(LocalProcess process, boolean killed) {}

    default void printed(LocalProcess process, String text) {}

    default void failed(Failure failure) {}

    /** A Java agent has thrown, and runs again after this many nanoseconds. */
    default void restarting(Failure failure, long backoff) {}
}
