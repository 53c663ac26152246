package org.klaim.internal.sim;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.AgentRunner;
import org.klaim.internal.node.process.AgentProcess;

/**
 * The right to touch the world, which the scheduler lends to one Java agent at a time.
 *
 * <p>The scheduler and the agents are all virtual threads, so a hand-over is a switch within one carrier thread, and
 * no business of the operating system.
 */
final class SchedulerPermit {
    /** How many waiting agents are looked at for an interrupt, for each turn that one takes. */
    private static final int LOOKS_A_TURN = 8;

    private final SimulatedRun world;
    private final Set<SimulatedAgentThread> fibers = new LinkedHashSet<>();
    private volatile @Nullable Thread scheduler;
    private volatile @Nullable SimulatedAgentThread holder;
    private final AtomicLong progress = new AtomicLong();
    private volatile boolean over;
    private volatile @Nullable UncontrolledAgentException trouble;
    private int looks;

    /** Unwinds an agent whose run has ended, or whose host has died. */
    static final class Over extends Error {
        Over() {
            super("the simulated run is over", null, false, false);
        }
    }

    SchedulerPermit(SimulatedRun world) {
        this.world = world;
    }

    /** Starts Java code that acts at a node. */
    SimulatedAgentThread launch(SimNode member, AgentProcess process, Runnable code) {
        SimulatedAgentThread fiber = new SimulatedAgentThread(world, member, process, code);
        fibers.add(fiber);
        fiber.wake();
        return fiber;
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
    @Nullable
    SimulatedAgentThread current() {
        Thread thread = Thread.currentThread();
        SimulatedAgentThread fiber = holder;
        if (over) {
            throw new Over();
        }
        if (fiber == null ? thread.equals(scheduler) : thread.equals(fiber.thread)) {
            return fiber;
        }
        StackTraceElement[] stack = thread.getStackTrace();
        throw giveUp(new UncontrolledAgentException(
                "a thread that the simulator did not start uses the net, at " + AgentRunner.place(stack)
                        + "; start concurrent work with Context.spawn",
                stack));
    }

    /** Lets an agent run, and waits until it gives the baton back. */
    void lend(SimulatedAgentThread fiber) {
        countTurn();
        holder = fiber;
        fiber.proceed();
        while (holder != null && trouble == null) {
            LockSupport.park(this);
        }
        rethrow();
        looks += LOOKS_A_TURN;
        if (looks >= fibers.size() && !over) {
            looks = 0;
            noticeInterrupts();
        }
    }

    /** Gives the baton back, and waits to get it again. */
    void pass(SimulatedAgentThread fiber) {
        giveBack();
        while (!fiber.equals(holder) && trouble == null) {
            LockSupport.park(this);
            fiber.keepInterrupt();
        }
        if (over) {
            throw new Over();
        }
    }

    void finished(SimulatedAgentThread fiber) {
        if (trouble == null) {
            fibers.remove(fiber);
            giveBack();
        }
    }

    /** Wakes the waiting agents that another has interrupted, and says whether there were any. */
    boolean noticeInterrupts() {
        boolean any = false;
        for (SimulatedAgentThread fiber : fibers) {
            any |= fiber.wakeIfInterrupted();
        }
        return any;
    }

    /** Unwinds the agents that are left, one after the other, and leaves the nodes as they are. */
    void dismissAll() {
        over = true;
        for (SimulatedAgentThread fiber : List.copyOf(fibers)) {
            if (trouble != null) {
                fiber.thread.interrupt();
            } else if (fiber.thread.isAlive()) {
                lend(fiber);
            }
        }
        rethrow();
    }

    /** Ends the run from any thread, without a result. */
    UncontrolledAgentException giveUp(UncontrolledAgentException reason) {
        trouble = reason;
        over = true;
        LockSupport.unpark(scheduler);
        return reason;
    }

    private void giveBack() {
        holder = null;
        LockSupport.unpark(scheduler);
    }

    private void rethrow() {
        UncontrolledAgentException reason = trouble;
        if (reason != null) {
            throw reason;
        }
    }
}
