package org.klaim.internal.lang.run;

import java.util.ArrayList;
import java.util.List;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.MapValue;

/** One compiled clause of a comprehension or declaration. It runs what follows it once for each of its rounds. */
@FunctionalInterface
public interface CompiledClause {
    CompiledClause ONCE = (env, body) -> body.run();

    void repeat(EvaluationContext env, Runnable body);

    default CompiledClause around(CompiledClause inner) {
        return (env, body) -> repeat(env, () -> inner.repeat(env, body));
    }

    static CompiledClause when(CompiledExpr condition, SourcePosition place) {
        return (env, body) -> {
            if (TypeChecks.bool(condition.value(env), place)) {
                body.run();
            }
        };
    }

    static CompiledClause over(int slot, CompiledExpr source, SourcePosition place) {
        return (env, body) -> {
            List<?> values = CollectionOperations.rounds(source.value(env), env, place);
            env.spend(values.size(), place);
            for (Object value : values) {
                env.set(slot, value);
                body.run();
            }
            env.set(slot, Interpreter.UNSET);
        };
    }

    /** One round, in which a variable has a value. */
    static CompiledClause let(int slot, CompiledExpr value) {
        return (env, body) -> {
            env.set(slot, value.value(env));
            body.run();
            env.set(slot, Interpreter.UNSET);
        };
    }

    /** The term of a map comprehension. Of equal keys, the last counts. */
    default CompiledExpr collecting(CompiledExpr key, CompiledExpr value, SourcePosition place) {
        return env -> {
            MapValue[] map = {MapValue.EMPTY};
            repeat(
                    env,
                    () -> map[0] = env.checked(
                            map[0].with(CollectionOperations.key(key.value(env), env, place), value.value(env)),
                            place));
            return map[0];
        };
    }

    /** The term of a list comprehension. */
    default CompiledExpr collecting(CompiledExpr element, SourcePosition place) {
        return env -> {
            List<Object> results = new ArrayList<>();
            long[] weight = {0};
            repeat(env, () -> {
                Object value = element.value(env);
                weight[0] += ListValue.weightOf(value);
                env.checkWeight(weight[0], place);
                results.add(value);
            });
            return env.checked(ListValue.from(results), place);
        };
    }
}
