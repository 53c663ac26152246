package org.klaim.internal.lang.run;

import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.model.Script;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.Loc;

/**
 * A process value: a compiled body, with the arguments or captured variables that it starts from. It is open until
 * {@code out} closes it: from then on, {@code self} and logical names keep the meaning that they had at the sender.
 */
public final class Closure implements Script {
    private final CompiledBody body;
    private final ListValue values;
    private final @Nullable Loc scope;

    /** Computed at most once a thread; a race only repeats the work. */
    private @Nullable String source;

    public Closure(CompiledBody body, ListValue values, @Nullable Loc scope) {
        this.body = body;
        this.values = values;
        this.scope = scope;
    }

    CompiledBody body() {
        return body;
    }

    /** Where it was closed; null while it is open. */
    @Override
    public @Nullable Loc scope() {
        return scope;
    }

    Closure closedAt(Loc sender) {
        if (scope != null) {
            return this;
        }
        Closure closed = new Closure(body, values, sender);
        closed.source = source;
        return closed;
    }

    Closure renamed(UnaryOperator<Loc> rename) {
        ListValue renamed = ListValue.from((List<?>) ValueRewriter.localities(values, rename));
        return new Closure(body, renamed, scope == null ? null : rename.apply(scope));
    }

    @Override
    public Interpreter start(Loc where) {
        return new Interpreter(where, body, values.toArray(), scope == null ? where : scope);
    }

    /** The recipe of its unit, its position there, the locality where it was closed if any, and its values. */
    @Override
    public List<Object> pack() {
        return List.of(body.unit.recipe(), (long) body.index, scope == null ? List.of() : List.of(scope), values);
    }

    @Override
    public String source() {
        String known = source;
        if (known == null) {
            known = body.source(values);
            source = known;
        }
        return known;
    }

    @Override
    public AttributeExpr asExpression() {
        return DeferredExpr.of(this);
    }

    @Override
    public String sortKey() {
        String text = source();
        return text.indexOf('#') < 0 ? text : renamed(Closure::inOrderOfSecrets).source();
    }

    /** As a secret is usually written, with no sign and no padding, its text and its value are ordered differently. */
    private static Loc inOrderOfSecrets(Loc loc) {
        return loc.isFresh() ? loc.writtenAs("#%08x%016x".formatted(loc.node(), loc.secret() ^ Long.MIN_VALUE)) : loc;
    }

    @Override
    public List<Object> captured() {
        return values;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Closure that
                && body.equals(that.body)
                && values.equals(that.values)
                && Objects.equals(scope, that.scope);
    }

    @Override
    public int hashCode() {
        return (body.hashCode() * 31 + values.hashCode()) * 31 + Objects.hashCode(scope);
    }

    @Override
    public String toString() {
        return source();
    }
}
