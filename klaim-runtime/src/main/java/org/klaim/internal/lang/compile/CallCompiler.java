package org.klaim.internal.lang.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.run.Builtin;
import org.klaim.internal.lang.run.CompiledBody;
import org.klaim.internal.lang.run.CompiledExpr;
import org.klaim.internal.lang.run.FunctionCall;
import org.klaim.internal.lang.syntax.Expr;
import org.klaim.internal.lang.syntax.Parser;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.value.Code;

/** Decides what the name in a call means, and compiles the call: of a function, a built-in one, or a proc. */
final class CallCompiler {
    /** The built-in functions whose result holds nothing of their arguments. */
    private static final Set<Builtin> LOOKING =
            Set.of(Builtin.LEN, Builtin.STR, Builtin.ABS, Builtin.RANGE, Builtin.SUM, Builtin.CONTAINS);

    /** The actions that read like calls, with their right use. */
    private static final Map<String, String> STEPS = Map.of(
            "up", "make it the test of an if or a while, as in: if up(l) { ... }",
            "down", "it waits; to look without waiting, write: if not up(l) { ... }",
            "send", "make it a statement",
            "receive", "make it a statement, or write: if receive(...) within 1s { ... }");

    /** Where the call of a function stands. */
    enum Position {
        STATEMENT,
        RIGHT_SIDE,
        EXPRESSION
    }

    private final ExprCompiler expressions;
    private final GlobalNames globals;
    private final VariableScope scope;
    private final FunctionTable functions;
    private final @Nullable List<FunctionTable.Use> uses;

    CallCompiler(ExprCompiler expressions, FunctionTable functions, @Nullable List<FunctionTable.Use> uses) {
        this.expressions = expressions;
        this.globals = expressions.globals;
        this.scope = expressions.scope;
        this.functions = functions;
        this.uses = uses;
    }

    boolean isFunction(String name) {
        return functions.names().contains(name);
    }

    /** The declared function of that name, if there is one. */
    FunctionTable.@Nullable Entry function(String name, int arguments, SourcePosition place, Position position) {
        FunctionTable.Entry function = functions.find(name);
        if (function != null) {
            requireArity(name, function.body, arguments, place);
            if (position != Position.STATEMENT && !function.declaration.returnsValue()) {
                throw new InputException(
                        place,
                        "'" + name + "' returns no value; call it as a statement, as in { " + name
                                + "(...) }, or declare it as a proc");
            }
            FunctionTable.Use use = new FunctionTable.Use(function, place, position == Position.EXPRESSION);
            if (uses == null) {
                FunctionTable.verify(use);
            } else {
                uses.add(use);
            }
        }
        return function;
    }

    /** The declared proc that a call means, unless a variable hides it. */
    @Nullable
    CompiledBody proc(String name, int arguments, SourcePosition place) {
        CompiledBody proc = scope.find(name) == VariableScope.UNKNOWN ? globals.procs.get(name) : null;
        if (proc != null) {
            requireArity(name, proc, arguments, place);
        }
        return proc;
    }

    private static void requireArity(String name, CompiledBody body, int arguments, SourcePosition place) {
        if (body.arity() != arguments) {
            throw new InputException(place, CompiledProgram.wrongCount(name, body.arity(), body.arity(), arguments));
        }
    }

    /** Whether the value of an expression is a process that it makes. */
    boolean makesProcess(Expr expr) {
        return switch (expr) {
            case Expr.Block block -> true;
            case Expr.Call call -> builtin(call.name()) == null && globals.procs.containsKey(call.name());
            case Expr.Name name -> globals.procs.containsKey(name.name()) && !scope.sees(name.name());
            default -> false;
        };
    }

    private @Nullable Builtin builtin(String name) {
        Builtin function = Builtin.named(name);
        return function != null && function.yieldsToProcs() && globals.procs.containsKey(name) ? null : function;
    }

    /** A call inside an expression, {@code nesting} terms deep. */
    CompiledExpr value(Expr.Call call, int nesting) {
        String name = call.name();
        SourcePosition place = call.place();
        FunctionTable.Entry function = function(name, call.arguments().size(), place, Position.EXPRESSION);
        if (function != null) {
            return new FunctionCall(function.body, expressions.terms(call.arguments()), nesting, place);
        }
        Builtin builtin = builtin(name);
        if (builtin != null) {
            return builtinCall(builtin, call);
        }
        CompiledBody proc = proc(name, call.arguments().size(), place);
        if (proc == null && STEPS.containsKey(name)) {
            throw new InputException(
                    place,
                    "'" + name + "' is a step and has no value; "
                            + (expressions.propertyReads != null && (name.equals("up") || name.equals("down"))
                                    ? "a property asks alive(l)"
                                    : STEPS.get(name)));
        }
        if (proc == null) {
            List<String> known = new ArrayList<>(Builtin.names());
            known.addAll(functions.names());
            known.addAll(globals.procs.keySet());
            throw new InputException(place, "unknown function '" + name + "'" + SpellingSuggestions.hint(name, known));
        }
        return ExprCompiler.closure(proc, expressions.terms(call.arguments()), place);
    }

    private CompiledExpr builtinCall(Builtin function, Expr.Call call) {
        String name = call.name();
        SourcePosition place = call.place();
        int given = call.arguments().size();
        if (given < function.fewestArguments() || given > function.mostArguments()) {
            boolean wantsList =
                    given > 1 && Set.of(Builtin.MIN, Builtin.MAX, Builtin.SUM).contains(function);
            throw new InputException(
                    place,
                    CompiledProgram.wrongCount(name, function.fewestArguments(), function.mostArguments(), given)
                            + (wantsList ? "; give it a list, as in " + name + "([a, b])" : ""));
        }
        if (expressions.propertyReads != null) {
            expressions.propertyReads.builtins.add(function);
        } else if (function.needsState()) {
            throw new InputException(place, "only a property can use '" + name + "': a process cannot see that far");
        }
        if (function.needsNet()) {
            globals.requireNet(function, place);
        }
        CompiledExpr[] arguments = LOOKING.contains(function)
                ? call.arguments().stream().map(expressions::lookedAt).toArray(CompiledExpr[]::new)
                : expressions.terms(call.arguments());
        if (function == Builtin.WEIGHT
                && arguments[given - 1] instanceof CompiledExpr.Constant constant
                && constant.value() instanceof String datum
                && !datum.isEmpty()) {
            globals.weightNames.putIfAbsent(datum, place);
        }
        return env -> function.apply(CompiledExpr.values(arguments, env), env, place);
    }

    /** The code that a call in the position of a process stands for. A function must return it. */
    CompiledExpr code(Expr.Call call, int nesting) {
        String name = call.name();
        SourcePosition place = call.place();
        if (isFunction(name) && !scope.sees(name)) {
            return value(call, nesting);
        }
        CompiledBody proc = proc(name, call.arguments().size(), place);
        if (proc != null) {
            return ExprCompiler.closure(proc, expressions.terms(call.arguments()), place);
        }
        boolean variable = scope.sees(name) || globals.logicalNames.contains(name);
        if (!variable && !(globals.constant(name, place) instanceof Code)) {
            if (Builtin.named(name) != null) {
                throw new InputException(place, "'" + name + "' is a function, not a proc; use its value");
            }
            List<String> known = new ArrayList<>(globals.procs.keySet());
            known.addAll(functions.names());
            known.addAll(Parser.STATEMENT_WORDS);
            throw new InputException(place, "unknown proc '" + name + "'" + SpellingSuggestions.hint(name, known));
        }
        if (!call.arguments().isEmpty()) {
            throw new InputException(place, "'" + name + "' holds a process, which takes no arguments");
        }
        return expressions.handedOn(name, place);
    }
}
