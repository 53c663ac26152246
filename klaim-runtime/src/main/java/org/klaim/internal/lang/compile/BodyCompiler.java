package org.klaim.internal.lang.compile;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.run.ActionBuilder;
import org.klaim.internal.lang.run.Assembler;
import org.klaim.internal.lang.run.CompilationUnit;
import org.klaim.internal.lang.run.CompiledBody;
import org.klaim.internal.lang.run.CompiledExpr;
import org.klaim.internal.lang.run.Instruction;
import org.klaim.internal.lang.run.JumpLabel;
import org.klaim.internal.lang.run.TypeChecks;
import org.klaim.internal.lang.syntax.Decl;
import org.klaim.internal.lang.syntax.Expr;
import org.klaim.internal.lang.syntax.Stmt;
import org.klaim.internal.lang.syntax.TemplateField;
import org.klaim.internal.lang.syntax.Token;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.value.Loc;

/** Compiles the statements of one proc or block. */
public final class BodyCompiler {
    private static final int[] NO_SLOTS = {};

    private final ExprCompiler expressions;
    private final VariableScope scope;
    private final Assembler code = new Assembler();
    private final Deque<JumpLabel> loopEnds = new ArrayDeque<>();

    BodyCompiler(ExprCompiler expressions) {
        this.expressions = expressions;
        this.scope = expressions.scope;
    }

    /** Fills in the body that {@code globals} already has for a proc. */
    public static void proc(Decl.Proc proc, GlobalNames globals, CompilationUnit unit) {
        BodyCompiler compiler = new BodyCompiler(ExprCompiler.plain(globals, unit));
        List<String> names = new ArrayList<>();
        int[] inputs = new int[proc.parameters().size()];
        for (Token parameter : proc.parameters()) {
            if (compiler.scope.find(parameter.text()) != VariableScope.UNKNOWN) {
                throw new InputException(parameter.place(), "two parameters are called '" + parameter.text() + "'");
            }
            inputs[names.size()] = compiler.scope.declare(parameter.text());
            names.add(parameter.text());
        }
        compiler.statements(proc.body());
        CompiledBody body = Objects.requireNonNull(globals.procs.get(proc.name()));
        compiler.code.finish(body, proc.place(), compiler.scope.slots(), names, inputs);
    }

    void block(Expr.Block block, CompiledBody body) {
        statements(block.statements());
        code.finish(body, block.place(), scope.slots(), scope.capturedNames(), scope.capturedSlots());
    }

    private void statements(List<Stmt> statements) {
        scope.open();
        for (Stmt statement : statements) {
            statement(statement);
        }
        scope.close();
    }

    private void statement(Stmt statement) {
        SourcePosition place = statement.place();
        switch (statement) {
            case Stmt.Directed action -> directed(action, null, null);
            case Stmt.Assign assign -> assign(assign);
            case Stmt.Call call -> call(call);
            case Stmt.If conditional -> conditional(conditional);
            case Stmt.While loop -> whileLoop(loop);
            case Stmt.For loop -> forLoop(loop);
            case Stmt.Spawn spawn -> emit(new Instruction.Spawn(expressions.code(spawn.code())), place);
            case Stmt.Return unused -> emit(new Instruction.Return(), place);
            case Stmt.Break unused -> emit(new Instruction.Jump(loopEnd(place)), place);
            case Stmt.Assert check -> emit(new Instruction.Assert(term(check.condition()), check.message()), place);
            case Stmt.Print print -> emit(new Instruction.Print(expressions.terms(print.values())), place);
            case Stmt.Choose choose ->
                act(new ActionBuilder.Choose(term(choose.options())), place, scope.declare(choose.variable()));
            case Stmt.New fresh -> act(new ActionBuilder.New(), place, scope.declare(fresh.variable()));
            case Stmt.Relink relink -> act(new ActionBuilder.Relink(term(relink.peer()), relink.login()), place);
            case Stmt.Sleep sleep -> act(new ActionBuilder.Sleep(term(sleep.duration())), place);
        }
    }

    /** An action that goes on with the next instruction if it succeeds, its formal fields bound. */
    private void directed(Stmt.Directed action, @Nullable Expr within, @Nullable JumpLabel otherwise) {
        ActionBuilder request = request(action);
        CompiledExpr timeout = within == null ? null : term(within);
        int[] writes = action instanceof Stmt.Query query ? bind(query.fields()) : NO_SLOTS;
        emit(new Instruction.Act(request, timeout, writes, otherwise), action.place());
    }

    private ActionBuilder request(Stmt.Directed action) {
        return switch (action) {
            case Stmt.Out out -> ActionBuilder.Out.of(expressions.terms(out.fields()), target(out));
            case Stmt.Eval eval -> new ActionBuilder.Eval(expressions.code(eval.code()), target(eval));
            case Stmt.Query query ->
                ActionBuilder.Query.of(query.verb(), expressions.template(query.fields()), target(query));
        };
    }

    private @Nullable CompiledExpr target(Stmt.Directed action) {
        Expr written = action.target();
        if (written == null) {
            return null;
        }
        CompiledExpr target = term(written);
        if (target instanceof CompiledExpr.Constant constant && !(constant.value() instanceof Loc)) {
            throw new InputException(
                    written.place(), "expected a locality, found " + TypeChecks.describe(constant.value()));
        }
        return target;
    }

    private int[] bind(List<TemplateField> fields) {
        int[] writes = new int[fields.size()];
        Set<String> bound = new HashSet<>();
        for (int i = 0; i < writes.length; i++) {
            writes[i] = Instruction.NOWHERE;
            if (fields.get(i) instanceof TemplateField.Formal formal
                    && !formal.variable().equals("_")) {
                if (!bound.add(formal.variable())) {
                    throw new InputException(formal.place(), "this template binds '" + formal.variable() + "' twice");
                }
                writes[i] = scope.declare(formal.variable());
            }
        }
        return writes;
    }

    private void assign(Stmt.Assign assign) {
        if (assign.value() instanceof Expr.Bulk bulk) {
            act(request(bulk.query()), bulk.place(), slotOf(assign));
        } else {
            CompiledExpr value = term(assign.value());
            emit(new Instruction.Assign(slotOf(assign), value), assign.place());
        }
    }

    private int slotOf(Stmt.Assign assign) {
        String name = assign.variable();
        int slot = assign.declares() ? scope.declare(name) : scope.find(name);
        if (slot != VariableScope.UNKNOWN) {
            return slot;
        }
        if (expressions.globals.defines(name) || expressions.globals.logicalNames.contains(name)) {
            throw new InputException(assign.place(), "'" + name + "' is not a variable, so it cannot change");
        }
        String hint = SpellingSuggestions.hint(name, scope.visibleNames());
        String advice = hint.contains("did you mean") ? hint : "; declare it with: let " + name + " = ...";
        throw new InputException(assign.place(), "unknown variable '" + name + "'" + advice);
    }

    private void call(Stmt.Call call) {
        CompiledBody proc = expressions.proc(call.name(), call.arguments().size(), call.place());
        emit(
                proc != null
                        ? new Instruction.Call(proc, expressions.terms(call.arguments()))
                        : new Instruction.CallValue(expressions.callee(call.name(), call.arguments(), call.place())),
                call.place());
    }

    private void conditional(Stmt.If conditional) {
        JumpLabel end = new JumpLabel();
        for (Stmt.Branch branch : conditional.branches()) {
            JumpLabel otherwise = new JumpLabel();
            scope.open();
            switch (branch.test()) {
                case Stmt.Condition condition -> unless(condition.value(), otherwise);
                case Stmt.Attempt attempt -> directed(attempt.action(), attempt.within(), otherwise);
            }
            statements(branch.body());
            scope.close();
            emit(new Instruction.Jump(end), conditional.place());
            code.mark(otherwise);
        }
        statements(conditional.otherwise());
        code.mark(end);
    }

    private void unless(Expr condition, JumpLabel otherwise) {
        emit(new Instruction.Unless(term(condition), condition.place(), otherwise), condition.place());
    }

    private void whileLoop(Stmt.While loop) {
        JumpLabel start = new JumpLabel();
        JumpLabel end = new JumpLabel();
        code.mark(start);
        unless(loop.condition(), end);
        rounds(loop.body(), start, end, loop.place());
    }

    private void forLoop(Stmt.For loop) {
        SourcePosition place = loop.source().place();
        int source = scope.declare("_");
        int position = scope.declare("_");
        List<Expr> bounds =
                loop.source() instanceof Expr.Call call && call.name().equals("range") ? call.arguments() : List.of();
        emit(new Instruction.Assign(position, bounds.size() == 2 ? integer(bounds.getFirst()) : env -> 0L), place);
        if (bounds.size() == 1 || bounds.size() == 2) {
            emit(new Instruction.Assign(source, integer(bounds.getLast())), place);
        } else {
            CompiledExpr list = term(loop.source());
            emit(new Instruction.Assign(source, env -> TypeChecks.list(list.value(env), place)), place);
        }
        JumpLabel start = new JumpLabel();
        JumpLabel end = new JumpLabel();
        code.mark(start);
        scope.open();
        Instruction round = new Instruction.Iterate(source, position, scope.declare(loop.variable()), end);
        code.add(round, loop.place(), new int[] {source, position});
        rounds(loop.body(), start, end, loop.place());
        scope.close();
    }

    private void rounds(List<Stmt> body, JumpLabel start, JumpLabel end, SourcePosition place) {
        loopEnds.push(end);
        statements(body);
        loopEnds.pop();
        emit(new Instruction.Jump(start), place);
        code.mark(end);
    }

    private JumpLabel loopEnd(SourcePosition place) {
        JumpLabel end = loopEnds.peek();
        if (end == null) {
            throw new InputException(place, "'break' must be inside a while or for of the same process");
        }
        return end;
    }

    private CompiledExpr integer(Expr expr) {
        CompiledExpr term = term(expr);
        SourcePosition place = expr.place();
        return env -> TypeChecks.integer(term.value(env), place);
    }

    private CompiledExpr term(Expr expr) {
        return expressions.term(expr);
    }

    private void act(ActionBuilder request, SourcePosition place, int... writes) {
        emit(new Instruction.Act(request, null, writes, null), place);
    }

    private void emit(Instruction instruction, SourcePosition place) {
        code.add(instruction, place, scope.takeReads());
    }
}
