package org.klaim.net.internal.live;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.eventbus.EventBus;
import io.vertx.core.file.FileSystemOptions;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.CallSubmitter;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.node.Node;
import org.klaim.internal.node.NodeCounters;
import org.klaim.internal.transport.Packet;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;
import org.klaim.net.internal.live.outcome.FinalState;
import org.klaim.net.internal.live.outcome.RunningNet;
import org.klaim.net.internal.live.threads.AgentThreads;
import org.klaim.net.internal.live.threads.EngineEventLoop;

/**
 * The nodes of one host, with its copy of the fabric. Thread-safe.
 *
 * <p>Its {@link FabricChangeApplier} follows the fabric. Who decides on changes, and how packets reach other hosts, is up to the
 * {@link ClusterServices}.
 */
public final class LiveEngine implements RunningNet, AutoCloseable {
    private static final String CLOSED = "the host is closed";

    final ClusterServices services;
    final EngineSettings settings;
    final EngineEventLoop engineLoop;
    final HostListeners listeners = new HostListeners();
    final AgentThreads threads = new AgentThreads();
    final AtomicLong processes = new AtomicLong();

    private final NetSpec net;
    private final Vertx vertx;
    private final boolean ownsVertx;
    private final Fabric fabric;
    private final HostNodes nodes;
    private final ScheduledFaultInjector scheduledFaults;
    private final FabricChangeApplier placement;
    private final CompletableFuture<Boolean> closing = new CompletableFuture<>();
    private final ChangeLogRecorder changeLog = new ChangeLogRecorder(this);
    private final long origin = System.nanoTime();
    private volatile long begunAt = Nanos.NEVER;
    private volatile boolean running;

    /** @param ownsVertx whether closing the engine closes Vert.x too */
    public LiveEngine(NetSpec net, Vertx vertx, boolean ownsVertx, ClusterServices services, EngineSettings settings) {
        this.net = net;
        this.vertx = vertx;
        this.ownsVertx = ownsVertx;
        this.services = services;
        this.settings = settings;
        if (ownsVertx) {
            vertx.exceptionHandler(AgentThreads::unhandled);
        }
        fabric = new Fabric(net);
        engineLoop = new EngineEventLoop(vertx);
        nodes = new HostNodes(this, net.nodes().size());
        placement = new FabricChangeApplier(this, nodes);
        scheduledFaults = new ScheduledFaultInjector(this);
    }

    /** Options for a Vert.x of Klaim's own: an event loop for each core, and no files left behind. */
    public static VertxOptions vertxOptions() {
        return new VertxOptions()
                .setEventLoopPoolSize(Runtime.getRuntime().availableProcessors())
                .setFileSystemOptions(new FileSystemOptions()
                        .setClassPathResolvingEnabled(false)
                        .setFileCachingEnabled(false));
    }

    @Override
    public NetSpec net() {
        return net;
    }

    @Override
    public Fabric fabric() {
        return fabric;
    }

    public Vertx vertx() {
        return vertx;
    }

    /** Lets the nodes run, and starts the clock of the scheduled faults. Blocks for a moment. */
    public void begin() {
        nodes.deployed().toCompletionStage().toCompletableFuture().join();
        listeners.begin();
        changeLog.start(nodes.all());
        scheduledFaults.start();
        long age = services.begin();
        begunAt = now() - age;
        running = true;
        scheduledFaults.proceed();
        nodes.all().forEach(liveNode -> liveNode.verticle.wake());
        threads.begin();
    }

    /** The hosts that are present, with their addresses. */
    public Map<Long, String> hosts() {
        return services.hosts();
    }

    /** The nodes that live on a host. */
    public List<Loc> nodesOn(long host) {
        FabricSnapshot now = fabric.snapshot();
        return net.localities().stream()
                .filter(node -> now.of(node).livesOn(host))
                .toList();
    }

    /** See {@link ClusterServices#bus}. */
    public EventBus bus() {
        return services.bus();
    }

    public ReplicationHealth health() {
        return services.health();
    }

    /** See {@link ClusterServices#previewRecovery}. */
    public RecoveryPreview previewRecovery() {
        return services.previewRecovery();
    }

    /** See {@link ClusterServices#recoverCluster}. */
    public boolean recoverCluster() {
        return services.recoverCluster();
    }

    public long droppedFrames() {
        return services.droppedFrames();
    }

    /** Adds a listener, and gives the way to remove it. */
    public Runnable watch(HostListener listener) {
        listeners.set(listener, true);
        return () -> listeners.set(listener, false);
    }

    /** A caller that acts as a process at the locality would, on whichever host that lives. Never blocks. */
    public CallSubmitter caller(Loc self) {
        if (closing.isDone()) {
            throw new IllegalStateException(CLOSED);
        }
        return callerEvenIfClosed(self);
    }

    private CallSubmitter callerEvenIfClosed(Loc self) {
        // A replicated node may move, and a guest's calls follow it.
        LiveNode owner = net.node(self).replicated() ? null : nodes.owner(self);
        if (owner == null) {
            return callerAt(nodes.guest(self), self, null);
        }
        // If this host is dropped, its nodes go down and its guests carry on, giving back what was taken for nobody.
        return callerAt(
                owner, self, services instanceof SingleHostServices ? null : callerAt(nodes.guest(self), self, null));
    }

    private CallSubmitter callerAt(LiveNode liveNode, Loc self, @Nullable CallSubmitter remoteCaller) {
        if (closing.isDone()) {
            liveNode.stop(CLOSED);
        }
        return CallSubmitter.outside(
                liveNode,
                self,
                remoteCaller,
                () -> closing.isDone() ? CallSubmitter.outside(liveNode, self) : callerEvenIfClosed(self));
    }

    /** Injects a fault on all hosts; the stage tells whether it applied. */
    public CompletionStage<Boolean> injectAsync(Fault fault) {
        return closing.isDone()
                ? CompletableFuture.failedStage(new IllegalStateException(CLOSED))
                : services.propose(new FabricChange.Inject(fault));
    }

    /** As {@link #injectAsync}, but waits. */
    public boolean inject(Fault fault) {
        AgentThreads.refuseEventLoop("injecting a fault blocks; use executeBlocking");
        return await(injectAsync(fault));
    }

    /** Throws if the calling thread is an event loop, with the advice. */
    public static void refuseEventLoop(String advice) {
        AgentThreads.refuseEventLoop(advice);
    }

    /** Waits for a stage, or for the engine to close. */
    <T> T await(CompletionStage<T> stage) {
        CompletableFuture<T> future = stage.toCompletableFuture();
        try {
            CompletableFuture.anyOf(future, closing).join();
            return future.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Applies the cluster's next change, and says whether it could. Only a fault's own host knows of a missed victim. */
    public boolean apply(FabricChange change) {
        return placement.apply(change);
    }

    /** Replaces the whole fabric, for a host that joins late or has missed changes. */
    public void restore(Fabric.State state) {
        placement.restore(state);
    }

    /** Tells the listeners of a change. For a kill or a loss on another host the cluster does so, if there was a victim. */
    public void report(FabricChange change) {
        if (change instanceof FabricChange.Inject(Fault fault)) {
            listeners.struck(elapsed(), fault);
        }
        listeners.changed(change);
    }

    /** Takes a packet from another host. Never blocks. */
    public void receive(Packet packet) {
        LiveNode liveNode = nodes.at(packet.to());
        if (liveNode != null) {
            liveNode.post(node -> node.receive(packet));
        }
    }

    void route(Packet packet) {
        if (packet.to().host() == services.host()) {
            receive(packet);
        } else {
            services.send(packet);
        }
    }

    /** Looks at a node that lives on this host, which holds still meanwhile. */
    public <T> Optional<T> inspect(Loc loc, Function<Node, T> look) {
        return Optional.ofNullable(nodes.owner(loc)).map(liveNode -> liveNode.with(look));
    }

    /** The number of this life of this host. */
    public long host() {
        return services.host();
    }

    /** What a node has done on this host, as its owner or for callers here. */
    public NodeCounters counts(Loc node) {
        return nodes.of(node).stream()
                .map(liveNode -> liveNode.with(Node::counts))
                .reduce(NodeCounters.ZERO, NodeCounters::plus);
    }

    /** Up to {@code most} of the calls that wait on this host. */
    public List<BlockedProcess> blocked(int most) {
        List<BlockedProcess> blocked = new ArrayList<>();
        blocked(most, blocked);
        return blocked;
    }

    /** Fills a list up to {@code most} with the calls that wait on this host, and gives how many there are in all. */
    public long blocked(int most, List<BlockedProcess> into) {
        return nodes.all().stream()
                .mapToLong(liveNode -> liveNode.with(node -> node.blocked(most - into.size(), into)))
                .sum();
    }

    public List<Failure> failures() {
        return listeners.failures();
    }

    /** Whether all nodes here are stopped and {@link Node#isDrained}. */
    public boolean isDrained() {
        return nodes.all().stream().allMatch(liveNode -> liveNode.with(Node::isDrained));
    }

    @Override
    public NodeCounters counts() {
        return nodes.all().stream()
                .map(liveNode -> liveNode.with(Node::counts))
                .reduce(NodeCounters.ZERO, NodeCounters::plus);
    }

    @Override
    public IdleCheck checkIdle() {
        boolean hasTooManyErrors = listeners.failures().size() >= HostListeners.MOST_FAILURES;
        long activity = placement.changes();
        boolean idle = scheduledFaults.isOver() && !placement.isRecovering();
        for (Iterator<LiveNode> all = nodes.all().iterator(); idle && all.hasNext(); ) {
            long own = all.next().checkIdle();
            idle = own >= 0;
            activity += own;
        }
        return new IdleCheck(idle, activity, hasTooManyErrors);
    }

    @Override
    public boolean spendBudget() {
        return nodes.all().stream().anyMatch(LiveNode::injectNextFault);
    }

    @Override
    public FinalState halt() {
        running = false;
        // A batch of work may be under way. Once each lock has been free, none is.
        nodes.all().forEach(liveNode -> liveNode.act(node -> {}));
        Map<Loc, List<TupleValue>> spaces = new LinkedHashMap<>();
        Map<Loc, Attributes> attributes = new LinkedHashMap<>();
        List<BlockedProcess> blocked = new ArrayList<>();
        long blockedCount = 0;
        for (LiveNode liveNode : nodes.all()) {
            blockedCount += liveNode.with(node -> {
                if (!node.endpoint().isGuest()) {
                    node.localities().forEach(loc -> spaces.put(loc, node.tuples(loc, null)));
                    if (!node.attributes().values().isEmpty()) {
                        attributes.put(node.localities().getFirst(), node.attributes());
                    }
                }
                return node.blocked(FinalState.MOST_BLOCKED - blocked.size(), blocked);
            });
        }
        return new FinalState(
                spaces,
                attributes,
                blocked,
                blockedCount,
                counts(),
                failures(),
                listeners.struck(),
                changeLog.finish());
    }

    /** Fails all calls, lets the cluster say goodbye, and frees the threads. Waits for that unless on an event loop. */
    @Override
    public void close() {
        if (!closing.completeExceptionally(new IllegalStateException(CLOSED))) {
            return;
        }
        placement.stop(CLOSED);
        if (Context.isOnEventLoopThread()) {
            Thread.ofVirtual().name("klaim-close").start(this::release);
        } else {
            release();
        }
    }

    private void release() {
        threads.awaitEnd();
        services.close();
        running = false;
        nodes.retired()
                .otherwiseEmpty()
                .toCompletionStage()
                .toCompletableFuture()
                .join();
        Future<?> done = ownsVertx ? vertx.close() : nodes.undeploy();
        done.otherwiseEmpty().toCompletionStage().toCompletableFuture().join();
    }

    /** Nanoseconds since this engine was made. */
    long now() {
        return System.nanoTime() - origin;
    }

    /** Nanoseconds since the nodes began to run. */
    public long elapsed() {
        return Math.max(0, now() - begunAt);
    }

    boolean isClosing() {
        return closing.isDone();
    }

    boolean isRunning() {
        return running;
    }

    void after(long nanos, Runnable task) {
        if (nanos <= 0) {
            task.run();
        } else if (running) {
            engineLoop.after(nanos, () -> {
                if (running) {
                    task.run();
                }
            });
        }
    }
}
