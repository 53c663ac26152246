package org.klaim.internal.lang.run;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.syntax.Token;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.Values;

/**
 * An expression of the language that waits for its action to take effect, with the variables that it captured. It is a
 * {@link Closure} whose body holds only the expression, so it travels and compares like any other code.
 */
public record DeferredExpr(Closure asValue) implements AttributeExpr {
    private static final Set<String> CHEAP_FUNCTIONS = Set.of("contains", "len", "abs");

    /**
     * The content of the body.
     *
     * @param fieldSlots for each field of a message, the slot of its formal, or {@link Instruction#NOWHERE}
     * @param ownNames the attributes of {@code this} that it reads; null if it calls code that may read any
     * @param keyName with {@code key}, a conjunct {@code their.keyName == key} of a predicate
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    public record Term(
            CompiledExpr expr,
            List<Token> tokens,
            int[] fieldSlots,
            @Nullable Set<String> ownNames,
            @Nullable String keyName,
            @Nullable CompiledExpr key)
            implements CompiledExpr {
        @Override
        public Object value(EvaluationContext env) {
            return expr.value(env);
        }
    }

    /** The expression that this code is, or an {@link IllegalArgumentException} if it is a process. */
    public static DeferredExpr of(Object code) {
        if (code instanceof Closure closure
                && closure.body().code[0] instanceof Instruction.Assign assign
                && assign.value() instanceof Term) {
            return new DeferredExpr(closure);
        }
        throw new IllegalArgumentException("this is not a predicate of this net");
    }

    /** The term that captures the inputs of such a body, and gives a {@code DeferredExpr}. */
    public static CompiledExpr capturing(CompiledBody body, CompiledExpr[] inputs, SourcePosition place) {
        return env -> {
            Closure closure = new Closure(body, ListValue.of(CompiledExpr.values(inputs, env)), env.self);
            return new DeferredExpr(env.checked(closure, place));
        };
    }

    @Override
    public Object value(Scope scope) {
        Object value = evaluate(term(), scope);
        if (value instanceof Boolean || value instanceof Long) {
            return value;
        }
        try {
            scope.net().limits().weighValue(value);
        } catch (LimitException tooLarge) {
            throw EvaluationContext.refusal(asValue.body().places[0], tooLarge);
        }
        Loc self = asValue.scope();
        return self == null ? value : ValueRewriter.closed(value, self);
    }

    @Override
    public boolean readsOwn(String name) {
        Set<String> names = term().ownNames;
        return names == null || names.contains(name);
    }

    @Override
    public @Nullable Equality equality(NetSpec net, Attributes own) {
        Term term = term();
        if (term.keyName == null || term.key == null) {
            return null;
        }
        try {
            return new Equality(term.keyName, evaluate(term.key, Scope.of(net, own)));
        } catch (ProcessException unknown) {
            return null;
        }
    }

    @Override
    public List<String> names() {
        List<Token> tokens = term().tokens;
        return IntStream.range(1, tokens.size())
                .filter(i -> tokens.get(i - 1).is("."))
                .mapToObj(i -> tokens.get(i).text())
                .toList();
    }

    @Override
    public boolean isPlain() {
        Token before = null;
        for (Token token : term().tokens) {
            boolean isCall = token.is("(")
                    && before != null
                    && before.kind() == Token.Kind.NAME
                    && !CHEAP_FUNCTIONS.contains(before.text());
            if (isCall || token.is("for") || token.is("{")) {
                return false;
            }
            before = token;
        }
        return true;
    }

    @Override
    public AttributeExpr withValue(Object renamed) {
        return of(renamed);
    }

    private Term term() {
        return (Term) ((Instruction.Assign) asValue.body().code[0]).value();
    }

    private Object evaluate(CompiledExpr expr, Scope scope) {
        CompiledBody body = asValue.body();
        EvaluationContext env = new EvaluationContext(body.slots, scope.net().limits(), scope.net());
        env.self = asValue.scope();
        env.attributeScope = scope;
        List<Object> captured = asValue.captured();
        for (int i = 0; i < body.inputs.length; i++) {
            env.set(body.inputs[i], captured.get(i));
        }
        int[] fieldSlots = term().fieldSlots;
        for (int i = 0; i < Math.min(fieldSlots.length, scope.message().size()); i++) {
            if (fieldSlots[i] != Instruction.NOWHERE) {
                env.set(fieldSlots[i], scope.message().get(i));
            }
        }
        try {
            return expr.value(env);
        } catch (LimitException limit) {
            throw EvaluationContext.refusal(body.places[0], limit);
        }
    }

    /** The expression as it was written, with values in place of the variables that it captured. */
    @Override
    public String toString() {
        List<String> names = asValue.body().inputNames;
        StringBuilder text = new StringBuilder();
        boolean afterDot = false;
        for (Token token : term().tokens) {
            int input = afterDot || token.kind() != Token.Kind.NAME ? -1 : names.indexOf(token.text());
            text.append(token.spaced() && !text.isEmpty() ? " " : "");
            text.append(
                    input < 0
                            ? Token.join(List.of(token))
                            : Values.show(asValue.captured().get(input)));
            afterDot = token.is(".");
        }
        return TextEscapes.printable(text.toString());
    }
}
