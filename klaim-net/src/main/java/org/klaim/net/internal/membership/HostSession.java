package org.klaim.net.internal.membership;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.wire.WireCodec;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.state.ClusterCommand;
import org.klaim.net.internal.state.ClusterState;
import org.klaim.net.internal.state.HostRecord;
import org.klaim.net.internal.state.Proposal;

/**
 * This host under one number: what it proposes, and how its nodes follow the cluster's state. Not thread-safe.
 *
 * <p>The nodes follow the state only while it has this host under its current Raft member. A new member may replay entries
 * that the nodes have seen already, and they must never go back in time.
 */
final class HostSession implements ClusterState.Observer {
    final long host;
    final WireCodec wire;
    final ProposalQueue proposals;
    final PendingFabricChanges changes = new PendingFabricChanges();

    private final MemberEnvironment environment;
    private final FailureDetector detector;
    private final Consumer<Runnable> later;
    private @Nullable LocalGroupMember membership;
    private long admittedIn;
    private boolean isFollowing;
    private long judge = FabricChange.NOWHERE;

    /** @param later runs a task at the end of the step, when all that the step has written is durable */
    HostSession(
            long host,
            MemberSettings settings,
            MemberEnvironment environment,
            FailureDetector detector,
            Consumer<Runnable> later) {
        this.host = host;
        this.environment = environment;
        this.detector = detector;
        this.later = later;
        proposals = new ProposalQueue(host);
        wire = new WireCodec(settings.net());
    }

    boolean isFollowing() {
        return isFollowing;
    }

    /** The group that last admitted this host, or 0. */
    long admittedIn() {
        return admittedIn;
    }

    /** Whether the state that the nodes follow has this host, and has not dropped it. */
    boolean isPresent() {
        HostRecord own = isFollowing ? state().host(host) : null;
        return own != null && own.present();
    }

    /** This host has become a member of a group, or is out of one. */
    void join(@Nullable LocalGroupMember next) {
        membership = next;
        isFollowing = false;
        changes.settleAll();
    }

    /** Fails all that is under way. */
    void end() {
        join(null);
        proposals.finish(Long.MAX_VALUE, ProposalQueue.Result.LOST, detector.now());
    }

    /** The state is a new one, or may have become this host's. */
    void resynchronize() {
        HostRecord own = state().host(host);
        Fabric fabric = state().fabric();
        isFollowing = own != null
                && fabric != null
                && own.member().equals(requireNonNull(membership).self());
        if (own != null && fabric != null && isFollowing) {
            admittedIn = own.group();
            environment.restore(fabric.state());
            proposals.finish(state().sequence(host), ProposalQueue.Result.SKIPPED, detector.now());
        }
    }

    /** See {@link JournalWriter.Log}. */
    void write(Endpoint owner, ClusterCommand command, Runnable applied) {
        proposals.add(command, result -> {
            // An endpoint never comes back, so one that is live now was so all along.
            if (result == ProposalQueue.Result.EFFECT
                    || (result == ProposalQueue.Result.SKIPPED
                            && requireNonNull(state().fabric()).snapshot().isLive(owner))) {
                later.accept(applied);
            }
        });
    }

    /** The future tells whether the command had an effect, once every present host has applied it. */
    void change(ClusterCommand command, CompletableFuture<Boolean> done) {
        proposals.add(command, result -> {
            switch (result) {
                case EFFECT, NO_EFFECT ->
                    changes.add(
                            state().sequence(host),
                            requireNonNull(membership).applied(),
                            detector.now(),
                            result == ProposalQueue.Result.EFFECT,
                            judge,
                            hadEffect -> later.accept(() -> done.complete(hadEffect)));
                case SKIPPED, LOST ->
                    later.accept(() -> done.completeExceptionally(new IllegalStateException(
                            "this host has lost touch with the cluster; the change may or may not have taken effect")));
            }
        });
    }

    /** An entry has been applied, whose proposals of this host may have been mere pieces. */
    void entryApplied() {
        if (isFollowing) {
            proposals.finish(state().sequence(host), ProposalQueue.Result.SKIPPED, detector.now());
        }
    }

    @Override
    public void changed(FabricChange change, Proposal cause) {
        if (!isFollowing) {
            return;
        }
        boolean struck = environment.apply(change);
        if (change instanceof FabricChange.Inject inject && inject.needsVictim()) {
            judge = state().owner(requireNonNull(inject.subject()).node());
            if (judge == host) {
                WireEncoder fault = new WireEncoder();
                wire.fault(fault, inject.fault());
                proposals.add(
                        new ClusterCommand.Outcome(cause.host(), cause.sequence(), fault.toArray(), struck),
                        unused -> {});
            }
        }
    }

    @Override
    public void applied(ClusterCommand command, Proposal cause, boolean hadEffect) {
        if (isFollowing ? command instanceof ClusterCommand.Restart : command instanceof ClusterCommand.Admit) {
            resynchronize();
        }
        if (!isFollowing) {
            return;
        }
        if (cause.host() == host) {
            proposals.finish(
                    cause.sequence(),
                    hadEffect ? ProposalQueue.Result.EFFECT : ProposalQueue.Result.NO_EFFECT,
                    detector.now());
        }
        judge = FabricChange.NOWHERE;
        if (command instanceof ClusterCommand.Outcome outcome) {
            if (outcome.host() == host) {
                changes.judged(outcome.sequence(), outcome.struck());
            }
            if (outcome.struck() && cause.host() != host) {
                environment.struckElsewhere(wire.fault(new WireDecoder(outcome.fault())));
            }
        }
    }

    private ClusterState state() {
        return requireNonNull(requireNonNull(membership).state());
    }
}
