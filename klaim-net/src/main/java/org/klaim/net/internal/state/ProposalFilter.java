package org.klaim.net.internal.state;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lets each host's proposals through once and in order, and joins the pieces of large commands. Not thread-safe. */
final class ProposalFilter {
    /** How far one host has come. */
    static final class Progress {
        long sequence;
        final List<byte[]> pieces = new ArrayList<>(0);
    }

    /** Has an entry for each host of the cluster. */
    final Map<Long, Progress> hosts = new LinkedHashMap<>();

    /** The command that this proposal completes, if any. */
    @Nullable
    ClusterCommand accept(Proposal proposal) {
        if (proposal.host() == Proposal.LEADER) {
            return ClusterCommandCodec.decode(proposal.bytes());
        }
        Progress progress = hosts.get(proposal.host());
        if (progress == null || proposal.sequence() != progress.sequence + 1) {
            return null;
        }
        progress.sequence++;
        if (proposal.isLastPiece() && progress.pieces.isEmpty()) {
            return ClusterCommandCodec.decode(proposal.bytes());
        }
        progress.pieces.add(proposal.bytes());
        if (!proposal.isLastPiece()) {
            return null;
        }
        ByteBuffer whole = ByteBuffer.allocate(
                progress.pieces.stream().mapToInt(piece -> piece.length).sum());
        progress.pieces.forEach(whole::put);
        progress.pieces.clear();
        return ClusterCommandCodec.decode(whole.array());
    }
}
