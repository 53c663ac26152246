package org.klaim.internal.lang.compile;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.run.ActionBuilder;
import org.klaim.internal.lang.run.Assembler;
import org.klaim.internal.lang.run.CollectionOperations;
import org.klaim.internal.lang.run.CompilationUnit;
import org.klaim.internal.lang.run.CompiledBody;
import org.klaim.internal.lang.run.CompiledExpr;
import org.klaim.internal.lang.run.Instruction;
import org.klaim.internal.lang.run.JumpLabel;
import org.klaim.internal.lang.run.TypeChecks;
import org.klaim.internal.lang.syntax.AssignmentTarget;
import org.klaim.internal.lang.syntax.Decl;
import org.klaim.internal.lang.syntax.Expr;
import org.klaim.internal.lang.syntax.Stmt;
import org.klaim.internal.lang.syntax.TemplateField;
import org.klaim.internal.lang.syntax.Token;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;

/** Compiles the statements of one proc, function or block. */
public final class BodyCompiler {
    private static final int[] NO_SLOTS = {};

    private final ExprCompiler expressions;
    private final VariableScope scope;
    private final Assembler code = new Assembler();
    private final AssignmentCompiler assignments;
    private final WaitCompiler waits;
    private final LeaseCompiler leases;
    private final Deque<Loop> loops = new ArrayDeque<>();

    /** Null in a proc or block. */
    private final Decl.@Nullable Function function;

    /** Where {@code continue} and {@code break} go, and how many claims and holds are around the loop. */
    private record Loop(JumpLabel start, JumpLabel end, int leases) {}

    BodyCompiler(ExprCompiler expressions, Decl.@Nullable Function function) {
        this.expressions = expressions;
        this.scope = expressions.scope;
        this.assignments = new AssignmentCompiler(this, expressions);
        this.leases = new LeaseCompiler(this, expressions);
        this.waits = new WaitCompiler(this, expressions, code);
        this.function = function;
    }

    /** Fills in the body that {@code globals} already has for a proc. */
    public static void proc(Decl.Proc proc, GlobalNames globals, CompilationUnit unit) {
        CompiledBody body = Objects.requireNonNull(globals.procs.get(proc.name()));
        new BodyCompiler(ExprCompiler.plain(globals, unit), null)
                .callable(proc.parameters(), proc.body(), proc.place(), body);
    }

    static void function(Decl.Function function, CompiledBody body, ExprCompiler expressions) {
        new BodyCompiler(expressions, function)
                .callable(function.parameters(), function.body(), function.place(), body);
    }

    private void callable(List<Token> parameters, List<Stmt> statements, SourcePosition place, CompiledBody body) {
        List<String> names = new ArrayList<>();
        int[] inputs = new int[parameters.size()];
        for (Token parameter : parameters) {
            if (scope.find(parameter.text()) != VariableScope.UNKNOWN) {
                throw new InputException(parameter.place(), "two parameters are called '" + parameter.text() + "'");
            }
            inputs[names.size()] = scope.declare(parameter.text());
            names.add(parameter.text());
        }
        statements(statements);
        code.finish(body, place, scope.slots(), names, inputs);
    }

    void block(Expr.Block block, CompiledBody body) {
        statements(block.statements());
        code.finish(body, block.place(), scope.slots(), scope.capturedNames(), scope.capturedSlots());
    }

    void statements(List<Stmt> statements) {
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
            case Stmt.Assign assign -> assignments.assign(assign);
            case Stmt.Update update -> assignments.update(update);
            case Stmt.Call call when leases.isOwnWord(call.name()) -> directed(leases.bareOutAll(call), null, null);
            case Stmt.Call call -> call(call);
            case Stmt.Settle settle -> leases.settle(settle, null);
            case Stmt.If conditional -> conditional(conditional);
            case Stmt.Select select -> waits.select(select);
            case Stmt.Down down -> waits.action(down, null, null);
            case Stmt.OnAttributes action -> waits.action(action, null, null);
            case Stmt.ActionOrCall either ->
                statement(expressions.isOwnName(either.call().name()) ? either.call() : either.action());
            case Stmt.While loop -> whileLoop(loop);
            case Stmt.For loop -> forLoop(loop);
            case Stmt.Spawn spawn -> emit(new Instruction.Spawn(expressions.code(spawn.code())), place);
            case Stmt.Return end -> leave(end);
            case Stmt.Break unused -> emit(new Instruction.Jump(leaveRound("break", place).end), place);
            case Stmt.Continue unused -> emit(new Instruction.Jump(leaveRound("continue", place).start), place);
            case Stmt.Assert check ->
                emit(new Instruction.Assert(expressions.lookedAt(check.condition()), check.message()), place);
            case Stmt.Print print ->
                emit(
                        new Instruction.Print(print.values().stream()
                                .map(expressions::lookedAt)
                                .toArray(CompiledExpr[]::new)),
                        place);
            case Stmt.Choose choose -> {
                ActionBuilder pick = new ActionBuilder.Choose(term(choose.options()));
                int chosen = Bindings.declareWhole(choose.binding(), scope);
                act(pick, place, chosen);
                assignments.takeApart(choose.binding(), chosen, true);
            }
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

    ActionBuilder request(Stmt.Directed action) {
        return switch (action) {
            case Stmt.Out out -> ActionBuilder.Out.of(expressions.terms(out.fields()), target(out.target()));
            case Stmt.Put put -> leases.put(put);
            case Stmt.Eval eval -> new ActionBuilder.Eval(expressions.code(eval.code()), target(eval.target()));
            case Stmt.Query query ->
                ActionBuilder.Query.of(query.verb(), expressions.template(query.fields()), target(query.target()));
        };
    }

    @Nullable
    CompiledExpr target(@Nullable Expr written) {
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

    int[] bind(List<TemplateField> fields) {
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

    /** A {@code readall} or {@code inall} whose result goes to a slot, which it gives. */
    int gather(Stmt.Query query, IntSupplier target) {
        ActionBuilder request = request(query);
        int slot = target.getAsInt();
        act(request, query.place(), slot);
        return slot;
    }

    private void call(Stmt.Call call) {
        CallCompiler calls = expressions.calls;
        SourcePosition place = call.place();
        int count = call.arguments().size();
        FunctionTable.Entry callee = scope.sees(call.name())
                ? null
                : calls.function(call.name(), count, place, CallCompiler.Position.STATEMENT);
        CompiledBody body = callee == null ? calls.proc(call.name(), count, place) : callee.body;
        emit(
                body != null
                        ? new Instruction.Call(body, expressions.terms(call.arguments()), Instruction.NOWHERE)
                        : new Instruction.CallValue(calls.code(new Expr.Call(place, call.name(), call.arguments()), 0)),
                place);
        if (function != null && function.returnsValue() && callee != null && callee.declaration.returnsValue()) {
            // Were the call the last thing, the value that it drops would pass for that of this function.
            emit(new Instruction.Assign(scope.declare("_"), new CompiledExpr.Constant(false)), place);
        }
    }

    private void leave(Stmt.Return statement) {
        Expr value = statement.value();
        if (value == null) {
            leases.releaseAllBut(0, statement.place());
            emit(new Instruction.Return(null), statement.place());
        } else if (function == null) {
            throw new InputException(value.place(), "a proc or block returns no value; declare a function with fn");
        } else if (leases.depth() > 0) {
            int result = assignments.storeAside(value);
            leases.releaseAllBut(0, statement.place());
            emit(new Instruction.Return(scope.read(result)), statement.place());
        } else {
            assignments.returnValue(value, statement.place());
        }
    }

    private void conditional(Stmt.If conditional) {
        JumpLabel end = new JumpLabel();
        for (Stmt.Branch branch : conditional.branches()) {
            JumpLabel otherwise = new JumpLabel();
            scope.open();
            switch (branch.test()) {
                case Stmt.Condition condition -> unless(condition.value(), otherwise);
                case Stmt.TimedAction timed -> waits.action(timed.action(), timed.within(), otherwise);
                case Stmt.Attempt attempt -> directed(attempt.action(), attempt.within(), otherwise);
                case Stmt.Settled settled -> leases.settle(settled.settle(), otherwise);
                case Stmt.Acquire acquire -> leases.acquire(acquire, otherwise);
            }
            statements(branch.body());
            if (branch.test() instanceof Stmt.Acquire acquire) {
                leases.endBlock(acquire.place());
            }
            scope.close();
            emit(new Instruction.Jump(end), conditional.place());
            code.mark(otherwise);
        }
        statements(conditional.otherwise());
        code.mark(end);
    }

    void unless(Expr condition, JumpLabel otherwise) {
        if (waits.asksDetector(condition, 0)) {
            waits.unless(condition, otherwise);
            return;
        }
        emit(new Instruction.Unless(expressions.lookedAt(condition), condition.place(), otherwise), condition.place());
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
        List<Expr> bounds = loop.source() instanceof Expr.Call call
                        && call.name().equals("range")
                        && !expressions.calls.isFunction("range")
                ? call.arguments()
                : List.of();
        emit(new Instruction.Assign(position, bounds.size() == 2 ? integer(bounds.getFirst()) : env -> 0L), place);
        if (bounds.size() == 1 || bounds.size() == 2) {
            emit(new Instruction.Assign(source, integer(bounds.getLast())), place);
        } else {
            CompiledExpr list = term(loop.source());
            CompiledExpr rounds = loop.binding() instanceof AssignmentTarget.Variable variable
                            && variable.name().equals("_")
                    ? env -> CollectionOperations.unnamedRounds(list.value(env), env, place)
                    : env -> CollectionOperations.rounds(list.value(env), env, place);
            emit(new Instruction.Assign(source, rounds), place);
        }
        JumpLabel start = new JumpLabel();
        JumpLabel end = new JumpLabel();
        code.mark(start);
        scope.open();
        int element = Bindings.declareWhole(loop.binding(), scope);
        code.add(new Instruction.Iterate(source, position, element, end), loop.place(), new int[] {source, position});
        assignments.takeApart(loop.binding(), element, true);
        rounds(loop.body(), start, end, loop.place());
        scope.close();
    }

    private void rounds(List<Stmt> body, JumpLabel start, JumpLabel end, SourcePosition place) {
        loops.push(new Loop(start, end, leases.depth()));
        statements(body);
        loops.pop();
        emit(new Instruction.Jump(start), place);
        code.mark(end);
    }

    /** Releases the leases that the round has taken, and gives its loop. */
    private Loop leaveRound(String word, SourcePosition place) {
        Loop loop = loops.peek();
        if (loop == null) {
            throw new InputException(place, "'" + word + "' must be inside a while or for of the same process");
        }
        leases.releaseAllBut(loop.leases, place);
        return loop;
    }

    private CompiledExpr integer(Expr expr) {
        CompiledExpr term = expressions.lookedAt(expr);
        SourcePosition place = expr.place();
        return env -> TypeChecks.integer(term.value(env), place);
    }

    private CompiledExpr term(Expr expr) {
        return expressions.term(expr);
    }

    private void act(ActionBuilder request, SourcePosition place, int... writes) {
        emit(new Instruction.Act(request, null, writes, null), place);
    }

    void mark(JumpLabel label) {
        code.mark(label);
    }

    void emit(Instruction instruction, SourcePosition place) {
        if (instruction instanceof Instruction.Act) {
            code.nameVariables(scope.slotsInSight());
        }
        code.add(instruction, place, scope.takeReads());
    }
}
