package org.klaim.internal.sim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.CallbackAssertions;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.fabric.FabricSnapshot;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NodeSpec;
import org.klaim.internal.model.Script;
import org.klaim.internal.node.NodeCounters;
import org.klaim.internal.property.PropertyEvaluator;
import org.klaim.internal.sim.agent.SchedulerPermit;
import org.klaim.internal.sim.agent.Watchdog;
import org.klaim.internal.sim.schedule.EventQueue;
import org.klaim.internal.sim.schedule.Schedule;
import org.klaim.internal.sim.schedule.ScheduleChoices;
import org.klaim.internal.sim.trace.RecordedRun;
import org.klaim.internal.sim.trace.StoryRecorder;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;

/**
 * One simulated run: its nodes, the fabric between them, and the event loop.
 *
 * <p>All of it belongs to one thread at a time. That is the caller's, unless the net has Java agents, which pass a
 * {@link SchedulerPermit}.
 */
final class SimulatedRun implements RecordedRun {
    /** The virtual time of one step. It is not 0, so that time passes for a process that polls. */
    static final long STEP_NANOS = 1_000;

    private static final int EVENTS_BETWEEN_INTERRUPT_CHECKS = 4_096;
    private static final int MOST_BLOCKED_RECORDED = 1_000;

    final NetSpec net;
    final Fabric fabric;
    final EventQueue events = new EventQueue();
    final SimulatedNetView view = new SimulatedNetView(this);
    final SchedulerPermit permit = new SchedulerPermit();
    final CallbackAssertions assertions = new CallbackAssertions();
    final ScheduleChoices choices;
    final FaultInjector injector;
    final PropertyEvaluator properties;
    final RunObserver observer;
    final SimulatedHosts hosts;
    final SimulatedNetwork network;
    final @Nullable StoryRecorder recorder;

    /** The nodes whose inboxes the latest change has concerned. */
    final Deque<SimNode> woken = new ArrayDeque<>();

    /** The turns of processes and the timers that have fired. */
    long steps;

    long processes;

    // Sums over all nodes, which each keeps up to date.
    int busyNodes;
    int computing;
    long messagesInFlight;

    private final RunRequest request;
    private final RunLimits limits;
    private final long mostSteps;

    /** Set while a node is part of the way through a fault or a start, which is no state of the net. */
    private boolean changing;

    private boolean hasStarted;

    /** @param hostCount how many hosts the nodes are dealt out to */
    SimulatedRun(NetSpec net, RunLimits limits, RunRequest request, int hostCount) {
        this.net = net;
        this.limits = limits;
        this.request = request;
        SplittableRandom random = new SplittableRandom(request.schedule().seed());
        mostSteps = Math.min(limits.steps(net), request.mostSteps());
        fabric = new Fabric(net);
        choices = new ScheduleChoices(
                request.schedule(), request.keepsDeviations(), net.nodes().size(), random.split());
        injector = new FaultInjector(this, request.schedule().faults());
        properties = new PropertyEvaluator(view, net.properties());
        recorder = request.excerpt() == null ? null : new StoryRecorder(this, request.excerpt());
        observer = new RunObserver(this, request.observer(), recorder);
        network = new SimulatedNetwork(this, random.split());
        hosts = new SimulatedHosts(this, hostCount, random);
    }

    RunResult run() {
        return hasJava() ? Watchdog.watch(permit, this::execute) : execute();
    }

    @Override
    public NetSpec net() {
        return net;
    }

    @Override
    public FabricSnapshot fabric() {
        return fabric.snapshot();
    }

    @Override
    public long now() {
        return events.now();
    }

    @Override
    public long steps() {
        return steps;
    }

    long ask(ScheduleChoices.Question question, int node) {
        return choices.ask(question, node, steps);
    }

    /** Applies a change to the fabric and tells the nodes. Says whether it applied. */
    boolean apply(FabricChange change) {
        if (change instanceof FabricChange.OfSends) {
            fabric.apply(change);
            settleWoken();
            return true;
        }
        if (!fabric.apply(change)) {
            return false;
        }
        if (recorder != null && change instanceof FabricChange.Inject(Fault fault)) {
            recorder.beforeFault(fault);
        } else if (recorder != null && change instanceof FabricChange.Relink relink) {
            recorder.relinked(relink.from(), relink.action());
        }
        boolean applied = strike(change);
        if (recorder != null) {
            recorder.afterFault(applied);
        }
        if (applied && change instanceof FabricChange.Inject(Fault fault)) {
            observer.struck(fault);
            injector.struck(fault);
        }
        Link link = change.link();
        if (applied) {
            properties.fabricChanged(link != null);
            evaluateAfterEffect();
        }
        if (link != null) {
            hosts.tell(link.a());
            hosts.tell(link.b());
        } else if (applied || !(change instanceof FabricChange.Inject(Fault fault) && isOfTuple(fault))) {
            hosts.tellAll();
        }
        settleWoken();
        return applied;
    }

    /** A send is one step, however many nodes take part. */
    private void settleWoken() {
        changing = true;
        while (!woken.isEmpty()) {
            woken.remove().settle();
        }
        changing = false;
    }

    /** An action has taken effect, and its node is in the middle of a step. */
    void evaluateAfterEffect() {
        if (!changing) {
            properties.afterStep(false);
        } else {
            evaluateInPassing();
        }
    }

    /** Several processes may end, or several waiting actions go on, before the next state is judged. */
    void evaluateInPassing() {
        if (hasStarted) {
            properties.inPassing();
        }
    }

    /** Evaluates the properties between two steps, and says whether the next step may follow at once. */
    boolean mayGoOn() {
        if (recorder != null) {
            recorder.betweenSteps();
        }
        properties.afterStep(observer.isAllAnswered() && computing == 0);
        return !hasFailed() && !injector.isDue() && steps < mostSteps;
    }

    /** Lets time pass for an agent that would be the next to move anyway, and says whether it is. */
    boolean skip(long nanos) {
        long then = Nanos.after(events.now(), nanos);
        if (!mayGoOn() || then >= events.next() || then > limits.nanos()) {
            return false;
        }
        events.skipTo(then);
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

    private RunResult execute() {
        try {
            for (Fault.Scheduled scheduled : net.schedule()) {
                events.await(scheduled.atNanos(), () -> apply(new FabricChange.Inject(scheduled.fault())));
            }
            changing = true;
            hosts.start();
            hasStarted = true;
            changing = false;
            return result(loop());
        } finally {
            permit.unwindAll();
        }
    }

    private RunEndReason loop() {
        for (long count = 1; ; count++) {
            if (count % EVENTS_BETWEEN_INTERRUPT_CHECKS == 0
                    && Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the simulation was interrupted");
            }
            boolean free = mayGoOn();
            if (isQuiescent()) {
                properties.atRest();
                if (hasFailed() || !injector.injectAtRest()) {
                    return RunEndReason.RESTED;
                }
            } else if (hasFailed()) {
                return RunEndReason.FAILED;
            } else if (injector.isDue()) {
                injector.injectDue();
            } else if (!free) {
                return RunEndReason.STEP_LIMIT;
            } else if (events.next() > limits.nanos()) {
                events.skipTo(limits.nanos());
                return RunEndReason.TIME_LIMIT;
            } else if (events.next() == Nanos.NEVER || network.isStalled()) {
                return RunEndReason.STALLED;
            } else {
                events.proceed();
            }
        }
    }

    private boolean hasFailed() {
        return properties.cause() != null && (!limits.pastFailure() || properties.hasTooManyErrors());
    }

    private boolean isQuiescent() {
        return busyNodes == 0 && messagesInFlight == 0 && events.awaitsNothing() && !permit.noticeInterrupts();
    }

    private boolean strike(FabricChange change) {
        changing = true;
        boolean struck = true;
        Loc subject = change.subject();
        if (subject != null && change instanceof FabricChange.Inject(Fault fault)) {
            struck = requireNonNull(hosts.owner(subject.node())).strike(fault);
        } else if (change instanceof FabricChange.Left || change instanceof FabricChange.Placed) {
            hosts.followFabric();
        }
        changing = false;
        return struck;
    }

    private static boolean isOfTuple(Fault fault) {
        return fault instanceof Fault.Lose || fault instanceof Fault.Duplicate;
    }

    private List<BlockedProcess> blocked() {
        List<BlockedProcess> blocked = new ArrayList<>();
        view.blocked(MOST_BLOCKED_RECORDED, blocked);
        return blocked;
    }

    private RunResult result(RunEndReason ending) {
        assertions.unhandled().forEach(observer::failed);
        List<Verdict> verdicts = properties.finish(ending == RunEndReason.RESTED);
        NodeCounters counts = NodeCounters.ZERO;
        long remoteActions = 0;
        for (SimNode simNode : hosts.all()) {
            counts = counts.plus(simNode.node.counts());
            remoteActions += simNode.node.remoteActions();
        }
        Schedule given = request.schedule();
        return new RunResult(
                new Schedule(given.seed(), given.strategy(), given.faults(), choices.deviations()),
                ending,
                verdicts,
                properties.errors(),
                properties.cause(),
                steps,
                counts.actions(),
                remoteActions,
                counts.sent(),
                events.now(),
                observer.hash.value(),
                observer.faults,
                view,
                recorder == null ? null : recorder.finish(verdicts, properties.errors(), blocked()));
    }
}
