package org.klaim.net.internal.cluster;

import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.EventBus;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.transport.Packet;
import org.klaim.internal.value.Loc;
import org.klaim.internal.wire.WireCodec;
import org.klaim.net.internal.bus.Address;
import org.klaim.net.internal.bus.Bus;
import org.klaim.net.internal.ledger.Entry;
import org.klaim.net.internal.live.ClusterServices;
import org.klaim.net.internal.live.EngineSettings;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.replicas.Replicas;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The backbone of a host among others. Thread-safe.
 *
 * <p>Hosts find each other and pass packets over the {@link Bus}. The {@link Grid} says who is there, and stores the
 * {@link Ledger} and the {@link Replicas}. Whatever is stored counts only with copies on a majority, which fences a host
 * that is cut off before it knows.
 *
 * <p>One thread keeps the host's seat. When the host learns that it has been dropped, that thread takes its nodes down,
 * throws away its member with all that it holds, and enters again. The host keeps its number if the others still know
 * it, so the calls that code on it has open at other hosts' nodes go on, exactly once.
 */
public final class Cluster implements ClusterServices {
    private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);

    private static final long DRAINING = 2_000 * Nanos.MILLISECOND;
    private static final long DEPARTING_SECONDS = 5;

    private final Bus bus;
    private final boolean sharesVertx;
    private final Post post;
    private final Entrance entrance;
    private final Lighthouse lighthouse;
    private final Rendezvous rendezvous;
    private final Herald herald;
    private final Replicas replicas;
    private final Thread executor = new Thread(this::keepSeat, "klaim-cluster");
    private final LiveEngine engine;

    /** The last clerk to have had a seat. */
    private volatile Clerk clerk;

    /** The banner that has made this host give up its seat. */
    private volatile @Nullable Banner summons;

    private volatile boolean started;
    private volatile boolean running;
    private volatile boolean leaving;

    private Cluster(NetSpec net, ClusterSettings settings, Bus bus, @Nullable Vertx vertx, EngineSettings nodes)
            throws InterruptedException {
        this.bus = bus;
        sharesVertx = vertx == null;
        post = new Post(bus, new WireCodec(net));
        entrance = new Entrance(net, settings, nodes.seed(), post);
        lighthouse =
                new Lighthouse(post, Fingerprint.of(net), () -> entrance.clerk().flatMap(Clerk::banner));
        rendezvous = new Rendezvous(bus, lighthouse, settings);
        herald = new Herald(net);
        post.listen(this::receive);
        bus.run(() -> bus.vertx().setPeriodic(Lighthouse.INTERVAL / Nanos.MILLISECOND, id -> lighthouse.shine()));
        clerk = enterFirst(settings.joinTimeout());
        EngineSettings agreed = new EngineSettings(clerk.ledger.charter().seed(), nodes.acceptsCode());
        engine = new LiveEngine(net, vertx == null ? bus.vertx() : vertx, sharesVertx, this, agreed);
        replicas = new Replicas(
                post.wire(),
                () -> clerk.replicaQuorum(),
                endpoint -> engine.fabric().situation().isLive(endpoint));
    }

    /**
     * Founds or joins a cluster, and waits for that. The engine is then ready to {@link LiveEngine#begin}.
     *
     * @param vertx for the nodes; null for that of the bus
     * @throws IllegalArgumentException if the host is refused, or cannot listen or find a cluster
     */
    public static Cluster start(NetSpec net, ClusterSettings settings, @Nullable Vertx vertx, EngineSettings nodes) {
        LiveEngine.refuseEventLoop("starting a host blocks; use executeBlocking");
        Bus bus = new Bus(
                settings.network(), LiveEngine.vertxOptions(), net.limits().tupleBytes());
        try {
            Cluster cluster = new Cluster(net, settings, bus, vertx, nodes);
            cluster.takeSeat();
            cluster.started = true;
            cluster.executor.start();
            return cluster;
        } catch (InterruptedException e) {
            bus.close();
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while joining the cluster", e);
        } catch (RuntimeException e) {
            bus.close();
            throw e;
        }
    }

    public LiveEngine engine() {
        return engine;
    }

    public Address address() {
        return bus.address();
    }

    @Override
    public long host() {
        return clerk.host();
    }

    @Override
    public Map<Long, String> hosts() {
        Map<Long, String> hosts = new LinkedHashMap<>();
        clerk.roll()
                .present()
                .forEach((host, seat) -> hosts.put(host, seat.address().toString()));
        return hosts;
    }

    @Override
    public EventBus bus() {
        return bus.vertx().eventBus();
    }

    @Override
    public Optional<Context> packetLoop() {
        return sharesVertx ? Optional.of(bus.context()) : Optional.empty();
    }

    @Override
    public long droppedFrames() {
        return bus.dropped();
    }

    @Override
    public long begin() {
        running = true;
        Clerk now = clerk;
        long begunAt = now.roll().begunAtMillis();
        if (begunAt == 0) {
            now.post(new Entry.Begin(System.currentTimeMillis()));
        }
        return begunAt == 0 ? 0 : Nanos.ofMillis(System.currentTimeMillis() - begunAt);
    }

    @Override
    public CompletionStage<Boolean> propose(FabricChange change) {
        return clerk.propose(new Entry.Apply(change));
    }

    @Override
    public CompletionStage<Boolean> strike(int position) {
        return clerk.strike(position);
    }

    @Override
    public void send(Packet packet) {
        Address to = clerk.roll().addresses().get(packet.to().host());
        if (to != null) {
            post.send(to, new Letter.Parcel(packet));
        }
    }

    @Override
    public CompletionStage<Optional<ReplicaState>> recover(Endpoint owner) {
        return replicas.recover(clerk.grid, owner);
    }

    @Override
    public void persist(Endpoint owner, List<JournalRecord> batch, Runnable confirmed) {
        replicas.persist(owner, batch, confirmed);
    }

    private void receive(Address from, Letter letter) {
        if (letter instanceof Letter.Parcel(Packet packet)) {
            if (started) {
                engine.receive(packet);
            }
            return;
        }
        if (letter instanceof Letter.Beacon beacon && lighthouse.receive(from, beacon) && summons == null) {
            summons = beacon.banner();
        }
        entrance.clerk().ifPresent(working -> working.receive(from, letter));
    }

    private Clerk enterFirst(Duration timeout) throws InterruptedException {
        long since = System.nanoTime();
        while (true) {
            Optional<Banner> cluster = rendezvous.first(since);
            Optional<Clerk> seated = entrance.enter(cluster, Entry.Arrival.NEW, FabricChange.NOWHERE);
            if (seated.isPresent()) {
                return seated.get();
            }
            if (System.nanoTime() - since > Nanos.of(timeout)) {
                throw new IllegalArgumentException("found the cluster but could not join it: it needs a majority of"
                        + " its hosts, and their member ports must be reachable"
                        + cluster.map(banner -> ", such as " + banner.contact()).orElse(""));
            }
        }
    }

    private void takeSeat() {
        summons = null;
        engine.restore(clerk.ledger.fabric().state());
        clerk.follow(new Clerk.Follower() {
            @Override
            public boolean apply(FabricChange change) {
                return engine.apply(change);
            }

            @Override
            public void struckElsewhere(Fault fault) {
                engine.report(new FabricChange.Inject(fault));
            }
        });
    }

    private void keepSeat() {
        try {
            while (true) {
                if (!work() && !leaving) {
                    enterAgain();
                }
            }
        } catch (InterruptedException expected) {
            // The host is closing.
        }
    }

    /** Does a little, and says whether the host still has its seat. */
    private boolean work() throws InterruptedException {
        try {
            clerk.step();
        } catch (RuntimeException e) {
            LOG.error("this host's copy of the ledger may be damaged", e);
            return false;
        }
        clerk.roll().addresses().values().forEach(lighthouse::remember);
        replicas.forgetGone();
        if (summons != null || clerk.isOut()) {
            return false;
        }
        if (!leaving) {
            herald.review(clerk.roll(), clerk.grid.members().size(), running);
        }
        return true;
    }

    private void enterAgain() throws InterruptedException {
        LOG.warn("this host has lost its place in the cluster: it takes its nodes down, and joins again");
        Banner by = summons;
        Clerk old = clerk;
        entrance.dismiss();
        old.end(new IllegalStateException("this host has been dropped from the cluster, and is joining it again"));
        List<Loc> nodes = engine.nodesOn(old.host());
        if (!nodes.isEmpty()) {
            engine.apply(new FabricChange.Placed(FabricChange.NOWHERE, nodes));
        }
        old.grid.abandon();
        Optional<Clerk> seated = Optional.empty();
        while (seated.isEmpty()) {
            // An attempt that fails on the interrupt of close() swallows it.
            if (leaving) {
                throw new InterruptedException();
            }
            Optional<Banner> cluster = rendezvous.again();
            // If this host has dropped the other too, their ledgers have parted, and so have their channels.
            boolean sharesHistory = cluster.filter(banner -> banner.charter().equals(old.ledger.charter()))
                            .isPresent()
                    && (by == null || old.roll().present().containsKey(by.host()));
            try {
                seated = entrance.enter(
                        cluster, sharesHistory ? Entry.Arrival.RETURNING : Entry.Arrival.REBORN, old.host());
            } catch (RuntimeException e) {
                LOG.warn("could not join again yet: {}", e.getMessage());
                TimeUnit.NANOSECONDS.sleep(Lighthouse.INTERVAL);
            }
        }
        clerk = seated.get();
        takeSeat();
        LOG.info("this host is back in the cluster{}", clerk.host() == old.host() ? "" : ", as a new one");
    }

    /** Lets tuples go back and answers go out, hands the replicated nodes on, and leaves. */
    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        leaving = true;
        long deadline = System.nanoTime() + DRAINING;
        while (running && !engine.isDrained() && System.nanoTime() < deadline) {
            LockSupport.parkNanos(Nanos.MILLISECOND);
        }
        Clerk last = clerk;
        boolean departed = last.banner().filter(Banner::hasMajority).isPresent()
                && last.propose(new Entry.Depart(last.host()))
                        .exceptionally(failure -> false)
                        .completeOnTimeout(false, DEPARTING_SECONDS, TimeUnit.SECONDS)
                        .join();
        while (executor.isAlive()) {
            // Again and again, since Hazelcast may swallow it.
            executor.interrupt();
            LockSupport.parkNanos(Nanos.MILLISECOND);
        }
        entrance.dismiss();
        clerk.end(new IllegalStateException("the host is closed"));
        if (departed) {
            clerk.grid.leave();
        } else {
            clerk.grid.abandon();
        }
        replicas.close();
        if (!sharesVertx) {
            bus.close();
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
