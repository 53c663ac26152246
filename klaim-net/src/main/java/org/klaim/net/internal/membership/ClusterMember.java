package org.klaim.net.internal.membership;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.raft.Member;
import org.klaim.net.internal.raft.MemberLog;
import org.klaim.net.internal.raft.RaftGroup;
import org.klaim.net.internal.raft.Storage;
import org.klaim.net.internal.state.ClusterCommand;
import org.klaim.net.internal.state.ClusterState;
import org.klaim.net.internal.state.ClusterStateCodec;
import org.klaim.net.internal.state.HostRecord;
import org.klaim.net.internal.state.JournalSegment;

/**
 * One host's part in the cluster, as a state machine without I/O. Not thread-safe.
 *
 * <p>A driver gives it inputs, one at a time: messages, proposals, and a {@link #tick} ten times a second. After one input
 * or several it calls {@link #flush}. The live host and the simulation are two such drivers.
 *
 * <p>All hosts share one Raft log. It orders who is present, where nodes live, the changes of the fabric and the batches of
 * replicated nodes. Heartbeats say whom to suspect, and the leader's {@link Coordinator} acts on that through the log, so
 * no timeout decides anything by itself. The only way round a majority is a {@link RecoveryPlan}.
 */
public final class ClusterMember {
    public static final long TICK = FailureDetector.HEARTBEAT_PERIOD / 2;

    /** A plan must hold for this long, so that news of a group that has gone on without this host can arrive first. */
    private static final long BEFORE_RECOVERY = 3 * FailureDetector.HEARTBEAT_PERIOD;

    private final MemberSettings settings;
    private final MemberEnvironment environment;
    private final @Nullable Storage storage;
    private final FailureDetector detector;
    private final Discovery discovery;
    private final Queue<Runnable> later = new ArrayDeque<>();
    private HostSession session;
    private @Nullable LocalGroupMember membership;
    private @Nullable Leadership leadership;
    private @Nullable ClusterStatus status;
    private @Nullable String refusal;
    private List<?> lastAnnounced = List.of();
    private boolean isStarting = true;
    private boolean isLeaving;
    private boolean isReviewDue = true;
    private long ticks;
    private long recoveryDueAt;

    // A recovered group acknowledges nothing until it has so many voters again, or until this time.
    private int votersAwaited;
    private long votersAwaitedUntil;

    private record Leadership(RaftGroup raft, int term, Coordinator coordinator, ProposalBatcher batcher) {}

    /**
     * @param storage null for a host without a data directory
     * @param stored the log that the storage holds
     */
    public ClusterMember(
            MemberSettings settings,
            MemberEnvironment environment,
            @Nullable Storage storage,
            @Nullable MemberLog stored) {
        this.settings = settings;
        this.environment = environment;
        this.storage = storage;
        detector = new FailureDetector(settings, environment, newId());
        discovery = new Discovery(settings, environment, detector);
        session = new HostSession(newId(), settings, environment, detector, later::add);
        membership = stored == null || stored.lastIndex() == 0 ? null : membership(stored);
    }

    /** Says where to look for a cluster, and whether this host may found one by itself. */
    public void setSeeds(List<HostAddress> seeds, boolean isFirst) {
        discovery.setSeeds(seeds, isFirst);
        seeds.forEach(detector::watch);
    }

    /** The host has started and will not be turned away any more. If its nodes are taken, it goes without them. */
    public void stay() {
        isStarting = false;
    }

    /** Hands on this host's nodes and its vote. The status tells when that is done. */
    public void leave() {
        isLeaving = true;
        isReviewDue = true;
    }

    public void tick() {
        detector.readClock();
        if (membership != null) {
            membership.survey();
            RaftGroup raft = membership.raft();
            if (raft != null) {
                raft.tick(detector.now(), !membership.hasLeader());
                Member leader = raft.leader();
                LocalGroupMember current = membership;
                session.proposals.resendIfLost(
                        time -> leader != null && !raft.isLeader() && current.hasAnsweredSince(leader, time));
            }
        }
        if (leadership != null) {
            leadership.coordinator().tick();
        }
        if (ticks++ % 2 == 0) {
            discovery.seeds().forEach(detector::watch);
            lastAnnounced = List.of();
        }
        isReviewDue = true;
    }

    public void receive(HostAddress from, ClusterMessage message) {
        detector.readClock();
        switch (message) {
            case ClusterMessage.Raft raft when membership != null -> membership.receive(from, raft);
            case ClusterMessage.Forward forward
            when isOwnGroup(forward.group()) && leadership != null && leadership.term() == forward.term() ->
                leadership.batcher().add(forward);
            case ClusterMessage.Applied applied
            when isOwnGroup(applied.group()) -> session.changes.appliedBy(applied.host(), applied.index());
            case ClusterMessage.Refused refused
            when refused.host() == session.host && isStarting -> refusal = refused.reason();
            case ClusterMessage.Forgotten forgotten when forgotten.host() == session.host -> renumber();
            case ClusterMessage.Heartbeat heartbeat
            when !from.equals(settings.address()) -> {
                ClusterMessage.Heartbeat before = detector.last(from);
                if (detector.heard(from, heartbeat)) {
                    sendHeartbeats(List.of(from));
                }
                if (heartbeat.net() == settings.schema().id()) {
                    heartbeat.acquaintances().forEach(detector::watch);
                }
                isReviewDue |=
                        !session.isPresent() || before == null || !news(before).equals(news(heartbeat));
            }
            default -> {}
        }
    }

    /** Proposes a change of the fabric. The future tells whether it applied, once it has on every present host. */
    public void propose(FabricChange change, CompletableFuture<Boolean> applied) {
        WireEncoder out = new WireEncoder();
        session.wire.change(out, change);
        session.change(new ClusterCommand.ChangeFabric(out.toArray()), applied);
    }

    /** Has a scheduled fault strike, unless it has. The future tells whether it has had its turn now. */
    @SuppressWarnings("FutureReturnValueIgnored") // It only passes the answer on.
    public void strike(int position, CompletableFuture<Boolean> done) {
        ClusterState state = followedState();
        if (state == null || !state.canStrike(position)) {
            later.add(() -> done.complete(state != null && position < state.faultsDone()));
            return;
        }
        CompletableFuture<Boolean> applied = new CompletableFuture<>();
        applied.whenComplete((unused, failure) -> done.complete(position < state.faultsDone()));
        session.change(new ClusterCommand.Strike(position), applied);
    }

    /** Starts the clock of the scheduled faults, unless another host has. */
    public void begin() {
        session.proposals.add(new ClusterCommand.Begin(environment.wallClockMillis()), unused -> {});
    }

    /** The journal of a replicated node that has just been placed on this host. No earlier life can add to it. */
    public List<JournalSegment> journal(int node) {
        return requireNonNull(followedState()).journal(node);
    }

    /** See {@link JournalWriter.Log}. */
    public void write(Endpoint owner, ClusterCommand command, Runnable applied) {
        if (owner.host() == session.host) {
            session.write(owner, command, applied);
        }
    }

    /** The number under which this host acts. It changes if the cluster has given the host up. */
    public long host() {
        return session.host;
    }

    /** The group that this host is in, or else one that it has heard of. */
    public @Nullable GroupIdentity group() {
        return membership != null ? membership.group : discovery.knownGroup().orElse(null);
    }

    /** What {@link #recover} would go on from. */
    public LogCopy copy() {
        LocalGroupMember held = membership;
        long lastIndex = held == null ? 0 : held.log.lastIndex();
        List<HostAddress> newer = detector.answering().stream()
                .filter(peer -> {
                    ClusterMessage.Position theirs = peer.heartbeat().position();
                    return theirs != null
                            && ((lastIndex == 0 || isOwnGroup(theirs.group().id()))
                                    ? theirs.lastIndex() > lastIndex
                                    : theirs.lastIndex() > 0
                                            && requireNonNull(held).group.yieldsTo(theirs.group()));
                })
                .map(Peer::address)
                .toList();
        return held == null
                ? new LogCopy(List.of(), List.of(), 0, newer)
                : new LogCopy(
                        held.log.snapshot(), held.log.entries(), Math.max(0, held.committed() - lastIndex), newer);
    }

    /**
     * Goes on from this host's copy, as the only voter of a new group. All other hosts come back as new ones.
     *
     * @return false if the cluster has a majority, in which case nothing is done
     */
    public boolean recover() {
        detector.readClock();
        if (readiness().hasMajority() || (membership != null && membership.hasLeader())) {
            return false;
        }
        recover(RecoveryPlan.BY_OPERATOR);
        return true;
    }

    /** Does what the last inputs call for, and runs the callbacks of what has been applied. */
    public void flush() {
        do {
            if (isReviewDue) {
                isReviewDue = false;
                review();
            }
            forward();
            if (membership != null) {
                isReviewDue |= membership.takeNews();
            }
            if (!isReviewDue) {
                settle();
            }
        } while (isReviewDue || runCallbacks());
    }

    private boolean runCallbacks() {
        boolean hasAny = !later.isEmpty();
        for (Runnable task = later.poll(); task != null; task = later.poll()) {
            task.run();
        }
        return hasAny;
    }

    private void review() {
        if (membership != null) {
            membership.survey();
            stepOutIfReplaced(membership);
        }
        if (isStarting && refusal == null && !session.isFollowing()) {
            refusal = discovery.refusal(held(), storage != null).orElse(null);
        }
        if (refusal == null && !isLeaving) {
            findGroup();
        }
        lead();
        ClusterMessage.Heartbeat own = ownHeartbeat();
        if (!news(own).equals(lastAnnounced)) {
            lastAnnounced = news(own);
            publish();
            sendHeartbeats(detector.watched());
        } else {
            publish();
        }
    }

    private void stepOutIfReplaced(LocalGroupMember current) {
        if (!current.isOut() && discovery.isOutranked(current.group)) {
            environment.warn("the cluster has gone on without this host's copy, which it now gives up to join again");
            current.stop();
        } else if (!current.isOut() && current.isRemoved()) {
            current.stop();
        }
    }

    private void findGroup() {
        LocalGroupMember current = membership;
        if (current != null && !current.isOut() && current.raft() == null) {
            if (discovery.mayResume(current.configuration().members().stream()
                    .map(current::address)
                    .toList())) {
                current.start();
            }
        } else if (current == null || current.isOut() || !current.hasCopy()) {
            GroupIdentity group = discovery.groupToJoin(held(), storage != null).orElse(null);
            if (group != null && (current == null || current.isOut() || !isOwnGroup(group.id()))) {
                enter(MemberLog.join(storage, group.toBytes(), newMember(), group.founder()));
            } else if (current == null && discovery.shouldFound(storage != null)) {
                found(
                        new GroupIdentity(
                                newId(),
                                environment.wallClockMillis(),
                                settings.seed(),
                                storage != null,
                                0,
                                newMember()),
                        LogCopy.NONE.replay(settings.net(), settings.schema()));
            }
        } else {
            Optional<RecoveryPlan> plan = RecoveryPlan.automatic(current, detector.answering());
            recoveryDueAt = plan.isEmpty() ? 0 : recoveryDueAt == 0 ? detector.now() + BEFORE_RECOVERY : recoveryDueAt;
            if (plan.isPresent() && detector.now() >= recoveryDueAt) {
                recover(plan.get());
            }
        }
    }

    private void recover(RecoveryPlan plan) {
        GroupIdentity old = group();
        ClusterState state = copy().replay(settings.net(), settings.schema());
        if (!session.isFollowing()) {
            renumber();
        }
        Member self = newMember();
        Set<Long> staying = new HashSet<>(plan.staying());
        staying.add(session.host);
        state.recover(session.host, self, self.id(), staying, plan.returning());
        environment.warn("this host goes on from its own copy, " + plan.reason()
                + "; if the others acknowledged anything without it, that is lost");
        recoveryDueAt = 0;
        votersAwaited = plan.voters();
        votersAwaitedUntil = detector.now() + settings.failureTimeout();
        found(
                old == null
                        ? new GroupIdentity(
                                newId(), environment.wallClockMillis(), settings.seed(), storage != null, 0, self)
                        : new GroupIdentity(
                                old.cluster(),
                                old.foundedAtMillis(),
                                old.seed(),
                                storage != null,
                                discovery.lastGeneration(old) + 1,
                                self),
                state);
    }

    private void found(GroupIdentity group, ClusterState state) {
        enter(MemberLog.found(storage, group.toBytes(), group.founder(), ClusterStateCodec.encode(state)));
    }

    private void enter(MemberLog log) {
        membership = membership(log);
        membership.start();
        isReviewDue = true;
    }

    /** Takes a new number. Whatever was under way under the old one may or may not have happened. */
    private void renumber() {
        session.end();
        session = new HostSession(newId(), settings, environment, detector, later::add);
        session.join(membership == null || membership.raft() == null ? null : membership);
        isReviewDue = true;
    }

    @SuppressWarnings("ReferenceEquality") // Each membership has its own.
    private void lead() {
        LocalGroupMember current = membership;
        RaftGroup raft = current == null ? null : current.raft();
        if (current == null || raft == null || !raft.isLeader()) {
            leadership = null;
            return;
        }
        if (leadership == null || leadership.raft() != raft || leadership.term() != raft.term()) {
            leadership = new Leadership(
                    raft, raft.term(), new Coordinator(current, raft, detector, this::reply), new ProposalBatcher());
        }
        isReviewDue |= leadership.coordinator().act(peersAndSelf(), settings.schema());
    }

    private void reply(HostAddress to, ClusterMessage message) {
        if (to.equals(settings.address())) {
            later.add(() -> receive(to, message));
        } else {
            environment.send(to, message);
        }
    }

    /** Sends this host's proposals to the leader, and has the leader append what has come. */
    private void forward() {
        RaftGroup raft = membership == null ? null : membership.raft();
        Member leader = raft == null ? null : raft.leader();
        if (membership == null || raft == null || leader == null) {
            return;
        }
        ProposalBatcher batcher =
                leadership != null && raft.isLeader() && leadership.term() == raft.term() ? leadership.batcher() : null;
        boolean isMoving = true;
        while (isMoving && (batcher != null || !raft.isLeader())) {
            ClusterMessage.Forward next = session.isFollowing()
                    ? session.proposals.next(membership.group.id(), raft.term(), detector.now())
                    : null;
            isMoving = next != null;
            if (next != null && batcher != null) {
                batcher.add(next);
            } else if (next != null) {
                environment.send(membership.address(leader), next);
            } else if (batcher != null && !batcher.isEmpty() && raft.canAppend() && !awaitsVoters(raft)) {
                raft.append(batcher.nextEntry(), detector.now());
                isMoving = true;
            }
        }
    }

    private boolean awaitsVoters(RaftGroup raft) {
        if (raft.configuration().voters().size() >= votersAwaited || detector.now() > votersAwaitedUntil) {
            votersAwaited = 0;
        }
        return votersAwaited > 0;
    }

    private void settle() {
        ClusterState state = followedState();
        if (membership != null && state != null && !session.changes.isEmpty()) {
            session.changes.appliedBy(session.host, membership.applied());
            session.changes.settle(
                    state.present().stream().map(HostRecord::host).collect(Collectors.toSet()),
                    detector.now() - 2 * settings.failureTimeout());
        }
        if (membership != null) {
            membership.reportProgress();
        }
    }

    private void sendHeartbeats(List<HostAddress> receivers) {
        ClusterMessage.Heartbeat own = ownHeartbeat();
        for (HostAddress to : receivers) {
            ClusterMessage.Heartbeat theirs = detector.last(to);
            ClusterMessage.Position position = theirs == null ? null : theirs.position();
            boolean isSameNet = theirs != null && theirs.net() == own.net();
            boolean isSearching = isSameNet
                    && (!session.isPresent() || position == null || position.applied() == 0 || position.member() == 0);
            environment.send(
                    to,
                    new ClusterMessage.Heartbeat(
                            own.sent(),
                            theirs == null ? ClusterMessage.Stamp.NONE : theirs.sent(),
                            own.net(),
                            theirs == null || isSameNet
                                    ? Map.of()
                                    : settings.schema().fingerprint(),
                            own.host(),
                            own.hasDisk(),
                            own.intent(),
                            own.position(),
                            position != null && position.isLeader() ? own.application() : null,
                            isSearching
                                    ? detector.answering().stream()
                                            .map(Peer::address)
                                            .toList()
                                    : List.of()));
        }
    }

    private ClusterMessage.Heartbeat ownHeartbeat() {
        ClusterState state = membership == null ? null : membership.state();
        boolean applies = membership != null && membership.raft() != null && !isLeaving && !session.isPresent();
        return new ClusterMessage.Heartbeat(
                detector.stamp(),
                ClusterMessage.Stamp.NONE,
                settings.schema().id(),
                Map.of(),
                session.host,
                storage != null,
                isLeaving
                        ? ClusterMessage.Intent.LEAVE
                        : membership == null && discovery.hasMetOthers()
                                ? ClusterMessage.Intent.FOUND
                                : ClusterMessage.Intent.STAY,
                membership == null ? null : membership.position(),
                applies
                        ? new ClusterMessage.Application(
                                settings.claims(),
                                isStarting && session.admittedIn() == 0,
                                session.admittedIn(),
                                state != null && state.fabric() == null && state.host(session.host) != null)
                        : null,
                List.of());
    }

    /** The parts of a heartbeat that others should hear of at once. */
    private static List<?> news(ClusterMessage.Heartbeat heartbeat) {
        ClusterMessage.Position position = heartbeat.position();
        return List.of(
                heartbeat.host(),
                heartbeat.intent(),
                heartbeat.member(),
                heartbeat.application() != null,
                position != null && position.isLeader(),
                position == null ? 0 : position.membersIndex());
    }

    private void publish() {
        ClusterState state = followedState();
        Map<Long, HostAddress> hosts = new LinkedHashMap<>();
        Map<Long, HostAddress> addresses = new HashMap<>();
        if (state != null) {
            state.present().forEach(host -> hosts.put(host.host(), host.address()));
            state.hosts().forEach(host -> addresses.put(host.host(), host.address()));
        } else if (status != null && session.admittedIn() != 0) {
            hosts.putAll(status.hosts());
            addresses.putAll(status.addresses());
        } else {
            hosts.put(session.host, settings.address());
        }
        Readiness readiness = readiness();
        boolean isAdmitted = membership != null
                && session.isPresent()
                && (membership.group.isDurable() != (storage != null) || membership.isCommittedVoter());
        ClusterStatus next = new ClusterStatus(
                session.host,
                group(),
                hosts,
                addresses,
                state == null ? 0 : state.begunAtMillis(),
                isAdmitted,
                readiness.hasMajority(),
                readiness.copies(),
                readiness.problem(),
                refusal,
                isLeaving && hasLeft());
        if (!next.equals(status)) {
            status = next;
            environment.publish(next);
        }
    }

    private Readiness readiness() {
        return Readiness.of(
                membership,
                session,
                detector,
                membership != null || discovery.knownGroup().isPresent());
    }

    /** Whether all know that this host is out, or it is the last voter, or there is no majority to hand anything to. */
    private boolean hasLeft() {
        LocalGroupMember current = membership;
        if (current == null || (!current.isOut() && (current.raft() == null || !current.hasMajority()))) {
            return true;
        }
        if (leadership != null) {
            return leadership.raft().canReconfigure()
                    && !session.isPresent()
                    && current.configuration().voters().equals(List.of(current.self()))
                    && !leadership.coordinator().expectsVoter(detector.answering());
        }
        return (current.isOut() || !current.hasCopy())
                && detector.answering().stream()
                        .map(peer -> peer.heartbeat().in(current.group))
                        .noneMatch(other -> other != null
                                && other.member() != 0
                                && other.members().contains(current.self().id()));
    }

    private List<Peer> peersAndSelf() {
        List<Peer> peers = detector.answering();
        peers.addFirst(new Peer(settings.address(), ownHeartbeat()));
        return peers;
    }

    private @Nullable ClusterState followedState() {
        return membership != null && session.isFollowing() ? membership.state() : null;
    }

    private @Nullable GroupIdentity held() {
        return membership != null && membership.hasCopy() ? membership.group : null;
    }

    private boolean isOwnGroup(long group) {
        return membership != null && membership.group.id() == group;
    }

    private LocalGroupMember membership(MemberLog log) {
        return new LocalGroupMember(log, settings, environment, detector, () -> session);
    }

    private Member newMember() {
        return new Member(newId(), settings.address());
    }

    private long newId() {
        return environment.random().nextLong(1, Long.MAX_VALUE);
    }
}
