package org.klaim;

/**
 * A process written as plain blocking Java. It runs on a virtual thread of its own.
 *
 * <p>An agent is run again when its node restarts, so it keeps its state in local variables and in tuples. A fault that
 * kills it interrupts it; it should let the {@link InterruptedException} pass. Anything else that it throws ends it and
 * counts as an error of the run, unless it was declared with {@link Net.Builder#runWithRestarts}.
 */
@FunctionalInterface
public interface Agent {
    /**
     * The life of the process.
     *
     * @param here its locality, and its way to everything else
     * @throws Exception to end with an error
     */
    void run(Context here) throws Exception;
}
