package org.klaim.net.internal.state;

import java.util.List;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.raft.Member;

/**
 * One life of one host, as the cluster has admitted it.
 *
 * @param host its number in the fabric
 * @param member its Raft member, whose address is the host's
 * @param group the Raft group in which it was last admitted
 * @param claims the nodes that it was started with, by position
 * @param present false while it is dropped. Its nodes are then down or elsewhere, but its open calls are not given up.
 */
public record HostRecord(long host, Member member, long group, boolean hasDisk, List<Integer> claims, boolean present) {
    public HostAddress address() {
        return member.address();
    }

    HostRecord dropped() {
        return new HostRecord(host, member, group, hasDisk, List.of(), false);
    }

    HostRecord claiming(List<Integer> nodes) {
        return new HostRecord(host, member, group, hasDisk, nodes, present);
    }

    void write(WireEncoder out) {
        out.number(host);
        member.write(out);
        out.number(group);
        out.flag(hasDisk);
        out.list(claims, node -> out.number(node));
        out.flag(present);
    }

    static HostRecord read(WireDecoder in) {
        return new HostRecord(in.number(), Member.read(in), in.number(), in.flag(), in.list(in::small), in.flag());
    }
}
