package org.klaim.net.internal.cluster;

import static java.util.Objects.requireNonNull;

import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.EventBus;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NodeSpec;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.transport.Packet;
import org.klaim.internal.value.Loc;
import org.klaim.internal.wire.MalformedFrameException;
import org.klaim.internal.wire.WireCodec;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.net.internal.bus.Bus;
import org.klaim.net.internal.bus.ConnectionProblem;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.live.ClusterServices;
import org.klaim.net.internal.live.EngineSettings;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.live.RecoveryPreview;
import org.klaim.net.internal.live.ReplicationHealth;
import org.klaim.net.internal.membership.ClusterMember;
import org.klaim.net.internal.membership.ClusterMessage;
import org.klaim.net.internal.membership.ClusterMessageCodec;
import org.klaim.net.internal.membership.ClusterStatus;
import org.klaim.net.internal.membership.GroupIdentity;
import org.klaim.net.internal.membership.MemberEnvironment;
import org.klaim.net.internal.membership.MemberSettings;
import org.klaim.net.internal.presence.HazelcastPresence;
import org.klaim.net.internal.raft.MemberLog;
import org.klaim.net.internal.raft.RaftGroup;
import org.klaim.net.internal.state.NetSchema;
import org.klaim.net.internal.storage.DataDirectory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The {@link ClusterServices} of a host that has a replicated log: one of a cluster, or one alone with a data directory.
 * Thread-safe.
 *
 * <p>It is the live driver of a {@link ClusterMember}, which makes every decision. This class only brings it the bus, the
 * disk and the clock, and passes what it applies on to the engine.
 */
public final class ClusterHost implements ClusterServices {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterHost.class);
    private static final HostAddress NO_ADDRESS = new HostAddress("local", 0);
    private static final long DRAINING = 2_000 * Nanos.MILLISECOND;
    private static final long LEAVING = 20_000 * Nanos.MILLISECOND;
    private static final int PACKET = 0;
    private static final int CLUSTER_MESSAGE = 1;
    private static final int INVITATION = 2;

    private final MemberSettings settings;
    private final EngineSettings nodes;
    private final @Nullable Bus bus;
    private final @Nullable DataDirectory directory;
    private final Vertx vertx;
    private final boolean ownsVertx;
    private final WireCodec wire;
    private final ClusterMember member;
    private final MemberLoop loop;
    private final NodeJournals journals;
    private final StatusLog statusLog;
    private volatile @Nullable LiveEngine engine;
    private volatile @Nullable ClusterStatus status;
    private volatile long host;
    private volatile boolean isRunning;
    private volatile @Nullable HazelcastPresence presence;

    private ClusterHost(
            MemberSettings settings,
            EngineSettings nodes,
            @Nullable Bus bus,
            @Nullable DataDirectory directory,
            @Nullable MemberLog stored,
            @Nullable Vertx vertx) {
        this.settings = settings;
        this.nodes = nodes;
        this.bus = bus;
        this.directory = directory;
        this.vertx = vertx != null ? vertx : bus != null ? bus.vertx() : Vertx.vertx(LiveEngine.vertxOptions());
        ownsVertx = vertx == null;
        wire = new WireCodec(settings.net());
        member = new ClusterMember(settings, new Environment(), directory, stored);
        host = member.host();
        loop = new MemberLoop(member, bus != null && directory == null ? bus::run : null);
        journals = new NodeJournals(settings);
        statusLog = new StatusLog(bus != null && settings.net().nodes().stream().anyMatch(NodeSpec::replicated));
    }

    /**
     * Founds, joins or resumes a cluster, and waits for that. The engine is then ready to {@link LiveEngine#begin}.
     *
     * @param cluster null for a host that opens no port
     * @param vertx for the nodes; null for one of the host's own
     * @throws IllegalArgumentException if the host is refused, or cannot use its directory, listen or find a cluster
     */
    public static ClusterHost start(
            NetSpec net,
            EngineSettings nodes,
            @Nullable ClusterSettings cluster,
            @Nullable Path data,
            @Nullable Vertx vertx) {
        LiveEngine.refuseEventLoop("starting a host blocks; use executeBlocking");
        NetSchema schema = NetSchema.of(net);
        DataDirectory directory = data == null ? null : DataDirectory.open(data);
        ClusterHost host;
        try {
            MemberLog stored = directory == null
                    ? null
                    : new StoredLogReader(net, schema).load(directory).orElse(null);
            Bus bus = cluster == null
                    ? null
                    : new Bus(
                            cluster.network(),
                            LiveEngine.vertxOptions(),
                            net.limits().tupleBytes());
            host = new ClusterHost(
                    memberSettings(net, schema, nodes, cluster, bus), nodes, bus, directory, stored, vertx);
        } catch (RuntimeException e) {
            if (directory != null) {
                directory.close();
            }
            throw e;
        }
        try {
            host.enter(cluster);
            return host;
        } catch (InterruptedException e) {
            host.abort();
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while joining the cluster", e);
        } catch (RuntimeException e) {
            host.abort();
            throw e;
        }
    }

    public LiveEngine engine() {
        return requireNonNull(engine);
    }

    /** What other hosts join; empty for a host that has no port. */
    public Optional<HostAddress> address() {
        return Optional.ofNullable(bus).map(Bus::address);
    }

    @Override
    public long host() {
        return host;
    }

    @Override
    public Map<Long, String> hosts() {
        Map<Long, String> hosts = new LinkedHashMap<>();
        Optional.ofNullable(status)
                .map(ClusterStatus::hosts)
                .orElse(Map.of())
                .forEach((number, address) ->
                        hosts.put(number, address.equals(NO_ADDRESS) ? address.host() : address.toString()));
        return hosts;
    }

    @Override
    public EventBus bus() {
        return (bus != null ? bus.vertx() : vertx).eventBus();
    }

    @Override
    public Optional<Context> packetLoop() {
        return bus != null && ownsVertx ? Optional.of(bus.context()) : Optional.empty();
    }

    @Override
    public long droppedFrames() {
        return bus == null ? 0 : bus.dropped();
    }

    @Override
    public long begin() {
        isRunning = true;
        ClusterStatus now = requireNonNull(status);
        loop.post(unused -> {
            member.begin();
            statusLog.review(requireNonNull(status));
        });
        return now.begunAtMillis() == 0
                ? 0
                : Nanos.ofMillis(Math.max(0, System.currentTimeMillis() - now.begunAtMillis()));
    }

    @Override
    public CompletionStage<Boolean> strike(int position) {
        return loop.ask((unused, done) -> member.strike(position, done));
    }

    @Override
    public CompletionStage<Boolean> propose(FabricChange change) {
        return loop.ask((unused, applied) -> member.propose(change, applied));
    }

    @Override
    public void send(Packet packet) {
        ClusterStatus now = status;
        HostAddress to = now == null ? null : now.addresses().get(packet.to().host());
        // While the way is backed up, what a node sends again is still on it.
        if (bus != null && to != null && !(packet.probe() && bus.isBackedUp(to))) {
            bus.send(to, out -> {
                out.tag(PACKET);
                wire.packet(out, packet);
            });
        }
    }

    @Override
    public CompletionStage<Optional<ReplicaState>> recover(Endpoint owner) {
        return journals.recover(member, owner);
    }

    @Override
    public void persist(Endpoint owner, List<JournalRecord> batch, Runnable confirmed) {
        loop.post(unused -> journals.append(owner, batch, confirmed));
    }

    @Override
    public ReplicationHealth health() {
        ClusterStatus now = requireNonNull(status);
        String failure = failure();
        return new ReplicationHealth(
                now.copies(),
                now.hasMajority() && failure == null,
                now.group() != null && now.group().isDurable(),
                failure != null ? failure : now.problem());
    }

    @Override
    public RecoveryPreview previewRecovery() {
        return new StoredLogReader(settings.net(), settings.schema())
                .preview(await((unused, copy) -> copy.complete(member.copy())), status);
    }

    @Override
    public boolean recoverCluster() {
        boolean hasRecovered = await((unused, done) -> done.complete(member.recover()));
        if (hasRecovered) {
            awaitUpTo(
                    LEAVING,
                    () -> requireNonNull(status).isAdmitted()
                            && requireNonNull(status).hasMajority());
        }
        return hasRecovered;
    }

    /** Lets tuples go back and answers go out, hands the replicated nodes on, and leaves. */
    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        Optional.ofNullable(presence).ifPresent(HazelcastPresence::leave);
        awaitUpTo(DRAINING, () -> !isRunning || engine().isDrained());
        isRunning = false;
        if (bus != null) {
            loop.post(ClusterMember::leave);
            awaitUpTo(LEAVING, () -> requireNonNull(status).hasLeft());
        }
        stopMember();
        if (bus != null && !ownsVertx) {
            bus.close();
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private static MemberSettings memberSettings(
            NetSpec net, NetSchema schema, EngineSettings nodes, @Nullable ClusterSettings cluster, @Nullable Bus bus) {
        return new MemberSettings(
                net,
                schema,
                bus == null ? NO_ADDRESS : bus.address(),
                cluster == null || cluster.network().port() == 0,
                (cluster == null ? net.localities() : cluster.nodes())
                        .stream().map(Loc::node).toList(),
                nodes.seed(),
                Nanos.of(
                        cluster == null
                                ? ClusterDraft.FAILURE_TIMEOUT
                                : cluster.network().failureTimeout()),
                Nanos.of(cluster == null ? ClusterDraft.JOIN_TIMEOUT : cluster.joinTimeout()),
                RaftGroup.Compaction.DEFAULT);
    }

    private void enter(@Nullable ClusterSettings cluster) throws InterruptedException {
        if (bus != null && cluster != null) {
            presence = new HazelcastPresence(cluster.network(), bus.address(), new PresenceLink(bus));
            presence.start();
            bus.listen(this::receive);
        }
        SeedList seeds = bus == null || cluster == null ? null : new SeedList(bus, cluster.seeds());
        new ClusterStartup(loop, seeds, () -> status, this::failure, Duration.ofNanos(settings.joinTimeout())).await();
        await((unused, done) -> {
            member.stay();
            done.complete(engineOnceSeeded());
        });
        if (bus != null && requireNonNull(status).isAdmitted()) {
            // This changes nothing, and completes once every host knows of this one.
            CompletableFuture<Boolean> known =
                    propose(new FabricChange.Joined(host)).toCompletableFuture();
            awaitUpTo(settings.failureTimeout(), known::isDone);
        }
    }

    private void receive(HostAddress from, WireDecoder in) {
        int tag = in.tag();
        if (tag == PACKET) {
            Packet packet = wire.packet(in);
            LiveEngine receiver = engine;
            if (receiver != null) {
                receiver.receive(packet);
            }
        } else if (tag == INVITATION) {
            requireNonNull(presence).invited(HazelcastPresence.Invitation.read(in));
        } else if (tag != CLUSTER_MESSAGE) {
            throw new MalformedFrameException("there is no message with the tag " + tag);
        } else {
            ClusterMessage message = ClusterMessageCodec.read(in);
            if (failure() == null) {
                loop.post(unused -> member.receive(from, message));
            }
        }
    }

    /** The engine needs the cluster's seed, so it is made on the member's thread as soon as that is known. */
    private LiveEngine engineOnceSeeded() {
        LiveEngine made = engine;
        if (made == null) {
            long seed =
                    Optional.ofNullable(member.group()).map(GroupIdentity::seed).orElse(nodes.seed());
            made = new LiveEngine(
                    settings.net(),
                    vertx,
                    ownsVertx,
                    this,
                    new EngineSettings(bus == null ? nodes.seed() : seed, nodes.acceptsCode()));
            engine = made;
        }
        return made;
    }

    private @Nullable String failure() {
        return loop.failure() != null ? loop.failure() : directory == null ? null : directory.problem();
    }

    private <T> T await(BiConsumer<ClusterMember, CompletableFuture<T>> input) {
        CompletableFuture<T> answer = loop.ask(input);
        awaitUpTo(Nanos.NEVER, answer::isDone);
        if (answer.state() != java.util.concurrent.Future.State.SUCCESS) {
            throw new IllegalStateException(Objects.requireNonNullElse(failure(), "the host is closed"));
        }
        return answer.resultNow();
    }

    private void awaitUpTo(long nanos, BooleanSupplier condition) {
        for (long start = System.nanoTime();
                !condition.getAsBoolean() && failure() == null && System.nanoTime() - start < nanos; ) {
            LockSupport.parkNanos(Nanos.MILLISECOND);
        }
    }

    private void stopMember() {
        if (directory != null) {
            directory.abandonWrites();
        }
        if (bus != null) {
            bus.stopConnecting();
        }
        loop.close();
        journals.close();
        if (directory != null) {
            directory.close();
        }
        Optional.ofNullable(presence).ifPresent(HazelcastPresence::close);
    }

    /** Frees all that a start which has failed has taken. */
    private void abort() {
        stopMember();
        if (bus != null) {
            bus.close();
        } else if (ownsVertx) {
            vertx.close()
                    .otherwiseEmpty()
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        }
    }

    private final class PresenceLink implements HazelcastPresence.Surroundings {
        private final Bus link;

        PresenceLink(Bus link) {
            this.link = link;
        }

        @Override
        public List<HostAddress> hosts() {
            ClusterStatus now = status;
            return now == null || !now.isAdmitted()
                    ? List.of()
                    : List.copyOf(now.hosts().values());
        }

        @Override
        public void invite(HostAddress to, HazelcastPresence.Invitation invitation) {
            link.send(to, out -> {
                out.tag(INVITATION);
                invitation.write(out);
            });
        }

        @Override
        public void seen(Set<HostAddress> hosts) {
            link.setPresent(hosts);
        }
    }

    private final class Environment implements MemberEnvironment {
        private final RandomGenerator random = new SplittableRandom(new SecureRandom().nextLong());

        @Override
        public long now() {
            return System.nanoTime();
        }

        @Override
        public long wallClockMillis() {
            return System.currentTimeMillis();
        }

        @Override
        public RandomGenerator random() {
            return random;
        }

        @Override
        public void send(HostAddress to, ClusterMessage message) {
            if (bus != null && !to.equals(NO_ADDRESS)) {
                bus.sendFirst(to, out -> {
                    out.tag(CLUSTER_MESSAGE);
                    ClusterMessageCodec.write(out, message);
                });
            }
        }

        @Override
        public boolean isRefused(HostAddress address) {
            return bus == null
                    || bus.problem(address)
                            .filter(problem -> problem.kind() == ConnectionProblem.Kind.ABSENT)
                            .isPresent();
        }

        @Override
        public boolean isVacant(HostAddress address) {
            return bus == null
                    || bus.problem(address)
                            .filter(problem -> problem.kind() != ConnectionProblem.Kind.SILENT)
                            .isPresent();
        }

        @Override
        public void restore(Fabric.State fabric) {
            host = member.host();
            engineOnceSeeded().restore(fabric);
            journals.retain(fabric.snapshot());
        }

        @Override
        public boolean apply(FabricChange change) {
            boolean struck = engine().apply(change);
            if (change instanceof FabricChange.Placed || change instanceof FabricChange.Left) {
                journals.retain(engine().fabric().snapshot());
            }
            return struck;
        }

        @Override
        public void struckElsewhere(Fault fault) {
            engine().report(new FabricChange.Inject(fault));
        }

        @Override
        public void publish(ClusterStatus next) {
            status = next;
            if (isRunning) {
                statusLog.review(next);
            }
        }

        @Override
        public void warn(String message) {
            LOG.warn(message);
        }
    }
}
