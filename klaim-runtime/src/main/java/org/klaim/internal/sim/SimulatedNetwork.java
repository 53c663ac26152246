package org.klaim.internal.sim;

import java.util.SplittableRandom;
import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.fabric.LinkConditions;
import org.klaim.internal.fabric.NodeStatus;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.sim.schedule.ScheduleChoices;
import org.klaim.internal.transport.Packet;

/** Carries packets between simulated nodes, with the delays of the schedule and the loss and delay of each link. */
final class SimulatedNetwork {
    /** What a message takes in the plain order. */
    static final long LATENCY = 200_000;

    private static final long STALL_CHECK_INTERVAL = 10_000 * Nanos.MILLISECOND;

    private final SimulatedRun run;
    private final SplittableRandom chance;
    private long lookAgainAt = STALL_CHECK_INTERVAL;
    private long activitySeen = -1;

    SimulatedNetwork(SimulatedRun run, SplittableRandom chance) {
        this.run = run;
        this.chance = chance;
    }

    void send(Packet packet) {
        int from = packet.from().node();
        LinkConditions conditions =
                run.fabric.snapshot().conditions(from, packet.to().node());
        int copies = conditions.copies(chance);
        if (copies == 0 && run.recorder != null) {
            run.recorder.dropped(packet);
        }
        for (; copies > 0; copies--) {
            long lag = packet.messages().isEmpty() ? 0 : run.ask(ScheduleChoices.Question.LAG, from);
            long arrival = Nanos.after(Nanos.after(run.events.now(), conditions.delay(chance)), LATENCY + lag);
            run.events.at(arrival, () -> deliver(packet));
        }
    }

    /** Whether nothing is left but to send again, for ever, what a paused node or a dead link will never let through. */
    boolean isStalled() {
        if (run.events.now() < lookAgainAt) {
            return false;
        }
        FabricSnapshot now = run.fabric.snapshot();
        boolean blocked = now.statuses().stream().anyMatch(NodeStatus::paused);
        long interval = STALL_CHECK_INTERVAL;
        for (LinkConditions conditions : now.conditions().values()) {
            blocked |= conditions.loss() == 1;
            interval = Nanos.after(Nanos.after(interval, conditions.delayNanos()), conditions.jitterNanos());
        }
        long activity = blocked && run.events.awaitsNothing() ? idleActivity(now) : -1;
        boolean stalled = activity >= 0 && activity == activitySeen;
        activitySeen = activity;
        lookAgainAt = Nanos.after(run.events.now(), interval);
        return stalled;
    }

    /** What the nodes have done so far; negative if one that is not paused has something ahead of it. */
    private long idleActivity(FabricSnapshot now) {
        long activity = 0;
        for (SimNode simNode : run.hosts.all()) {
            if (!simNode.node.isAtRest() && !now.statuses().get(simNode.index).paused()) {
                return -1;
            }
            activity += simNode.node.activity();
        }
        return activity;
    }

    private void deliver(Packet packet) {
        SimNode receiver = run.hosts.at(packet.to());
        if (receiver != null && !receiver.isGone()) {
            receiver.node.receive(packet);
            receiver.settle();
        }
    }
}
