package org.klaim;

import java.time.Duration;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A tuple taken on a lease. Nobody else sees it meanwhile. Unless it is committed in time, it goes back to its old place
 * in line, so a worker can die at any point and each job still gets its result once.
 *
 * <p>Thread-safe. Not for users to implement.
 */
public interface Claim extends AutoCloseable {
    /** {@return the claimed tuple} */
    Tuple tuple();

    /** {@return which attempt at the tuple this is, from 1: each claim of it that ended without a commit counts} */
    default int attempt() {
        return 1;
    }

    /**
     * Starts the lease anew, with its full length. Without reach it waits until a second after the lease's end.
     *
     * @throws LapsedException if the claim has ended
     */
    void renew() throws InterruptedException;

    /**
     * Removes the tuple for good and adds the results to the same space, in one step. Repeating it does nothing more.
     * Without reach it waits as {@link #renew} does, but once its request has left, it waits to hear what came of it.
     *
     * @throws LapsedException if the claim ended first, in which case nothing was added
     */
    void commit(Tuple... results) throws InterruptedException;

    /** As {@link #commit(Tuple...)}, with records as the results. */
    default void commit(Record result, Record... more) throws InterruptedException {
        commit(Stream.concat(Stream.of(result), Arrays.stream(more))
                .map(Tuple::of)
                .toArray(Tuple[]::new));
    }

    /**
     * Gives the tuple back as a failed attempt, unless the claim has ended. Does not block.
     *
     * @param reason goes into the dead letter, if this was the last attempt that the node allows
     */
    default void release(String reason) {
        close();
    }

    /** As {@link #release(String)}, but the tuple stays out of sight for this long, in place of the node's backoff. */
    default void release(Duration delay, String reason) {
        throw new UnsupportedOperationException("release");
    }

    /** Releases the tuple unless it was committed. Closing the host or client does so too, and costs no attempt. Does not block. */
    @Override
    void close();

    /** The lease ran out, the claim was closed, or its node lost its tuples. */
    final class LapsedException extends IllegalStateException {
        /** An exception for the claim of this tuple. */
        public LapsedException(Tuple tuple) {
            super("the claim of " + tuple + " has lapsed; take a longer lease, or renew it in time");
        }
    }
}
