package org.klaim.internal.api;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.node.Node;

/** One node as Java code meets it: how a thread gets at it, and how that thread waits. */
public interface NodeAccess {
    NetSpec net();

    /** Gives the calling thread the node to itself, until {@link #leave}. */
    Node enter();

    /** Lets go of the node. Unless it is urgent, what the caller sent may wait for more to share its packet. */
    void leave(boolean urgent);

    /** Comes before every blocking call. It may refuse the thread, or let others run first. */
    void beforeBlocking() throws InterruptedException;

    /** A gate for the calling thread to wait at. */
    Gate gate();

    /** Runs a task soon, in order and outside any node. Called in the middle of a step of this node. */
    void later(Runnable task);

    boolean isClosed();

    /** Nanoseconds since the start of the run. */
    long now();

    /** Null unless a thread may poll now, which takes real threads and a processor to spare. */
    default @Nullable Polling polling() {
        return null;
    }

    /** How a thread follows a node without parking. */
    interface Polling {
        /** The node's {@link Node#activity} when a Java thread last left it. */
        long activity();

        /** As {@link #enter}, or null if another thread has the node. */
        @Nullable
        Node tryEnter();
    }

    /** Present in a simulation, where futures keep off the JDK's timer and pool. */
    default Optional<FutureSupport> simulation() {
        return Optional.empty();
    }

    /** What a simulation gives the futures of its nodes: virtual time, and a record of their failed assertions. */
    interface FutureSupport {
        /** Runs a task after a while, outside any node, and gives the way to call it off. */
        Runnable after(long nanos, Runnable task);

        CallbackAssertions assertions();
    }

    /** Where one thread waits for one event. */
    interface Gate {
        /** Lets the thread through, now or when it comes. Never blocks. */
        void open();

        /**
         * Waits for the gate to open.
         *
         * @param nanos {@link Nanos#NEVER} to wait without a limit
         * @return whether the gate is open
         */
        boolean await(long nanos) throws InterruptedException;
    }
}
