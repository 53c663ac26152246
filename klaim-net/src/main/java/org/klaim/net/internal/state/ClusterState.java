package org.klaim.net.internal.state;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;
import org.klaim.internal.wire.WireCodec;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.net.internal.raft.Member;

/**
 * The state that the cluster's log amounts to. Not thread-safe.
 *
 * <p>Where a replicated node goes when its host is lost follows from this state alone, and each placement starts a new
 * epoch. A batch of an earlier epoch is not appended, which fences the old host before it knows.
 *
 * <p>All but the fabric is independent of the net that this host runs. There is a fabric only while the log's net is that
 * net.
 */
public final class ClusterState {
    /** With fewer hosts, the loss of one leaves no majority. */
    public static final int HOSTS_FOR_PROTECTION = 3;

    /** Hears what the entries do. */
    public interface Observer {
        Observer NONE = new Observer() {};

        /** The fabric has accepted a change. */
        default void changed(FabricChange change, Proposal cause) {}

        /** A command has had its turn, and has had an effect or not. */
        default void applied(ClusterCommand command, Proposal cause, boolean hadEffect) {}
    }

    private static final Proposal NO_CAUSE = new Proposal(Proposal.LEADER, 0, true, new byte[0]);

    final NetSpec net;
    final NetSchema ownSchema;
    final WireCodec wire;
    final Map<Long, HostRecord> hosts = new LinkedHashMap<>();
    final ProposalFilter filter = new ProposalFilter();
    NetSchema schema;
    List<NodeRecord> nodes;

    @Nullable
    Fabric fabric;

    long begunAtMillis;
    int faultsDone;
    int disks;
    boolean hadThreeHosts;
    boolean isUnused = true;

    private Observer observer = Observer.NONE;
    private Proposal cause = NO_CAUSE;

    /** The state of a new cluster. */
    public ClusterState(NetSpec net, NetSchema schema) {
        this.net = net;
        this.schema = schema;
        ownSchema = schema;
        wire = new WireCodec(net);
        nodes = Stream.generate(NodeRecord::new).limit(schema.nodes().size()).toList();
        fabric = new Fabric(net);
    }

    public void observe(Observer observer) {
        this.observer = observer;
    }

    public NetSchema schema() {
        return schema;
    }

    /** Null while the log's net is not the one that this host runs. */
    public @Nullable Fabric fabric() {
        return fabric;
    }

    /** The hosts, present or dropped, by seniority. */
    public Collection<HostRecord> hosts() {
        return Collections.unmodifiableCollection(hosts.values());
    }

    public @Nullable HostRecord host(long host) {
        return hosts.get(host);
    }

    public @Nullable HostRecord hostOf(Member member) {
        for (HostRecord host : hosts.values()) {
            if (host.member().equals(member)) {
                return host;
            }
        }
        return null;
    }

    public List<HostRecord> present() {
        return hosts.values().stream().filter(HostRecord::present).toList();
    }

    /** The number of the last proposal of a host that has been applied. */
    public long sequence(long host) {
        ProposalFilter.Progress progress = filter.hosts.get(host);
        return progress == null ? 0 : progress.sequence;
    }

    public long owner(int node) {
        return nodes.get(node).owner;
    }

    /** Empty if the node has never stored a batch. */
    public List<JournalSegment> journal(int node) {
        return List.copyOf(nodes.get(node).journal);
    }

    /** When the first host let its nodes run; 0 before that. */
    public long begunAtMillis() {
        return begunAtMillis;
    }

    /** How many of the scheduled faults have had their turn. */
    public int faultsDone() {
        return faultsDone;
    }

    /** The most hosts with a data directory that have been present at once since the last one left. */
    public int disks() {
        return disks;
    }

    public boolean hadThreeHosts() {
        return hadThreeHosts;
    }

    /** Whether no host has been admitted since the net started. */
    public boolean isUnused() {
        return isUnused;
    }

    /** Whether a scheduled fault is next, and its node, if it has one, has had a host. */
    public boolean canStrike(int position) {
        if (fabric == null
                || position != faultsDone
                || position >= net.schedule().size()) {
            return false;
        }
        Loc subject = new FabricChange.Inject(net.schedule().get(position).fault()).subject();
        return subject == null || fabric.snapshot().of(subject).life() > 0;
    }

    /** The present hosts that have claimed some of these nodes, but for the earlier lives of the member that asks. */
    public SortedMap<Integer, HostRecord> rivals(Member member, List<Integer> claims) {
        Set<Integer> wanted = new HashSet<>(claims);
        SortedMap<Integer, HostRecord> rivals = new TreeMap<>();
        for (HostRecord host : present()) {
            if (!isEarlierLife(host, member)) {
                host.claims().stream().filter(wanted::contains).forEach(node -> rivals.put(node, host));
            }
        }
        return rivals;
    }

    /** Applies an entry of the log. */
    public void apply(byte[] entry) {
        for (WireDecoder in = new WireDecoder(entry); in.hasMore(); ) {
            cause = Proposal.read(in);
            ClusterCommand command = filter.accept(cause);
            if (command != null) {
                observer.applied(command, cause, apply(command));
            }
        }
        cause = NO_CAUSE;
    }

    /**
     * Turns this into the first state of a new Raft group, which a host founds since the old one has no majority.
     *
     * @param staying the hosts that keep their nodes. The founder is among them if it has a record.
     * @param returning those that are dropped; all others are removed
     */
    public void recover(long founder, Member member, long group, Set<Long> staying, Set<Long> returning) {
        hosts.computeIfPresent(
                founder,
                (host, old) -> new HostRecord(host, member, group, old.hasDisk(), old.claims(), old.present()));
        List<Long> others =
                hosts.keySet().stream().filter(host -> !staying.contains(host)).toList();
        for (long host : others) {
            if (returning.contains(host)) {
                drop(host);
            } else {
                remove(host);
            }
        }
        disks = presentDisks();
        handOn();
        if (fabric != null) {
            fabric.skipSendsOf(fabric);
        }
    }

    private boolean apply(ClusterCommand command) {
        switch (command) {
            case ClusterCommand.Append(int node, int epoch, byte[] records)
            when isOwner(node, epoch) -> nodes.get(node).append(new JournalSegment(schema, records));
            case ClusterCommand.Checkpoint part
            when isOwner(part.node(), part.epoch()) ->
                nodes.get(part.node())
                        .addToCheckpoint(new JournalSegment(schema, part.records()), part.isFirst(), part.isLast());
            case ClusterCommand.ChangeFabric(byte[] change)
            when fabric != null -> {
                return change(wire.change(new WireDecoder(change)));
            }
            case ClusterCommand.Strike(int position)
            when canStrike(position) -> {
                return change(
                        new FabricChange.Inject(net.schedule().get(faultsDone++).fault()));
            }
            case ClusterCommand.Begin(long atMillis) when begunAtMillis == 0 -> begunAtMillis = atMillis;
            case ClusterCommand.Restart(NetSchema next) -> restart(next);
            case ClusterCommand.Admit(HostRecord host) -> admit(host);
            case ClusterCommand.Drop(long host) -> {
                drop(host);
                handOn();
            }
            case ClusterCommand.Remove(long host) -> {
                boolean hasLeft = hosts.containsKey(host) && hosts.get(host).present();
                remove(host);
                disks = hasLeft ? presentDisks() : disks;
                handOn();
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private boolean isOwner(int node, int epoch) {
        return node < nodes.size() && nodes.get(node).owner == cause.host() && nodes.get(node).epoch == epoch;
    }

    private void restart(NetSchema next) {
        Map<String, NodeRecord> byName = new HashMap<>();
        for (int node = 0; node < nodes.size(); node++) {
            byName.put(schema.nodes().get(node).name(), nodes.get(node));
        }
        nodes = next.nodes().stream()
                .map(node -> {
                    NodeRecord kept = byName.getOrDefault(node.name(), new NodeRecord());
                    kept.owner = FabricChange.NOWHERE;
                    if (!node.replicated()) {
                        kept.journal.clear();
                    }
                    return kept;
                })
                .toList();
        if (next.id() != schema.id()) {
            hosts.clear();
            filter.hosts.clear();
        }
        hosts.replaceAll((host, old) -> old.dropped());
        schema = next;
        begunAtMillis = 0;
        faultsDone = 0;
        isUnused = true;
        Fabric earlier = fabric;
        fabric = next.id() == ownSchema.id() ? new Fabric(net) : null;
        if (fabric != null && earlier != null) {
            fabric.skipSendsOf(earlier);
        }
        if (fabric != null) {
            fabric.resume(nodes.stream().map(node -> node.epoch).toList());
            hosts.keySet().forEach(host -> requireNonNull(fabric).apply(new FabricChange.Joined(host)));
        }
    }

    private void admit(HostRecord newcomer) {
        for (HostRecord earlier : List.copyOf(hosts.values())) {
            if (earlier.host() != newcomer.host() && isEarlierLife(earlier, newcomer.member())) {
                remove(earlier.host());
            }
        }
        Set<Integer> taken = rivals(newcomer.member(), newcomer.claims()).keySet();
        List<Integer> claims =
                newcomer.claims().stream().filter(node -> !taken.contains(node)).toList();
        hosts.put(newcomer.host(), newcomer.claiming(claims));
        filter.hosts.putIfAbsent(newcomer.host(), new ProposalFilter.Progress());
        disks = Math.max(disks, presentDisks());
        hadThreeHosts |= hosts.size() >= HOSTS_FOR_PROTECTION;
        isUnused = false;
        change(new FabricChange.Joined(newcomer.host()));
        place(
                newcomer.host(),
                claims.stream()
                        .filter(node -> owner(node) == FabricChange.NOWHERE)
                        .toList());
        handOn();
    }

    /** An address can be bound only once, and a data directory opened only once. */
    private static boolean isEarlierLife(HostRecord host, Member member) {
        return host.member().equals(member) || host.address().equals(member.address());
    }

    private int presentDisks() {
        return (int) present().stream().filter(HostRecord::hasDisk).count();
    }

    private void drop(long host) {
        hosts.computeIfPresent(host, (unused, old) -> old.dropped());
        place(FabricChange.NOWHERE, nodesOf(host));
    }

    private void remove(long host) {
        hosts.remove(host);
        filter.hosts.remove(host);
        nodesOf(host).forEach(node -> nodes.get(node).owner = FabricChange.NOWHERE);
        change(new FabricChange.Left(host));
    }

    /** Gives each replicated node that has lost its host to the host that has the fewest. */
    private void handOn() {
        Map<Long, Integer> loads = new LinkedHashMap<>();
        present().forEach(host -> loads.put(host.host(), 0));
        List<Integer> orphans = new ArrayList<>();
        for (int node = 0; node < nodes.size(); node++) {
            if (schema.nodes().get(node).replicated() && nodes.get(node).epoch > 0 && !loads.isEmpty()) {
                if (owner(node) == FabricChange.NOWHERE) {
                    orphans.add(node);
                } else {
                    loads.computeIfPresent(owner(node), (host, load) -> load + 1);
                }
            }
        }
        Map<Long, List<Integer>> shares = new LinkedHashMap<>();
        for (int node : orphans) {
            long heir = Collections.min(loads.entrySet(), Map.Entry.comparingByValue())
                    .getKey();
            loads.merge(heir, 1, Integer::sum);
            shares.computeIfAbsent(heir, unused -> new ArrayList<>()).add(node);
        }
        shares.forEach(this::place);
    }

    private List<Integer> nodesOf(long host) {
        return IntStream.range(0, nodes.size())
                .filter(node -> owner(node) == host)
                .boxed()
                .toList();
    }

    private void place(long host, List<Integer> placed) {
        for (int node : placed) {
            nodes.get(node).owner = host;
            nodes.get(node).epoch += host == FabricChange.NOWHERE ? 0 : 1;
        }
        if (fabric != null && !placed.isEmpty()) {
            change(new FabricChange.Placed(
                    host, placed.stream().map(net.localities()::get).toList()));
        }
    }

    private boolean change(FabricChange change) {
        boolean accepted = fabric != null && fabric.apply(change);
        if (accepted) {
            observer.changed(change, cause);
        }
        return accepted;
    }
}
