package org.klaim.internal.lang.run;

import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.ListValue;

/** A compiled expression. Terms are pure, and shared by all threads. */
@FunctionalInterface
public interface CompiledExpr {
    /** The value, or a {@link ProcessException}. */
    Object value(EvaluationContext env);

    /** A value known when compiling, which a tuple or template can be built from once. */
    record Constant(Object value) implements CompiledExpr {
        @Override
        public Object value(EvaluationContext env) {
            return value;
        }
    }

    /** A block with what it captures, or a proc with its arguments. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    record Enclose(CompiledBody body, CompiledExpr[] inputs, SourcePosition place) implements CompiledExpr {
        @Override
        public Object value(EvaluationContext env) {
            return new Closure(body, env.checked(ListValue.of(values(inputs, env)), place), null);
        }
    }

    static Object[] values(CompiledExpr[] terms, EvaluationContext env) {
        Object[] values = new Object[terms.length];
        for (int i = 0; i < terms.length; i++) {
            values[i] = terms[i].value(env);
        }
        return values;
    }
}
