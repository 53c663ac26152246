package org.klaim.net.internal.raft;

import io.microraft.model.log.LogEntry;
import io.microraft.model.message.AppendEntriesFailureResponse;
import io.microraft.model.message.AppendEntriesRequest;
import io.microraft.model.message.AppendEntriesSuccessResponse;
import io.microraft.model.message.InstallSnapshotRequest;
import io.microraft.model.message.InstallSnapshotResponse;
import io.microraft.model.message.RaftMessage;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;

/**
 * Stands between a leader and its followers for one term, and shapes what passes. It only drops, shortens or delays
 * messages, which Raft allows any network to do. Not thread-safe.
 *
 * <ul>
 *   <li>A request is bounded in size, and is not sent again while it is still on its way.
 *   <li>A follower's success reaches the leader only once the entry has enough copies, so none is committed sooner. That is
 *       a true majority, where MicroRaft would take half of an even group, and every voter that the user insists on.
 *   <li>The search for the end of a short log, which goes back one entry at a time, does not cross the network.
 * </ul>
 */
final class FollowerTraffic {
    private static final int REQUEST_BYTES = 512 << 10;
    private static final long LAZY_COMMIT_DELAY = 100 * Nanos.MILLISECOND;
    private static final long NONE = -1;

    private static final class Follower {
        long matched;
        long heldBack = NONE;
        long endOfLog = Long.MAX_VALUE;
        long commitSent;
        long lastSentAt;

        // The number of the request that awaits an answer, or 0, and of the last one that was dropped in its favour.
        long request;
        long lastRequest;
        long requestedAt;
        boolean isAnswered;
    }

    private final Member self;
    private final int term;
    private final RaftGroup.User user;
    private final Consumer<RaftMessage> leader;
    private final Map<Member, Follower> followers = new LinkedHashMap<>();

    FollowerTraffic(Member self, int term, RaftGroup.User user, Consumer<RaftMessage> leader) {
        this.self = self;
        this.term = term;
        this.user = user;
        this.leader = leader;
    }

    int term() {
        return term;
    }

    long matched(Member member) {
        return follower(member).matched;
    }

    /**
     * What to send in place of a request, if anything.
     *
     * @param awaited the last index whose commit the followers must learn of at once
     */
    @Nullable
    RaftMessage outgoing(Member to, RaftMessage message, long awaited, long now) {
        Follower follower = follower(to);
        if (message instanceof InstallSnapshotRequest install) {
            return admit(to, install.getFlowControlSequenceNumber(), now) ? message : null;
        }
        if (!(message instanceof AppendEntriesRequest append)) {
            return message;
        }
        long request = append.getFlowControlSequenceNumber();
        if (request == 0) {
            if (follower.commitSent >= awaited && now - follower.lastSentAt < LAZY_COMMIT_DELAY) {
                return null;
            }
        } else if (append.getPreviousLogIndex() > follower.endOfLog) {
            leader.accept(RaftCodec.failure(to, term, append.getPreviousLogIndex() + 1, request));
            return null;
        } else if (!admit(to, request, now)) {
            return null;
        }
        AppendEntriesRequest sent = shortened(append);
        follower.commitSent = Math.min(
                sent.getCommitIndex(),
                sent.getPreviousLogIndex() + sent.getLogEntries().size());
        follower.lastSentAt = now;
        return sent;
    }

    /** Takes a message of this term. Call {@link #release} afterwards. */
    void incoming(Member from, RaftMessage message, long endOfLog) {
        Follower follower = follower(from);
        switch (message) {
            case AppendEntriesSuccessResponse success -> {
                follower.isAnswered |= answers(follower, success.getFlowControlSequenceNumber());
                follower.matched = Math.max(follower.matched, success.getLastLogIndex());
                follower.heldBack = follower.matched;
            }
            case AppendEntriesFailureResponse failure
            when answers(follower, failure.getFlowControlSequenceNumber()) -> {
                follower.endOfLog = Math.max(endOfLog, follower.matched);
                leader.accept(RaftCodec.failure(from, term, failure.getExpectedNextIndex(), finish(follower)));
            }
            case InstallSnapshotResponse wish -> {
                if (answers(follower, wish.getFlowControlSequenceNumber())) {
                    leader.accept(RaftCodec.chunkWanted(
                            from,
                            term,
                            finish(follower),
                            wish.getSnapshotIndex(),
                            wish.getRequestedSnapshotChunkIndex()));
                }
            }
            default -> leader.accept(message);
        }
    }

    /** Passes on the successes for entries that now have enough copies. */
    void release(Configuration group, long committed) {
        long safe = Math.max(committed, safeIndex(group));
        followers.forEach((member, follower) -> {
            if (follower.heldBack != NONE && follower.heldBack <= safe) {
                leader.accept(
                        RaftCodec.success(member, term, follower.heldBack, follower.isAnswered ? finish(follower) : 0));
                follower.heldBack = NONE;
            }
        });
        if (followers.size() >= group.members().size()) {
            followers.keySet().retainAll(group.members());
        }
    }

    private long safeIndex(Configuration group) {
        long safe = Long.MAX_VALUE;
        long[] copies = new long[group.voters().size()];
        for (int i = 0; i < copies.length; i++) {
            Member voter = group.voters().get(i);
            copies[i] = voter.equals(self) ? Long.MAX_VALUE : follower(voter).matched;
            if (copies[i] < safe && user.mustHoldEveryEntry(voter)) {
                safe = copies[i];
            }
        }
        if (copies.length % 2 == 0) {
            Arrays.sort(copies);
            safe = Math.min(safe, copies[copies.length - group.majority()]);
        }
        return safe;
    }

    private boolean admit(Member to, long request, long now) {
        Follower follower = follower(to);
        follower.lastRequest = request;
        follower.endOfLog = Long.MAX_VALUE;
        if (follower.request != 0 && (follower.isAnswered || !user.hasAnsweredSince(to, follower.requestedAt))) {
            return false;
        }
        follower.request = request;
        follower.requestedAt = now;
        return true;
    }

    private static boolean answers(Follower follower, long request) {
        return request != 0 && request == follower.request;
    }

    /** Ends the open request, and gives the number under which the leader now expects its answer. */
    private static long finish(Follower follower) {
        follower.request = 0;
        follower.isAnswered = false;
        return follower.lastRequest;
    }

    private static AppendEntriesRequest shortened(AppendEntriesRequest append) {
        List<LogEntry> entries = append.getLogEntries();
        int count = 0;
        for (long bytes = 0; count < entries.size() && bytes < REQUEST_BYTES; count++) {
            bytes += entries.get(count).getOperation() instanceof byte[] content ? content.length : 0;
        }
        return count == entries.size()
                ? append
                : RaftCodec.append(append.getSender(), append.getTerm())
                        .setFlowControlSequenceNumber(append.getFlowControlSequenceNumber())
                        .setPreviousLogIndex(append.getPreviousLogIndex())
                        .setPreviousLogTerm(append.getPreviousLogTerm())
                        .setCommitIndex(append.getCommitIndex())
                        .setLogEntries(entries.subList(0, count))
                        .build();
    }

    private Follower follower(Member member) {
        return followers.computeIfAbsent(member, unused -> new Follower());
    }
}
