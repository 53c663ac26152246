package org.klaim.net.internal.membership;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.state.Proposal;

/** What the {@link ClusterMember}s of two hosts tell each other. Any message may be lost, repeated or overtaken. */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public sealed interface ClusterMessage {
    /** From one member of a Raft group to another. */
    record Raft(long from, long to, long group, byte[] bytes) implements ClusterMessage {}

    /**
     * Proposals of one host, for the leader of a term to append.
     *
     * @param oldest the number of the first that the host has not seen applied
     */
    record Forward(long group, int term, long oldest, List<Proposal> proposals) implements ClusterMessage {}

    /** A host has applied the log up to an index, with a change of the fabric that the receiver proposed. */
    record Applied(long group, long host, long index) implements ClusterMessage {}

    /** The leader will not admit a host that has just started. */
    record Refused(long host, String reason) implements ClusterMessage {}

    /** The cluster has given up a host, which can come back only under a new number. */
    record Forgotten(long host) implements ClusterMessage {}

    /**
     * A sign of life, with all that others need to know of its sender.
     *
     * @param sent the sender's process and time
     * @param echo those of the last heartbeat that the sender has had from the receiver
     * @param net the id of the sender's {@link NetSchema}
     * @param fingerprint of that net, if the receiver may have another
     * @param position null until the sender has been in a group
     * @param application present for the leader, while the sender wants to be admitted
     * @param acquaintances the hosts that the sender hears, while either end is still looking for a leader
     */
    record Heartbeat(
            Stamp sent,
            Stamp echo,
            long net,
            Map<String, String> fingerprint,
            long host,
            boolean hasDisk,
            Intent intent,
            @Nullable Position position,
            @Nullable Application application,
            List<HostAddress> acquaintances)
            implements ClusterMessage {
        /** The id of the sender's Raft member, or 0. */
        long member() {
            return position == null ? 0 : position.member();
        }

        /** The position, if it is in this group. */
        @Nullable
        Position in(GroupIdentity group) {
            return position != null && position.group().id() == group.id() ? position : null;
        }

        /** The group of which the sender holds a copy, if any. */
        @Nullable
        GroupIdentity copy() {
            return position != null && position.lastIndex() > 0 ? position.group() : null;
        }
    }

    /** A moment on the clock of one process, which has a random number. */
    record Stamp(long process, long time) {
        static final Stamp NONE = new Stamp(0, 0);
    }

    /** What a host is about to do. */
    enum Intent {
        STAY,
        /** It has met other hosts without a cluster, and agrees that the first of them by address founds one. */
        FOUND,
        LEAVE
    }

    /**
     * Where a host stands in its Raft group.
     *
     * @param member 0 once it is out of the group
     * @param committed the highest index that it knows to be committed, from its own log or from others
     * @param isCurrent whether it knows of no committed entry that it may lack
     * @param members the ids in the last configuration that it knows to be committed, at {@code membersIndex}
     */
    record Position(
            GroupIdentity group,
            long member,
            int term,
            boolean isLeader,
            long applied,
            long committed,
            long lastIndex,
            boolean isCurrent,
            long membersIndex,
            List<Long> members) {}

    /**
     * A host's request to be admitted.
     *
     * @param insists whether it would rather be refused than go without a node that it claims
     * @param admittedIn the group that last admitted it under this number, or 0
     * @param lacksFabric whether its copy of the state has none, so that the net must start anew
     */
    record Application(List<Integer> claims, boolean insists, long admittedIn, boolean lacksFabric) {}
}
