package org.klaim.internal.model;

import java.util.List;
import org.klaim.internal.value.Code;

/**
 * A Java agent that starts where it is and never travels.
 *
 * @param agent an {@code org.klaim.Agent}, which this layer cannot name
 * @param restarts whether it is started again when it throws an exception
 * @param failures how many of its runs in a row have thrown
 */
public record LocalAgent(String source, Object agent, boolean restarts, int failures) implements Code {
    /** A run that lasts this long starts the count of failures anew. */
    private static final long STABLE_RUN = 10_000 * Nanos.MILLISECOND;

    public LocalAgent(String source, Object agent) {
        this(source, agent, false, 0);
    }

    /** How long this run waits before it begins. */
    public long backoff() {
        return failures == 0 ? 0 : RetryPolicy.backoff(failures);
    }

    /** The run that follows this one, which has thrown so long after it was started. */
    public LocalAgent nextRun(long nanos) {
        int earlier = nanos - backoff() >= STABLE_RUN ? 0 : Math.min(failures, Integer.MAX_VALUE - 1);
        return new LocalAgent(source, agent, restarts, earlier + 1);
    }

    @Override
    public List<Object> captured() {
        return List.of();
    }
}
