package org.klaim.internal.sim.agent;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.AgentRunner;
import org.klaim.internal.node.process.AgentProcess;

/**
 * The right to change a simulated run, which the scheduler lends to one Java agent at a time.
 *
 * <p>The scheduler and the agents are all virtual threads, so a hand-over is a switch within one carrier thread, and
 * no business of the operating system.
 */
public final class SchedulerPermit {
    /** How many waiting agents are looked at for an interrupt, for each turn that one takes. */
    private static final int LOOKS_A_TURN = 8;

    private final Set<SimulatedAgentThread> agents = new LinkedHashSet<>();
    private volatile @Nullable Thread scheduler;
    private volatile @Nullable SimulatedAgentThread holder;
    private final AtomicLong progress = new AtomicLong();
    private volatile boolean over;
    private volatile @Nullable UncontrolledAgentException abortReason;
    private int looks;

    /** Unwinds an agent whose run has ended, or whose host has died. */
    public static final class RunOver extends Error {
        public RunOver() {
            super("the simulated run is over", null, false, false);
        }
    }

    /** Starts Java code that acts at a node. */
    public SimulatedAgentThread launch(SimulatedAgentEnvironment node, AgentProcess process, Runnable code) {
        SimulatedAgentThread agent = new SimulatedAgentThread(this, node, process, code);
        agents.add(agent);
        agent.wake();
        return agent;
    }

    void schedulerIs(Thread thread) {
        scheduler = thread;
    }

    @Nullable
    SimulatedAgentThread holder() {
        return holder;
    }

    boolean isOver() {
        return over;
    }

    /** Grows with every turn of an agent. */
    long progress() {
        return progress.get();
    }

    void countTurn() {
        progress.lazySet(progress.get() + 1);
    }

    /**
     * The agent whose thread this is; null on the scheduler's, where the callbacks of futures run.
     *
     * @throws UncontrolledAgentException on any other thread
     */
    public @Nullable SimulatedAgentThread current() {
        Thread thread = Thread.currentThread();
        SimulatedAgentThread agent = holder;
        if (over) {
            throw new RunOver();
        }
        if (agent == null ? thread.equals(scheduler) : thread.equals(agent.thread)) {
            return agent;
        }
        StackTraceElement[] stack = thread.getStackTrace();
        throw giveUp(new UncontrolledAgentException(
                "a thread that the simulator did not start uses the net, at " + AgentRunner.place(stack)
                        + "; start concurrent work with Context.spawn",
                stack));
    }

    /** Lets an agent run, and waits until it gives the permit back. */
    void lend(SimulatedAgentThread agent) {
        countTurn();
        holder = agent;
        agent.proceed();
        while (holder != null && abortReason == null) {
            LockSupport.park(this);
        }
        rethrow();
        looks += LOOKS_A_TURN;
        if (looks >= agents.size() && !over) {
            looks = 0;
            noticeInterrupts();
        }
    }

    /** Gives the permit back, and waits to get it again. */
    void pass(SimulatedAgentThread agent) {
        giveBack();
        while (!agent.equals(holder) && abortReason == null) {
            LockSupport.park(this);
            agent.keepInterrupt();
        }
        if (over) {
            throw new RunOver();
        }
    }

    void finished(SimulatedAgentThread agent) {
        if (abortReason == null) {
            agents.remove(agent);
            giveBack();
        }
    }

    /** Wakes the waiting agents that another has interrupted, and says whether there were any. */
    public boolean noticeInterrupts() {
        boolean any = false;
        for (SimulatedAgentThread agent : agents) {
            any |= agent.wakeIfInterrupted();
        }
        return any;
    }

    /** Unwinds the agents that are left, one after the other, and leaves the nodes as they are. */
    public void unwindAll() {
        over = true;
        for (SimulatedAgentThread agent : List.copyOf(agents)) {
            if (abortReason != null) {
                agent.thread.interrupt();
            } else if (agent.thread.isAlive()) {
                lend(agent);
            }
        }
        rethrow();
    }

    /** Ends the run from any thread, without a result. */
    UncontrolledAgentException giveUp(UncontrolledAgentException reason) {
        abortReason = reason;
        over = true;
        LockSupport.unpark(scheduler);
        return reason;
    }

    private void giveBack() {
        holder = null;
        LockSupport.unpark(scheduler);
    }

    private void rethrow() {
        UncontrolledAgentException reason = abortReason;
        if (reason != null) {
            throw reason;
        }
    }
}
