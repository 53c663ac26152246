package org.klaim.internal.lang;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.klaim.internal.lang.compile.ExprCompiler;
import org.klaim.internal.lang.run.ActionBuilder;
import org.klaim.internal.lang.run.CompiledClause;
import org.klaim.internal.lang.run.CompiledExpr;
import org.klaim.internal.lang.run.EvaluationContext;
import org.klaim.internal.lang.run.TypeChecks;
import org.klaim.internal.lang.syntax.Decl;
import org.klaim.internal.lang.syntax.Token;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetDraft;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** Adds the links, bindings, tuples, processes and faults of a net to its draft, as often as their clauses say. */
final class DeclarationExpander {
    /** Loading keeps every item in memory, so a slip in a range must not get far. */
    private static final int MOST_ITEMS = 5_000_000;

    private static final long MOST_BYTES = 1L << 30;

    private final NetDraft draft;
    private final Set<List<Object>> bound = new HashSet<>();
    private final Map<Loc, Integer> tuples = new HashMap<>();
    private int items;
    private int processes;
    private long bytes;

    DeclarationExpander(NetDraft draft) {
        this.draft = draft;
    }

    void add(Decl.Repeated repeated, DeclarationEvaluator evaluation) {
        SourcePosition place = repeated.place();
        ExprCompiler compiler = evaluation.compiler();
        CompiledClause loop = compiler.clauses(repeated.clauses());
        Consumer<EvaluationContext> item =
                compile(repeated.item(), compiler, Objects.requireNonNull(evaluation.net()), place);
        EvaluationContext env = evaluation.env(compiler);
        try {
            loop.repeat(env, () -> {
                if (++items > MOST_ITEMS || bytes > MOST_BYTES) {
                    throw new InputException(
                            place,
                            "a net declares at most " + MOST_ITEMS + " items and 1 GiB; let a process make more");
                }
                item.accept(env);
                env.standAt(null);
            });
        } catch (LimitException e) {
            throw DeclarationEvaluator.refusal(place, e);
        }
    }

    private Consumer<EvaluationContext> compile(
            Decl.Item item, ExprCompiler compiler, NetSpec net, SourcePosition place) {
        FaultCompiler operands = new FaultCompiler(compiler, null);
        return switch (item) {
            case Decl.LinkItem written -> {
                Function<EvaluationContext, Link> link = operands.link(written.a(), written.b());
                yield env -> {
                    Link ends = link.apply(env);
                    draft.link(ends.a(), ends.b());
                    draft.declared(ends, place);
                };
            }
            case Decl.TupleItem tuple -> {
                CompiledExpr[] fields = compiler.terms(tuple.fields());
                yield at(operands.node(tuple.target()), (env, node) -> {
                    tuple(node, ActionBuilder.closedTuple(fields, env, place), net, place);
                });
            }
            case Decl.RunItem run -> {
                CompiledExpr code = compiler.code(run.code());
                yield at(
                        operands.node(run.target()),
                        (env, node) -> run(node, TypeChecks.code(code.value(env), place), place));
            }
            case Decl.BindItem bind -> {
                CompiledExpr value = compiler.term(bind.value());
                yield at(operands.node(bind.target()), (env, node) -> bind(node, bind.name(), value.value(env)));
            }
            case Decl.AttributeItem attribute -> {
                CompiledExpr[] value = {compiler.term(attribute.value())};
                yield at(
                        operands.node(attribute.target()),
                        (env, node) -> attribute(node, attribute, ActionBuilder.closedTuple(value, env, place)));
            }
            case Decl.FaultItem scheduled -> {
                Function<EvaluationContext, Long> time = operands.operand(scheduled.time(), TypeChecks::duration);
                Function<EvaluationContext, Fault> fault = operands.compile(scheduled.fault());
                yield env -> {
                    long nanos = time.apply(env);
                    Fault due = fault.apply(env);
                    draft.schedule(nanos, due);
                    draft.declared(due, place);
                };
            }
        };
    }

    /** An item in which {@code self} is its target. */
    private static Consumer<EvaluationContext> at(
            Function<EvaluationContext, Loc> target, BiConsumer<EvaluationContext, Loc> item) {
        return env -> {
            Loc node = target.apply(env);
            env.standAt(node);
            item.accept(env, node);
        };
    }

    private void tuple(Loc node, TupleValue tupleValue, NetSpec net, SourcePosition place) {
        bytes += draft.limits().weigh(tupleValue);
        int capacity = net.capacity(node);
        if (tuples.merge(node, 1, Integer::sum) > capacity) {
            if (net.node(node).capacity() == 0) {
                throw new LimitException(node + " starts with too many tuples", "tuples", capacity);
            }
            throw new InputException(place, node + " starts with more tuples than its capacity of " + capacity);
        }
        draft.tuple(node, tupleValue);
        draft.declared(List.of(node, tupleValue), place);
    }

    private void run(Loc node, Code code, SourcePosition place) {
        if (++processes > draft.limits().processes()) {
            throw new LimitException(
                    "the net starts with too many processes",
                    "processes",
                    draft.limits().processes());
        }
        draft.run(node, code);
        draft.declared(List.of(node, code), place);
    }

    private void attribute(Loc node, Decl.AttributeItem item, TupleValue value) {
        Token name = item.name();
        bytes += draft.limits().weigh(value);
        try {
            draft.attribute(node, name.text(), value.get(0), item.isPrivate());
        } catch (IllegalArgumentException twice) {
            throw DeclarationEvaluator.refusal(name.place(), twice);
        }
        draft.declared(List.of(node, name.text()), name.place());
    }

    private void bind(Loc node, Token name, Object value) {
        if (!bound.add(List.of(node, name.text()))) {
            throw new InputException(name.place(), "'" + name.text() + "' is bound twice at " + node);
        }
        draft.bind(node, name.text(), value);
    }
}
