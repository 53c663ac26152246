package org.klaim.internal.sim;

import java.util.SplittableRandom;
import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.fabric.LinkConditions;
import org.klaim.internal.fabric.NodeStatus;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.transport.Packet;

/** Carries packets, as slowly and as badly as the schedule and the weather say. */
final class SimulatedNetwork {
    /** What a message takes in the plain order. */
    static final long LATENCY = 200_000;

    private static final long PATIENCE = 10_000 * Nanos.MILLISECOND;

    private final SimulatedRun world;
    private final SplittableRandom luck;
    private long lookAgainAt = PATIENCE;
    private long activitySeen = -1;

    SimulatedNetwork(SimulatedRun world, SplittableRandom luck) {
        this.world = world;
        this.luck = luck;
    }

    void send(Packet packet) {
        int from = packet.from().node();
        LinkConditions conditions =
                world.fabric.situation().conditions(from, packet.to().node());
        int copies = conditions.copies(luck);
        if (copies == 0 && world.narrator != null) {
            world.narrator.dropped(packet);
        }
        for (; copies > 0; copies--) {
            long lag = packet.messages().isEmpty() ? 0 : world.ask(ScheduleChoices.Question.LAG, from, false);
            long arrival = Nanos.after(Nanos.after(world.agenda.now(), conditions.delay(luck)), LATENCY + lag);
            world.agenda.at(arrival, () -> deliver(packet));
        }
    }

    /** Whether nothing is left but to send again, for ever, what a paused node or a dead link will never let through. */
    boolean isHopeless() {
        if (world.agenda.now() < lookAgainAt) {
            return false;
        }
        FabricSnapshot now = world.fabric.situation();
        boolean blocked = now.standings().stream().anyMatch(NodeStatus::paused);
        long patience = PATIENCE;
        for (LinkConditions conditions : now.conditions().values()) {
            blocked |= conditions.loss() == 1;
            patience = Nanos.after(Nanos.after(patience, conditions.delayNanos()), conditions.jitterNanos());
        }
        long activity = blocked && world.agenda.awaitsNothing() ? idleActivity(now) : -1;
        boolean hopeless = activity >= 0 && activity == activitySeen;
        activitySeen = activity;
        lookAgainAt = Nanos.after(world.agenda.now(), patience);
        return hopeless;
    }

    /** What the nodes have done so far; negative if one that is not paused has something ahead of it. */
    private long idleActivity(FabricSnapshot now) {
        long activity = 0;
        for (SimNode member : world.hosts.all()) {
            if (!member.node.isAtRest() && !now.standings().get(member.index).paused()) {
                return -1;
            }
            activity += member.node.activity();
        }
        return activity;
    }

    private void deliver(Packet packet) {
        SimNode receiver = world.hosts.at(packet.to());
        if (receiver != null && !receiver.isGone()) {
            receiver.node.receive(packet);
            receiver.settle();
        }
    }
}
