package org.klaim.internal.lang.run;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.SteppableProcess;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.Loc;

/**
 * A running process: a position in a body, an array of variables, and a chain of suspended calls.
 *
 * <p>Suspended calls never change, so the checker's copies share them. A machine keeps nothing of the action that it
 * waits for, which the engine holds. Not thread-safe.
 */
public final class Interpreter implements SteppableProcess {
    /** What a slot holds while its variable has no value that matters. */
    static final Object UNSET = false;

    /** The steps that a process takes before others get a turn. */
    private static final int SLICE = 10_000;

    private static final Action PREEMPTED = new Action.Preempted();

    private enum Status {
        COMPUTING,
        WAITING,
        ENDED
    }

    /** Surroundings that want to know which values a process has put in order. */
    public interface Witness extends Surroundings {
        void compared(Object a, Object b);
    }

    private final Loc here;
    private CompiledBody body;
    private int pc;
    private Object[] slots;
    private Loc self;
    private @Nullable CallFrame caller;
    private Status status = Status.COMPUTING;
    private long timeout = Nanos.NEVER;

    Interpreter(Loc here, CompiledBody body, Object[] inputs, Loc self) {
        this.here = here;
        this.body = body;
        this.slots = slotsFor(body, inputs);
        this.self = self;
    }

    Interpreter(Loc here, CallFrame top, boolean waiting) {
        this.here = here;
        this.body = top.body;
        this.pc = top.pc;
        this.slots = top.slots.clone();
        this.self = top.self;
        this.caller = top.caller;
        this.status = waiting ? Status.WAITING : Status.COMPUTING;
    }

    private static Object[] slotsFor(CompiledBody body, Object[] inputs) {
        Object[] slots = new Object[body.slots];
        Arrays.fill(slots, UNSET);
        for (int i = 0; i < inputs.length; i++) {
            slots[body.inputs[i]] = inputs[i];
        }
        return slots;
    }

    @Override
    public @Nullable Action next(Surroundings surroundings) {
        NetSpec net = surroundings.net();
        EvaluationContext env = new EvaluationContext(slots, net.limits(), net, null);
        env.self = self;
        env.witness = surroundings instanceof Witness witness ? witness : null;
        try {
            while (status != Status.ENDED) {
                if (++env.work > SLICE) {
                    return PREEMPTED;
                }
                Action action = body.code[pc].execute(this, env, surroundings);
                if (action != null) {
                    return action;
                }
            }
            return null;
        } catch (LimitException e) {
            throw EvaluationContext.refusal(place(), e);
        }
    }

    @Override
    public long timeout() {
        return timeout;
    }

    @Override
    public void resume(ActionResult result) {
        if (status != Status.WAITING) {
            return;
        }
        Instruction.Act act = (Instruction.Act) body.code[pc];
        status = Status.COMPUTING;
        timeout = Nanos.NEVER;
        if (result.equals(ActionResult.MISSED) || result.equals(ActionResult.WITHDRAWN)) {
            pc = Objects.requireNonNull(act.jump(), "only a test can miss or time out").pc;
            return;
        }
        int[] writes = act.writes();
        if (result instanceof ActionResult.Found found) {
            for (int i = 0; i < writes.length; i++) {
                if (writes[i] != Instruction.NOWHERE) {
                    slots[writes[i]] = found.tupleValue().get(i);
                }
            }
        } else if (result instanceof ActionResult.Value value) {
            slots[writes[0]] = value.value();
        } else if (result instanceof ActionResult.FoundAll all) {
            slots[writes[0]] = ListValue.ofTuples(
                    all.matches().stream().map(ActionResult.Found::tupleValue).toList());
        }
        pc++;
    }

    @Override
    public SourcePosition place() {
        return body.places[pc];
    }

    /** The process as it stands, which must not have ended. */
    public ProcessSnapshot freeze() {
        CallFrame top = new CallFrame(body, pc, slots, self, caller);
        return new ProcessSnapshot(
                here, top, status == Status.WAITING, timeout != Nanos.NEVER, UnaryOperator.identity());
    }

    Loc here() {
        return here;
    }

    // What instructions do. Each gives the null that tells next() to go on.

    @Nullable
    Action advance() {
        pc++;
        return null;
    }

    @Nullable
    Action goTo(JumpLabel label) {
        pc = label.pc;
        return null;
    }

    @Nullable
    Action call(CompiledBody callee, Object[] inputs, @Nullable Loc scope, EvaluationContext env) {
        if (!(body.code[pc + 1] instanceof Instruction.Return)) {
            CallFrame frame = new CallFrame(body, pc, slots, self, caller);
            if (frame.depth > env.limits().callDepth()) {
                throw new LimitException(
                        "calls are nested too deeply; a call that comes last in its proc uses no stack",
                        "call-depth",
                        env.limits().callDepth());
            }
            caller = frame;
        }
        enter(callee, 0, slotsFor(callee, inputs), scope == null ? self : scope, env);
        return null;
    }

    @Nullable
    Action leave(EvaluationContext env) {
        CallFrame frame = caller;
        if (frame == null) {
            status = Status.ENDED;
        } else {
            caller = frame.caller;
            enter(frame.body, frame.pc + 1, frame.slots.clone(), frame.self, env);
        }
        return null;
    }

    void await(long nanos) {
        status = Status.WAITING;
        timeout = nanos;
    }

    private void enter(CompiledBody entered, int at, Object[] variables, Loc scope, EvaluationContext env) {
        body = entered;
        pc = at;
        slots = variables;
        self = scope;
        env.slots = variables;
        env.self = scope;
    }
}
