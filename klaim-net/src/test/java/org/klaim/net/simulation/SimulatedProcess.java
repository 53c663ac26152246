package org.klaim.net.simulation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.Node;
import org.klaim.internal.node.NodeDriver;
import org.klaim.internal.node.NodeObserver;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.process.AgentProcess;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.transport.Packet;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Wildcard;
import org.klaim.internal.wire.WireCodec;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.journal.JournalWriter;
import org.klaim.net.internal.journal.RecoveredJournal;
import org.klaim.net.internal.membership.ClusterMember;
import org.klaim.net.internal.membership.ClusterMessage;
import org.klaim.net.internal.membership.ClusterMessageCodec;
import org.klaim.net.internal.membership.ClusterStatus;
import org.klaim.net.internal.membership.MemberEnvironment;
import org.klaim.net.internal.membership.MemberSettings;
import org.klaim.net.internal.raft.MemberLog;
import org.klaim.net.internal.state.JournalSegment;

/** One run of one host's JVM: the real {@link ClusterMember}, journals and nodes, on a {@link VirtualNetwork}. */
final class SimulatedProcess implements MemberEnvironment {
    private static final int MOST_OPEN_CALLS = 6;

    final int slot;
    final ClusterMember member;
    final Fabric fabric;
    ClusterStatus status;
    boolean isDead;
    boolean isLeaving;
    long clockSkew;

    /** Sees each packet that arrives, and gives what is left of it, or null. */
    UnaryOperator<Packet> damage = packet -> packet;

    private final ClusterSimulation cluster;
    private final VirtualNetwork network;
    private final RandomGenerator random;
    private final Map<Endpoint, Node> nodes = new LinkedHashMap<>();
    private final Queue<Runnable> callbacks = new ArrayDeque<>();
    private List<Runnable> whileFrozen;
    private long host;
    private long ticks;
    private int openCalls;

    SimulatedProcess(ClusterSimulation cluster, int slot, MemberSettings settings, SimulatedDisk disk) {
        this.cluster = cluster;
        this.slot = slot;
        network = cluster.network;
        random = cluster.random;
        fabric = new Fabric(cluster.net);
        clockSkew = random.nextLong(1L << 50);
        member = new ClusterMember(
                settings, this, disk, disk == null ? null : MemberLog.load(disk).orElse(null));
        member.stay();
        network.after(random.nextLong(ClusterMember.TICK), this::tick);
    }

    boolean isFrozen() {
        return whileFrozen != null;
    }

    void freeze() {
        whileFrozen = new ArrayList<>();
    }

    /** Ticks and messages that have waited come in any order, as they would from several threads. */
    void thaw() {
        List<Runnable> waiting = whileFrozen;
        whileFrozen = null;
        Collections.rotate(waiting, random.nextBoolean() ? -1 : 0);
        waiting.forEach(this::step);
    }

    void step(Runnable input) {
        if (isFrozen()) {
            whileFrozen.add(input);
        } else if (!isDead) {
            input.run();
            do {
                for (Runnable callback = callbacks.poll(); callback != null; callback = callbacks.poll()) {
                    callback.run();
                }
                List.copyOf(nodes.values()).forEach(Node::flush);
                member.flush();
            } while (!callbacks.isEmpty() && !isDead);
        }
    }

    /** Makes a call through a guest, as {@code Host.space} does. A tuple's number says which node it belongs to. */
    void call(TupleHistory.Kind kind, int tuple) {
        Loc target = cluster.net.localities().get(tuple % cluster.net.nodes().size());
        Action.Directed action = kind == TupleHistory.Kind.OUT
                ? new Action.Out(
                        target, TupleValue.of((long) tuple, "x".repeat(random.nextInt(500) == 0 ? 70_000 : 20)))
                : new Action.Query(
                        kind == TupleHistory.Kind.READ ? Action.Verb.READP : Action.Verb.INP,
                        target,
                        TemplateValue.of((long) tuple, Wildcard.ANY));
        TupleHistory.Operation operation = cluster.history.begin(kind, tuple);
        submit(action, result -> cluster.history.end(operation, result != ActionResult.MISSED));
    }

    void submit(Action.Directed action, Consumer<ActionResult> answered) {
        Endpoint endpoint = Endpoint.guest(action.target().node(), host);
        Node guest =
                nodes.computeIfAbsent(endpoint, unused -> new Node(cluster.net, endpoint, fabric, new Driver(null)));
        openCalls++;
        guest.submit(new Call(guest.outsider(action.target()), action, Nanos.NEVER) {
            @Override
            protected void completed(ActionResult result) {
                openCalls--;
                if (!isDead) {
                    answered.accept(result);
                }
            }
        });
    }

    boolean owns(Loc node) {
        return fabric.snapshot().of(node).livesOn(host);
    }

    int openCalls() {
        return openCalls;
    }

    private void tick() {
        step(() -> {
            member.tick();
            List.copyOf(nodes.values()).forEach(Node::tick);
            if (cluster.isBusy
                    && host != 0
                    && !isLeaving
                    && openCalls < MOST_OPEN_CALLS
                    && ++ticks % cluster.ticksPerCall == 0) {
                work();
            }
            network.after(ClusterMember.TICK, this::tick);
        });
    }

    private void work() {
        int known = cluster.history.size();
        int choice = random.nextInt(20);
        if (known == 0 || choice < 7) {
            call(TupleHistory.Kind.OUT, cluster.history.newTuple());
        } else if (choice < 19) {
            call(
                    choice < 14 ? TupleHistory.Kind.READ : TupleHistory.Kind.TAKE,
                    Math.max(0, known - 1 - random.nextInt(12)));
        } else {
            List<Loc> ends = cluster.net.localities();
            Link link = new Link(ends.getFirst(), ends.getLast());
            member.propose(
                    new FabricChange.Inject(random.nextBoolean() ? new Fault.Mend(link) : new Fault.Cut(link)),
                    new CompletableFuture<>());
        }
    }

    @Override
    public long now() {
        return network.now() + clockSkew;
    }

    @Override
    public long wallClockMillis() {
        return now() / Nanos.MILLISECOND;
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public void send(HostAddress to, ClusterMessage message) {
        ClusterMessage sent = message;
        if (random.nextInt(16) == 0) {
            sent = WireCodec.read(
                    WireCodec.write(out -> ClusterMessageCodec.write(out, message)), ClusterMessageCodec::read);
        }
        ClusterMessage arriving = sent;
        deliver(to, receiver -> receiver.member.receive(ClusterSimulation.address(slot), arriving));
    }

    @Override
    public boolean isRefused(HostAddress address) {
        return cluster.isRefused(slot, address.port());
    }

    @Override
    public boolean isVacant(HostAddress address) {
        return isRefused(address);
    }

    @Override
    public void restore(Fabric.State state) {
        if (host != member.host()) {
            host = member.host();
            openCalls = 0;
        }
        fabric.restore(state);
        follow();
    }

    @Override
    public boolean apply(FabricChange change) {
        if (!fabric.apply(change)) {
            throw new AssertionError("host " + slot + " has another fabric than the log: " + change);
        }
        follow();
        return true;
    }

    @Override
    public void struckElsewhere(Fault fault) {
        throw new AssertionError("nobody has injected " + fault);
    }

    @Override
    public void publish(ClusterStatus next) {
        ClusterStatus before = status;
        status = next;
        if (!isDead) {
            cluster.observe(this, before, next);
        }
    }

    @Override
    public void warn(String message) {
        cluster.trace("host " + slot + ": " + message);
    }

    private void deliver(HostAddress to, Consumer<SimulatedProcess> input) {
        SimulatedProcess receiver = cluster.process(to.port());
        if (!isDead && receiver != null) {
            network.send(slot, to.port(), () -> receiver.step(() -> input.accept(receiver)));
        }
    }

    /** Starts and ends nodes until this host has those that the fabric gives it. */
    private void follow() {
        FabricSnapshot now = fabric.snapshot();
        nodes.keySet().removeIf(endpoint -> endpoint.host() != host || (!endpoint.isGuest() && !now.isLive(endpoint)));
        for (Loc loc : cluster.net.localities()) {
            Endpoint owner = now.of(loc).owner();
            if (owner != null && owner.host() == host && !nodes.containsKey(owner)) {
                List<JournalSegment> journal = member.journal(loc.node());
                RecoveredJournal recovered = RecoveredJournal.of(cluster.net, cluster.schema, journal);
                JournalWriter writer = new JournalWriter(
                        cluster.wire,
                        owner,
                        recovered,
                        (command, applied) -> member.write(owner, command, applied),
                        cluster.checkpointBytes);
                Node node = new Node(cluster.net, owner, fabric, new Driver(writer));
                nodes.put(owner, node);
                node.start(journal.isEmpty() ? null : recovered.state());
            }
        }
        callbacks.add(() -> nodes.values().forEach(Node::fabricChanged));
    }

    private void receive(Packet packet) {
        Node node = nodes.get(packet.to());
        Packet left = damage.apply(packet);
        if (node != null && left != null) {
            node.receive(left);
        }
    }

    private final class Driver implements NodeDriver, NodeObserver {
        private final JournalWriter journal;

        Driver(JournalWriter journal) {
            this.journal = journal;
        }

        @Override
        public void persist(List<JournalRecord> batch, Runnable confirmed) {
            boolean isHasty =
                    cluster.bug == (batch.isEmpty() ? PlantedBug.STALE_READ : PlantedBug.EARLY_ACKNOWLEDGEMENT);
            journal.append(batch, isHasty ? () -> {} : () -> callbacks.add(confirmed));
            if (isHasty) {
                callbacks.add(confirmed);
            }
        }

        @Override
        public void send(Packet packet) {
            HostAddress to =
                    status == null ? null : status.addresses().get(packet.to().host());
            if (packet.to().host() == host) {
                callbacks.add(() -> receive(packet));
            } else if (to != null) {
                deliver(to, receiver -> receiver.receive(packet));
            }
        }

        @Override
        public long now() {
            return SimulatedProcess.this.now();
        }

        @Override
        public RandomGenerator random() {
            return random;
        }

        @Override
        public long secret() {
            return random.nextLong(1, Long.MAX_VALUE);
        }

        @Override
        public void propose(FabricChange change, Consumer<Boolean> applied) {
            throw new AssertionError("no node has a reason to propose " + change);
        }

        @Override
        public AgentProcess.Body launch(AgentProcess process) {
            throw new AssertionError("the net has no agents");
        }

        @Override
        public long countProcesses(int delta) {
            return 0;
        }

        @Override
        public boolean acceptsCode() {
            return true;
        }

        @Override
        public NodeObserver observer() {
            return this;
        }
    }
}
