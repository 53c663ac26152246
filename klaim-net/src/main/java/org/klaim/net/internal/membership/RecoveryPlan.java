package org.klaim.net.internal.membership;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.klaim.net.internal.raft.Configuration;
import org.klaim.net.internal.raft.Member;
import org.klaim.net.internal.state.ClusterState;
import org.klaim.net.internal.state.HostRecord;

/**
 * How a host goes on from its own copy when its group has lost its majority for good. It founds a new group, which the
 * others then join.
 *
 * @param staying the other hosts that keep their nodes
 * @param returning those that lose their nodes, and may come back with their open calls
 * @param voters how many the new group should have before it acknowledges anything
 */
record RecoveryPlan(Set<Long> staying, Set<Long> returning, int voters, String reason) {
    /** What {@code klaim recover} does. */
    static final RecoveryPlan BY_OPERATOR = new RecoveryPlan(Set.of(), Set.of(), 1, "as the operator has asked");

    /**
     * The plan in the two cases that need no operator. Both are for groups without disks, in which every voter that
     * answered the leader holds every committed entry.
     *
     * <ul>
     *   <li>So many voters have been restarted at their addresses that no majority is left, and all others answer. Of those
     *       that are current, the one with the lowest id goes on.
     *   <li>One of a cluster's only two hosts is lost. The other cannot tell that from a split, which is why two hosts are
     *       not protected.
     * </ul>
     */
    static Optional<RecoveryPlan> automatic(LocalGroupMember membership, List<Peer> answering) {
        Configuration group = membership.configuration();
        ClusterState state = membership.state();
        Member self = membership.self();
        if (membership.group.isDurable()
                || state == null
                || membership.hasMajority()
                || !group.voters().contains(self)) {
            return Optional.empty();
        }
        List<Member> missing =
                group.voters().stream().filter(membership::isLost).toList();
        boolean areAllRestarted = missing.stream().allMatch(membership::isReplaced);
        if (!areAllRestarted && !state.hadThreeHosts() && group.members().size() == 2) {
            Set<Long> partner = state.hosts().stream().map(HostRecord::host).collect(Collectors.toSet());
            return Optional.of(new RecoveryPlan(Set.of(), partner, 1, "since the only other host is lost"));
        }
        if (!areAllRestarted || !(membership.isCurrent() || !state.hadThreeHosts())) {
            return Optional.empty();
        }
        Set<Long> staying = new HashSet<>();
        Set<Member> heard = new HashSet<>(Set.of(self));
        for (Peer peer : answering) {
            ClusterMessage.Position position = peer.heartbeat().in(membership.group);
            Member member = new Member(peer.heartbeat().member(), peer.address());
            if (position != null && group.members().contains(member)) {
                if (position.isCurrent() && group.voters().contains(member) && member.id() < self.id()) {
                    return Optional.empty();
                }
                heard.add(member);
                staying.add(peer.heartbeat().host());
            }
        }
        if (!group.voters().stream().allMatch(voter -> heard.contains(voter) || missing.contains(voter))) {
            return Optional.empty();
        }
        int voters = Math.min(ClusterState.HOSTS_FOR_PROTECTION, group.voters().size());
        return Optional.of(new RecoveryPlan(
                staying,
                Set.of(),
                voters,
                "since " + missing.size() + " of the " + group.voters().size()
                        + " voters have been restarted without their data"));
    }
}
