package org.klaim.internal.api;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.Agent;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.LocalAgent;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.process.AgentProcess;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Code;

/** Runs Java agents, on whatever thread an engine gives them. */
public final class AgentRunner {
    private static final List<String> NOT_THE_USERS =
            List.of("java.", "jdk.", "org.klaim.internal.", "org.klaim.net.internal.", "org.assertj.", "org.junit.");

    private static final Set<String> API = Set.of(
            "org.klaim.Fields",
            "org.klaim.ComponentTypes",
            "org.klaim.RecordShape",
            "org.klaim.RecordTemplate",
            "org.klaim.Space",
            "org.klaim.Claim",
            "org.klaim.Where",
            "org.klaim.Where$Attribute",
            "org.klaim.Branch",
            "org.klaim.Tuple",
            "org.klaim.Template",
            "org.klaim.sim.Simulation",
            "org.klaim.sim.State");

    private AgentRunner() {}

    /** Runs an agent to its end, and tells its node. Never throws. */
    public static void run(NodeAccess access, AgentProcess process, long seed) {
        CallSubmitter caller = new CallSubmitter(access, process);
        long startedAt = access.now();
        Failure failure = attempt(caller, seed);
        caller.end();
        if (failure != null
                && failure.cause() instanceof Exception
                && process.code() instanceof LocalAgent agent
                && agent.restarts()) {
            LocalAgent next = agent.nextRun(access.now() - startedAt);
            caller.withNode(node -> node.restart(process, failure, next));
        } else {
            caller.withNode(node -> node.ended(process, failure));
        }
    }

    private static @Nullable Failure attempt(CallSubmitter caller, long seed) {
        AgentProcess process = caller.process;
        Code code = requireNonNull(process.code());
        Object agent = code instanceof AgentCall call
                ? requireNonNull(caller.access.net().agents().get(call.name()))
                : ((LocalAgent) code).agent();
        try {
            if (code instanceof LocalAgent local && local.backoff() > 0) {
                caller.call(new Action.Sleep(local.backoff()), Nanos.NEVER);
            }
            if (!process.isKilled()) {
                ((Agent) agent).run(new AgentContext(caller, code.captured(), seed));
            }
            return null;
        } catch (Throwable thrown) {
            SourcePosition place = place(thrown.getStackTrace());
            return new Failure(
                    process.self(),
                    place != null ? place : SourcePosition.of(code.source()),
                    thrown.toString(),
                    thrown);
        }
    }

    /** The innermost line of the user's own code in a stack. */
    public static @Nullable SourcePosition place(StackTraceElement[] stack) {
        for (StackTraceElement frame : stack) {
            String type = frame.getClassName();
            String file = frame.getFileName();
            if (file != null && !API.contains(type) && NOT_THE_USERS.stream().noneMatch(type::startsWith)) {
                return new SourcePosition(file, Math.max(0, frame.getLineNumber()), 0, "");
            }
        }
        return null;
    }
}
