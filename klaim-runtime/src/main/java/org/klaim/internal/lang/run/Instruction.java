package org.klaim.internal.lang.run;

import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.model.SteppableProcess;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.Values;

/** One statement or jump of a compiled body. */
@SuppressWarnings("ArrayRecordComponent") // Instructions are never compared, and their arrays never change.
public sealed interface Instruction {
    /** In place of a slot, for a value that nobody keeps. */
    int NOWHERE = -1;

    /** Computes and moves the machine on, or gives the action that it must wait for. */
    @Nullable
    Action execute(Interpreter machine, EvaluationContext env, SteppableProcess.Surroundings surroundings);

    /** Whether control can go on to the next instruction. */
    default boolean fallsThrough() {
        return true;
    }

    /** Where else control can go. */
    default @Nullable JumpLabel jump() {
        return null;
    }

    /** The slots that it sets when control goes on to the next instruction. */
    default int[] writes() {
        return new int[0];
    }

    /** Whether a function may hold it and still be called inside an expression. */
    default boolean merelyComputes() {
        return this instanceof Assign
                || this instanceof Jump
                || this instanceof Unless
                || this instanceof Iterate
                || this instanceof Return
                || this instanceof Assert
                || this instanceof Print;
    }

    /** Sets a variable. */
    record Assign(int slot, CompiledExpr value) implements Instruction {
        @Override
        public @Nullable Action execute(
                Interpreter machine, EvaluationContext env, SteppableProcess.Surroundings surroundings) {
            env.set(slot, value.value(env));
            return machine.advance();
        }

        @Override
        public int[] writes() {
            return new int[] {slot};
        }
    }

    /** Goes elsewhere. */
    record Jump(JumpLabel to) implements Instruction {
        @Override
        public @Nullable Action execute(
                Interpreter machine, EvaluationContext env, SteppableProcess.Surroundings surroundings) {
            return machine.goTo(to);
        }

        @Override
        public boolean fallsThrough() {
            return false;
        }

        @Override
        public JumpLabel jump() {
            return to;
        }
    }

    /** Jumps unless the condition holds. */
    record Unless(CompiledExpr condition, SourcePosition place, JumpLabel jump) implements Instruction {
        @Override
        public @Nullable Action execute(
                Interpreter machine, EvaluationContext env, SteppableProcess.Surroundings surroundings) {
            return TypeChecks.bool(condition.value(env), place) ? machine.advance() : machine.goTo(jump);
        }
    }

    /**
     * Starts a round of a {@code for}, or jumps past it.
     *
     * @param source the slot of the list, or of the end of a range, which is never built
     * @param position the slot of the next index or number
     */
    record Iterate(int source, int position, int variable, JumpLabel jump) implements Instruction {
        @Override
        public @Nullable Action execute(
                Interpreter machine, EvaluationContext env, SteppableProcess.Surroundings surroundings) {
            Long next = (Long) env.get(position);
            Object over = env.get(source);
            List<?> list = over instanceof Long ? null : TypeChecks.list(over, machine.place());
            if (next >= (list == null ? (long) over : list.size())) {
                return machine.goTo(jump);
            }
            env.set(variable, list == null ? next : list.get(next.intValue()));
            env.set(position, next + 1);
            return machine.advance();
        }

        @Override
        public int[] writes() {
            return new int[] {variable};
        }
    }

    /**
     * Calls a declared proc or function.
     *
     * @param result the slot for the value of a function, or {@link #NOWHERE}
     */
    record Call(CompiledBody proc, CompiledExpr[] arguments, int result) implements Instruction {
        @Override
        public int[] writes() {
            return new int[] {result};
        }

        @Override
        public @Nullable Action execute(
                Interpreter machine, EvaluationContext env, SteppableProcess.Surroundings surroundings) {
            return machine.call(proc, CompiledExpr.values(arguments, env), null, result != NOWHERE, env);
        }
    }

    /** Calls a process value. */
    record CallValue(CompiledExpr code) implements Instruction {
        @Override
        public @Nullable Action execute(
                Interpreter machine, EvaluationContext env, SteppableProcess.Surroundings surroundings) {
            Code callee = TypeChecks.code(code.value(env), machine.place());
            if (callee instanceof Closure closure) {
                return machine.call(closure.body(), closure.captured().toArray(), closure.scope(), false, env);
            }
            throw new ProcessException(
                    machine.place(), TypeChecks.describe(callee) + " is a Java agent; spawn or eval it instead");
        }
    }

    /** Ends a call, or the process. Without a value of its own, it lets a call just before it take its place. */
    record Return(@Nullable CompiledExpr value) implements Instruction {
        static boolean isPlain(Instruction instruction) {
            return instruction instanceof Return end && end.value == null;
        }

        @Override
        public @Nullable Action execute(
                Interpreter machine, EvaluationContext env, SteppableProcess.Surroundings surroundings) {
            return machine.leave(value == null ? null : value.value(env), env);
        }

        @Override
        public boolean fallsThrough() {
            return false;
        }
    }

    /** Starts a process here, in which names mean what they mean to its parent. */
    record Spawn(CompiledExpr code) implements Instruction {
        /** Starting a process costs an engine about as much as this many instructions. */
        private static final int WORK = 10;

        @Override
        public @Nullable Action execute(
                Interpreter machine, EvaluationContext env, SteppableProcess.Surroundings surroundings) {
            Code child = TypeChecks.code(code.value(env), machine.place());
            Loc self = env.self(machine.place());
            boolean borrowed = !self.equals(machine.here());
            surroundings.spawn(borrowed && child instanceof Closure closure ? closure.closedAt(self) : child);
            env.work += WORK;
            return machine.advance();
        }
    }

    /** Fails the process unless the condition holds. */
    record Assert(CompiledExpr condition, String message) implements Instruction {
        @Override
        public @Nullable Action execute(
                Interpreter machine, EvaluationContext env, SteppableProcess.Surroundings surroundings) {
            if (!TypeChecks.bool(condition.value(env), machine.place())) {
                throw new ProcessException(machine.place(), "assertion failed: " + TextEscapes.printable(message));
            }
            return machine.advance();
        }
    }

    /** Prints values with spaces between them, and strings without their quotes. */
    record Print(CompiledExpr[] values) implements Instruction {
        private static final int WORK = 100;

        @Override
        public @Nullable Action execute(
                Interpreter machine, EvaluationContext env, SteppableProcess.Surroundings surroundings) {
            StringJoiner line = new StringJoiner(" ");
            for (Object value : env.checked(ListValue.of(CompiledExpr.values(values, env)), machine.place())) {
                line.add(value instanceof String text ? text : Values.show(value));
            }
            surroundings.print(line.toString());
            env.work += WORK + line.length();
            return machine.advance();
        }
    }

    /**
     * Asks the engine for a step.
     *
     * @param writes a slot for each field of the tuple found, or one for the whole result; for a {@code select}, one for the number of its branch and one for that branch's tuple
     * @param jump where to go when a probe misses or the time is up
     */
    record Act(
            ActionBuilder request,
            @Nullable CompiledExpr within,
            int[] writes,
            @Nullable JumpLabel jump) implements Instruction {
        @Override
        public Action execute(Interpreter machine, EvaluationContext env, SteppableProcess.Surroundings surroundings) {
            Action action = request.action(env, machine.here(), machine.place());
            machine.await(within == null ? Nanos.NEVER : TypeChecks.duration(within.value(env), machine.place()));
            return action;
        }
    }
}
