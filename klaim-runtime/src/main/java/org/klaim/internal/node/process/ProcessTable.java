package org.klaim.internal.node.process;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.LocalAgent;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.model.Script;
import org.klaim.internal.model.SteppableProcess;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.node.calling.OutgoingCalls;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;

/**
 * The processes of a node: starts, steps and kills them.
 *
 * <p>Local computing belongs to the step before it. So when a {@code .klaim} process gets a result, {@link #compute}
 * takes it, and whatever it spawns, up to its next action before the node does anything else. Only then does it queue
 * for a turn, unless that action waits for a message, which it does at once.
 */
public final class ProcessTable {
    /** Endless spawning has no next action, so past this many processes the rest queue like everyone else. */
    private static final int MOST_COMPUTED_AT_ONCE = 1_000;

    private final NodeContext context;
    private final OutgoingCalls calls;
    private final AgentLauncher launcher;
    private final ProcessObserver observer;
    private final Set<LocalProcess> living = new LinkedHashSet<>();

    /** Java callers that are not, or no longer, living processes, while they have calls open. */
    private final Set<AgentProcess> outsiders = new LinkedHashSet<>();

    private final Consumer<AgentProcess> callsChanged = this::trackOutsider;
    private final Deque<ScriptProcess> computing = new ArrayDeque<>(2);
    public final RunQueue runQueue = new RunQueue();
    private int computedAtOnce;
    private int awaitingDelivery;

    public ProcessTable(NodeContext context, OutgoingCalls calls, AgentLauncher launcher, ProcessObserver observer) {
        this.launcher = launcher;
        this.observer = observer;
        this.context = context;
        this.calls = calls;
    }

    public int count() {
        return living.size();
    }

    /** How many {@code .klaim} processes are between two steps, and have not reached the next. */
    public int computing() {
        return runQueue.computing() + awaitingDelivery;
    }

    public AgentProcess outsider(Loc self) {
        AgentProcess outsider = new AgentProcess(context.nextNumber(), self, FabricChange.IMMORTAL, null, callsChanged);
        outsider.stepped(context.clock.now());
        return outsider;
    }

    /**
     * Starts a process.
     *
     * @throws IllegalArgumentException if there are too many processes, or the code names an unknown agent
     */
    public void start(Loc where, Code code) {
        start(where, code, null);
    }

    /** What a process spawns starts as part of that process's last step. */
    private void start(Loc where, Code code, @Nullable ScriptProcess parent) {
        if (code instanceof AgentCall call && !context.net.agents().containsKey(call.name())) {
            throw new IllegalArgumentException("the host of " + where.home() + " has no agent '" + call.name() + "'"
                    + SpellingSuggestions.hint(call.name(), context.net.agents().keySet()));
        }
        int most = context.net.limits().processes();
        if (launcher.countProcesses(1) > most) {
            launcher.countProcesses(-1);
            throw new LimitException("there are too many processes", "processes", most);
        }
        long id = context.nextNumber();
        int life = context.status.life();
        long time = parent == null ? context.clock.now() : parent.lastStep();
        if (code instanceof Script script) {
            ScriptProcess process = new ScriptProcess(id, where, life, script);
            admit(process, time);
            if (parent == null) {
                computeAfterStep(process);
            } else {
                process.attributes = parent.attributes;
                computing.add(process);
            }
        } else {
            AgentProcess process = new AgentProcess(id, where, life, code, callsChanged);
            admit(process, time);
            process.body = launcher.launch(process);
        }
    }

    /** Lets the process at this place in the queue perform its next action. */
    public void step(int index) {
        ScriptProcess process = runQueue.take(index);
        Action action = process.next;
        process.next = null;
        if (action == null) {
            computing.add(process);
        } else if (action instanceof Action.Preempted) {
            process.routine.resume(ActionResult.DONE);
            computing.add(process);
        } else {
            calls.submit(new Step(process, action));
        }
    }

    /** Lets a process go on from its last step, once the node has delivered the messages that were sent before that. */
    private void computeAfterStep(ScriptProcess process) {
        if (process.lastStep() > context.clock.delivered()) {
            awaitingDelivery++;
            context.clock.whenDelivered(process.lastStep(), () -> {
                awaitingDelivery--;
                computeAfterStep(process);
            });
        } else {
            process.attributes = context.attributes;
            computing.add(process);
        }
    }

    /** The node has a new input, and may compute for a while again. */
    public void renewBudget() {
        computedAtOnce = 0;
    }

    public void compute() {
        while (!computing.isEmpty()) {
            ScriptProcess process = computing.remove();
            if (process.status == ScriptProcess.Status.DEAD) {
                continue;
            }
            if (computedAtOnce++ < MOST_COMPUTED_AT_ONCE || process.status == ScriptProcess.Status.DYING) {
                advance(process);
            } else {
                runQueue.add(process);
            }
        }
    }

    private void advance(ScriptProcess process) {
        try {
            process.next = process.routine.next(new ProcessSurroundings(process));
        } catch (ProcessException error) {
            fail(process, error.at(process.self()));
            return;
        }
        if (process.next == null || process.status == ScriptProcess.Status.DYING) {
            end(process, process.next != null);
        } else if (process.next.listens()) {
            Step step = new Step(process, process.next);
            process.next = null;
            calls.submit(step);
        } else {
            runQueue.add(process);
        }
    }

    public void fail(LocalProcess process, Failure failure) {
        if (living.contains(process)) {
            observer.failed(failure);
            end(process, false);
        }
    }

    /** Replaces an agent that has thrown, unless a fault has killed it first. */
    public void restart(AgentProcess process, Failure failure, LocalAgent next) {
        if (!living.contains(process)) {
            return;
        }
        observer.restarting(failure, next.backoff());
        end(process, false);
        kill(process);
        try {
            start(process.self(), next);
        } catch (LimitException tooMany) {
            observer.failed(failure);
        }
    }

    public void end(LocalProcess process, boolean killed) {
        if (process instanceof ScriptProcess script) {
            script.status = ScriptProcess.Status.DEAD;
        }
        if (living.remove(process)) {
            launcher.countProcesses(-1);
            observer.ended(process, killed);
        }
        if (process instanceof AgentProcess agent) {
            agent.body = null;
            trackOutsider(agent);
        }
    }

    /** Kills one process of a locality, and says whether there was one. */
    public boolean killOne(Loc where) {
        List<LocalProcess> victims = living.stream()
                .filter(process -> process.self().equals(where))
                .filter(process -> !(process instanceof ScriptProcess s) || s.status == ScriptProcess.Status.ALIVE)
                .toList();
        if (victims.isEmpty()) {
            return false;
        }
        LocalProcess victim = victims.get(context.environment.random().nextInt(victims.size()));
        if (victim instanceof ScriptProcess script && script.call != null && !script.call.onlyLooks()) {
            script.status = ScriptProcess.Status.DYING;
            calls.withdraw(script.call);
        } else {
            kill(victim);
            runQueue.removeDead();
        }
        return true;
    }

    public void killAll() {
        List.copyOf(living).forEach(this::kill);
        List.copyOf(outsiders).stream().filter(LocalProcess::isMortal).forEach(this::kill);
        runQueue.removeDead();
    }

    /** Completes the calls of code outside the net. */
    public void dismissOutsiders(ActionResult result) {
        for (AgentProcess outsider : List.copyOf(outsiders)) {
            outsider.calls().forEach(call -> calls.abandon(call, result));
        }
    }

    private void kill(LocalProcess process) {
        if (process instanceof AgentProcess agent) {
            agent.markKilled();
            if (agent.body != null) {
                agent.body.abort();
            }
            end(agent, true);
            agent.calls().forEach(call -> calls.abandon(call, ActionResult.WITHDRAWN));
        } else if (context.stopped) {
            end(process, true);
            process.calls().forEach(call -> calls.abandon(call, ActionResult.WITHDRAWN));
        } else {
            // A tuple that it has taken dies with it, as it does in the checker.
            end(process, true);
            process.calls().forEach(calls::withdraw);
        }
    }

    /** Up to {@code most} waiting calls, and how many there are in all. */
    public long blocked(int most, List<BlockedProcess> into) {
        long count = 0;
        for (Set<? extends LocalProcess> group : callers()) {
            for (LocalProcess process : group) {
                for (Call call : process.calls()) {
                    if (!call.isTimer() && count++ < most) {
                        into.add(new BlockedProcess(
                                call.from, process.place(), call.action().toString(), calls.explain(call)));
                    }
                }
                if (context.status.paused() && process instanceof ScriptProcess s && s.next != null && count++ < most) {
                    into.add(
                            new BlockedProcess(s.self(), s.place(), String.valueOf(s.next), BlockedProcess.Why.PAUSED));
                }
            }
        }
        return count;
    }

    /** All that can have calls open: the living processes, and Java callers that are none. */
    List<Set<? extends LocalProcess>> callers() {
        return List.of(living, outsiders);
    }

    private void admit(LocalProcess process, long time) {
        process.stepped(time);
        living.add(process);
        observer.started(process);
    }

    private void trackOutsider(AgentProcess agent) {
        if (agent.body != null) {
            return;
        }
        if (agent.openCalls() == 0 && agent.dueCallbacks == 0) {
            outsiders.remove(agent);
        } else {
            outsiders.add(agent);
        }
    }

    /** The call of a {@code .klaim} process. */
    private final class Step extends Call {
        Step(ScriptProcess process, Action action) {
            super(process, action, process.routine.timeout());
        }

        @Override
        protected void completed(ActionResult result) {
            ScriptProcess script = (ScriptProcess) process();
            if (script.status == ScriptProcess.Status.DEAD) {
                return;
            }
            if (script.status == ScriptProcess.Status.DYING && result == ActionResult.WITHDRAWN) {
                end(script, true);
            } else if (result instanceof ActionResult.Refused(String reason)) {
                fail(script, new Failure(from, script.place(), reason, null));
            } else {
                script.routine.resume(result);
                computeAfterStep(script);
                script.attributes = Objects.requireNonNullElse(attributesAfter(), script.attributes);
            }
        }
    }

    /** What one process sees of its node while it computes. */
    private final class ProcessSurroundings implements SteppableProcess.Surroundings {
        private final ScriptProcess process;

        ProcessSurroundings(ScriptProcess process) {
            this.process = process;
        }

        @Override
        public NetSpec net() {
            return context.net;
        }

        @Override
        public Attributes attributes() {
            return process.attributes;
        }

        @Override
        public void spawn(Code code) {
            try {
                start(process.self(), code, process);
            } catch (LimitException tooMany) {
                throw tooMany;
            } catch (IllegalArgumentException unknown) {
                throw new ProcessException(process.place(), String.valueOf(unknown.getMessage()));
            }
        }

        @Override
        public void print(String text) {
            observer.printed(process, text);
        }
    }
}
