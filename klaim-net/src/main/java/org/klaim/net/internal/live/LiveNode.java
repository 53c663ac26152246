package org.klaim.net.internal.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.NodeAccess;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.node.Node;
import org.klaim.internal.transport.Packet;
import org.klaim.net.internal.live.budgets.BudgetFaultTrigger;
import org.klaim.net.internal.live.threads.AgentThreads;
import org.klaim.net.internal.live.threads.NodeLock;
import org.klaim.net.internal.live.threads.NodeVerticle;

/**
 * One live node behind its lock.
 *
 * <p>Java threads take the lock and act on the node directly, so a local action needs no event loop. Everything else is
 * posted, and the node's verticle works through it in batches: packets, callbacks, timers, and the turns of {@code
 * .klaim} processes. No thread ever holds the locks of two nodes.
 */
final class LiveNode implements NodeAccess, NodeAccess.Polling {
    private static final int MOST_POSTED_AT_ONCE = 1_024;
    private static final int MOST_STEPS_AT_ONCE = 256;
    private static final int MOST_ROUNDS_OF_SENDS = 16;
    private static final int CALLS_BETWEEN_YIELDS = 4_096;

    final NodeVerticle verticle = new NodeVerticle(this::work);

    private final LiveEngine engine;
    private final Node node;
    private final NodeLock lock = new NodeLock();
    private final AtomicLong activity = new AtomicLong();
    private final Queue<Consumer<Node>> posted = new ConcurrentLinkedQueue<>();
    private volatile boolean closed;

    // The lock guards the rest.
    private List<Runnable> later = new ArrayList<>(0);
    private boolean runningLater;
    private boolean hasSent;
    private long wakesAt = Nanos.NEVER;
    private BudgetFaultTrigger faultTrigger = BudgetFaultTrigger.NONE;

    LiveNode(LiveEngine engine, Endpoint endpoint) {
        this.engine = engine;
        node = new Node(engine.net(), endpoint, engine.fabric(), new LiveDriver(engine, this, endpoint));
    }

    Endpoint endpoint() {
        return node.endpoint();
    }

    @Override
    public NetSpec net() {
        return engine.net();
    }

    @Override
    public Node enter() {
        lock.lock();
        return node;
    }

    @Override
    public NodeAccess.@Nullable Polling polling() {
        return engine.threads.allHaveProcessors() ? this : null;
    }

    @Override
    public long activity() {
        return activity.getAcquire();
    }

    @Override
    public @Nullable Node tryEnter() {
        return lock.tryLock() ? node : null;
    }

    @Override
    public void leave(boolean urgent) {
        boolean hasWork = true;
        boolean orphans = closed && !later.isEmpty();
        try {
            if (node.skipsFlush()) {
                hasWork = faultTrigger.isDue(node);
            } else if (urgent) {
                node.flush();
                hasWork = node.ready() > 0 || !later.isEmpty() || node.deadline() < wakesAt || faultTrigger.isDue(node);
            }
            activity.setRelease(node.activity());
        } finally {
            lock.unlock();
        }
        if (hasWork) {
            verticle.wake();
        }
        if (orphans) {
            // There may be no event loop any more, and the thread that closes a node must not run users' callbacks.
            engine.threads.run(this::runLater);
        }
    }

    <T> T with(Function<Node, T> use) {
        Node entered = enter();
        try {
            return use.apply(entered);
        } finally {
            leave(true);
        }
    }

    void act(Consumer<Node> use) {
        Node entered = enter();
        try {
            use.accept(entered);
        } finally {
            leave(true);
        }
    }

    /** Gives the node an input later. Never blocks, so it is safe in the middle of another node's step. */
    void post(Consumer<Node> input) {
        if (!verticle.isStopped()) {
            posted.add(input);
            verticle.wake();
        }
    }

    void arm(BudgetFaultTrigger trigger) {
        act(unused -> faultTrigger = trigger);
    }

    boolean injectNextFault() {
        return with(unused -> faultTrigger.injectNext());
    }

    /** Ends the node's processes and calls. It goes on answering until its verticle stops. */
    void stop(String reason) {
        closed = true;
        act(unused -> node.stop(reason));
    }

    /** The node's activity if it is at rest with nothing in flight, else -1. */
    long checkIdle() {
        return with(unused -> {
            boolean idle = node.isAtRest() && node.isSettled() && later.isEmpty() && !runningLater;
            return idle && !faultTrigger.isDue(node) && engine.threads.areAllWaiting() ? node.activity() : -1;
        });
    }

    @Override
    @SuppressWarnings("ThreadPriorityCheck") // For a virtual thread, to yield is more than a hint.
    public void beforeBlocking() {
        if (!Thread.currentThread().isVirtual()) {
            AgentThreads.refuseEventLoop("this call could block it; use async()");
        } else if (ThreadLocalRandom.current().nextInt(CALLS_BETWEEN_YIELDS) == 0) {
            // Virtual threads are not preempted, and one that polls would keep its carrier for good.
            Thread.yield();
        }
    }

    @Override
    public Gate gate() {
        return engine.threads.gate();
    }

    @Override
    public void later(Runnable task) {
        later.add(task);
    }

    @Override
    public boolean isClosed() {
        return closed;
    }

    @Override
    public long now() {
        return engine.now();
    }

    /** On a host that is alone, has a send applied by this node's own event loop, which saves two changes of thread. */
    void applyLater(FabricChange change, Consumer<Boolean> applied) {
        hasSent = true;
        later.add(() -> {
            boolean result = engine.apply(change);
            post(unused -> applied.accept(result));
        });
    }

    /** A node that sends goes on for a few rounds, so that its receivers find several messages when they wake. */
    private void work() {
        boolean more = false;
        boolean sends = true;
        for (int round = 0; sends && round < MOST_ROUNDS_OF_SENDS; round++) {
            lock.lock();
            try {
                more = engine.isRunning() && advance();
                sends = hasSent;
                hasSent = false;
            } finally {
                lock.unlock();
            }
            runLater();
        }
        if (more) {
            verticle.wake();
        }
    }

    /** Does a bounded amount of work, and says whether to go on at once. */
    private boolean advance() {
        long enough = node.activity() + Packet.MOST_NEW_MESSAGES;
        for (int i = 0; i < MOST_POSTED_AT_ONCE && !posted.isEmpty() && node.activity() < enough; i++) {
            posted.remove().accept(node);
        }
        node.flush();
        // What has arrived may acknowledge what is about to time out.
        if (posted.isEmpty() || engine.now() - node.deadline() > Nanos.MILLISECOND) {
            node.tick();
        }
        for (int i = 0; i < MOST_STEPS_AT_ONCE && !faultTrigger.holds(node) && node.ready() > 0; i++) {
            node.step(0);
        }
        node.flush();
        boolean more = !posted.isEmpty() || (node.ready() > 0 && !faultTrigger.holds(node));
        // The lock is not fair, and a busy event loop would take it again before a waiting thread wakes up.
        boolean giveWay = more && posted.isEmpty() && lock.hasQueuedThreads();
        long deadline = giveWay ? engine.now() : node.deadline();
        if (deadline < wakesAt) {
            wakesAt = deadline;
            verticle.wakeAfter(deadline - engine.now(), () -> act(unused -> wakesAt = Nanos.NEVER));
        }
        return more && !giveWay;
    }

    /** Completes futures. */
    private void runLater() {
        List<Runnable> tasks;
        lock.lock();
        try {
            if (later.isEmpty()) {
                return;
            }
            tasks = later;
            later = new ArrayList<>();
            runningLater = true;
        } finally {
            lock.unlock();
        }
        try {
            tasks.forEach(Runnable::run);
        } finally {
            lock.lock();
            try {
                runningLater = false;
            } finally {
                lock.unlock();
            }
        }
    }
}
