package org.klaim.internal.node.process;

import java.util.Set;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.node.calling.OutgoingCalls;
import org.klaim.internal.node.context.NodeContext;

/**
 * Finds out whether a process may turn out to have been waiting for a message, so that its delivery must wait.
 *
 * <p>In the calculus a process is at its next action the moment that its last one takes effect. A real one gets there
 * later: it computes, or the reply to its last action is still on its way. A Java agent may never get there, so one that has
 * not received before can be {@linkplain #stopWaitingForNewcomers given up}.
 */
public record UndecidedProcesses(NodeContext context, ProcessTable processes, OutgoingCalls calls) {
    /** Whether some process that took its last step before the send at this time has yet to show what it does next. */
    public boolean anyBefore(long time) {
        boolean any = false;
        // No short cut, so that all inquiries leave at once.
        for (Set<? extends LocalProcess> group : processes.callers()) {
            for (LocalProcess process : group) {
                any |= process instanceof ScriptProcess script
                        ? isUndecided(script, time)
                        : isUndecided((AgentProcess) process, time);
            }
        }
        return any;
    }

    /** Messages no longer wait for the agents that hold them up and have never received one, until each takes a step. */
    public void stopWaitingForNewcomers(long time) {
        for (Set<? extends LocalProcess> group : processes.callers()) {
            for (LocalProcess process : group) {
                if (process instanceof AgentProcess agent && !agent.hasListened && isUndecided(agent, time)) {
                    agent.isAbsent = true;
                }
            }
        }
    }

    private boolean isUndecided(ScriptProcess script, long time) {
        Call call = script.call;
        if (call == null) {
            return script.isComputing() && script.lastStep() < time;
        }
        boolean matters = call.action().listens()
                || context.net.library().attributeUsage().isReadBetweenSteps()
                || script.routine.mayListenNext();
        return matters && calls.mayHaveTakenEffect(call, time);
    }

    private boolean isUndecided(AgentProcess agent, long time) {
        if (agent.dueCallbacks > 0) {
            return true;
        }
        if (agent.isAbsent || agent.lastStep() >= time) {
            return false;
        }
        boolean isRunning = agent.body != null;
        return (isRunning && (agent.hasJustListened || agent.openCalls() == 0))
                || ((isRunning || agent.hasListened)
                        && agent.calls().stream().anyMatch(call -> calls.mayHaveTakenEffect(call, time)));
    }
}
