package org.klaim.internal.lang.run;

import java.util.Arrays;
import java.util.Map;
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
import org.klaim.internal.value.Code;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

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

    /** Where a function without steps runs. It takes {@code self} from the context of its caller. */
    private static final Loc NO_LOCALITY = Loc.declared(0, "nowhere", true);

    private static final Surroundings NO_SURROUNDINGS = new NoSurroundings();

    /** The surroundings of a function that a declaration or a property calls: it can only print, to no effect. */
    private static final class NoSurroundings implements Surroundings {
        @Override
        public NetSpec net() {
            throw new IllegalStateException("only a process asks for its net");
        }

        @Override
        public void spawn(Code code) {
            throw new IllegalStateException("only a process can spawn");
        }

        @Override
        public void print(String text) {}
    }

    private enum Status {
        COMPUTING,
        WAITING,
        ENDED
    }

    /** Surroundings that want to know which values a process has put in order. */
    public interface Witness extends Surroundings {
        void compared(Object a, Object b);

        /** The process is about to execute one instruction. */
        default void executing(Interpreter process) {}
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
        env.surroundings = surroundings;
        env.openCalls = caller == null ? 0 : caller.depth;
        env.witness = surroundings instanceof Witness witness ? witness : null;
        try {
            while (status != Status.ENDED) {
                if (++env.work > SLICE) {
                    return PREEMPTED;
                }
                if (env.witness != null) {
                    env.witness.executing(this);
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

    /** Runs a function that takes no step to its end, and gives what it returns. It leaves its slots in the context. */
    static @Nullable Object evaluate(CompiledBody function, Object[] inputs, EvaluationContext env) {
        Interpreter machine = new Interpreter(NO_LOCALITY, function, inputs, NO_LOCALITY);
        Surroundings surroundings = Objects.requireNonNullElse(env.surroundings, NO_SURROUNDINGS);
        env.slots = machine.slots;
        while (machine.status != Status.ENDED) {
            env.spend(1, machine.place());
            machine.body.code[machine.pc].execute(machine, env, surroundings);
        }
        return env.returned;
    }

    @Override
    public Map<String, Object> variables() {
        return body.variablesAt(pc, slots, slot -> true);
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
            bind(writes, found.tupleValue());
        } else if (result instanceof ActionResult.Leased leased) {
            bind(writes, leased.tupleValue());
            keepLease(writes, leased.claim(), leased.attempt());
        } else if (result instanceof ActionResult.Held held) {
            keepLease(writes, held.lease(), held.fence());
        } else if (result instanceof ActionResult.Selected(int branch, ActionResult inner)) {
            slots[writes[0]] = (long) branch;
            slots[writes[1]] = inner instanceof ActionResult.Found found
                    ? ListValue.of(found.tupleValue().array())
                    : UNSET;
        } else if (result instanceof ActionResult.Value value) {
            slots[writes[0]] = value.value();
        } else if (result instanceof ActionResult.FoundAll all) {
            slots[writes[0]] = ListValue.ofTuples(
                    all.matches().stream().map(ActionResult.Found::tupleValue).toList());
        }
        pc++;
    }

    private void bind(int[] writes, TupleValue tupleValue) {
        for (int i = 0; i < Math.min(writes.length, tupleValue.array().length); i++) {
            if (writes[i] != Instruction.NOWHERE) {
                slots[writes[i]] = tupleValue.get(i);
            }
        }
    }

    /** The last two slots get the lease, in the form that {@link LeaseActionBuilder} explains, and its attempt or fence. */
    private void keepLease(int[] writes, long lease, long number) {
        slots[writes[writes.length - 2]] = here.fresh(lease);
        slots[writes[writes.length - 1]] = number;
    }

    @Override
    public boolean mayListenNext() {
        return caller != null || body.mayListenAfter(pc);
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
    Action call(CompiledBody callee, Object[] inputs, @Nullable Loc scope, boolean keepsResult, EvaluationContext env) {
        if (keepsResult || !Instruction.Return.isPlain(body.code[pc + 1])) {
            env.openCall();
            caller = new CallFrame(body, pc, slots, self, caller);
        }
        enter(callee, 0, slotsFor(callee, inputs), scope == null ? self : scope, env);
        return null;
    }

    @Nullable
    Action leave(@Nullable Object value, EvaluationContext env) {
        CallFrame frame = caller;
        if (frame == null) {
            status = Status.ENDED;
            env.returned = value;
            return null;
        }
        env.openCalls--;
        caller = frame.caller;
        enter(frame.body, frame.pc + 1, frame.slots.clone(), frame.self, env);
        if (frame.body.code[frame.pc] instanceof Instruction.Call call && call.result() != Instruction.NOWHERE) {
            if (value == null) {
                throw FunctionCall.withoutValue(call.proc(), frame.body.places[frame.pc]);
            }
            slots[call.result()] = value;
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
        env.slots = variables;
        if (!scope.equals(self)) {
            self = scope;
            env.self = scope;
        }
    }
}
