package org.klaim.internal.sim.agent;

/** Java code has waited or run where the simulator cannot follow, so the run has no result. */
public final class UncontrolledAgentException extends IllegalStateException {
    UncontrolledAgentException(String message, StackTraceElement[] where) {
        super(message);
        setStackTrace(where);
    }
}
