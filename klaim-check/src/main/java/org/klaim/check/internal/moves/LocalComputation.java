package org.klaim.check.internal.moves;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.state.CanonicalNaming;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.LateRequests;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.lang.run.Interpreter;
import org.klaim.internal.lang.run.ProcessSnapshot;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NodeSpec;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.text.InputException;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;

/** Runs the processes of one step in the interpreter up to their next actions, and collects a {@link StepOutcome}. */
public final class LocalComputation implements Interpreter.Witness {
    /** Endless spawning has no next action. As in the other engines, past this many processes the rest wait. */
    private static final int MOST_COMPUTED_AT_ONCE = 1_000;

    private static final Action COMPUTE = new Action.Preempted();

    private record Pending(Interpreter interpreter, Loc here, Attributes attributes, LateRequests lateRequests) {}

    private final NetConstants constants;
    private final ComputationListener listener;
    private final FactMultiset state;
    private final List<InternedFact> added = new ArrayList<>();
    private final List<InternedFact> queued = new ArrayList<>(0);
    private final List<StepOutcome.Printed> printed = new ArrayList<>();
    private final List<Failure> failures = new ArrayList<>();
    private final Deque<Pending> pending = new ArrayDeque<>();

    /** @param state has the attributes that the processes read */
    LocalComputation(NetConstants constants, ComputationListener listener, FactMultiset state) {
        this.state = state;
        this.constants = constants;
        this.listener = listener;
    }

    public void add(StateFact fact) {
        added.add(constants.intern(fact));
        if (fact instanceof StateFact.Stored tuple && constants.isOrdered(tuple.where())) {
            queued.add(added.getLast());
        }
    }

    public void start(Code code, Loc where) {
        compute(new ProcessInput.Start(code, where, state.attributes(where, constants.net())), LateRequests.NONE);
    }

    /** Starts the declared processes of a node, and adds its declared tuples if asked to. */
    void boot(NodeSpec node, boolean withTuples) {
        if (withTuples) {
            node.tuples().forEach(tupleValue -> add(new StateFact.Stored(node.loc(), tupleValue)));
        }
        node.processes().forEach(code -> start(code, node.loc()));
    }

    void resume(ProcessSnapshot process, ActionResult result, LateRequests lateRequests) {
        if (result instanceof ActionResult.Refused(String reason)) {
            fail(process.here(), new Failure(process.here(), process.place(), reason, null), lateRequests);
            return;
        }
        if (result instanceof ActionResult.FoundAll(List<ActionResult.Found> sorted)) {
            for (int i = 1; i < sorted.size(); i++) {
                compared(
                        sorted.get(i - 1).tupleValue().fields(),
                        sorted.get(i).tupleValue().fields());
            }
        }
        compute(
                new ProcessInput.Resume(process, result, state.attributes(process.here(), constants.net())),
                lateRequests);
    }

    /** Goes on after an action on attributes, with those that it leaves. */
    void resume(StateFact.Running running, ActionResult result, AttributeStep.Outcome outcome) {
        Loc here = running.process().here();
        if (!outcome.after().equals(constants.net().attributes(here))) {
            add(new StateFact.ChangedAttributes(here.home(), outcome.after()));
        }
        Failure failure = outcome.failure();
        if (failure == null) {
            compute(new ProcessInput.Resume(running.process(), result, outcome.after()), running.lateRequests());
        } else {
            fail(here, failure, running.lateRequests());
        }
    }

    private void fail(Loc here, Failure failure, LateRequests lateRequests) {
        failures.add(failure);
        leave(here, lateRequests);
    }

    /** Keeps what a process that is no more had given up on. */
    void leave(Loc from, LateRequests lateRequests) {
        if (!lateRequests.all().isEmpty()) {
            add(new StateFact.OrphanedRequests(from, lateRequests.orphaned()));
        }
    }

    public StepOutcome finish() {
        return new StepOutcome(
                FactMultiset.of(added), List.copyOf(queued), List.copyOf(printed), List.copyOf(failures));
    }

    /** What comes of one input on its own. */
    public static StepOutcome of(ProcessInput input, NetConstants constants) {
        LocalComputation computation =
                new LocalComputation(constants, ComputationListener.NONE, StepOutcome.NOTHING.added());
        computation.compute(input, LateRequests.NONE);
        return computation.finish();
    }

    /** What becomes of the process that gets an input, apart from those that it spawns; null if it ends. */
    public static StateFact.@Nullable Running continuation(ProcessInput input, NetConstants constants) {
        LocalComputation computation =
                new LocalComputation(constants, ComputationListener.NONE, StepOutcome.NOTHING.added());
        Pending process = new Pending(input.interpreter(), input.here(), input.attributes(), LateRequests.NONE);
        computation.pending.add(process);
        Action next = computation.advance(process);
        return next == null ? null : new StateFact.Running(process.interpreter.freeze(), next, LateRequests.NONE);
    }

    private void compute(ProcessInput input, LateRequests lateRequests) {
        InputException refusal = listener.refusal(input);
        if (refusal != null) {
            failures.add(new Failure(null, refusal.place(), refusal.problem(), refusal));
        }
        pending.add(new Pending(input.interpreter(), input.here(), input.attributes(), lateRequests));
        for (int computed = 0; !pending.isEmpty(); computed++) {
            Pending process = pending.element();
            Action next = Math.max(computed, pending.size()) < MOST_COMPUTED_AT_ONCE ? advance(process) : COMPUTE;
            pending.remove();
            if (next == null) {
                leave(process.here, process.lateRequests);
            } else {
                add(new StateFact.Running(process.interpreter.freeze(), next, process.lateRequests));
            }
        }
    }

    private @Nullable Action advance(Pending process) {
        try {
            return process.interpreter.next(this);
        } catch (ProcessException error) {
            failures.add(error.at(process.here));
            return null;
        }
    }

    public static IllegalArgumentException refusalOfAgents() {
        return new IllegalArgumentException(
                "this net has Java agents, whose states the checker cannot copy or compare; "
                        + "run it under many seeds with the simulator, org.klaim.sim.Simulator, or write them in .klaim");
    }

    @Override
    public NetSpec net() {
        return constants.net();
    }

    @Override
    public void spawn(Code code) {
        Loc here = pending.element().here;
        Interpreter child = new ProcessInput.Start(code, here, attributes()).interpreter();
        pending.add(new Pending(child, here, attributes(), LateRequests.NONE));
    }

    @Override
    public Attributes attributes() {
        return pending.element().attributes;
    }

    @Override
    public void print(String text) {
        printed.add(new StepOutcome.Printed(pending.element().here, text));
    }

    @Override
    public void compared(Object a, Object b) {
        if (!constants.keepsFreshOrder() && CanonicalNaming.decidesOrder(a, b)) {
            listener.orderObserved();
        }
    }
}
