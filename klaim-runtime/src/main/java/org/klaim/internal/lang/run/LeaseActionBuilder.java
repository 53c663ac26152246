package org.klaim.internal.lang.run;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.RetryPolicy;
import org.klaim.internal.model.TupleEntry;
import org.klaim.internal.model.TupleTerms;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/**
 * Builds the actions that have a lease or a time.
 *
 * <p>A process keeps the number of its lease in a slot that no variable names, as the secret of a fresh locality. Both are
 * names of which only equality matters, so the checker's renaming of localities covers leases too.
 */
@SuppressWarnings("ArrayRecordComponent") // Builders are never compared, and their arrays never change.
public sealed interface LeaseActionBuilder extends ActionBuilder {
    /** Null for the locality where the process runs. */
    @Nullable
    CompiledExpr target();

    /** The fields of one tuple, or if {@code many}, one term that gives a list of lists. */
    record Tuples(CompiledExpr[] operands, boolean many) {
        List<TupleValue> value(String what, EvaluationContext env, SourcePosition place) {
            List<TupleValue> tuples = new ArrayList<>();
            if (many) {
                for (Object fields : TypeChecks.list(operands[0].value(env), place)) {
                    tuples.add(ActionBuilder.closedTuple(
                            TypeChecks.list(fields, place).toArray(), env, place));
                }
            } else {
                tuples.add(ActionBuilder.closedTuple(operands, env, place));
            }
            env.limits().weighTogether(what, tuples);
            return tuples;
        }
    }

    /** {@code outall}, or an {@code out} with a delay or a time to live. */
    record Put(
            Tuples tuples,
            @Nullable CompiledExpr target,
            @Nullable CompiledExpr delay,
            @Nullable CompiledExpr ttl) implements LeaseActionBuilder {
        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            TupleTerms terms = new TupleTerms(
                    delay == null ? 0 : TypeChecks.duration(delay.value(env), place),
                    ttl == null ? Nanos.NEVER : positiveDuration(ttl, env, place),
                    0);
            List<TupleEntry> entries = tuples.value("the tuples of one out", env, place).stream()
                    .map(tupleValue -> new TupleEntry(tupleValue, terms))
                    .toList();
            return new Action.Put(ActionBuilder.where(target, env, here, place), entries);
        }
    }

    /** {@code claim}. */
    record Claim(CompiledExpr[] template, @Nullable CompiledExpr target, CompiledExpr lease)
            implements LeaseActionBuilder {
        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            return new Action.Claim(
                    ActionBuilder.where(target, env, here, place),
                    pattern(template, env),
                    positiveDuration(lease, env, place));
        }
    }

    /** {@code hold}. */
    record Hold(
            CompiledExpr[] fields,
            @Nullable CompiledExpr target,
            CompiledExpr lease,
            CompiledExpr @Nullable [] unless,
            boolean waits)
            implements LeaseActionBuilder {
        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            TupleValue held = ActionBuilder.closedTuple(fields, env, place);
            env.limits().weigh(held);
            return new Action.Hold(
                    ActionBuilder.where(target, env, here, place),
                    held,
                    positiveDuration(lease, env, place),
                    unless == null ? null : pattern(unless, env),
                    waits);
        }
    }

    /** {@code commit}, {@code renew}, {@code release}, or the end of a claim's or a hold's body. */
    record Settle(
            Action.Settlement how,
            CompiledExpr lease,
            @Nullable CompiledExpr target,
            @Nullable Tuples results,
            @Nullable CompiledExpr reason,
            @Nullable CompiledExpr delay)
            implements LeaseActionBuilder {
        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            return new Action.Settle(
                    how,
                    ActionBuilder.where(target, env, here, place),
                    ((Loc) lease.value(env)).secret(),
                    results == null ? List.of() : results.value("the results of one commit", env, place),
                    delay == null ? Action.Settle.BACKOFF : TypeChecks.duration(delay.value(env), place),
                    reason == null ? "" : RetryPolicy.clipped(TypeChecks.string(reason.value(env), place)));
        }
    }

    private static TemplateValue pattern(CompiledExpr[] fields, EvaluationContext env) {
        TemplateValue pattern = TemplateValue.of(CompiledExpr.values(fields, env));
        env.limits().weigh(pattern);
        return pattern;
    }

    private static long positiveDuration(CompiledExpr time, EvaluationContext env, SourcePosition place) {
        Object value = time.value(env);
        if (value instanceof Long millis && millis > 0) {
            return Nanos.ofMillis(millis);
        }
        throw TypeChecks.mismatch("a time of 1ms or more", value, place);
    }
}
