package org.klaim.net.internal.raft;

import io.microraft.RaftEndpoint;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.bus.HostAddress;

/**
 * One member of a Raft group. A host that has lost its log, or has been removed, comes back as another member.
 *
 * @param address where it was when it joined; no part of its identity, since a host with a data directory may move
 */
public record Member(long id, HostAddress address) implements RaftEndpoint {
    @Override
    public Object getId() {
        return id;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Member that && id == that.id;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(id);
    }

    public void write(WireEncoder out) {
        out.number(id);
        address.write(out);
    }

    public static Member read(WireDecoder in) {
        return new Member(in.number(), HostAddress.read(in));
    }
}
