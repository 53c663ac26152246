package org.klaim.net.internal.live.threads;

import io.vertx.core.Context;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.AgentRunner;
import org.klaim.internal.api.NodeAccess;
import org.klaim.internal.node.process.AgentProcess;
import org.klaim.internal.text.SourcePosition;
import org.slf4j.LoggerFactory;

/** The virtual threads of one host's Java agents, and how many of them can move. */
public final class AgentThreads {
    private static final Duration GRACE = Duration.ofSeconds(2);
    private static final int PROCESSORS = Runtime.getRuntime().availableProcessors();
    private static final ThreadLocal<@Nullable AgentThreads> OWNER = new ThreadLocal<>();

    private final Set<Thread> agents = ConcurrentHashMap.newKeySet();
    private final AtomicInteger moving = new AtomicInteger();
    private final List<Thread> unstarted = new ArrayList<>();
    private boolean begun;

    public static void refuseEventLoop(String advice) {
        if (Context.isOnEventLoopThread()) {
            throw new IllegalStateException("this is an event-loop thread, and " + advice);
        }
    }

    public AgentProcess.Body launch(NodeAccess liveNode, AgentProcess process, long seed) {
        Thread thread = Thread.ofVirtual().name("klaim-agent").unstarted(() -> {
            OWNER.set(this);
            try {
                AgentRunner.run(liveNode, process, seed);
            } finally {
                agents.remove(Thread.currentThread());
                moving.decrementAndGet();
            }
        });
        moving.incrementAndGet();
        agents.add(thread);
        start(thread);
        return new AgentProcess.Body() {
            @Override
            public void abort() {
                thread.interrupt();
            }

            @Override
            public @Nullable SourcePosition place() {
                return AgentRunner.place(thread.getStackTrace());
            }
        };
    }

    /** Runs a task that {@link #awaitEnd} waits for, as it does for agents. */
    public void run(Runnable task) {
        Thread thread = Thread.ofVirtual().name("klaim-callbacks").unstarted(() -> {
            try {
                task.run();
            } finally {
                agents.remove(Thread.currentThread());
            }
        });
        agents.add(thread);
        thread.start();
    }

    private synchronized void start(Thread thread) {
        if (begun) {
            thread.start();
        } else {
            unstarted.add(thread);
        }
    }

    public synchronized void begin() {
        begun = true;
        unstarted.forEach(Thread::start);
        unstarted.clear();
    }

    public boolean areAllWaiting() {
        return moving.get() == 0;
    }

    /** Whether a thread that spins keeps no agent from running. */
    public boolean allHaveProcessors() {
        return PROCESSORS > 1 && moving.get() <= PROCESSORS;
    }

    public NodeAccess.Gate gate() {
        return new ThreadParker(this.equals(OWNER.get()) ? moving : null);
    }

    /** Gives interrupted agents a moment to end. One that ignores its interrupt cannot be stopped. */
    public void awaitEnd() {
        long deadline = System.nanoTime() + GRACE.toNanos();
        try {
            for (Thread thread : agents) {
                if (thread.isAlive() && !thread.equals(Thread.currentThread())) {
                    thread.join(Duration.ofNanos(deadline - System.nanoTime()));
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Vert.x would log an exhausted JVM and carry on with a step half done. That is for the application to decide. */
    public static void unhandled(Throwable error) {
        if (error instanceof VirtualMachineError) {
            Thread thread = Thread.currentThread();
            thread.getUncaughtExceptionHandler().uncaughtException(thread, error);
        } else {
            LoggerFactory.getLogger(AgentThreads.class).error("unhandled error on an event loop", error);
        }
    }
}
