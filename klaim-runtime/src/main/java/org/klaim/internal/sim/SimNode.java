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
import org.klaim.internal.sim.schedule.EventQueue;
import org.klaim.internal.sim.schedule.ScheduleChoices;
import org.klaim.internal.transport.Packet;

/** Drives one real node in a simulation: gives it virtual time, seeded randomness and the simulated network. */
final class SimNode implements NodeDriver {
    final int index;
    final Node node;
    final ProcessScheduler scheduler;
    final SimNodeAccess access;

    private final SimulatedRun run;
    private final SplittableRandom random;
    private EventQueue.@Nullable Event alarm;
    private long alarmAt = Nanos.NEVER;
    private boolean gone;

    /** When its latest send gets its place, which the next must not overtake. */
    private long lastSendAt;

    // What this node has added to the run's totals.
    private int busyNodes;
    private int computing;
    private long balance;

    SimNode(SimulatedRun run, Endpoint endpoint, SplittableRandom random) {
        this.run = run;
        this.random = random;
        index = endpoint.node();
        scheduler = new ProcessScheduler(run, this);
        access = new SimNodeAccess(run, this);
        node = new Node(run.net, endpoint, run.fabric, this);
    }

    /** Follows every input: sends what it produced, and schedules its next turn and timer. */
    void settle() {
        if (gone) {
            return;
        }
        node.flush();
        scheduler.scheduleTurn();
        long deadline = node.deadline();
        if (deadline < alarmAt) {
            cancelAlarm();
            alarmAt = deadline;
            alarm = run.events.at(deadline, this::timerFired);
        }
        account(node.isAtRest() ? 0 : 1, node.computing(), node.balance());
    }

    void countComputing() {
        account(busyNodes, node.computing(), balance);
    }

    boolean strike(Fault fault) {
        boolean struck = gone || node.strike(fault);
        scheduler.releaseAll();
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
    void die() {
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
        return run.events.now();
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public int matchDistance() {
        return run.choices.matchDistance(index);
    }

    @Override
    public long secret() {
        return random.nextLong() | 1;
    }

    @Override
    public void send(Packet packet) {
        run.network.send(packet);
    }

    @Override
    public void propose(FabricChange change, Consumer<Boolean> applied) {
        long delay = lag();
        if (change instanceof FabricChange.OfSends) {
            lastSendAt = Math.max(lastSendAt, Nanos.after(now(), delay));
            delay = lastSendAt - now();
        }
        run.events.await(delay, () -> {
            boolean result = run.apply(change);
            input(() -> applied.accept(result));
        });
    }

    @Override
    public void persist(List<JournalRecord> batch, Runnable confirmed) {
        run.events.await(SimulatedNetwork.LATENCY + lag(), () -> {
            run.hosts.store(node.endpoint(), batch);
            run.events.await(SimulatedNetwork.LATENCY + lag(), () -> input(confirmed));
        });
    }

    @Override
    public AgentProcess.Body launch(AgentProcess process) {
        long seed = random.nextLong();
        return access.launch(process, () -> AgentRunner.run(access, process, seed));
    }

    @Override
    public long countProcesses(int delta) {
        run.processes += delta;
        return run.processes;
    }

    @Override
    public void wake() {
        run.woken.add(this);
    }

    @Override
    public boolean acceptsCode() {
        return true;
    }

    @Override
    public boolean isWaitingAt(Endpoint target, long call, boolean isAcknowledged) {
        SimNode owner = run.hosts.at(target);
        return run.messagesInFlight == 0 || (owner != null && owner.node.holdsRequest(node.endpoint(), call));
    }

    @Override
    public NodeObserver observer() {
        return run.observer;
    }

    private long lag() {
        return run.ask(ScheduleChoices.Question.LAG, index);
    }

    private void input(Runnable input) {
        if (!gone) {
            input.run();
            settle();
        }
    }

    private void timerFired() {
        alarmAt = Nanos.NEVER;
        if (node.deadline() <= now()) {
            // Timers count, or a link that drops nearly everything could keep a run going without a step.
            run.steps++;
            node.tick();
        }
        settle();
    }

    private void cancelAlarm() {
        if (alarm != null) {
            alarm.cancel();
        }
    }

    private void account(int nowBusy, int nowComputing, long nowBalance) {
        run.busyNodes += nowBusy - busyNodes;
        run.computing += nowComputing - computing;
        run.messagesInFlight += nowBalance - balance;
        busyNodes = nowBusy;
        computing = nowComputing;
        balance = nowBalance;
    }
}
