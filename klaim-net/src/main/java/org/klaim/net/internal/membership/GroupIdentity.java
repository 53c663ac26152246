package org.klaim.net.internal.membership;

import java.util.Comparator;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.raft.Member;

/**
 * Names one Raft group of one cluster. A cluster gets a new group, of the next generation, each time that it is recovered
 * from the loss of a majority. It is stored with the log, so its bytes are fixed.
 *
 * @param cluster random, and kept for good
 * @param seed of {@code choose} and the fault budgets
 * @param isDurable whether the voters have data directories. Hosts without one then only follow.
 * @param founder the group's first member, whose random id is also that of the group
 */
public record GroupIdentity(
        long cluster, long foundedAtMillis, long seed, boolean isDurable, int generation, Member founder) {
    /** Which of two groups goes on when they meet: of two clusters the durable or else the older, of one the later. */
    static final Comparator<GroupIdentity> RANK = Comparator.<GroupIdentity>comparingLong(
                    group -> -group.foundedAtMillis)
            .thenComparingLong(GroupIdentity::cluster)
            .thenComparingInt(GroupIdentity::generation)
            .thenComparingLong(GroupIdentity::id);

    public long id() {
        return founder.id();
    }

    /** Whether the hosts of this group must give up what they hold, and join the other. Another cluster never takes a disk. */
    boolean yieldsTo(GroupIdentity other) {
        if (cluster != other.cluster && (isDurable || other.isDurable)) {
            return !isDurable;
        }
        return RANK.compare(this, other) < 0;
    }

    void write(WireEncoder out) {
        out.number(cluster);
        out.number(foundedAtMillis);
        out.number(seed);
        out.flag(isDurable);
        out.number(generation);
        founder.write(out);
    }

    static GroupIdentity read(WireDecoder in) {
        return new GroupIdentity(in.number(), in.number(), in.number(), in.flag(), in.small(), Member.read(in));
    }

    byte[] toBytes() {
        WireEncoder out = new WireEncoder();
        write(out);
        return out.toArray();
    }
}
