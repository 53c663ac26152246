package org.klaim.internal.lang.run;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.text.SourcePosition;

/**
 * A call, inside an expression, of a function that takes no step.
 *
 * <p>Such calls nest on the Java stack. So that the limit {@code call-depth} means the same on every thread, a
 * recursion that has used its share of one stack goes on in a thread with a large one, while the first waits.
 *
 * @param nesting how many terms wait for this one in its expression
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record FunctionCall(CompiledBody function, CompiledExpr[] arguments, int nesting, SourcePosition place)
        implements CompiledExpr {
    /** The terms that may wait on the stack of any thread. */
    static final int TERMS_ON_ANY_STACK = 1_000;

    private static final int TERMS_ON_A_LARGE_STACK = 100_000;
    private static final long LARGE_STACK_BYTES = 128L << 20;

    /** A call takes as much of the stack as this many terms. */
    private static final int TERMS_PER_CALL = 3;

    /** Starting a thread costs about as much as this many steps. */
    private static final int THREAD_WORK = 2_000;

    @Override
    public Object value(EvaluationContext env) {
        Object[] inputs = CompiledExpr.values(arguments, env);
        @Nullable Object[] slots = env.slots;
        int openCalls = env.openCalls;
        int stackLeft = env.stackLeft;
        try {
            env.openCall();
            env.stackLeft -= nesting + TERMS_PER_CALL;
            Object value =
                    env.stackLeft >= 0 ? Interpreter.evaluate(function, inputs, env) : onALargeStack(inputs, env);
            if (value == null) {
                throw withoutValue(function, place);
            }
            return value;
        } catch (LimitException e) {
            throw EvaluationContext.refusal(place, e);
        } finally {
            env.slots = slots;
            env.openCalls = openCalls;
            env.stackLeft = stackLeft;
        }
    }

    static ProcessException withoutValue(CompiledBody function, SourcePosition place) {
        return new ProcessException(place, "'" + function.name() + "' ended without returning a value");
    }

    private @Nullable Object onALargeStack(Object[] inputs, EvaluationContext env) {
        env.spend(THREAD_WORK, place);
        env.stackLeft = TERMS_ON_A_LARGE_STACK;
        Thread.Builder thread =
                Thread.ofPlatform().name("klaim-recursion").daemon().stackSize(LARGE_STACK_BYTES);
        try {
            return CompletableFuture.<@Nullable Object>supplyAsync(
                            () -> Interpreter.evaluate(function, inputs, env), thread::start)
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
