package org.klaim.net.internal.membership;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.state.Proposal;

/** Collects the proposals of all hosts at the leader of one term, drops repeats, and packs them into entries. */
final class ProposalBatcher {

    private final Map<Long, Long> expected = new HashMap<>();
    private final Deque<Proposal> waiting = new ArrayDeque<>();

    void add(ClusterMessage.Forward forward) {
        for (Proposal proposal : forward.proposals()) {
            long next = Math.max(forward.oldest(), expected.getOrDefault(proposal.host(), 0L));
            if (proposal.sequence() == next) {
                expected.put(proposal.host(), next + 1);
                waiting.add(proposal);
            }
        }
    }

    boolean isEmpty() {
        return waiting.isEmpty();
    }

    byte[] nextEntry() {
        WireEncoder out = new WireEncoder();
        do {
            waiting.remove().write(out);
        } while (!waiting.isEmpty() && out.size() + waiting.element().bytes().length <= ProposalQueue.PIECE_BYTES);
        return out.toArray();
    }
}
