package org.klaim.internal.sim.agent;

import org.klaim.internal.node.process.AgentProcess;
import org.klaim.internal.sim.schedule.EventQueue;

/** What the thread of a simulated Java agent needs from the run and the node that it belongs to. */
public interface SimulatedAgentEnvironment {
    EventQueue events();

    /** The virtual time that passes before the agent's next turn. */
    long delayBeforeTurn(AgentProcess process);

    /** Lets the time pass at once, unless something else is to happen meanwhile, and says whether it did. */
    boolean trySkip(long nanos);

    void countStep();

    /** An agent has run, and may have changed Java variables that a property reads. */
    void javaRan();
}
