package org.klaim.internal.node.process;

/** Runs Java agents on threads for a node, and counts processes across nodes. No method may block. */
public interface AgentLauncher {
    /** Starts a Java agent. The node must be told when it returns or throws. */
    AgentProcess.Body launch(AgentProcess process);

    /** Adds to the number of processes that the launcher's nodes have together, and gives the new number. */
    long countProcesses(int delta);
}
