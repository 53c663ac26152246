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

/**
 * The nodes of one host, with its copy of the fabric. Thread-safe.
 *
 * <p>Its {@link NodePlacement} follows the fabric. Who decides on changes, and how packets reach other hosts, is up to the
 * {@link ClusterServices}.
 */
public final class LiveEngine implements RunningNet, AutoCloseable {
    private static final String CLOSED = "the host is closed";

    final ClusterServices backbone;
    final EngineSettings settings;
    final EngineEventLoop engineLoop;
    final HostListeners watchers = new HostListeners();
    final AgentThreads threads = new AgentThreads();
    final AtomicLong processes = new AtomicLong();

    private final NetSpec net;
    private final Vertx vertx;
    private final boolean ownsVertx;
    private final Fabric fabric;
    private final HostNodes stations;
    private final ScheduledFaultInjector timetable;
    private final NodePlacement placement;
    private final CompletableFuture<Boolean> closing = new CompletableFuture<>();
    private final ChangeLogRecorder changeLog = new ChangeLogRecorder(this);
    private final long origin = System.nanoTime();
    private volatile long begunAt = Nanos.NEVER;
    private volatile boolean running;

    /** @param ownsVertx whether closing the engine closes Vert.x too */
    public LiveEngine(NetSpec net, Vertx vertx, boolean ownsVertx, ClusterServices backbone, EngineSettings settings) {
        this.net = net;
        this.vertx = vertx;
        this.ownsVertx = ownsVertx;
        this.backbone = backbone;
        this.settings = settings;
        if (ownsVertx) {
            vertx.exceptionHandler(AgentThreads::unhandled);
        }
        fabric = new Fabric(net);
        engineLoop = new EngineEventLoop(vertx);
        stations = new HostNodes(this, net.nodes().size());
        placement = new NodePlacement(this, stations);
        timetable = new ScheduledFaultInjector(this);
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
        stations.deployed().toCompletionStage().toCompletableFuture().join();
        watchers.begin();
        changeLog.start(stations.all());
        timetable.start();
        long age = backbone.begin();
        begunAt = now() - age;
        running = true;
        timetable.proceed();
        stations.all().forEach(station -> station.verticle.wake());
        threads.begin();
    }

    /** The hosts that are present, with their addresses. */
    public Map<Long, String> hosts() {
        return backbone.hosts();
    }

    /** The nodes that live on a host. */
    public List<Loc> nodesOn(long host) {
        FabricSnapshot now = fabric.situation();
        return net.localities().stream()
                .filter(node -> now.of(node).livesOn(host))
                .toList();
    }

    /** See {@link ClusterServices#bus}. */
    public EventBus bus() {
        return backbone.bus();
    }

    public ReplicationHealth health() {
        return backbone.health();
    }

    /** See {@link ClusterServices#previewRecovery}. */
    public RecoveryPreview previewRecovery() {
        return backbone.previewRecovery();
    }

    /** See {@link ClusterServices#recoverCluster}. */
    public boolean recoverCluster() {
        return backbone.recoverCluster();
    }

    public long droppedFrames() {
        return backbone.droppedFrames();
    }

    /** Adds a watcher, and gives the way to remove it. */
    public Runnable watch(HostListener watcher) {
        watchers.set(watcher, true);
        return () -> watchers.set(watcher, false);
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
        LiveNode owner = net.node(self).replicated() ? null : stations.owner(self);
        if (owner == null) {
            return callerAt(stations.guest(self), self, null);
        }
        // If this host is dropped, its nodes go down and its guests carry on, giving back what was taken for nobody.
        return callerAt(
                owner,
                self,
                backbone instanceof SingleHostServices ? null : callerAt(stations.guest(self), self, null));
    }

    private CallSubmitter callerAt(LiveNode station, Loc self, @Nullable CallSubmitter abroad) {
        if (closing.isDone()) {
            station.stop(CLOSED);
        }
        return CallSubmitter.outside(
                station,
                self,
                abroad,
                () -> closing.isDone() ? CallSubmitter.outside(station, self) : callerEvenIfClosed(self));
    }

    /** Injects a fault on all hosts; the stage tells whether it applied. */
    public CompletionStage<Boolean> injectAsync(Fault fault) {
        return closing.isDone()
                ? CompletableFuture.failedStage(new IllegalStateException(CLOSED))
                : backbone.propose(new FabricChange.Inject(fault));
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

    /** Applies the backbone's next change, and says whether it could. Only a fault's own host knows of a missed victim. */
    public boolean apply(FabricChange change) {
        return placement.apply(change);
    }

    /** Replaces the whole fabric, for a host that joins late or has missed changes. */
    public void restore(Fabric.State state) {
        placement.restore(state);
    }

    /** Tells the watchers of a change. For a kill or a loss on another host the backbone does so, if there was a victim. */
    public void report(FabricChange change) {
        if (change instanceof FabricChange.Inject(Fault fault)) {
            watchers.struck(elapsed(), fault);
        }
        watchers.changed(change);
    }

    /** Takes a packet from another host. Never blocks. */
    public void receive(Packet packet) {
        LiveNode station = stations.at(packet.to());
        if (station != null) {
            station.post(node -> node.receive(packet));
        }
    }

    void route(Packet packet) {
        if (packet.to().host() == backbone.host()) {
            receive(packet);
        } else {
            backbone.send(packet);
        }
    }

    /** Looks at a node that lives on this host, which holds still meanwhile. */
    public <T> Optional<T> inspect(Loc loc, Function<Node, T> look) {
        return Optional.ofNullable(stations.owner(loc)).map(station -> station.with(look));
    }

    /** The number of this life of this host. */
    public long host() {
        return backbone.host();
    }

    /** What a node has done on this host, as its owner or for callers here. */
    public NodeCounters counts(Loc node) {
        return stations.of(node).stream()
                .map(station -> station.with(Node::counts))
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
        return stations.all().stream()
                .mapToLong(station -> station.with(node -> node.blocked(most - into.size(), into)))
                .sum();
    }

    public List<Failure> failures() {
        return watchers.failures();
    }

    /** Whether all nodes here are stopped and {@link Node#isDrained}. */
    public boolean isDrained() {
        return stations.all().stream().allMatch(station -> station.with(Node::isDrained));
    }

    @Override
    public NodeCounters counts() {
        return stations.all().stream()
                .map(station -> station.with(Node::counts))
                .reduce(NodeCounters.ZERO, NodeCounters::plus);
    }

    @Override
    public Pulse pulse() {
        boolean overwhelmed = watchers.failures().size() >= HostListeners.MOST_FAILURES;
        long activity = placement.changes();
        boolean idle = timetable.isOver() && !placement.isRecovering();
        for (Iterator<LiveNode> all = stations.all().iterator(); idle && all.hasNext(); ) {
            long own = all.next().pulse();
            idle = own >= 0;
            activity += own;
        }
        return new Pulse(idle, activity, overwhelmed);
    }

    @Override
    public boolean spendBudget() {
        return stations.all().stream().anyMatch(LiveNode::injectNextFault);
    }

    @Override
    public FinalState halt() {
        running = false;
        // A batch of work may be under way. Once each lock has been free, none is.
        stations.all().forEach(station -> station.act(node -> {}));
        Map<Loc, List<TupleValue>> spaces = new LinkedHashMap<>();
        Map<Loc, Attributes> attributes = new LinkedHashMap<>();
        List<BlockedProcess> blocked = new ArrayList<>();
        long blockedCount = 0;
        for (LiveNode station : stations.all()) {
            blockedCount += station.with(node -> {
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
                spaces, attributes, blocked, blockedCount, counts(), failures(), watchers.struck(), changeLog.finish());
    }

    /** Fails all calls, lets the backbone say goodbye, and frees the threads. Waits for that unless on an event loop. */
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
        backbone.close();
        running = false;
        stations.retired()
                .otherwiseEmpty()
                .toCompletionStage()
                .toCompletableFuture()
                .join();
        Future<?> done = ownsVertx ? vertx.close() : stations.undeploy();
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
