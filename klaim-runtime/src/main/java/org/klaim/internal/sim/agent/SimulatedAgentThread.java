package org.klaim.internal.sim.agent;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.AgentRunner;
import org.klaim.internal.api.NodeAccess;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.process.AgentProcess;
import org.klaim.internal.sim.schedule.EventQueue;
import org.klaim.internal.text.SourcePosition;

/** The thread of one Java agent, which runs only while it has the {@link SchedulerPermit}, and for one action a turn. */
public final class SimulatedAgentThread implements AgentProcess.Body {

    final Thread thread;

    private final SchedulerPermit permit;
    private final SimulatedAgentEnvironment scheduler;
    private final AgentProcess process;
    private final Runnable resume = this::resume;
    private boolean started;
    private boolean hasActed;
    private boolean isAtGate;

    /** A thread cannot park with its interrupt status set, so the status is kept here while it waits for the permit. */
    private volatile boolean interrupted;

    /** Whether it runs the agent's code right now, and not that of a hand-over. */
    private volatile boolean running;

    SimulatedAgentThread(
            SchedulerPermit permit, SimulatedAgentEnvironment scheduler, AgentProcess process, Runnable code) {
        this.permit = permit;
        this.scheduler = scheduler;
        this.process = process;
        thread = Thread.ofVirtual().name("klaim-sim-agent").unstarted(() -> live(code));
    }

    @Override
    public void abort() {
        if (thread.equals(Thread.currentThread())) {
            thread.interrupt();
        } else {
            interrupted = true;
            wakeIfInterrupted();
        }
    }

    @Override
    public @Nullable SourcePosition place() {
        return AgentRunner.place(thread.getStackTrace());
    }

    String name() {
        String agent = process.code() instanceof AgentCall call ? "the agent '" + call.name() + "'" : "a Java agent";
        return agent + " of node " + process.self();
    }

    boolean isRunning() {
        return running;
    }

    /** Comes before each use of a node. If the agent has had its action, others get their chance first. */
    public void takeTurn() {
        if (hasActed) {
            scheduler.javaRan();
            long delay = scheduler.delayBeforeTurn(process);
            if (scheduler.trySkip(delay)) {
                permit.countTurn();
                scheduler.countStep();
            } else {
                scheduler.events().await(delay, resume);
                pass();
            }
        }
        hasActed = true;
    }

    /** Schedules its next turn. */
    void wake() {
        isAtGate = false;
        scheduler.events().await(scheduler.delayBeforeTurn(process), resume);
    }

    boolean wakeIfInterrupted() {
        // In this order, because the thread sets the copy before it clears its status.
        boolean wakes = isAtGate && (thread.isInterrupted() || interrupted);
        if (wakes) {
            wake();
        }
        return wakes;
    }

    void keepInterrupt() {
        if (thread.isInterrupted()) {
            interrupted = true;
            Thread.interrupted();
        }
    }

    void proceed() {
        if (started) {
            LockSupport.unpark(thread);
        } else {
            started = true;
            thread.start();
        }
    }

    public NodeAccess.Gate gate() {
        return new Gate();
    }

    private void resume() {
        if (permit.isOver()) {
            return;
        }
        scheduler.countStep();
        hasActed = false;
        permit.lend(this);
        scheduler.javaRan();
    }

    private void live(Runnable code) {
        try {
            arrive();
            code.run();
        } catch (SchedulerPermit.RunOver expected) {
            // The run has ended before the agent.
        } finally {
            running = false;
            permit.finished(this);
        }
    }

    private void pass() {
        running = false;
        try {
            permit.pass(this);
        } finally {
            arrive();
        }
    }

    private void arrive() {
        running = true;
        if (interrupted) {
            interrupted = false;
            thread.interrupt();
        }
    }

    /** Waits in virtual time. */
    private final class Gate implements NodeAccess.Gate {
        private boolean open;
        private boolean occupied;

        @Override
        public void open() {
            open = true;
            letGo();
        }

        @Override
        public boolean await(long nanos) throws InterruptedException {
            if (!open && !thread.isInterrupted()) {
                EventQueue.Event timeout =
                        nanos == Nanos.NEVER ? null : scheduler.events().await(nanos, this::letGo);
                occupied = true;
                isAtGate = true;
                pass();
                occupied = false;
                if (timeout != null) {
                    timeout.cancel();
                }
            }
            if (!open && Thread.interrupted()) {
                throw new InterruptedException();
            }
            return open;
        }

        private void letGo() {
            if (occupied && isAtGate) {
                wake();
            }
        }
    }
}
