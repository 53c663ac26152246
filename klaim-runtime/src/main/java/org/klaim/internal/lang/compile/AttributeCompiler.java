package org.klaim.internal.lang.compile;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.run.Assembler;
import org.klaim.internal.lang.run.AttributeReads;
import org.klaim.internal.lang.run.CompiledBody;
import org.klaim.internal.lang.run.CompiledExpr;
import org.klaim.internal.lang.run.DeferredExpr;
import org.klaim.internal.lang.run.Instruction;
import org.klaim.internal.lang.run.Operators;
import org.klaim.internal.lang.run.TypeChecks;
import org.klaim.internal.lang.run.ValueRewriter;
import org.klaim.internal.lang.syntax.Expr;
import org.klaim.internal.lang.syntax.QuotedExpr;
import org.klaim.internal.lang.syntax.TemplateField;
import org.klaim.internal.lang.syntax.Token;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/**
 * Compiles what one {@link ExprCompiler} meets of attributes: {@code this.a}, {@code their.a} and {@code node.a}, and the
 * expressions of an action that are evaluated only when it takes effect.
 */
final class AttributeCompiler {
    /** Beyond this, a chain of {@code and} and {@code or} is left to the compiler that bounds its depth. */
    private static final int DEEPEST_CONDITION = 200;

    private static final Set<String> COMPARISONS = Set.of("==", "!=", "<", "<=", ">", ">=");

    private final ExprCompiler expressions;

    private final Set<String> ownNames = new TreeSet<>();
    private boolean isDeferred;
    private boolean seesTheirs;
    private int reads;
    private int theirReads;
    private @Nullable String keyName;
    private @Nullable CompiledExpr key;

    AttributeCompiler(ExprCompiler expressions) {
        this.expressions = expressions;
    }

    /** How many attributes the terms so far read. */
    int reads() {
        return reads;
    }

    CompiledExpr read(Expr.Attribute attribute) {
        SourcePosition place = attribute.place();
        String name = attribute.name();
        reads++;
        expressions.globals.attributes.asks(name, place);
        String owner = attribute.owner() instanceof Expr.Name word ? word.name() : "";
        PropertyReads property = expressions.propertyReads;
        if (property != null) {
            property.readsAttributes = true;
            if ((owner.equals("this") || owner.equals("their")) && !expressions.isOwnName(owner)) {
                throw new InputException(place, "a property runs at no node; name one, as in: a." + name);
            }
            return AttributeReads.ofNode(expressions.term(attribute.owner()), name, place);
        }
        if (owner.equals("this")) {
            ownNames.add(name);
            if (!isDeferred) {
                expressions.globals.attributes.readsBetweenSteps();
            }
            return AttributeReads.own(name, place);
        }
        if (!owner.equals("their")) {
            throw new InputException(
                    place,
                    "a process sees this." + name + " and their." + name
                            + "; only a property can name a node's attribute. Write len(xs) for a function, and for a map's field m[\""
                            + name
                            + "\"]");
        }
        if (!seesTheirs) {
            throw new InputException(
                    place,
                    "'their' is the other side of a message, so it belongs after 'to', after 'from' or in the 'set' of a receive");
        }
        theirReads++;
        return AttributeReads.theirs(name, place);
    }

    /** The term of an expression that reads attributes. A comparison with a missing one is false, but for {@code !=}. */
    static CompiledExpr tolerant(Expr expr, CompiledExpr term) {
        return expr instanceof Expr.Binary binary && COMPARISONS.contains(binary.operator())
                ? AttributeReads.ifMissing(term, binary.operator().equals("!="))
                : term;
    }

    /**
     * The term that gives a condition as an {@link AttributeExpr}, which is true if there is none.
     *
     * @param message the template whose formals it may use, and then it may use {@code their} too; else null
     */
    CompiledExpr condition(@Nullable QuotedExpr written, @Nullable List<TemplateField> message) {
        return written == null
                ? new CompiledExpr.Constant(AttributeExpr.Constant.TRUE)
                : deferred(written, message, true);
    }

    /** As {@link #condition}, for a value to send or to set. One that needs no attribute is computed at once. */
    CompiledExpr value(QuotedExpr written, @Nullable List<TemplateField> message) {
        if (message != null || written.tokens().stream().anyMatch(token -> token.is(".")) || callsOwnCode(written)) {
            return deferred(written, message, false);
        }
        CompiledExpr term = expressions.term(written.expr());
        SourcePosition place = written.expr().place();
        return env -> {
            Object value = ValueRewriter.closed(term.value(env), env.self(place));
            env.limits().weighValue(value);
            return new AttributeExpr.Constant(value);
        };
    }

    private boolean callsOwnCode(QuotedExpr written) {
        List<Token> tokens = written.tokens();
        for (int i = 1; i < tokens.size(); i++) {
            if (tokens.get(i).is("(")
                    && expressions.globals.defines(tokens.get(i - 1).text())) {
                return true;
            }
        }
        return false;
    }

    private CompiledExpr deferred(QuotedExpr written, @Nullable List<TemplateField> message, boolean isCondition) {
        SourcePosition place = written.expr().place();
        CompiledBody body = expressions.newBlock(written.tokens());
        ExprCompiler inner = expressions.nested();
        AttributeCompiler compiler = inner.attributes;
        compiler.isDeferred = true;
        compiler.seesTheirs = message != null;
        int[] fieldSlots = (message == null ? List.<TemplateField>of() : message)
                .stream()
                        .mapToInt(field -> field instanceof TemplateField.Formal formal
                                ? inner.declare(formal.variable())
                                : Instruction.NOWHERE)
                        .toArray();
        CompiledExpr expr = isCondition ? compiler.test(written.expr(), 0, true) : inner.term(written.expr());
        Set<String> read = callsOwnCode(written) ? null : Set.copyOf(compiler.ownNames);
        CompiledExpr term =
                new DeferredExpr.Term(expr, written.tokens(), fieldSlots, read, compiler.keyName, compiler.key);
        Assembler code = new Assembler();
        code.add(new Instruction.Assign(inner.declare("_"), term), place, inner.scope.takeReads());
        code.finish(body, place, inner.slots(), inner.scope.capturedNames(), inner.scope.capturedSlots());
        return DeferredExpr.capturing(body, expressions.capturedBy(inner), place);
    }

    /**
     * A condition, in which each operand of {@code and}, {@code or} and {@code not} is false if it needs a missing attribute.
     *
     * @param required whether the whole condition can hold only if this part does
     */
    private CompiledExpr test(Expr expr, int depth, boolean required) {
        SourcePosition place = expr.place();
        if (depth < DEEPEST_CONDITION
                && expr instanceof Expr.Unary not
                && not.operator().equals("not")) {
            return Operators.unary("not", test(not.operand(), depth + 1, false), place);
        }
        if (depth < DEEPEST_CONDITION && expr instanceof Expr.Binary binary) {
            String operator = binary.operator();
            if (operator.equals("and") || operator.equals("or")) {
                boolean both = required && operator.equals("and");
                return Operators.binary(
                        operator, test(binary.left(), depth + 1, both), test(binary.right(), depth + 1, both), place);
            }
            if (operator.equals("==")
                    && required
                    && key == null
                    && (isTheirs(binary.left()) || isTheirs(binary.right()))) {
                return equality(binary);
            }
        }
        CompiledExpr term = expressions.term(expr);
        return AttributeReads.ifMissing(env -> TypeChecks.bool(term.value(env), place), false);
    }

    /** {@code their.a == value}, by which an engine can look the receivers up. */
    private CompiledExpr equality(Expr.Binary equals) {
        boolean onLeft = isTheirs(equals.left());
        Expr.Attribute attribute = (Expr.Attribute) (onLeft ? equals.left() : equals.right());
        CompiledExpr theirs = read(attribute);
        int before = theirReads;
        CompiledExpr value = expressions.term(onLeft ? equals.right() : equals.left());
        if (theirReads == before) {
            keyName = attribute.name();
            key = value;
        }
        return AttributeReads.ifMissing(Operators.binary("==", theirs, value, equals.place()), false);
    }

    private static boolean isTheirs(Expr expr) {
        return expr instanceof Expr.Attribute attribute
                && attribute.owner() instanceof Expr.Name owner
                && owner.name().equals("their");
    }
}
