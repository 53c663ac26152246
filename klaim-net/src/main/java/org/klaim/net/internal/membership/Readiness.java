package org.klaim.net.internal.membership;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.klaim.net.internal.raft.Configuration;
import org.klaim.net.internal.raft.Member;
import org.klaim.net.internal.raft.RaftGroup;
import org.klaim.net.internal.state.ClusterState;
import org.klaim.net.internal.state.HostRecord;
import org.klaim.net.internal.state.NetSchema;

/**
 * Whether a host can serve every replicated node, and if not, why.
 *
 * @param copies how many present hosts answer
 */
record Readiness(boolean hasMajority, int copies, @Nullable String problem) {
    private static final String REMEDY =
            "; restart the missing hosts, or see 'klaim recover' if they are gone for good";
    private static final int MOST_NAMED = 5;

    static Readiness of(
            @Nullable LocalGroupMember membership,
            HostSession session,
            FailureDetector detector,
            boolean knowsCluster) {
        if (membership == null || !membership.hasCopy() || membership.isOut()) {
            boolean hearsLeader = detector.answering().stream()
                    .map(peer -> peer.heartbeat().position())
                    .anyMatch(position -> position != null && position.isLeader());
            String problem = hearsLeader
                    ? "this host is joining the cluster"
                    : membership != null && membership.isOut()
                            ? "this host is no longer a member, and finds no majority of those that are" + REMEDY
                            : knowsCluster
                                    ? "the cluster that this host has found has no majority" + REMEDY
                                    : "this host has found no cluster yet";
            return new Readiness(hearsLeader, 0, problem);
        }
        Configuration group = membership.configuration();
        RaftGroup raft = membership.raft();
        Member leader = raft == null ? null : raft.leader();
        List<Member> silent = group.voters().stream()
                .filter(voter -> membership.isLost(voter) || !detector.answersPromptly(membership.address(voter)))
                .toList();
        int answering = group.voters().size() - silent.size();
        ClusterState state = membership.state();
        int copies = state == null
                ? 1
                : (int) Math.max(
                        1,
                        state.present().stream()
                                .filter(host -> detector.answersPromptly(host.address()))
                                .count());
        boolean followsLeader = leader != null
                && !leader.equals(membership.self())
                && membership.hasLeader()
                && detector.answersPromptly(membership.address(leader));
        // A leader that hears hosts which this one does not has a majority too, but it may not know yet that it has
        // lost them.
        if (answering < group.majority()
                && !(followsLeader && session.isPresent() && isVouchedFor(membership, silent, detector))) {
            String names = silent.stream()
                    .limit(MOST_NAMED)
                    .map(voter -> membership.address(voter).toString())
                    .collect(Collectors.joining(", "));
            return new Readiness(
                    false,
                    copies,
                    "there is no majority: this host reaches " + answering + " of "
                            + group.voters().size() + " voters, and not " + names
                            + (silent.size() > MOST_NAMED ? " and others" : "") + REMEDY);
        }
        if (leader == null || !membership.hasLeader() || !detector.answersPromptly(membership.address(leader))) {
            return membership.isLongLeaderless() && !membership.hasLeader()
                    ? new Readiness(false, copies, "there is no majority that agrees on a leader" + REMEDY)
                    : new Readiness(true, copies, "this host has no leader");
        }
        if (state == null || !session.isPresent()) {
            return new Readiness(true, copies, "this host is joining the cluster");
        }
        return new Readiness(true, copies, unreachableNode(state, detector));
    }

    /** Whether the voters have been silent for so long that the leader would have resigned, had it lost them too. */
    private static boolean isVouchedFor(LocalGroupMember membership, List<Member> silent, FailureDetector detector) {
        return silent.stream().allMatch(voter -> detector.isLongSilent(membership.address(voter)));
    }

    private static @Nullable String unreachableNode(ClusterState state, FailureDetector detector) {
        Set<Long> reachable = state.present().stream()
                .filter(host -> detector.answersPromptly(host.address()))
                .map(HostRecord::host)
                .collect(Collectors.toSet());
        List<NetSchema.NodeName> nodes = state.schema().nodes();
        for (int node = 0; node < nodes.size(); node++) {
            if (nodes.get(node).replicated() && !reachable.contains(state.owner(node))) {
                HostRecord owner = state.host(state.owner(node));
                return owner == null
                        ? "no host has started node " + nodes.get(node).name()
                        : "node " + nodes.get(node).name() + " lives on " + owner.address() + ", which does not answer";
            }
        }
        return null;
    }
}
