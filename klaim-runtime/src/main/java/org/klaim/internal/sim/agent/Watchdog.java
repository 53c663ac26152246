package org.klaim.internal.sim.agent;

import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.AgentRunner;
import org.klaim.internal.text.SourcePosition;

/**
 * Runs a scheduler on a virtual thread, and watches in real time for Java code that keeps it from going on.
 *
 * <p>It samples the thread that has the permit. Waits add up over the run, so that many short calls of {@code
 * Thread.sleep} are found as well as one long one.
 */
public final class Watchdog {
    private static final long SAMPLE_MILLIS = 50;
    private static final int MOST_SAMPLES_WAITING = 40;
    private static final int MOST_SAMPLES_COMPUTING = 600;

    private final SchedulerPermit permit;
    private final Thread scheduler;
    private int waiting;
    private int computing;
    private long lastProgress = -1;

    private Watchdog(SchedulerPermit permit, Thread scheduler) {
        this.permit = permit;
        this.scheduler = scheduler;
    }

    public static <T> T watch(SchedulerPermit permit, Callable<T> run) {
        FutureTask<T> result = new FutureTask<>(run);
        Thread scheduler = Thread.ofVirtual().name("klaim-sim").unstarted(result);
        permit.schedulerIs(scheduler);
        scheduler.start();
        return new Watchdog(permit, scheduler).await(result);
    }

    private <T> T await(FutureTask<T> result) {
        while (true) {
            try {
                return result.get(SAMPLE_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException stillRunning) {
                sample();
            } catch (InterruptedException e) {
                permit.giveUp(new UncontrolledAgentException("the simulation was interrupted", e.getStackTrace()));
                scheduler.interrupt();
                Thread.currentThread().interrupt();
                throw new CancellationException("the simulation was interrupted");
            } catch (ExecutionException e) {
                if (e.getCause() instanceof Error error) {
                    throw error;
                }
                throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
            }
        }
    }

    private void sample() {
        long progress = permit.progress();
        SimulatedAgentThread agent = permit.holder();
        Thread thread = agent == null ? scheduler : agent.thread;
        Thread.State state = thread.getState();
        boolean same = permit.progress() == progress && Objects.equals(permit.holder(), agent);
        boolean waits = state != Thread.State.RUNNABLE && state != Thread.State.TERMINATED;
        if (same && waits && (agent == null ? progress == lastProgress : agent.isRunning())) {
            waiting++;
        }
        computing = agent != null && progress == lastProgress ? computing + 1 : 0;
        lastProgress = progress;
        if (waiting > MOST_SAMPLES_WAITING) {
            throw giveUp(
                    agent,
                    thread,
                    "blocks outside the framework",
                    "an agent can wait only in Klaim's calls and on the futures that they return, one at a time");
        } else if (computing > MOST_SAMPLES_COMPUTING) {
            throw giveUp(
                    agent,
                    thread,
                    "has run for " + MOST_SAMPLES_COMPUTING * SAMPLE_MILLIS / 1000 + " s without an action",
                    "nothing else moves meanwhile, and no virtual time passes");
        }
    }

    private UncontrolledAgentException giveUp(
            @Nullable SimulatedAgentThread agent, Thread thread, String problem, String advice) {
        StackTraceElement[] stack = thread.getStackTrace();
        SourcePosition place = AgentRunner.place(stack);
        String who = agent == null ? "the callback of a future" : agent.name();
        UncontrolledAgentException reason = new UncontrolledAgentException(
                who + " " + problem + (place == null ? "" : ", at " + place) + ": " + advice, stack);
        permit.giveUp(reason);
        thread.interrupt();
        return reason;
    }
}
