package org.klaim.internal.lang.run;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.model.AttributeUpdate;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Values;
import org.klaim.internal.value.Wildcard;

/** Builds the action of a statement from its operands. A null target is where the process runs. */
@SuppressWarnings("ArrayRecordComponent") // Requests are never compared, and their arrays never change.
public interface ActionBuilder {
    /** As {@link Action#listens}. */
    default boolean listens() {
        return false;
    }

    /** Throws a {@link LimitException} rather than give an action that is too large. */
    Action action(EvaluationContext env, Loc here, SourcePosition place);

    /** {@code out}; a tuple of constants is {@code fixed} once. */
    record Out(
            CompiledExpr[] fields,
            @Nullable TupleValue fixed,
            @Nullable CompiledExpr target) implements ActionBuilder {
        public static Out of(CompiledExpr[] fields, @Nullable CompiledExpr target) {
            Object[] constant = constants(fields);
            return new Out(fields, constant == null ? null : TupleValue.of(constant), target);
        }

        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            TupleValue tupleValue = fixed != null ? fixed : closedTuple(fields, env, place);
            env.limits().weigh(tupleValue);
            return new Action.Out(where(target, env, here, place), tupleValue);
        }
    }

    /** {@code in} and its like. The formal fields are terms that give a {@link Wildcard}. */
    record Query(
            Action.Verb verb,
            CompiledExpr[] fields,
            @Nullable TemplateValue fixed,
            @Nullable CompiledExpr target) implements ActionBuilder {
        public static Query of(Action.Verb verb, CompiledExpr[] fields, @Nullable CompiledExpr target) {
            Object[] constant = constants(fields);
            return new Query(verb, fields, constant == null ? null : TemplateValue.of(constant), target);
        }

        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            TemplateValue pattern = fixed != null ? fixed : TemplateValue.of(CompiledExpr.values(fields, env));
            env.limits().weigh(pattern);
            return new Action.Query(verb, where(target, env, here, place), pattern);
        }
    }

    /** {@code eval}. */
    record Eval(CompiledExpr code, @Nullable CompiledExpr target) implements ActionBuilder {
        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            Code sent = TypeChecks.code(code.value(env), place);
            env.limits().weighValue(sent);
            return new Action.Eval(where(target, env, here, place), sent);
        }
    }

    /** {@code login} or {@code logout}. */
    record Relink(CompiledExpr peer, boolean login) implements ActionBuilder {
        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            return new Action.Relink(TypeChecks.locality(peer.value(env), place), login);
        }
    }

    /** {@code choose}. */
    record Choose(CompiledExpr options) implements ActionBuilder {
        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            List<?> list = TypeChecks.list(options.value(env), place);
            if (list.isEmpty()) {
                throw new ProcessException(place, "there is nothing to choose from: the list is empty");
            }
            return new Action.Choose(ListValue.from(list));
        }
    }

    /** {@code sleep}. */
    record Sleep(CompiledExpr duration) implements ActionBuilder {
        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            return new Action.Sleep(TypeChecks.duration(duration.value(env), place));
        }
    }

    /** {@code new}. */
    record New() implements ActionBuilder {
        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            return new Action.New();
        }
    }

    /** {@code select}. */
    record Select(List<ActionBuilder> branches) implements ActionBuilder {
        @Override
        public boolean listens() {
            return branches.stream().anyMatch(ActionBuilder::listens);
        }

        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            return new Action.Select(branches.stream()
                    .map(branch -> branch.action(env, here, place))
                    .toList());
        }
    }

    /** {@code down} if it {@code waits}, and else {@code up}. */
    record Detect(CompiledExpr node, boolean waits) implements ActionBuilder {
        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            Loc watched = TypeChecks.locality(node.value(env), place);
            return waits ? new Action.Down(watched) : new Action.Up(watched);
        }
    }

    /** One {@code name = value} of a {@code set}. Here and in the three actions below, a term gives an {@link AttributeExpr}. */
    record Update(String name, CompiledExpr value) {}

    /** {@code send}. */
    record Send(CompiledExpr when, List<CompiledExpr> values, CompiledExpr to, List<Update> updates)
            implements ActionBuilder {
        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            List<AttributeExpr> fields =
                    values.stream().map(value -> deferred(value, env)).toList();
            return new Action.Send(deferred(when, env), fields, deferred(to, env), deferred(updates, env));
        }
    }

    /** {@code receive}. */
    record Receive(CompiledExpr when, CompiledExpr[] fields, CompiledExpr from, List<Update> updates)
            implements ActionBuilder {
        @Override
        public boolean listens() {
            return true;
        }

        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            TemplateValue pattern = TemplateValue.of(CompiledExpr.values(fields, env));
            env.limits().weigh(pattern);
            return new Action.Receive(deferred(when, env), pattern, deferred(from, env), deferred(updates, env));
        }
    }

    /** {@code await}, or {@code set} by itself. */
    record Await(CompiledExpr when, List<Update> updates) implements ActionBuilder {
        @Override
        public Action action(EvaluationContext env, Loc here, SourcePosition place) {
            return new Action.Await(deferred(when, env), deferred(updates, env));
        }
    }

    private static AttributeExpr deferred(CompiledExpr term, EvaluationContext env) {
        return (AttributeExpr) term.value(env);
    }

    private static List<AttributeUpdate> deferred(List<Update> updates, EvaluationContext env) {
        return updates.isEmpty()
                ? List.of()
                : updates.stream()
                        .map(update -> new AttributeUpdate(update.name(), deferred(update.value(), env)))
                        .toList();
    }

    /** The tuple with these fields, its code closed where the environment stands. */
    static TupleValue closedTuple(CompiledExpr[] fields, EvaluationContext env, SourcePosition place) {
        return closedTuple(CompiledExpr.values(fields, env), env, place);
    }

    /** The same for values, whose array it takes over. */
    static TupleValue closedTuple(Object[] values, EvaluationContext env, SourcePosition place) {
        Loc sender = env.self(place);
        for (int i = 0; i < values.length; i++) {
            values[i] = ValueRewriter.closed(values[i], sender);
        }
        return TupleValue.of(values);
    }

    static Loc where(@Nullable CompiledExpr target, EvaluationContext env, Loc here, SourcePosition place) {
        return target == null ? here : TypeChecks.locality(target.value(env), place);
    }

    /** The values of the terms, if they are the same every time. Code is not: it is closed where it is sent. */
    private static Object @Nullable [] constants(CompiledExpr[] terms) {
        Object[] values = new Object[terms.length];
        for (int i = 0; i < terms.length; i++) {
            if (!(terms[i] instanceof CompiledExpr.Constant constant) || Values.holdsCode(constant.value())) {
                return null;
            }
            values[i] = constant.value();
        }
        return values;
    }
}
