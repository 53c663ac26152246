package org.klaim.net.internal.membership;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.raft.Configuration;
import org.klaim.net.internal.raft.Member;
import org.klaim.net.internal.raft.RaftGroup;
import org.klaim.net.internal.state.ClusterCommand;
import org.klaim.net.internal.state.ClusterCommandCodec;
import org.klaim.net.internal.state.ClusterState;
import org.klaim.net.internal.state.HostRecord;
import org.klaim.net.internal.state.NetSchema;
import org.klaim.net.internal.state.Proposal;

/**
 * The leader's duties for one term: it admits, drops and removes hosts, and keeps the Raft group in step with them. It
 * takes one step at a time, from what the state and the heartbeats say, so a new leader needs no handover. Not thread-safe.
 *
 * <p>A host joins as a learner, is admitted once it has caught up, and then votes. In a cluster with data directories only
 * their hosts vote. A lost voter keeps its vote until another has come in its place, or, without disks, while fewer than
 * three others have one. So two sides of a split can never both shrink into a majority.
 */
final class Coordinator {
    private static final int TICKS_OF_LAG = 10;

    private final LocalGroupMember membership;
    private final RaftGroup raft;
    private final FailureDetector detector;
    private final BiConsumer<HostAddress, ClusterMessage> reply;
    private final Map<Long, Long> droppedAt = new HashMap<>();
    private long awaited;

    /** What had been applied at each of the last ticks. Under load a member always lags, so the oldest is enough. */
    private final Deque<Long> recent = new ArrayDeque<>();

    Coordinator(
            LocalGroupMember membership,
            RaftGroup raft,
            FailureDetector detector,
            BiConsumer<HostAddress, ClusterMessage> reply) {
        this.membership = membership;
        this.raft = raft;
        this.detector = detector;
        this.reply = reply;
        recent.add(raft.applied());
    }

    void tick() {
        recent.add(raft.applied());
        if (recent.size() > TICKS_OF_LAG) {
            recent.remove();
        }
    }

    /**
     * Takes the next step, if one is due, and says whether it did.
     *
     * @param peers the hosts that answer, and this one
     */
    boolean act(List<Peer> peers, NetSchema schema) {
        ClusterState state = membership.state();
        if (state == null || !raft.canAppend() || raft.applied() < awaited) {
            return false;
        }
        Optional<ClusterCommand> command =
                restart(state, peers, schema).or(() -> departure(state, peers)).or(() -> admission(state, peers));
        if (command.isPresent()) {
            WireEncoder entry = new WireEncoder();
            new Proposal(Proposal.LEADER, 0, true, ClusterCommandCodec.encode(command.get())).write(entry);
            awaited = membership.log.lastIndex() + 1;
            raft.append(entry.toArray(), detector.now());
            return true;
        }
        return raft.canReconfigure() && reconfigure(state, peers);
    }

    /** Whether a host that could vote answers and has no vote yet, so that the leader should not leave. */
    boolean expectsVoter(List<Peer> peers) {
        return peers.stream()
                .anyMatch(peer -> mayVote(peer)
                        && peer.heartbeat().intent() != ClusterMessage.Intent.LEAVE
                        && !raft.configuration().voters().contains(member(peer)));
    }

    /** The net starts anew if it has changed, or if none of the hosts that ran it is left. */
    private Optional<ClusterCommand> restart(ClusterState state, List<Peer> peers, NetSchema schema) {
        boolean isDue = state.fabric() == null
                || applicants(peers)
                        .anyMatch(peer ->
                                requireNonNull(peer.heartbeat().application()).lacksFabric()
                                        && raft.matched(member(peer)) >= recent.getLast()
                                        && !state.isUnused())
                || (!state.isUnused()
                        && applicants(peers).anyMatch(peer -> member(peer).equals(membership.self()))
                        && peers.stream()
                                .noneMatch(peer -> state.host(peer.heartbeat().host()) != null)
                        && membership.group.isDurable());
        return isDue ? Optional.of(new ClusterCommand.Restart(schema)) : Optional.empty();
    }

    private Optional<ClusterCommand> departure(ClusterState state, List<Peer> peers) {
        droppedAt
                .keySet()
                .retainAll(state.hosts().stream()
                        .filter(host -> !host.present())
                        .map(HostRecord::host)
                        .toList());
        for (HostRecord host : state.hosts()) {
            if (host.present() && isLost(host, peers)) {
                return Optional.of(new ClusterCommand.Drop(host.host()));
            }
            boolean isLeaving =
                    peers.stream().anyMatch(peer -> peer.heartbeat().host() == host.host() && isLeaving(peer));
            if (isLeaving
                    || (!host.present()
                            && detector.now() - droppedAt.computeIfAbsent(host.host(), unused -> detector.now())
                                    > FailureDetector.MEMORY)) {
                return Optional.of(new ClusterCommand.Remove(host.host()));
            }
        }
        return Optional.empty();
    }

    private boolean isLost(HostRecord host, List<Peer> peers) {
        return peers.stream().noneMatch(peer -> peer.heartbeat().host() == host.host())
                && (detector.isSuspected(host.address())
                        || host.address().equals(membership.address(membership.self()))
                        || detector.isReplaced(host.address(), host.host(), ClusterMessage.Heartbeat::host));
    }

    private Optional<ClusterCommand> admission(ClusterState state, List<Peer> peers) {
        for (Peer peer : applicants(peers).toList()) {
            long host = peer.heartbeat().host();
            HostRecord known = state.host(host);
            boolean isAdmitted =
                    known != null && known.present() && known.member().equals(member(peer));
            if (!isAdmitted && isWelcome(state, peer) && hasCaughtUp(member(peer))) {
                List<Integer> claims =
                        requireNonNull(peer.heartbeat().application()).claims();
                return Optional.of(new ClusterCommand.Admit(new HostRecord(
                        host,
                        member(peer),
                        membership.group.id(),
                        peer.heartbeat().hasDisk(),
                        claims,
                        true)));
            }
        }
        return Optional.empty();
    }

    /** Whether an applicant may be admitted. If it never will be, it is told. */
    private boolean isWelcome(ClusterState state, Peer peer) {
        ClusterMessage.Application application = requireNonNull(peer.heartbeat().application());
        long host = peer.heartbeat().host();
        HostRecord known = state.host(host);
        if (application.claims().stream()
                .anyMatch(node -> node >= state.schema().nodes().size())) {
            return false;
        }
        // A host that has meanwhile been admitted by another group has gone through another history.
        if (application.admittedIn() != 0
                && (known == null
                        || (known.group() != application.admittedIn()
                                && !known.member().equals(member(peer))))) {
            reply.accept(peer.address(), new ClusterMessage.Forgotten(host));
            return false;
        }
        SortedMap<Integer, HostRecord> rivals = state.rivals(member(peer), application.claims());
        if (!application.insists() || rivals.isEmpty()) {
            return true;
        }
        // A rival that has been silent since may be about to be dropped.
        long since = peer.heartbeat().member() == membership.self().id() ? 0 : detector.firstHeardAt(peer.address());
        if (rivals.values().stream().anyMatch(rival -> detector.hasAnsweredSince(rival.address(), since))) {
            reply.accept(peer.address(), new ClusterMessage.Refused(host, describe(state, rivals)));
        }
        return false;
    }

    private boolean reconfigure(ClusterState state, List<Peer> peers) {
        Configuration group = raft.configuration();
        List<Member> leaving = peers.stream()
                .filter(Coordinator::isLeaving)
                .map(Coordinator::member)
                .filter(group.members()::contains)
                .toList();
        int votersWanted = membership.group.isDurable() ? state.disks() : ClusterState.HOSTS_FOR_PROTECTION;
        boolean isVoterLeaving = leaving.stream().anyMatch(group.voters()::contains);
        for (Member member : group.members()) {
            boolean isDispensable = !group.voters().contains(member)
                    || group.voters().size() > votersWanted
                    || isVoterLeaving
                    || (!membership.group.isDurable() && membership.isReplaced(member));
            if (membership.isLost(member) && isDispensable) {
                raft.remove(member);
                return true;
            }
        }
        for (Peer peer : peers) {
            Member member = member(peer);
            HostRecord host = state.hostOf(member);
            if (isLeaving(peer) || peer.heartbeat().in(membership.group) == null || member.id() == 0) {
                continue;
            }
            if (!group.members().contains(member) && peer.heartbeat().application() != null && isWelcome(state, peer)) {
                raft.addLearner(member);
                return true;
            }
            if (!group.voters().contains(member)
                    && host != null
                    && host.present()
                    && mayVote(peer)
                    && hasCaughtUp(member)) {
                // The one that it replaces goes first, or the two together could be half of the voters.
                // One whose address has been taken is sure not to come back.
                group.voters().stream()
                        .filter(voter ->
                                membership.isLost(voter) && group.voters().size() >= votersWanted)
                        .max(Comparator.comparing(membership::isReplaced))
                        .ifPresentOrElse(raft::remove, () -> raft.promote(member));
                return true;
            }
        }
        // A voter that has just died must not be left as half of the group.
        if (group.voters().stream()
                .anyMatch(voter -> !leaving.contains(voter) && raft.matched(voter) < Math.max(1, awaited))) {
            return false;
        }
        Optional<Member> other = leaving.stream()
                .filter(member -> !member.equals(membership.self()))
                .findFirst();
        if (other.isPresent()) {
            raft.remove(other.get());
        } else if (!leaving.isEmpty() && !expectsVoter(peers)) {
            group.voters().stream()
                    .filter(voter -> !voter.equals(membership.self()))
                    .max(Comparator.comparingLong(raft::matched))
                    .ifPresent(raft::handOver);
        }
        return other.isPresent();
    }

    private Stream<Peer> applicants(List<Peer> peers) {
        return peers.stream()
                .filter(peer -> peer.heartbeat().application() != null
                        && peer.heartbeat().in(membership.group) != null
                        && peer.heartbeat().member() != 0);
    }

    private boolean hasCaughtUp(Member member) {
        return raft.configuration().members().contains(member)
                && raft.matched(member) >= Math.max(1, recent.getFirst());
    }

    private boolean mayVote(Peer peer) {
        GroupIdentity held = peer.heartbeat().copy();
        return peer.heartbeat().hasDisk() == membership.group.isDurable()
                && (held == null || held.cluster() == membership.group.cluster());
    }

    private static boolean isLeaving(Peer peer) {
        return peer.heartbeat().intent() == ClusterMessage.Intent.LEAVE;
    }

    private static Member member(Peer peer) {
        return new Member(peer.heartbeat().member(), peer.address());
    }

    private static String describe(ClusterState state, SortedMap<Integer, HostRecord> rivals) {
        int named = Math.min(5, rivals.size());
        return rivals.entrySet().stream()
                        .limit(named)
                        .map(rival -> "node "
                                + state.schema().nodes().get(rival.getKey()).name() + " already runs on "
                                + rival.getValue().address())
                        .collect(Collectors.joining(", "))
                + (rivals.size() > named ? ", and " + (rivals.size() - named) + " more" : "")
                + "; give each node to one host (a first host that names no nodes takes all)";
    }
}
