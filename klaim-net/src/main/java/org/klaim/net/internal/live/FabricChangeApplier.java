package org.klaim.net.internal.live;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.node.Node;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.live.budgets.BudgetFaultTrigger;
import org.klaim.net.internal.live.budgets.FaultBudgetPlan;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one host in step with the fabric. A {@link FabricChange} that places a node here starts it, one that places it
 * elsewhere ends it, and every node hears of the changes that concern it. Thread-safe.
 */
final class FabricChangeApplier {
    private static final Logger LOG = LoggerFactory.getLogger(FabricChangeApplier.class);
    private static final String IN_DOUBT = "; the call may or may not have taken effect";

    private final LiveEngine engine;
    private final Fabric fabric;
    private final HostNodes nodes;
    private final Map<Loc, List<BudgetFaultTrigger.Pending>> pendingFaults;
    private final ReentrantLock changing = new ReentrantLock();
    private final AtomicLong changes = new AtomicLong();

    /** The replicated nodes whose state is being read, and whether each has been wiped meanwhile. */
    private final Map<Endpoint, Boolean> recovering = new ConcurrentHashMap<>();

    private boolean stopped;

    FabricChangeApplier(LiveEngine engine, HostNodes nodes) {
        this.engine = engine;
        this.nodes = nodes;
        fabric = engine.fabric();
        pendingFaults = FaultBudgetPlan.plan(engine.net(), engine.settings.seed());
    }

    /** How many changes have applied. */
    long changes() {
        return changes.get();
    }

    boolean isRecovering() {
        return !recovering.isEmpty();
    }

    boolean apply(FabricChange change) {
        changing.lock();
        try {
            Loc subject = change.subject();
            LiveNode owner = subject == null ? null : nodes.owner(subject);
            // Under the subject's lock, so that it never sees itself restarted without its tuples, or the like.
            boolean applied = (owner != null && change instanceof FabricChange.Inject(Fault fault))
                    ? owner.with(node -> fabric.apply(change) && node.strike(fault))
                    : fabric.apply(change);
            if (applied) {
                announce(
                        change,
                        owner != null || !(change instanceof FabricChange.Inject inject && inject.needsVictim()));
            }
            return applied;
        } finally {
            changing.unlock();
        }
    }

    void restore(Fabric.State state) {
        exclusively(() -> {
            fabric.restore(state);
            nodes.retireGuests("this host was away for too long" + IN_DOUBT);
            follow();
        });
    }

    /** Stops all nodes, gives back their callers' leases, and starts no more. */
    void stop(String reason) {
        exclusively(() -> {
            stopped = true;
            nodes.all().forEach(liveNode -> liveNode.stop(reason));
            nodes.all().forEach(liveNode -> liveNode.act(Node::returnLeases));
        });
    }

    private void announce(FabricChange change, boolean isCertain) {
        changes.incrementAndGet();
        if (change instanceof FabricChange.OfSends) {
            return;
        }
        if (isCertain) {
            engine.report(change);
        }
        if (change instanceof FabricChange.Inject(Fault.OfNode fault) && fault.kind() == Fault.Kind.WIPE) {
            recovering.computeIfPresent(
                    requireNonNull(fabric.snapshot().of(fault.node()).owner()), (endpoint, wiped) -> true);
        }
        Link link = change.link();
        if (link != null) {
            tell(nodes.of(link.a()));
            tell(nodes.of(link.b()));
        } else if (change instanceof FabricChange.Inject) {
            tell(nodes.all());
        } else {
            follow();
        }
    }

    private static void tell(List<LiveNode> concerned) {
        concerned.forEach(liveNode -> liveNode.act(Node::fabricChanged));
    }

    /** Starts and ends nodes until this host has those that the fabric gives it. */
    private void follow() {
        FabricSnapshot now = fabric.snapshot();
        for (Loc loc : engine.net().localities()) {
            Endpoint wanted = now.of(loc).owner();
            LiveNode present = nodes.owner(loc);
            if (present != null && !present.endpoint().equals(wanted)) {
                nodes.retire(present, "node " + loc + " has gone down with its host's place in the cluster" + IN_DOUBT);
            }
            if (wanted != null && wanted.host() == engine.host() && nodes.isNew(wanted)) {
                place(loc, wanted);
            }
        }
        tell(nodes.all());
    }

    private void place(Loc loc, Endpoint endpoint) {
        if (!engine.net().node(loc).replicated()) {
            open(loc, endpoint, null);
            return;
        }
        recovering.put(endpoint, false);
        // The node is up from now on, so messages collect while its state is read.
        fabric.router().inbox(endpoint);
        engine.services
                .recover(endpoint)
                .whenComplete((replica, failure) -> exclusively(() -> {
                    boolean isWanted = !stopped && fabric.snapshot().isLive(endpoint);
                    if (isWanted && failure != null) {
                        LOG.warn("node {} was not recovered on this host: {}", loc, failure.toString());
                    } else if (isWanted) {
                        open(loc, endpoint, replica.orElse(null));
                        if (recovering.getOrDefault(endpoint, false)) {
                            engine.inspect(loc, node -> node.strike(new Fault.OfNode(Fault.Kind.WIPE, loc)));
                        }
                    }
                    recovering.remove(endpoint);
                }));
    }

    private void open(Loc loc, Endpoint endpoint, @Nullable ReplicaState replica) {
        if (stopped) {
            return;
        }
        LiveNode liveNode = new LiveNode(engine, endpoint);
        if (fabric.snapshot().of(loc).life() == 1 && pendingFaults.containsKey(loc)) {
            liveNode.arm(new BudgetFaultTrigger(
                    pendingFaults.get(loc),
                    (fault, done) -> engine.injectAsync(fault)
                            .whenComplete((applied, failure) -> liveNode.post(node -> done.run()))));
        }
        liveNode.act(node -> {
            nodes.add(liveNode);
            node.start(replica);
        });
    }

    private void exclusively(Runnable task) {
        changing.lock();
        try {
            task.run();
        } finally {
            changing.unlock();
        }
    }
}
