package org.klaim.internal.lang;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.compile.ExprCompiler;
import org.klaim.internal.lang.run.CompiledClause;
import org.klaim.internal.lang.run.CompiledExpr;
import org.klaim.internal.lang.run.EvaluationContext;
import org.klaim.internal.lang.run.TypeChecks;
import org.klaim.internal.lang.syntax.Decl;
import org.klaim.internal.lang.syntax.Expr;
import org.klaim.internal.lang.syntax.FaultExpr;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetDraft;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;

/** Compiles a fault into a function of the variables around it. */
final class FaultCompiler {
    private final ExprCompiler expressions;
    private final @Nullable NetSpec byName;

    /** With {@code byName}, a string may stand for the node of that name, since Java can give a node any name. */
    FaultCompiler(ExprCompiler expressions, @Nullable NetSpec byName) {
        this.expressions = expressions;
        this.byName = byName;
    }

    Function<EvaluationContext, Fault> compile(FaultExpr fault) {
        return switch (fault) {
            case FaultExpr.OfNode single -> node(single.node()).andThen(loc -> new Fault.OfNode(single.kind(), loc));
            case FaultExpr.Lose lose -> {
                CompiledExpr[] fields = expressions.template(lose.fields());
                Function<EvaluationContext, Loc> node = node(lose.node());
                yield env -> new Fault.Lose(node.apply(env), TemplateValue.of(CompiledExpr.values(fields, env)));
            }
            case FaultExpr.Rewire rewire ->
                link(rewire.a(), rewire.b()).andThen(link -> rewire.cut() ? new Fault.Cut(link) : new Fault.Mend(link));
            case FaultExpr.Partition partition -> partition(partition.groups());
            case FaultExpr.Slow slow -> slow(slow);
            case FaultExpr.Flaky flaky -> flaky(flaky);
        };
    }

    /** Compiles a budget or a scheduled fault into what adds it to the draft of a net that is otherwise finished. */
    Consumer<EvaluationContext> declaration(Decl declaration, NetDraft draft, NetSpec net) {
        if (declaration instanceof Decl.May may) {
            Function<EvaluationContext, Long> count = operand(may.count(), TypeChecks::integer);
            Function<EvaluationContext, List<Loc>> among =
                    may.among() == null ? env -> net.localities() : nodes(may.among());
            return env -> {
                long most = count.apply(env);
                if (most < 0) {
                    throw new InputException(may.count().place(), "a budget cannot be negative");
                }
                draft.budget(new FaultBudget(may.kind(), Math.clamp(most, 0, Integer.MAX_VALUE), among.apply(env)));
            };
        }
        Decl.Repeated repeated = (Decl.Repeated) declaration;
        Decl.FaultItem item = (Decl.FaultItem) repeated.item();
        CompiledClause loop = expressions.clauses(repeated.clauses());
        Function<EvaluationContext, Long> time = operand(item.time(), TypeChecks::duration);
        Function<EvaluationContext, Fault> fault = compile(item.fault());
        return env -> loop.repeat(env, () -> draft.schedule(time.apply(env), fault.apply(env)));
    }

    /** An operand that must be one declared node. */
    Function<EvaluationContext, Loc> node(Expr expr) {
        return operand(expr, this::declaredNode);
    }

    /** An operand that is a list of declared nodes, or just one. */
    Function<EvaluationContext, List<Loc>> nodes(Expr expr) {
        return operand(
                expr,
                (value, place) -> (value instanceof List<?> list ? list : List.of(value))
                        .stream()
                                .map(each -> declaredNode(each, place))
                                .distinct()
                                .toList());
    }

    Function<EvaluationContext, Link> link(Expr a, Expr b) {
        Function<EvaluationContext, Loc> first = node(a);
        Function<EvaluationContext, Loc> second = node(b);
        return env -> new Link(first.apply(env), second.apply(env));
    }

    <T> Function<EvaluationContext, T> operand(Expr expr, BiFunction<Object, SourcePosition, T> reading) {
        CompiledExpr term = expressions.term(expr);
        return env -> reading.apply(term.value(env), expr.place());
    }

    private Loc declaredNode(Object value, SourcePosition place) {
        if (value instanceof Loc loc && !loc.isFresh()) {
            return loc;
        }
        if (value instanceof String name && byName != null) {
            try {
                return declaredNode(byName.locality(name), place);
            } catch (IllegalArgumentException e) {
                throw DeclarationEvaluator.refusal(place, e);
            }
        }
        String advice = value instanceof List ? "; name one, or end the line with a clause such as: for x in ..." : "";
        throw new InputException(place, "expected a declared node, found " + TypeChecks.describe(value) + advice);
    }

    private Function<EvaluationContext, Fault> partition(List<Expr> written) {
        List<Function<EvaluationContext, List<Loc>>> groups =
                written.stream().map(this::nodes).toList();
        return env -> {
            List<List<Loc>> sides = new ArrayList<>();
            Set<Loc> seen = new HashSet<>();
            for (int i = 0; i < groups.size(); i++) {
                sides.add(groups.get(i).apply(env));
                for (Loc loc : sides.getLast()) {
                    if (!seen.add(loc)) {
                        throw new InputException(written.get(i).place(), loc + " is in two groups of this partition");
                    }
                }
            }
            return new Fault.Partition(List.copyOf(sides));
        };
    }

    private Function<EvaluationContext, Fault> slow(FaultExpr.Slow slow) {
        Function<EvaluationContext, Loc> from = node(slow.from());
        Function<EvaluationContext, Loc> to = node(slow.to());
        Function<EvaluationContext, Long> delay = operand(slow.delay(), TypeChecks::duration);
        Function<EvaluationContext, Long> jitter = operand(slow.jitter(), TypeChecks::duration);
        return env ->
                new Fault.Slow(from.apply(env), to.apply(env), slow.bothWays(), delay.apply(env), jitter.apply(env));
    }

    private Function<EvaluationContext, Fault> flaky(FaultExpr.Flaky flaky) {
        Function<EvaluationContext, Loc> from = node(flaky.from());
        Function<EvaluationContext, Loc> to = node(flaky.to());
        Function<EvaluationContext, Double> loss = operand(flaky.loss(), FaultCompiler::probability);
        Function<EvaluationContext, Double> twice = operand(flaky.duplicate(), FaultCompiler::probability);
        return env ->
                new Fault.Flaky(from.apply(env), to.apply(env), flaky.bothWays(), loss.apply(env), twice.apply(env));
    }

    private static double probability(Object value, SourcePosition place) {
        double probability = TypeChecks.number(value, place);
        if (probability < 0 || probability > 1) {
            throw TypeChecks.mismatch("a probability from 0 to 1", value, place);
        }
        return probability;
    }
}
