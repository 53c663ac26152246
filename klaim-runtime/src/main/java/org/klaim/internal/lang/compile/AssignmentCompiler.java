package org.klaim.internal.lang.compile;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntSupplier;
import org.klaim.internal.lang.run.CollectionOperations;
import org.klaim.internal.lang.run.CompiledExpr;
import org.klaim.internal.lang.run.Instruction;
import org.klaim.internal.lang.run.JumpLabel;
import org.klaim.internal.lang.run.Operators;
import org.klaim.internal.lang.syntax.AssignmentTarget;
import org.klaim.internal.lang.syntax.Expr;
import org.klaim.internal.lang.syntax.Stmt;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.SpellingSuggestions;

/** Compiles the statements that have a right side, which may take steps: assignments, updates and {@code return}. */
final class AssignmentCompiler {
    private final BodyCompiler body;
    private final ExprCompiler expressions;
    private final VariableScope scope;

    AssignmentCompiler(BodyCompiler body, ExprCompiler expressions) {
        this.body = body;
        this.expressions = expressions;
        this.scope = expressions.scope;
    }

    void assign(Stmt.Assign assign) {
        SourcePosition place = assign.place();
        if (assign.binding() instanceof AssignmentTarget.Variable variable) {
            int slot = store(assign.value(), () -> slotOf(variable, assign.declares()), place);
            expressions
                    .processesIn(assign.value())
                    .forEach(process -> expressions.globals.unusedProcesses.heldBy(process, scope.identity(slot)));
        } else {
            takeApart(assign.binding(), storeAside(assign.value()), assign.declares());
        }
    }

    /** Assigns the parts of the value in a slot. */
    void takeApart(AssignmentTarget binding, int whole, boolean declares) {
        Bindings.takeApart(
                binding,
                whole,
                scope,
                variable -> slotOf(variable, declares),
                (slot, value) -> body.emit(new Instruction.Assign(slot, value), binding.place()));
    }

    void update(Stmt.Update update) {
        SourcePosition place = update.place();
        CompiledExpr value = mayTakeSteps(update.value())
                ? scope.read(storeAside(update.value()))
                : expressions.term(update.value());
        int slot = slotOf(new AssignmentTarget.Variable(place, update.variable()), false);
        CompiledExpr before = scope.read(slot);
        CompiledExpr[] indexes = expressions.terms(update.indexes());
        String written = update.operator();
        Character operator = written == null ? null : written.charAt(0);
        CompiledExpr after = written != null && indexes.length == 0
                ? Operators.binary(written, before, value, place)
                : env -> CollectionOperations.updated(
                        before.value(env),
                        Arrays.asList(CompiledExpr.values(indexes, env)),
                        operator,
                        value.value(env),
                        env,
                        place);
        body.emit(new Instruction.Assign(slot, after), place);
    }

    /** Ends a function with a value. A call that gives the value takes the place of this one. */
    void returnValue(Expr value, SourcePosition place) {
        if (!mayTakeSteps(value)) {
            body.emit(new Instruction.Return(expressions.term(value)), place);
        } else if (value instanceof Expr.Conditional choice) {
            JumpLabel otherwise = new JumpLabel();
            body.unless(choice.condition(), otherwise);
            returnValue(choice.then(), place);
            body.mark(otherwise);
            returnValue(choice.otherwise(), place);
        } else if (value instanceof Expr.Call call) {
            call(call, () -> Instruction.NOWHERE);
            body.emit(new Instruction.Return(null), place);
        } else {
            body.emit(new Instruction.Return(scope.read(storeAside(value))), place);
        }
    }

    /** Whether a right side needs instructions of its own. Whether a function acts is not known until all are compiled. */
    private boolean mayTakeSteps(Expr value) {
        return switch (value) {
            case Expr.Bulk bulk -> expressions.propertyReads == null;
            case Expr.Call call -> expressions.calls.isFunction(call.name());
            case Expr.Conditional choice -> mayTakeSteps(choice.then()) || mayTakeSteps(choice.otherwise());
            default -> false;
        };
    }

    int storeAside(Expr value) {
        return store(value, () -> scope.declare("_"), value.place());
    }

    /** Puts a value in a slot, which is asked for last, so that a new variable hides nothing from its own right side. */
    private int store(Expr value, IntSupplier target, SourcePosition place) {
        CompiledExpr term;
        if (!mayTakeSteps(value)) {
            term = expressions.term(value);
        } else if (value instanceof Expr.Bulk bulk) {
            return body.gather(bulk.query(), target);
        } else if (value instanceof Expr.Call call) {
            return call(call, target);
        } else {
            term = scope.read(branches((Expr.Conditional) value));
        }
        int slot = target.getAsInt();
        body.emit(new Instruction.Assign(slot, term), place);
        return slot;
    }

    private int branches(Expr.Conditional choice) {
        int slot = scope.declare("_");
        JumpLabel otherwise = new JumpLabel();
        JumpLabel end = new JumpLabel();
        body.unless(choice.condition(), otherwise);
        store(choice.then(), () -> slot, choice.place());
        body.emit(new Instruction.Jump(end), choice.place());
        body.mark(otherwise);
        store(choice.otherwise(), () -> slot, choice.place());
        body.mark(end);
        return slot;
    }

    private int call(Expr.Call call, IntSupplier target) {
        FunctionTable.Entry function = Objects.requireNonNull(expressions.calls.function(
                call.name(), call.arguments().size(), call.place(), CallCompiler.Position.RIGHT_SIDE));
        CompiledExpr[] arguments = expressions.terms(call.arguments());
        int slot = target.getAsInt();
        body.emit(new Instruction.Call(function.body, arguments, slot), call.place());
        return slot;
    }

    private int slotOf(AssignmentTarget.Variable variable, boolean declares) {
        String name = variable.name();
        int slot = declares ? scope.declare(name) : scope.find(name);
        if (slot != VariableScope.UNKNOWN) {
            return slot;
        }
        if (expressions.globals.defines(name) || expressions.globals.logicalNames.contains(name)) {
            throw new InputException(variable.place(), "'" + name + "' is not a variable, so it cannot change");
        }
        String hint = SpellingSuggestions.hint(name, scope.visibleNames());
        String advice = hint.contains("did you mean") ? hint : "; declare it with: let " + name + " = ...";
        throw new InputException(variable.place(), "unknown variable '" + name + "'" + advice);
    }
}
