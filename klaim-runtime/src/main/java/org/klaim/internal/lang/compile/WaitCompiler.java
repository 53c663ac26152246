package org.klaim.internal.lang.compile;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.run.ActionBuilder;
import org.klaim.internal.lang.run.Assembler;
import org.klaim.internal.lang.run.CompiledExpr;
import org.klaim.internal.lang.run.Instruction;
import org.klaim.internal.lang.run.JumpLabel;
import org.klaim.internal.lang.run.TypeChecks;
import org.klaim.internal.lang.syntax.AttributeAction;
import org.klaim.internal.lang.syntax.Expr;
import org.klaim.internal.lang.syntax.Stmt;
import org.klaim.internal.lang.syntax.TemplateField;
import org.klaim.internal.text.SourcePosition;

/** Compiles {@code select}, the failure detector and the actions on attributes, for one {@link BodyCompiler}. */
final class WaitCompiler {
    /** Bounds the recursion over a long chain of {@code and} and {@code or}. */
    private static final int DEEPEST_TEST = 100;

    private final BodyCompiler body;
    private final ExprCompiler expressions;
    private final VariableScope scope;
    private final Assembler code;

    WaitCompiler(BodyCompiler body, ExprCompiler expressions, Assembler code) {
        this.body = body;
        this.expressions = expressions;
        this.scope = expressions.scope;
        this.code = code;
    }

    /** An action that goes on with the next instruction once it has happened, its formal fields bound. */
    void action(Stmt action, @Nullable Expr within, @Nullable JumpLabel otherwise) {
        ActionBuilder request = request(action);
        CompiledExpr timeout = within == null ? null : expressions.term(within);
        body.emit(new Instruction.Act(request, timeout, body.bind(template(action)), otherwise), action.place());
    }

    /** Whether a test is {@code up(l)}, or joins one with {@code and}, {@code or} and {@code not}. */
    boolean asksDetector(Expr test, int depth) {
        return depth < DEEPEST_TEST
                && switch (test) {
                    case Expr.Call call ->
                        call.name().equals("up") && call.arguments().size() == 1 && !expressions.isOwnName("up");
                    case Expr.Unary not -> not.operator().equals("not") && asksDetector(not.operand(), depth + 1);
                    case Expr.Binary both ->
                        (both.operator().equals("and") || both.operator().equals("or"))
                                && (asksDetector(both.right(), depth + 1) || asksDetector(both.left(), depth + 1));
                    default -> false;
                };
    }

    /** Jumps unless such a test holds. Each {@code up} that it comes to is a step. */
    void unless(Expr test, JumpLabel otherwise) {
        if (test instanceof Expr.Unary not) {
            jumpIf(not.operand(), otherwise);
        } else if (test instanceof Expr.Binary both && both.operator().equals("and")) {
            body.unless(both.left(), otherwise);
            body.unless(both.right(), otherwise);
        } else if (test instanceof Expr.Binary either) {
            JumpLabel holds = new JumpLabel();
            jumpIf(either.left(), holds);
            body.unless(either.right(), otherwise);
            code.mark(holds);
        } else {
            CompiledExpr node = expressions.term(((Expr.Call) test).arguments().getFirst());
            body.emit(
                    new Instruction.Act(new ActionBuilder.Detect(node, false), null, new int[0], otherwise),
                    test.place());
        }
    }

    private void jumpIf(Expr test, JumpLabel target) {
        JumpLabel fails = new JumpLabel();
        body.unless(test, fails);
        body.emit(new Instruction.Jump(target), test.place());
        code.mark(fails);
    }

    /** One action that leaves the number of the branch and its tuple in two slots, and then a test for each branch. */
    void select(Stmt.Select select) {
        List<ActionBuilder> requests = new ArrayList<>();
        select.cases().forEach(branch -> requests.add(request(branch.action())));
        CompiledExpr timeout = select.within() == null ? null : expressions.term(select.within());
        int chosen = scope.declare("_");
        int fields = scope.declare("_");
        JumpLabel timedOut = timeout == null ? null : new JumpLabel();
        JumpLabel end = new JumpLabel();
        body.emit(
                new Instruction.Act(new ActionBuilder.Select(requests), timeout, new int[] {chosen, fields}, timedOut),
                select.place());
        for (int i = 0; i < requests.size(); i++) {
            Stmt.Case branch = select.cases().get(i);
            SourcePosition place = branch.action().place();
            JumpLabel next = new JumpLabel();
            if (i < requests.size() - 1) {
                Long number = (long) i;
                CompiledExpr actual = scope.read(chosen);
                body.emit(new Instruction.Unless(env -> number.equals(actual.value(env)), place, next), place);
            }
            scope.open();
            unpack(fields, body.bind(template(branch.action())), place);
            body.statements(branch.body());
            scope.close();
            body.emit(new Instruction.Jump(end), place);
            code.mark(next);
        }
        if (timedOut != null) {
            code.mark(timedOut);
            body.statements(select.timedOut());
        }
        code.mark(end);
    }

    private void unpack(int tupleSlot, int[] formals, SourcePosition place) {
        for (int i = 0; i < formals.length; i++) {
            if (formals[i] != Instruction.NOWHERE) {
                int index = i;
                CompiledExpr tuple = scope.read(tupleSlot);
                body.emit(
                        new Instruction.Assign(
                                formals[i],
                                env -> TypeChecks.list(tuple.value(env), place).get(index)),
                        place);
            }
        }
    }

    private static List<TemplateField> template(Stmt action) {
        if (action instanceof Stmt.OnAttributes on
                && on.action().exchange() instanceof AttributeAction.Receive receive) {
            return receive.fields();
        }
        return action instanceof Stmt.Query query ? query.fields() : List.of();
    }

    private ActionBuilder request(Stmt action) {
        return switch (action) {
            case Stmt.Down down -> new ActionBuilder.Detect(expressions.term(down.node()), true);
            case Stmt.OnAttributes on -> request(on.action());
            default -> body.request((Stmt.Directed) action);
        };
    }

    private ActionBuilder request(AttributeAction action) {
        AttributeCompiler attributes = expressions.attributes;
        CompiledExpr when = attributes.condition(action.when(), null);
        return switch (action.exchange()) {
            case null -> new ActionBuilder.Await(when, updates(action, null));
            case AttributeAction.Send send ->
                new ActionBuilder.Send(
                        when,
                        send.values().stream()
                                .map(value -> attributes.value(value, null))
                                .toList(),
                        attributes.condition(send.to(), List.of()),
                        updates(action, null));
            case AttributeAction.Receive receive ->
                new ActionBuilder.Receive(
                        when,
                        expressions.template(receive.fields()),
                        attributes.condition(receive.from(), receive.fields()),
                        updates(action, receive.fields()));
        };
    }

    private List<ActionBuilder.Update> updates(AttributeAction action, @Nullable List<TemplateField> message) {
        List<ActionBuilder.Update> updates = new ArrayList<>();
        for (AttributeAction.Update update : action.updates()) {
            String name = update.name().text();
            expressions.globals.attributes.assigns(name, message != null);
            if (action.exchange() instanceof AttributeAction.Send) {
                expressions.globals.attributes.assignsOnSend(name);
            }
            updates.add(new ActionBuilder.Update(name, expressions.attributes.value(update.value(), message)));
        }
        return updates;
    }
}
