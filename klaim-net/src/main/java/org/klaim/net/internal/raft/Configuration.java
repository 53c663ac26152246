package org.klaim.net.internal.raft;

import io.microraft.RaftEndpoint;
import java.util.Collection;
import java.util.List;

/**
 * The members of a Raft group, and those of them that vote.
 *
 * @param index of the log entry that made it
 */
public record Configuration(long index, List<Member> members, List<Member> voters) {
    public int majority() {
        return voters.size() / 2 + 1;
    }

    static Configuration of(long index, Collection<RaftEndpoint> members, Collection<RaftEndpoint> voters) {
        return new Configuration(index, members(members), members(voters));
    }

    private static List<Member> members(Collection<RaftEndpoint> endpoints) {
        return endpoints.stream().map(Member.class::cast).toList();
    }
}
