package org.klaim.net.internal.raft;

import io.microraft.MembershipChangeMode;
import io.microraft.RaftEndpoint;
import io.microraft.model.RaftModelFactory;
import io.microraft.model.groupop.UpdateRaftGroupMembersOp;
import io.microraft.model.impl.DefaultRaftModelFactory;
import io.microraft.model.log.LogEntry;
import io.microraft.model.log.RaftGroupMembersView;
import io.microraft.model.log.SnapshotChunk;
import io.microraft.model.message.AppendEntriesFailureResponse;
import io.microraft.model.message.AppendEntriesRequest;
import io.microraft.model.message.AppendEntriesSuccessResponse;
import io.microraft.model.message.InstallSnapshotRequest;
import io.microraft.model.message.InstallSnapshotResponse;
import io.microraft.model.message.PreVoteRequest;
import io.microraft.model.message.PreVoteResponse;
import io.microraft.model.message.RaftMessage;
import io.microraft.model.message.TriggerLeaderElectionRequest;
import io.microraft.model.message.VoteRequest;
import io.microraft.model.message.VoteResponse;
import java.util.Collection;
import java.util.List;
import org.klaim.internal.wire.MalformedFrameException;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;

/** MicroRaft's messages, log entries and snapshot chunks as bytes. Entries and chunks are stored, so their form is fixed. */
final class RaftCodec {
    static final RaftModelFactory MODEL = new DefaultRaftModelFactory();

    /** Groups are told apart below MicroRaft, so all have one name. */
    static final String GROUP = "klaim";

    private static final int APPEND = 0;
    private static final int APPENDED = 1;
    private static final int NOT_APPENDED = 2;
    private static final int SNAPSHOT = 3;
    private static final int CHUNK_WANTED = 4;
    private static final int PRE_VOTE = 5;
    private static final int PRE_VOTED = 6;
    private static final int VOTE = 7;
    private static final int VOTED = 8;
    private static final int TAKE_OVER = 9;

    private static final List<MembershipChangeMode> MODES = List.of(
            MembershipChangeMode.ADD_LEARNER,
            MembershipChangeMode.ADD_OR_PROMOTE_TO_FOLLOWER,
            MembershipChangeMode.REMOVE_MEMBER);

    private RaftCodec() {}

    /** Leaves out the fields of linearizable queries, which are not used: reads go through the log. */
    static void write(WireEncoder out, RaftMessage message) {
        out.number(message.getTerm());
        switch (message) {
            case AppendEntriesRequest append -> {
                numbers(
                        out,
                        APPEND,
                        append.getFlowControlSequenceNumber(),
                        append.getPreviousLogIndex(),
                        append.getPreviousLogTerm(),
                        append.getCommitIndex());
                out.list(append.getLogEntries(), entry -> write(out, entry));
            }
            case AppendEntriesSuccessResponse success ->
                numbers(out, APPENDED, success.getLastLogIndex(), success.getFlowControlSequenceNumber());
            case AppendEntriesFailureResponse failure ->
                numbers(out, NOT_APPENDED, failure.getExpectedNextIndex(), failure.getFlowControlSequenceNumber());
            case InstallSnapshotRequest install -> {
                numbers(
                        out,
                        SNAPSHOT,
                        install.getFlowControlSequenceNumber(),
                        install.getSnapshotIndex(),
                        install.getSnapshotTerm(),
                        install.getTotalSnapshotChunkCount());
                out.flag(install.isSenderLeader());
                write(out, install.getGroupMembersView());
                SnapshotChunk chunk = install.getSnapshotChunk();
                out.flag(chunk != null);
                if (chunk != null) {
                    write(out, chunk);
                }
            }
            case InstallSnapshotResponse wish ->
                numbers(
                        out,
                        CHUNK_WANTED,
                        wish.getFlowControlSequenceNumber(),
                        wish.getSnapshotIndex(),
                        wish.getRequestedSnapshotChunkIndex());
            case PreVoteRequest request -> numbers(out, PRE_VOTE, request.getLastLogIndex(), request.getLastLogTerm());
            case PreVoteResponse response -> numbers(out, PRE_VOTED, response.isGranted() ? 1 : 0);
            case VoteRequest request ->
                numbers(out, VOTE, request.getLastLogIndex(), request.getLastLogTerm(), request.isSticky() ? 1 : 0);
            case VoteResponse response -> numbers(out, VOTED, response.isGranted() ? 1 : 0);
            case TriggerLeaderElectionRequest request ->
                numbers(out, TAKE_OVER, request.getLastLogIndex(), request.getLastLogTerm());
            default -> throw new IllegalStateException("unknown Raft message " + message);
        }
    }

    static RaftMessage message(WireDecoder in, Member sender) {
        int term = in.small();
        int tag = in.tag();
        return switch (tag) {
            case APPEND ->
                append(sender, term)
                        .setFlowControlSequenceNumber(in.natural())
                        .setPreviousLogIndex(in.natural())
                        .setPreviousLogTerm(in.small())
                        .setCommitIndex(in.natural())
                        .setLogEntries(in.list(() -> entry(in)))
                        .build();
            case APPENDED -> success(sender, term, in.natural(), in.natural());
            case NOT_APPENDED -> failure(sender, term, in.natural(), in.natural());
            case SNAPSHOT ->
                MODEL.createInstallSnapshotRequestBuilder()
                        .setGroupId(GROUP)
                        .setSender(sender)
                        .setTerm(term)
                        .setFlowControlSequenceNumber(in.natural())
                        .setSnapshotIndex(in.natural())
                        .setSnapshotTerm(in.small())
                        .setTotalSnapshotChunkCount(in.small())
                        .setSenderLeader(in.flag())
                        .setGroupMembersView(view(in))
                        .setSnapshotChunk(in.flag() ? chunk(in) : null)
                        .setSnapshottedMembers(List.of(sender))
                        .build();
            case CHUNK_WANTED -> chunkWanted(sender, term, in.natural(), in.natural(), in.small());
            case PRE_VOTE ->
                MODEL.createPreVoteRequestBuilder()
                        .setGroupId(GROUP)
                        .setSender(sender)
                        .setTerm(term)
                        .setLastLogIndex(in.natural())
                        .setLastLogTerm(in.small())
                        .build();
            case PRE_VOTED ->
                MODEL.createPreVoteResponseBuilder()
                        .setGroupId(GROUP)
                        .setSender(sender)
                        .setTerm(term)
                        .setGranted(in.flag())
                        .build();
            case VOTE ->
                MODEL.createVoteRequestBuilder()
                        .setGroupId(GROUP)
                        .setSender(sender)
                        .setTerm(term)
                        .setLastLogIndex(in.natural())
                        .setLastLogTerm(in.small())
                        .setSticky(in.flag())
                        .build();
            case VOTED ->
                MODEL.createVoteResponseBuilder()
                        .setGroupId(GROUP)
                        .setSender(sender)
                        .setTerm(term)
                        .setGranted(in.flag())
                        .build();
            case TAKE_OVER ->
                MODEL.createTriggerLeaderElectionRequestBuilder()
                        .setGroupId(GROUP)
                        .setSender(sender)
                        .setTerm(term)
                        .setLastLogIndex(in.natural())
                        .setLastLogTerm(in.small())
                        .build();
            default -> throw new MalformedFrameException("there is no Raft message with the tag " + tag);
        };
    }

    static AppendEntriesRequest.AppendEntriesRequestBuilder append(RaftEndpoint sender, int term) {
        return MODEL.createAppendEntriesRequestBuilder()
                .setGroupId(GROUP)
                .setSender(sender)
                .setTerm(term);
    }

    static RaftMessage success(Member sender, int term, long lastIndex, long request) {
        return MODEL.createAppendEntriesSuccessResponseBuilder()
                .setGroupId(GROUP)
                .setSender(sender)
                .setTerm(term)
                .setLastLogIndex(lastIndex)
                .setFlowControlSequenceNumber(request)
                .build();
    }

    static RaftMessage failure(Member sender, int term, long nextIndex, long request) {
        return MODEL.createAppendEntriesFailureResponseBuilder()
                .setGroupId(GROUP)
                .setSender(sender)
                .setTerm(term)
                .setExpectedNextIndex(nextIndex)
                .setFlowControlSequenceNumber(request)
                .build();
    }

    /** It makes its receiver move on to the term. No vote is granted, since it names an empty log. */
    static RaftMessage hopelessVoteRequest(Member sender, int term) {
        return MODEL.createVoteRequestBuilder()
                .setGroupId(GROUP)
                .setSender(sender)
                .setTerm(term)
                .setLastLogIndex(0)
                .setLastLogTerm(0)
                .setSticky(false)
                .build();
    }

    static RaftMessage chunkWanted(Member sender, int term, long request, long snapshotIndex, int chunk) {
        return MODEL.createInstallSnapshotResponseBuilder()
                .setGroupId(GROUP)
                .setSender(sender)
                .setTerm(term)
                .setFlowControlSequenceNumber(request)
                .setSnapshotIndex(snapshotIndex)
                .setRequestedSnapshotChunkIndex(chunk)
                .build();
    }

    static void write(WireEncoder out, LogEntry entry) {
        out.number(entry.getIndex());
        out.number(entry.getTerm());
        out.flag(entry.getOperation() instanceof byte[]);
        if (entry.getOperation() instanceof UpdateRaftGroupMembersOp change) {
            write(out, change.getMembers());
            write(out, change.getVotingMembers());
            ((Member) change.getEndpoint()).write(out);
            out.number(MODES.indexOf(change.getMode()));
        } else {
            out.bytes((byte[]) entry.getOperation());
        }
    }

    static LogEntry entry(WireDecoder in) {
        return MODEL.createLogEntryBuilder()
                .setIndex(in.natural())
                .setTerm(in.small())
                .setOperation(
                        in.flag() ? in.bytes() : change(members(in), members(in), Member.read(in), in.choice(MODES)))
                .build();
    }

    static Object change(
            List<RaftEndpoint> members, List<RaftEndpoint> voters, Member subject, MembershipChangeMode mode) {
        return MODEL.createUpdateRaftGroupMembersOpBuilder()
                .setMembers(members)
                .setVotingMembers(voters)
                .setEndpoint(subject)
                .setMode(mode)
                .build();
    }

    static void write(WireEncoder out, SnapshotChunk chunk) {
        out.number(chunk.getIndex());
        out.number(chunk.getTerm());
        out.number(chunk.getSnapshotChunkIndex());
        out.number(chunk.getSnapshotChunkCount());
        write(out, chunk.getGroupMembersView());
        out.bytes((byte[]) chunk.getOperation());
    }

    static SnapshotChunk chunk(WireDecoder in) {
        return chunk(in.natural(), in.small(), in.small(), in.small(), view(in), in.bytes());
    }

    static SnapshotChunk chunk(long index, int term, int position, int count, RaftGroupMembersView view, byte[] bytes) {
        return MODEL.createSnapshotChunkBuilder()
                .setIndex(index)
                .setTerm(term)
                .setSnapshotChunkIndex(position)
                .setSnapshotChunkCount(count)
                .setGroupMembersView(view)
                .setOperation(bytes)
                .build();
    }

    static RaftGroupMembersView view(long index, List<RaftEndpoint> members, List<RaftEndpoint> voters) {
        return MODEL.createRaftGroupMembersViewBuilder()
                .setLogIndex(index)
                .setMembers(members)
                .setVotingMembers(voters)
                .build();
    }

    private static RaftGroupMembersView view(WireDecoder in) {
        return view(in.natural(), members(in), members(in));
    }

    private static void write(WireEncoder out, RaftGroupMembersView view) {
        out.number(view.getLogIndex());
        write(out, view.getMembers());
        write(out, view.getVotingMembers());
    }

    private static void write(WireEncoder out, Collection<RaftEndpoint> members) {
        out.list(members, member -> ((Member) member).write(out));
    }

    private static List<RaftEndpoint> members(WireDecoder in) {
        return in.list(() -> Member.read(in));
    }

    private static void numbers(WireEncoder out, int tag, long... numbers) {
        out.tag(tag);
        for (long number : numbers) {
            out.number(number);
        }
    }
}
