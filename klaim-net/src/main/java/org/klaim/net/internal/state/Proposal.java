package org.klaim.net.internal.state;

import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;

/**
 * A {@link ClusterCommand} on its way into the log, or a piece of a large one. An entry of the log is a row of proposals.
 *
 * @param host that proposes it, or {@link #LEADER}
 * @param sequence counts a host's proposals from 1, so that each applies once and in order however often it is sent
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Proposal(long host, long sequence, boolean isLastPiece, byte[] bytes) {
    /** Stands for the leader in its own duties, which it proposes whole and one at a time. */
    public static final long LEADER = 0;

    public void write(WireEncoder out) {
        out.number(host);
        out.number(sequence);
        out.flag(isLastPiece);
        out.bytes(bytes);
    }

    public static Proposal read(WireDecoder in) {
        return new Proposal(in.number(), in.natural(), in.flag(), in.bytes());
    }
}
