package org.klaim.net.internal.membership;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;
import org.klaim.net.internal.state.ClusterCommand;
import org.klaim.net.internal.state.ClusterCommandCodec;
import org.klaim.net.internal.state.Proposal;

/**
 * One host's proposals, from when they are made until it has applied them. Not thread-safe.
 *
 * <p>They go to the leader in order, a bounded number of bytes at a time, and again if the leader changes or they seem
 * lost. The state applies each once.
 */
final class ProposalQueue {
    /** The log keeps thousands of entries, whatever their size, so this bounds its memory. */
    static final int PIECE_BYTES = 32 << 10;

    private static final int WINDOW_BYTES = 1 << 20;
    private static final long PATIENCE = 500 * Nanos.MILLISECOND;

    /** What has become of a command. */
    enum Result {
        EFFECT,
        NO_EFFECT,
        /** It has had its turn, within a snapshot that this host was sent. */
        SKIPPED,
        /** The host has lost its number first. */
        LOST
    }

    private record Pending(Proposal proposal, @Nullable Consumer<Result> callback) {}

    private final long host;
    private final Deque<Pending> sent = new ArrayDeque<>();
    private final Deque<Pending> unsent = new ArrayDeque<>();
    private long sequence;
    private long sentBytes;
    private long group;
    private int term;
    private long activeAt;

    ProposalQueue(long host) {
        this.host = host;
    }

    /** Gives the number under which the command will be applied. */
    long add(ClusterCommand command, Consumer<Result> callback) {
        byte[] bytes = ClusterCommandCodec.encode(command);
        for (int from = 0; from < bytes.length; from += PIECE_BYTES) {
            int to = Math.min(bytes.length, from + PIECE_BYTES);
            byte[] piece = to - from == bytes.length ? bytes : Arrays.copyOfRange(bytes, from, to);
            unsent.add(new Pending(
                    new Proposal(host, ++sequence, to == bytes.length, piece), to == bytes.length ? callback : null));
        }
        return sequence;
    }

    /** The next message for the leader of this term, if there is anything to send. */
    ClusterMessage.@Nullable Forward next(long group, int term, long now) {
        if (this.group != group || this.term != term) {
            this.group = group;
            this.term = term;
            rewind();
        }
        if (unsent.isEmpty() || sentBytes >= WINDOW_BYTES) {
            return null;
        }
        List<Proposal> proposals = new ArrayList<>();
        for (long enough = sentBytes + PIECE_BYTES; !unsent.isEmpty() && sentBytes < enough; ) {
            sent.add(unsent.remove());
            proposals.add(sent.getLast().proposal());
            sentBytes += proposals.getLast().bytes().length;
        }
        activeAt = sent.size() == proposals.size() ? now : activeAt;
        return new ClusterMessage.Forward(group, term, sent.element().proposal().sequence(), proposals);
    }

    /** Starts over if the leader has answered later heartbeats, and still nothing has been applied. */
    void resendIfLost(LongPredicate hasAnsweredSince) {
        if (!sent.isEmpty() && hasAnsweredSince.test(activeAt + PATIENCE)) {
            rewind();
        }
    }

    /** The proposals up to a number have been applied. Those that end a command have had this result. */
    void finish(long last, Result result, long now) {
        for (Deque<Pending> queue = sent.isEmpty() ? unsent : sent;
                !queue.isEmpty() && queue.element().proposal().sequence() <= last;
                queue = sent.isEmpty() ? unsent : sent) {
            sentBytes -= sent.isEmpty() ? 0 : sent.element().proposal().bytes().length;
            activeAt = now;
            Consumer<Result> callback = queue.remove().callback();
            if (callback != null) {
                callback.accept(result);
            }
        }
    }

    private void rewind() {
        while (!sent.isEmpty()) {
            unsent.addFirst(sent.removeLast());
        }
        sentBytes = 0;
    }
}
