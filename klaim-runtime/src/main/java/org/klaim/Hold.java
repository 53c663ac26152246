package org.klaim;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A tuple that stays in its space for as long as its holder lives: a lock, a leadership or a presence. Others can read and
 * watch it, and cannot take it.
 *
 * <p>It renews its own lease until it is closed, or the agent that made it ends. If the holder dies or is cut off, the tuple
 * goes within the lease, and {@link #isHeld} turns false before that. A holder can still stall between that test and what
 * it does next, so a resource that matters should refuse any {@link #fence} lower than the highest that it has seen.
 *
 * <p>Thread-safe. Not for users to implement.
 */
public interface Hold extends AutoCloseable {
    /** {@return the held tuple} */
    Tuple tuple();

    /** {@return the fencing number, which is greater than that of every earlier hold at the same node} */
    long fence();

    /** {@return whether the lease is sure to be running} Once false, it stays so. */
    boolean isHeld();

    /** {@return a future that completes when the hold is lost or closed} */
    CompletableFuture<@Nullable Void> lost();

    /** Gives the tuple up. Does not block. */
    @Override
    void close();
}
