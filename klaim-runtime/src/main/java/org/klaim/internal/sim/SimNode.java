package org.klaim.internal.sim;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.AgentRunner;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.Node;
import org.klaim.internal.node.NodeDriver;
import org.klaim.internal.node.NodeObserver;
import org.klaim.internal.node.process.AgentProcess;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.transport.Packet;

/** One real node, and the simulated world as that node sees it. */
final class SimNode implements NodeDriver {
    final int index;
    final Node node;
    final ProcessScheduler turns;
    final SimNodeAccess station;

    private final SimulatedRun world;
    private final SplittableRandom random;
    private EventQueue.@Nullable Event alarm;
    private long alarmAt = Nanos.NEVER;
    private boolean gone;

    // What this node has added to the world's sums.
    private int restless;
    private int computing;
    private long balance;

    SimNode(SimulatedRun world, Endpoint endpoint, SplittableRandom random) {
        this.world = world;
        this.random = random;
        index = endpoint.node();
        turns = new ProcessScheduler(world, this);
        station = new SimNodeAccess(world, this);
        node = new Node(world.net, endpoint, world.fabric, this);
    }

    /** Follows every input: sends what it produced, and puts what is to come on the agenda. */
    void settle() {
        if (gone) {
            return;
        }
        node.flush();
        turns.arrange();
        long deadline = node.deadline();
        if (deadline < alarmAt) {
            cancelAlarm();
            alarmAt = deadline;
            alarm = world.agenda.at(deadline, this::ring);
        }
        account(node.isAtRest() ? 0 : 1, node.computing(), node.balance());
    }

    void countComputing() {
        account(restless, node.computing(), balance);
    }

    boolean strike(Fault fault) {
        boolean struck = gone || node.strike(fault);
        turns.releaseAll();
        settle();
        return struck;
    }

    void fabricChanged() {
        if (!gone) {
            node.fabricChanged();
            settle();
        }
    }

    /** Its host has died, whether or not the fabric knows yet. From now on it does nothing. */
    void vanish() {
        if (!gone) {
            gone = true;
            cancelAlarm();
            account(0, 0, 0);
            node.stop("the host has died");
        }
    }

    boolean isGone() {
        return gone;
    }

    @Override
    public long now() {
        return world.agenda.now();
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public long secret() {
        return random.nextLong() | 1;
    }

    @Override
    public void send(Packet packet) {
        world.bus.send(packet);
    }

    @Override
    public void propose(FabricChange change, Consumer<Boolean> applied) {
        world.agenda.await(lag(), () -> {
            boolean result = world.apply(change);
            input(() -> applied.accept(result));
        });
    }

    @Override
    public void persist(List<JournalRecord> batch, Runnable confirmed) {
        world.agenda.await(SimulatedNetwork.LATENCY + lag(), () -> {
            world.hosts.store(node.endpoint(), batch);
            world.agenda.await(SimulatedNetwork.LATENCY + lag(), () -> input(confirmed));
        });
    }

    @Override
    public AgentProcess.Body launch(AgentProcess process) {
        long seed = random.nextLong();
        return world.permit.launch(this, process, () -> AgentRunner.run(station, process, seed));
    }

    @Override
    public long countProcesses(int delta) {
        world.processes += delta;
        return world.processes;
    }

    @Override
    public boolean acceptsCode() {
        return true;
    }

    @Override
    public boolean hasDeliveredAll() {
        return world.messagesInFlight == 0;
    }

    @Override
    public NodeObserver observer() {
        return world.witness;
    }

    private long lag() {
        return world.ask(ScheduleChoices.Question.LAG, index, false);
    }

    private void input(Runnable input) {
        if (!gone) {
            input.run();
            settle();
        }
    }

    private void ring() {
        alarmAt = Nanos.NEVER;
        if (node.deadline() <= now()) {
            // Timers count, or a link that drops nearly everything could keep a run going without a step.
            world.steps++;
            node.tick();
        }
        settle();
    }

    private void cancelAlarm() {
        if (alarm != null) {
            alarm.cancel();
        }
    }

    private void account(int nowRestless, int nowComputing, long nowBalance) {
        world.restless += nowRestless - restless;
        world.computing += nowComputing - computing;
        world.messagesInFlight += nowBalance - balance;
        restless = nowRestless;
        computing = nowComputing;
        balance = nowBalance;
    }
}
