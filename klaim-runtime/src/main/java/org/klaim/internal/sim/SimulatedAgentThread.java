package org.klaim.internal.sim;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.AgentRunner;
import org.klaim.internal.api.NodeAccess;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.process.AgentProcess;
import org.klaim.internal.text.SourcePosition;

/** The thread of one Java agent, which runs only while it has the {@link SchedulerPermit}, and for one action a turn. */
final class SimulatedAgentThread implements AgentProcess.Body {
    private static final int REORDERING_STEPS = 4;

    final Thread thread;

    private final SimulatedRun world;
    private final SimNode member;
    private final AgentProcess process;
    private final Runnable resume = this::resume;
    private boolean started;
    private boolean hasActed;
    private boolean isAtGate;

    /** A thread cannot park with its interrupt status set, so the status is kept here while it waits for the baton. */
    private volatile boolean interrupted;

    /** Whether it runs the agent's code right now, and not that of a hand-over. */
    private volatile boolean running;

    SimulatedAgentThread(SimulatedRun world, SimNode member, AgentProcess process, Runnable code) {
        this.world = world;
        this.member = member;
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
    void takeTurn() {
        if (hasActed) {
            world.judge.javaRan();
            long delay = delay();
            if (world.skip(delay)) {
                world.permit.countTurn();
                world.steps++;
            } else {
                world.agenda.await(delay, resume);
                pass();
            }
        }
        hasActed = true;
    }

    /** Puts its next turn on the agenda. */
    void wake() {
        isAtGate = false;
        world.agenda.await(delay(), resume);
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

    NodeAccess.Gate gate() {
        return new Gate();
    }

    private long delay() {
        long place = world.ask(ScheduleChoices.Question.PICK, member.index, false) % REORDERING_STEPS;
        return (1 + place) * SimulatedRun.STEP_NANOS
                + world.ask(ScheduleChoices.Question.HOLD, member.index, member.turns.starves(process));
    }

    private void resume() {
        if (world.permit.isOver()) {
            return;
        }
        world.steps++;
        hasActed = false;
        world.permit.lend(this);
        world.judge.javaRan();
    }

    private void live(Runnable code) {
        try {
            arrive();
            code.run();
        } catch (SchedulerPermit.Over expected) {
            // The run has ended before the agent.
        } finally {
            running = false;
            world.permit.finished(this);
        }
    }

    private void pass() {
        running = false;
        try {
            world.permit.pass(this);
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
                EventQueue.Event timeout = nanos == Nanos.NEVER ? null : world.agenda.await(nanos, this::letGo);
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
