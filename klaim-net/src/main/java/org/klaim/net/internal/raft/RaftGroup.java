package org.klaim.net.internal.raft;

import io.microraft.MembershipChangeMode;
import io.microraft.RaftConfig;
import io.microraft.RaftEndpoint;
import io.microraft.RaftNode;
import io.microraft.RaftNodeStatus;
import io.microraft.model.message.PreVoteResponse;
import io.microraft.model.message.RaftMessage;
import io.microraft.report.RaftGroupMembers;
import io.microraft.statemachine.StateMachine;
import io.microraft.transport.Transport;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;

/**
 * One member's part in a Raft group: a MicroRaft node without a thread, a clock or a network of its own. Not thread-safe.
 *
 * <p>Each input is dealt with before its method returns, and the {@link User} is called meanwhile.
 */
public final class RaftGroup {
    private static final int ELECTION_TIMEOUT_MILLIS = 3_000;
    private static final int MOST_UNCOMMITTED = 256;
    private static final int NEVER_SECONDS = Integer.MAX_VALUE;

    /** The state machine and the network of a member. No method may call back into the group, but for its getters. */
    public interface User {
        void send(Member to, byte[] message);

        /** Applies a committed entry, and says whether other members may be waiting to apply it too. */
        boolean apply(byte[] entry);

        List<byte[]> takeSnapshot();

        void installSnapshot(List<byte[]> chunks);

        /** Whether no entry may be committed before this voter has it, majority or not. */
        boolean mustHoldEveryEntry(Member voter);

        /** Whether a member has answered something sent after this time, so that all sent before has arrived or is lost. */
        boolean hasAnsweredSince(Member member, long time);
    }

    /**
     * When the log is replaced by a snapshot.
     *
     * @param entries after so many at the latest
     * @param bytes or once it is larger than this, and than the last snapshot
     */
    public record Compaction(int entries, long bytes) {
        public static final Compaction DEFAULT = new Compaction(10_000, 8 << 20);
    }

    private final MemberLog log;
    private final User user;
    private final Compaction compaction;
    private final RaftScheduler scheduler;
    private final RaftNode node;
    private @Nullable FollowerTraffic traffic;
    private @Nullable RaftGroupMembers lastMembers;
    private Configuration configuration;
    private @Nullable Throwable failure;
    private CompletableFuture<?> handover = CompletableFuture.completedFuture(true);
    private int resigningTerm;
    private long applied;
    private long awaited;
    private int settledTerm;
    private long logBytes;
    private long snapshotBytes;

    public RaftGroup(MemberLog log, User user, Compaction compaction, RandomGenerator random, long now) {
        this.log = log;
        this.user = user;
        this.compaction = compaction;
        configuration = log.configuration();
        scheduler = new RaftScheduler(random, now);
        node = RaftNode.newBuilder()
                .setGroupId(RaftCodec.GROUP)
                .setRestoredState(log.restored())
                .setConfig(RaftConfig.newBuilder()
                        .setLeaderHeartbeatPeriodSecs(1)
                        .setLeaderElectionTimeoutMillis(ELECTION_TIMEOUT_MILLIS)
                        .setCommitCountToTakeSnapshot(compaction.entries())
                        .setMaxPendingLogEntryCount(2 * MOST_UNCOMMITTED)
                        .setTransferSnapshotsFromFollowersEnabled(false)
                        .setRaftNodeReportPublishPeriodSecs(NEVER_SECONDS)
                        .build())
                .setStore(log.asStore())
                .setStateMachine(new Applier())
                .setTransport(new Sender())
                .setExecutor(scheduler)
                .setClock(scheduler)
                .setRandom(Random.from(random))
                .build();
    }

    public void start() {
        begin(node.start());
        if (!isLeader() && configuration().voters().equals(List.of(log.self()))) {
            // The only voter need not wait for the timer that makes it the leader.
            scheduler.runTimersEarly();
            run();
        }
    }

    /** Lets timers fire. A follower that is told to suspect its leader seeks another, and a leader steps down. */
    public void tick(long now, boolean suspectsLeader) {
        resigningTerm = suspectsLeader && isLeader() ? term() : 0;
        if (suspectsLeader) {
            scheduler.timeOut();
        }
        scheduler.advanceTo(now);
        run();
    }

    /** Takes what another member's group has sent. */
    public void receive(Member from, byte[] bytes, long now) {
        WireDecoder in = new WireDecoder(bytes);
        long endOfLog = in.natural();
        RaftMessage message = RaftCodec.message(in, from);
        if (message instanceof PreVoteResponse && message.getTerm() > term() + 1) {
            // MicroRaft ignores the later term in this refusal. The member with the best log could then be refused for
            // ever.
            node.handle(RaftCodec.hopelessVoteRequest(from, message.getTerm()));
        } else if (!isLeader() || message.getTerm() != term()) {
            node.handle(message);
        } else if (resigningTerm != term()) {
            // A leader that is to step down hears nobody: MicroRaft would count learners toward its quorum.
            traffic().incoming(from, message, endOfLog);
        }
        scheduler.advanceTo(now);
        run();
    }

    /** Whether this member leads, has applied all that earlier leaders committed, and has room for an entry. */
    public boolean canAppend() {
        return isLeader() && settledTerm == term() && handover.isDone() && log.lastIndex() - applied < MOST_UNCOMMITTED;
    }

    /** Appends an entry that is not empty, if {@link #canAppend}. It is lost if the leader changes too soon. */
    public void append(byte[] entry, long now) {
        scheduler.advanceTo(now);
        begin(node.replicate(entry));
    }

    /** Whether the last change of members is committed, so that another may follow. */
    public boolean canReconfigure() {
        return canAppend()
                && node.getCommittedMembers().getLogIndex() == configuration().index();
    }

    public void addLearner(Member member) {
        reconfigure(member, MembershipChangeMode.ADD_LEARNER);
    }

    public void promote(Member member) {
        reconfigure(member, MembershipChangeMode.ADD_OR_PROMOTE_TO_FOLLOWER);
    }

    /** Makes another voter the leader, or gives up after a few seconds. Nothing can be appended meanwhile. */
    public void handOver(Member voter) {
        handover = node.transferLeadership(voter);
        run();
    }

    /** Removes another member. A leader that had removed itself would still count its own vote in an election. */
    public void remove(Member member) {
        reconfigure(member, MembershipChangeMode.REMOVE_MEMBER);
    }

    public int term() {
        return node.getTerm().getTerm();
    }

    public @Nullable Member leader() {
        return isRemoved() ? null : (Member) node.getTerm().getLeaderEndpoint();
    }

    public boolean isLeader() {
        return log.self().equals(leader());
    }

    /** Whether this member has applied its own removal. It does nothing after that. */
    public boolean isRemoved() {
        return node.getStatus() == RaftNodeStatus.TERMINATED;
    }

    /** A number that changes with the term, the leader, the members, and the leader's readiness to append. */
    public long version() {
        return Objects.hash(
                term(),
                settledTerm,
                leader(),
                node.getCommittedMembers().getLogIndex(),
                configuration().index());
    }

    /** The index of the last entry that has been applied. */
    public long applied() {
        return applied;
    }

    /** For the leader: the index up to which a member is known to have the log. */
    public long matched(Member member) {
        return member.equals(log.self()) ? log.lastIndex() : traffic().matched(member);
    }

    /** The members by which Raft goes, whose entry may not be committed yet. */
    @SuppressWarnings("ReferenceEquality") // Every change makes a new object.
    public Configuration configuration() {
        RaftGroupMembers members = node.getEffectiveMembers();
        if (members != lastMembers) {
            lastMembers = members;
            configuration = configuration(members);
        }
        return configuration;
    }

    public Configuration committedConfiguration() {
        RaftGroupMembers committed = node.getCommittedMembers();
        return committed.getLogIndex() == configuration().index() ? configuration : configuration(committed);
    }

    private static Configuration configuration(RaftGroupMembers members) {
        return Configuration.of(members.getLogIndex(), members.getMembers(), members.getVotingMembers());
    }

    /** The entry is built here, since {@link RaftNode#changeMembership} allows no more than two learners. */
    private void reconfigure(Member subject, MembershipChangeMode mode) {
        List<RaftEndpoint> members = new ArrayList<>(configuration().members());
        List<RaftEndpoint> voters = new ArrayList<>(configuration().voters());
        switch (mode) {
            case ADD_LEARNER -> members.add(subject);
            case ADD_OR_PROMOTE_TO_FOLLOWER -> voters.add(subject);
            case REMOVE_MEMBER -> {
                members.remove(subject);
                voters.remove(subject);
            }
        }
        awaited = log.lastIndex() + 1;
        begin(node.replicate(RaftCodec.change(members, voters, subject, mode)));
    }

    /** Outcomes are read off the log, so nobody waits for MicroRaft's futures. */
    @SuppressWarnings("UnusedVariable")
    private void begin(CompletableFuture<?> unused) {
        run();
    }

    private void run() {
        scheduler.runTasks();
        if (isLeader()) {
            traffic().release(configuration(), applied);
            scheduler.runTasks();
        }
        if (failure != null) {
            throw new IllegalStateException("an entry of the cluster's log could not be applied", failure);
        }
        if (logBytes > Math.max(compaction.bytes(), snapshotBytes) && isClearOfOtherSnapshots()) {
            logBytes = 0;
            begin(node.takeSnapshot());
        }
    }

    /**
     * MicroRaft keeps a tenth of its snapshot interval of entries from before each snapshot. If two snapshots are closer
     * than that, it takes entries that it has dropped for kept ones, and can no longer serve a follower that lags.
     */
    private boolean isClearOfOtherSnapshots() {
        long kept = Math.max(1, compaction.entries() / 10);
        return applied - log.snapshotIndex() >= kept && compaction.entries() - applied % compaction.entries() >= kept;
    }

    private FollowerTraffic traffic() {
        if (traffic == null || traffic.term() != term()) {
            traffic = new FollowerTraffic(log.self(), term(), user, node::handle);
        }
        return traffic;
    }

    private final class Sender implements Transport {
        @Override
        public void send(RaftEndpoint target, RaftMessage message) {
            Member to = (Member) target;
            RaftMessage sent = isLeader() ? traffic().outgoing(to, message, awaited, scheduler.now()) : message;
            if (sent != null) {
                WireEncoder out = new WireEncoder();
                out.number(log.lastIndex());
                RaftCodec.write(out, sent);
                user.send(to, out.toArray());
            }
        }

        @Override
        public boolean isReachable(RaftEndpoint endpoint) {
            return true;
        }
    }

    /** MicroRaft would swallow what the user throws and go on, so it is kept for {@link #run} to throw. */
    private final class Applier implements StateMachine {
        @Override
        public Object runOperation(long index, Object operation) {
            byte[] entry = (byte[]) operation;
            applied = index;
            logBytes += entry.length;
            if (entry.length == 0) {
                awaited = Math.max(awaited, index);
                settledTerm = log.termAt(index);
            } else {
                guarded(() -> awaited = user.apply(entry) ? Math.max(awaited, index) : awaited);
            }
            return entry;
        }

        @Override
        public void takeSnapshot(long index, Consumer<Object> chunks) {
            if (failure != null) {
                throw new IllegalStateException("the state is incomplete", failure);
            }
            measured(user.takeSnapshot()).forEach(chunks);
        }

        @Override
        public void installSnapshot(long index, List<Object> chunks) {
            applied = index;
            guarded(() -> user.installSnapshot(
                    measured(chunks.stream().map(byte[].class::cast).toList())));
        }

        @Override
        public Object getNewTermOperation() {
            return new byte[0];
        }

        private List<byte[]> measured(List<byte[]> chunks) {
            logBytes = 0;
            snapshotBytes = chunks.stream().mapToLong(chunk -> chunk.length).sum();
            return chunks;
        }

        private void guarded(Runnable task) {
            try {
                if (failure == null) {
                    task.run();
                }
            } catch (RuntimeException | Error e) {
                failure = e;
            }
        }
    }
}
