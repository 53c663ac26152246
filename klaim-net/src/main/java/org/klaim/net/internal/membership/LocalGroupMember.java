package org.klaim.net.internal.membership;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.raft.Configuration;
import org.klaim.net.internal.raft.Member;
import org.klaim.net.internal.raft.MemberLog;
import org.klaim.net.internal.raft.RaftGroup;
import org.klaim.net.internal.state.ClusterCommand;
import org.klaim.net.internal.state.ClusterState;
import org.klaim.net.internal.state.ClusterStateCodec;
import org.klaim.net.internal.state.HostRecord;
import org.klaim.net.internal.state.Proposal;

/**
 * This host as one member of one Raft group: its log, the state that the log amounts to, and its view of the other
 * members. Not thread-safe.
 *
 * <p>It begins stopped, runs, and may be stopped again for good, when the member is out. The log stays until another
 * membership replaces it, since it may be the last copy.
 */
final class LocalGroupMember implements RaftGroup.User, ClusterState.Observer {
    final GroupIdentity group;
    final MemberLog log;

    private final MemberSettings settings;
    private final MemberEnvironment environment;
    private final FailureDetector detector;
    private final Supplier<HostSession> session;
    private final Map<Member, HostAddress> addresses = new HashMap<>();
    private final Set<Member> lost = new HashSet<>();
    private final Set<Long> hostsAwaitingProgress = new LinkedHashSet<>();
    private @Nullable RaftGroup raft;
    private @Nullable ClusterState state;
    private boolean isOut;
    private boolean isEntryAwaited;
    private boolean haveHostsChanged;
    private long committed;
    private long leaderHeardAt;
    private long confirmedAt;
    private long ledAt;
    private long role;

    /** The index of the last configuration in this log that had this member. */
    private long wasMemberAt = Long.MAX_VALUE;

    private Configuration committedMembers = new Configuration(0, List.of(), List.of());

    LocalGroupMember(
            MemberLog log,
            MemberSettings settings,
            MemberEnvironment environment,
            FailureDetector detector,
            Supplier<HostSession> session) {
        this.log = log;
        this.settings = settings;
        this.environment = environment;
        this.detector = detector;
        this.session = session;
        group = GroupIdentity.read(new WireDecoder(log.label()));
    }

    void start() {
        raft = new RaftGroup(log, this, settings.compaction(), environment.random(), detector.now());
        ledAt = detector.now();
        session.get().join(this);
        raft.start();
        survey();
    }

    void stop() {
        raft = null;
        state = null;
        isOut = true;
        session.get().join(null);
    }

    Member self() {
        return log.self();
    }

    /** Null unless it runs. */
    @Nullable
    RaftGroup raft() {
        return raft;
    }

    /** Null unless it runs, and has had a snapshot. */
    @Nullable
    ClusterState state() {
        return state;
    }

    boolean isOut() {
        return isOut;
    }

    boolean hasCopy() {
        return log.lastIndex() > 0;
    }

    long applied() {
        return raft == null ? 0 : raft.applied();
    }

    Configuration configuration() {
        return raft == null ? log.configuration() : raft.configuration();
    }

    /** The highest index that is known to be committed. */
    long committed() {
        return Math.max(committed, applied());
    }

    /** Whether nothing suggests that the others have committed entries without this member. */
    boolean isCurrent() {
        return !isOut && committed <= log.lastIndex() && detector.pausedAt() <= confirmedAt;
    }

    HostAddress address(Member member) {
        return member.equals(self()) ? settings.address() : addresses.getOrDefault(member, member.address());
    }

    /** Whether a member was suspected or replaced at the last {@link #survey}. */
    boolean isLost(Member member) {
        return lost.contains(member);
    }

    /** Whether another member, or a host that is none, now has this member's address. */
    boolean isReplaced(Member member) {
        return !member.equals(self())
                && (address(member).equals(settings.address())
                        || detector.isReplaced(address(member), member.id(), ClusterMessage.Heartbeat::member));
    }

    /** Takes stock of the heartbeats. */
    void survey() {
        Configuration members = configuration();
        addresses.keySet().retainAll(members.members());
        if (state != null) {
            for (HostRecord host : state.hosts()) {
                addresses.putIfAbsent(host.member(), host.address());
                detector.watch(host.address());
            }
        }
        for (Peer peer : detector.answering()) {
            ClusterMessage.Position position = peer.heartbeat().in(group);
            if (position != null) {
                addresses.put(new Member(position.member(), peer.address()), peer.address());
                committed = Math.max(committed, position.committed());
                session.get().changes.appliedBy(peer.heartbeat().host(), position.applied());
                if (position.isLeader() && detector.hasAnsweredSince(peer.address(), detector.pausedAt())) {
                    confirmedAt = detector.now();
                }
            }
        }
        lost.clear();
        for (Member member : members.members()) {
            detector.watch(address(member));
            if (detector.isSuspected(address(member)) || isReplaced(member)) {
                lost.add(member);
            }
        }
        if (raft != null) {
            committedMembers = raft.committedConfiguration();
            ledAt = hasLeader() ? detector.now() : ledAt;
            if (raft.isLeader()
                    && members.voters().stream()
                            .allMatch(voter ->
                                    isLost(voter) || detector.hasAnsweredSince(address(voter), detector.pausedAt()))
                    && hasMajority()) {
                confirmedAt = detector.now();
            }
        }
    }

    /** Whether the group has committed the removal of this member. */
    boolean isRemoved() {
        Configuration own = configuration();
        long knownUpTo = own.members().contains(self()) ? own.index() : wasMemberAt;
        wasMemberAt = knownUpTo;
        return (raft != null && raft.isRemoved())
                || detector.answering().stream()
                        .map(peer -> peer.heartbeat().in(group))
                        .anyMatch(other -> other != null
                                && other.membersIndex() > knownUpTo
                                && !other.members().contains(self().id()));
    }

    boolean isCommittedVoter() {
        return committedMembers.voters().contains(self());
    }

    boolean hasMajority() {
        Configuration members = configuration();
        return members.voters().stream().filter(voter -> !isLost(voter)).count() >= members.majority();
    }

    /** Whether there is a leader that answers and still leads; for the leader itself, whether a majority answers. */
    boolean hasLeader() {
        Member leader = raft == null ? null : raft.leader();
        if (raft == null || leader == null) {
            return false;
        } else if (raft.isLeader()) {
            return hasMajority();
        }
        HostAddress address = address(leader);
        ClusterMessage.Heartbeat last = detector.last(address);
        ClusterMessage.Position position = last == null ? null : last.in(group);
        boolean hasResigned = position != null
                && !position.isLeader()
                && position.term() >= raft.term()
                && detector.heardAt(address) > leaderHeardAt;
        return !hasResigned && !detector.isSuspected(address) && !isReplaced(leader);
    }

    /** Whether elections have failed for so long that the voters who answer must be going by other members than this one. */
    boolean isLongLeaderless() {
        return raft != null && detector.now() - ledAt > 2 * settings.failureTimeout();
    }

    ClusterMessage.Position position() {
        return new ClusterMessage.Position(
                group,
                isOut ? 0 : self().id(),
                raft == null ? 0 : raft.term(),
                raft != null && raft.isLeader() && hasMajority(),
                applied(),
                committed(),
                log.lastIndex(),
                isCurrent(),
                committedMembers.index(),
                committedMembers.members().stream().map(Member::id).toList());
    }

    void receive(HostAddress from, ClusterMessage.Raft message) {
        if (raft != null && message.group() == group.id() && message.to() == self().id() && !raft.isRemoved()) {
            Member sender = new Member(message.from(), from);
            addresses.put(sender, from);
            raft.receive(sender, message.bytes(), detector.now());
            if (sender.equals(raft.leader())) {
                leaderHeardAt = detector.now();
            }
        }
    }

    /** Says whether the hosts, the members or the leader have changed since this was last asked. */
    boolean takeNews() {
        long before = role;
        role = raft == null ? 0 : raft.version();
        boolean hasNews = haveHostsChanged || role != before;
        haveHostsChanged = false;
        return hasNews;
    }

    /** Tells the hosts whose changes of the fabric have just been applied here. */
    void reportProgress() {
        for (long proposer : hostsAwaitingProgress) {
            HostRecord host = state == null ? null : state.host(proposer);
            if (host != null && proposer != session.get().host) {
                environment.send(host.address(), new ClusterMessage.Applied(group.id(), session.get().host, applied()));
            }
        }
        hostsAwaitingProgress.clear();
    }

    @Override
    public void send(Member to, byte[] message) {
        if (!address(to).equals(settings.address())) {
            environment.send(address(to), new ClusterMessage.Raft(self().id(), to.id(), group.id(), message));
        }
    }

    @Override
    public boolean apply(byte[] entry) {
        isEntryAwaited = false;
        requireNonNull(state).apply(entry);
        session.get().entryApplied();
        // The pieces of a large command are no commands yet, but their host waits to send more.
        return isEntryAwaited || entry.length > ProposalQueue.PIECE_BYTES;
    }

    @Override
    public void changed(FabricChange change, Proposal cause) {
        session.get().changed(change, cause);
    }

    @Override
    public void applied(ClusterCommand command, Proposal cause, boolean hadEffect) {
        session.get().applied(command, cause, hadEffect);
        switch (command) {
            case ClusterCommand.Append unused -> isEntryAwaited |= cause.host() != session.get().host;
            case ClusterCommand.Checkpoint unused -> isEntryAwaited |= cause.host() != session.get().host;
            default -> {
                isEntryAwaited = true;
                haveHostsChanged |= cause.host() == Proposal.LEADER || command instanceof ClusterCommand.Begin;
                hostsAwaitingProgress.add(cause.host());
            }
        }
    }

    @Override
    public List<byte[]> takeSnapshot() {
        return ClusterStateCodec.encode(requireNonNull(state));
    }

    @Override
    public void installSnapshot(List<byte[]> chunks) {
        state = ClusterStateCodec.decode(settings.net(), settings.schema(), chunks);
        state.observe(this);
        haveHostsChanged = true;
        session.get().resynchronize();
    }

    /** Without disks, a majority is too few: any one voter must be able to carry on once the others have been restarted. */
    @Override
    public boolean mustHoldEveryEntry(Member voter) {
        return !group.isDurable() && !isLost(voter);
    }

    @Override
    public boolean hasAnsweredSince(Member member, long time) {
        return detector.hasAnsweredSince(address(member), time);
    }
}
