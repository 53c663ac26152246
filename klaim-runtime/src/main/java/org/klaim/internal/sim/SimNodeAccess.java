package org.klaim.internal.sim;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.klaim.internal.api.CallbackAssertions;
import org.klaim.internal.api.NodeAccess;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.node.Node;
import org.klaim.internal.node.process.AgentProcess;
import org.klaim.internal.sim.agent.SchedulerPermit;
import org.klaim.internal.sim.agent.SimulatedAgentEnvironment;
import org.klaim.internal.sim.agent.SimulatedAgentThread;
import org.klaim.internal.sim.schedule.EventQueue;
import org.klaim.internal.sim.schedule.ScheduleChoices;

/** Connects Java code to a simulated node, and schedules that code's turns. */
final class SimNodeAccess implements NodeAccess, NodeAccess.FutureSupport, SimulatedAgentEnvironment {
    private static final int REORDERING_STEPS = 4;

    private final SimulatedRun run;
    private final SimNode simNode;

    SimNodeAccess(SimulatedRun run, SimNode simNode) {
        this.run = run;
        this.simNode = simNode;
    }

    @Override
    public NetSpec net() {
        return run.net;
    }

    @Override
    public Node enter() {
        SimulatedAgentThread agent = run.permit.current();
        if (agent != null) {
            agent.takeTurn();
        } else {
            run.steps++;
        }
        if (simNode.isGone()) {
            throw new SchedulerPermit.RunOver();
        }
        return simNode.node;
    }

    @Override
    public void leave(boolean urgent) {
        simNode.settle();
    }

    @Override
    public void beforeBlocking() {
        if (run.permit.current() == null) {
            throw new IllegalStateException(
                    "the callback of a future cannot block; use async(), or spawn an agent that waits");
        }
    }

    @Override
    public Gate gate() {
        return requireNonNull(run.permit.current()).gate();
    }

    @Override
    public void later(Runnable task) {
        run.events.await(SimulatedRun.STEP_NANOS, () -> runIfThere(task));
    }

    @Override
    public boolean isClosed() {
        return false;
    }

    @Override
    public long now() {
        return run.events.now();
    }

    @Override
    public Optional<FutureSupport> simulation() {
        return Optional.of(this);
    }

    @Override
    public CallbackAssertions assertions() {
        return run.assertions;
    }

    @Override
    public Runnable after(long nanos, Runnable task) {
        run.permit.current();
        return run.events.await(Math.max(SimulatedRun.STEP_NANOS, nanos), () -> runIfThere(task))::cancel;
    }

    /** Starts Java code that acts at this node. */
    AgentProcess.Body launch(AgentProcess process, Runnable code) {
        return run.permit.launch(this, process, code);
    }

    @Override
    public EventQueue events() {
        return run.events;
    }

    @Override
    public long delayBeforeTurn(AgentProcess process) {
        long place = run.ask(ScheduleChoices.Question.PICK, simNode.index) % REORDERING_STEPS;
        return (1 + place) * SimulatedRun.STEP_NANOS + simNode.scheduler.hold(process);
    }

    @Override
    public boolean trySkip(long nanos) {
        return run.skip(nanos);
    }

    @Override
    public void countStep() {
        run.steps++;
    }

    @Override
    public void javaRan() {
        run.properties.javaRan();
    }

    private void runIfThere(Runnable task) {
        if (!simNode.isGone()) {
            task.run();
        }
    }
}
