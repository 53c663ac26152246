package org.klaim.internal.sim;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NodeSpec;
import org.klaim.internal.model.Script;
import org.klaim.internal.node.NodeCounters;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;

/**
 * One run: the nodes, the fabric between them, and the loop that lets one thing happen after another.
 *
 * <p>All of it belongs to one thread at a time. That is the caller's, unless the net has Java agents, which pass a
 * {@link SchedulerPermit}.
 */
final class SimulatedRun {
    /** The virtual time of one step. It is not 0, so that time passes for a process that polls. */
    static final long STEP_NANOS = 1_000;

    private static final int EVENTS_BETWEEN_LOOKS = 4_096;

    final NetSpec net;
    final Fabric fabric;
    final EventQueue agenda = new EventQueue();
    final SimulatedNetView view = new SimulatedNetView(this);
    final SchedulerPermit permit = new SchedulerPermit(this);
    final ScheduleChoices chance;
    final FaultInjector injector;
    final PropertyEvaluator judge;
    final RunObserver witness;
    final SimulatedHosts hosts;
    final SimulatedNetwork bus;
    final @Nullable StoryRecorder narrator;

    /** The turns of processes and the timers that have fired. */
    long steps;

    long processes;

    // Sums over all nodes, which each keeps up to date.
    int restless;
    int computing;
    long messagesInFlight;

    private final RunRequest attempt;
    private final RunLimits bounds;
    private final long mostSteps;

    /** Set while a node is part of the way through a fault or a start, which is no state of the net. */
    private boolean changing;

    /** @param hostCount how many hosts the nodes are dealt out to */
    SimulatedRun(NetSpec net, RunLimits bounds, RunRequest attempt, int hostCount) {
        this.net = net;
        this.bounds = bounds;
        this.attempt = attempt;
        SplittableRandom random = new SplittableRandom(attempt.schedule().seed());
        mostSteps = Math.min(bounds.steps(net), attempt.mostSteps());
        fabric = new Fabric(net);
        chance = new ScheduleChoices(attempt, net.nodes().size(), random.split());
        injector = new FaultInjector(this, attempt.schedule().strikes());
        judge = new PropertyEvaluator(this);
        narrator = attempt.excerpt() == null ? null : new StoryRecorder(this, attempt.excerpt());
        witness = new RunObserver(this, attempt.observer(), narrator);
        bus = new SimulatedNetwork(this, random.split());
        hosts = new SimulatedHosts(this, hostCount, random);
    }

    RunResult run() {
        return hasJava() ? Watchdog.watch(permit, this::play) : play();
    }

    long ask(ScheduleChoices.Question question, int node, boolean isVictim) {
        return chance.ask(question, node, isVictim, steps);
    }

    /** Applies a change to the fabric and tells the nodes. Says whether it applied. */
    boolean apply(FabricChange change) {
        if (!fabric.apply(change)) {
            return false;
        }
        if (narrator != null && change instanceof FabricChange.Inject(Fault fault)) {
            narrator.striking(fault);
        } else if (narrator != null && change instanceof FabricChange.Relink relink) {
            narrator.relinked(relink.from(), relink.action());
        }
        boolean applied = strike(change);
        if (narrator != null) {
            narrator.struck(applied);
        }
        if (applied && change instanceof FabricChange.Inject(Fault fault)) {
            witness.struck(fault);
        }
        Link link = link(change);
        if (applied) {
            judge.fabricChanged(link != null);
            judgeEffect();
        }
        if (link != null) {
            hosts.tell(link.a());
            hosts.tell(link.b());
        } else if (applied || !(change instanceof FabricChange.Inject(Fault.Lose unused))) {
            hosts.tellAll();
        }
        return applied;
    }

    /** An action has taken effect, and its node is in the middle of a step. */
    void judgeEffect() {
        if (!changing) {
            judge.afterStep(false);
        }
    }

    /** Looks at the state between two steps, and says whether the next may follow without the loop having its say. */
    boolean mayGoOn() {
        if (narrator != null) {
            narrator.betweenSteps();
        }
        judge.afterStep(witness.isAllAnswered() && computing == 0);
        return !hasFailed() && !injector.isDue() && steps < mostSteps;
    }

    /** Lets time pass for an agent that would be the next to move anyway, and says whether it is. */
    boolean skip(long nanos) {
        long then = Nanos.after(agenda.now(), nanos);
        if (!mayGoOn() || then >= agenda.next() || then > bounds.nanos()) {
            return false;
        }
        agenda.skipTo(then);
        return true;
    }

    private boolean hasJava() {
        for (NodeSpec node : net.nodes()) {
            for (Code code : node.processes()) {
                if (!(code instanceof Script)) {
                    return true;
                }
            }
        }
        return !net.agents().isEmpty();
    }

    private RunResult play() {
        try {
            for (Fault.Scheduled scheduled : net.schedule()) {
                agenda.await(scheduled.atNanos(), () -> apply(new FabricChange.Inject(scheduled.fault())));
            }
            changing = true;
            hosts.start();
            changing = false;
            return sumUp(loop());
        } finally {
            permit.dismissAll();
        }
    }

    private RunEndReason loop() {
        for (long events = 1; ; events++) {
            if (events % EVENTS_BETWEEN_LOOKS == 0 && Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the simulation was interrupted");
            }
            boolean free = mayGoOn();
            if (isQuiescent()) {
                judge.atRest();
                if (hasFailed() || !injector.strikeLate()) {
                    return RunEndReason.RESTED;
                }
            } else if (hasFailed()) {
                return RunEndReason.FAILED;
            } else if (injector.isDue()) {
                injector.strike();
            } else if (!free) {
                return RunEndReason.STEP_LIMIT;
            } else if (agenda.next() > bounds.nanos()) {
                agenda.skipTo(bounds.nanos());
                return RunEndReason.TIME_LIMIT;
            } else if (agenda.next() == Nanos.NEVER || bus.isHopeless()) {
                return RunEndReason.STALLED;
            } else {
                agenda.proceed();
            }
        }
    }

    private boolean hasFailed() {
        return judge.cause() != null && (!bounds.pastFailure() || judge.isOverwhelmed());
    }

    private boolean isQuiescent() {
        return restless == 0 && messagesInFlight == 0 && agenda.awaitsNothing() && !permit.noticeInterrupts();
    }

    private boolean strike(FabricChange change) {
        changing = true;
        boolean struck = true;
        Loc subject = change.subject();
        if (subject != null && change instanceof FabricChange.Inject(Fault fault)) {
            struck = requireNonNull(hosts.owner(subject.node())).strike(fault);
        } else if (change instanceof FabricChange.Left || change instanceof FabricChange.Placed) {
            hosts.follow();
        }
        changing = false;
        return struck;
    }

    private static @Nullable Link link(FabricChange change) {
        return switch (change) {
            case FabricChange.Relink relink ->
                new Link(relink.from(), relink.action().peer());
            case FabricChange.Inject(Fault.Cut(Link link)) -> link;
            case FabricChange.Inject(Fault.Mend(Link link)) -> link;
            default -> null;
        };
    }

    private RunResult sumUp(RunEndReason ending) {
        List<Verdict> verdicts = judge.finish(ending == RunEndReason.RESTED);
        NodeCounters counts = NodeCounters.ZERO;
        for (SimNode member : hosts.all()) {
            counts = counts.plus(member.node.counts());
        }
        Schedule given = attempt.schedule();
        return new RunResult(
                new Schedule(given.seed(), given.strikes(), chance.deviations()),
                ending,
                verdicts,
                judge.errors(),
                judge.cause(),
                steps,
                counts.actions(),
                counts.sent(),
                agenda.now(),
                witness.hash.value(),
                witness.faults,
                view,
                narrator == null ? null : narrator.finish(verdicts, judge.errors()));
    }
}
