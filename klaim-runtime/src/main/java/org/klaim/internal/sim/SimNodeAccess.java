package org.klaim.internal.sim;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.klaim.internal.api.NodeAccess;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.node.Node;

/** A simulated node, as Java code meets it. */
final class SimNodeAccess implements NodeAccess, NodeAccess.Clock {
    private final SimulatedRun world;
    private final SimNode member;

    SimNodeAccess(SimulatedRun world, SimNode member) {
        this.world = world;
        this.member = member;
    }

    @Override
    public NetSpec net() {
        return world.net;
    }

    @Override
    public Node enter() {
        SimulatedAgentThread fiber = world.permit.current();
        if (fiber != null) {
            fiber.takeTurn();
        } else {
            world.steps++;
        }
        if (member.isGone()) {
            throw new SchedulerPermit.Over();
        }
        return member.node;
    }

    @Override
    public void leave(boolean urgent) {
        member.settle();
    }

    @Override
    public void beforeBlocking() {
        if (world.permit.current() == null) {
            throw new IllegalStateException(
                    "the callback of a future cannot block; use async(), or spawn an agent that waits");
        }
    }

    @Override
    public Gate gate() {
        return requireNonNull(world.permit.current()).gate();
    }

    @Override
    public void later(Runnable task) {
        world.agenda.await(SimulatedRun.STEP_NANOS, () -> runIfThere(task));
    }

    @Override
    public boolean isClosed() {
        return false;
    }

    @Override
    public long now() {
        return world.agenda.now();
    }

    @Override
    public Optional<Clock> virtualClock() {
        return Optional.of(this);
    }

    @Override
    public Runnable after(long nanos, Runnable task) {
        world.permit.current();
        return world.agenda.await(Math.max(SimulatedRun.STEP_NANOS, nanos), () -> runIfThere(task))::cancel;
    }

    private void runIfThere(Runnable task) {
        if (!member.isGone()) {
            task.run();
        }
    }
}
