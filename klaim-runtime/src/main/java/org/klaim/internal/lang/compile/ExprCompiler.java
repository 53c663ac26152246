package org.klaim.internal.lang.compile;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.run.Builtin;
import org.klaim.internal.lang.run.Closure;
import org.klaim.internal.lang.run.CompilationUnit;
import org.klaim.internal.lang.run.CompiledBody;
import org.klaim.internal.lang.run.CompiledClause;
import org.klaim.internal.lang.run.CompiledExpr;
import org.klaim.internal.lang.run.CompiledProperty;
import org.klaim.internal.lang.run.Operators;
import org.klaim.internal.lang.run.TypeChecks;
import org.klaim.internal.lang.syntax.ComprehensionClause;
import org.klaim.internal.lang.syntax.Decl;
import org.klaim.internal.lang.syntax.Expr;
import org.klaim.internal.lang.syntax.Parser;
import org.klaim.internal.lang.syntax.Stmt;
import org.klaim.internal.lang.syntax.TemplateField;
import org.klaim.internal.lang.syntax.Token;
import org.klaim.internal.model.Property;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** Compiles the expressions of one body, declaration or property. They share its variables. */
public final class ExprCompiler {
    /** Terms are evaluated by recursion, so their depth must fit a small stack. */
    private static final int DEEPEST = 600;

    final GlobalNames globals;
    final VariableScope scope;

    private final CompilationUnit unit;
    private final boolean seesState;
    private final List<CompiledProperty.Look> looks = new ArrayList<>();
    private final Set<Builtin> functions = EnumSet.noneOf(Builtin.class);
    private int depth;

    private ExprCompiler(GlobalNames globals, CompilationUnit unit, VariableScope scope, boolean seesState, int depth) {
        this.globals = globals;
        this.unit = unit;
        this.scope = scope;
        this.seesState = seesState;
        this.depth = depth;
    }

    /** For a declaration, a snippet or a proc. */
    public static ExprCompiler plain(GlobalNames globals, CompilationUnit unit) {
        return new ExprCompiler(globals, unit, new VariableScope(null), false, 0);
    }

    /** Compiles a property or measure, which may look at the state of the net and has no {@code self}. */
    public static CompiledProperty formula(Decl.Claim claim, Expr expr, GlobalNames globals, CompilationUnit unit) {
        ExprCompiler compiler = new ExprCompiler(globals, unit, new VariableScope(null), true, 0);
        CompiledExpr value = compiler.term(expr);
        SourcePosition place = claim.place();
        CompiledExpr checked =
                claim.kind() == Property.Kind.MEASURE ? value : env -> TypeChecks.bool(value.value(env), place);
        return new CompiledProperty(checked, compiler.slots(), compiler.looks, compiler.functions);
    }

    /** How many slots the terms compiled so far need. */
    public int slots() {
        return scope.slots();
    }

    /** Adds a variable, and gives its slot. */
    public int declare(String variable) {
        return scope.declare(variable);
    }

    public CompiledExpr term(Expr expr) {
        descend(expr.place());
        CompiledExpr term = switch (expr) {
            case Expr.Literal literal -> new CompiledExpr.Constant(literal.value());
            case Expr.Name name -> name(name.name(), name.place());
            case Expr.Call call -> call(call);
            case Expr.Binary(SourcePosition place, String operator, Expr left, Expr right) ->
                Operators.binary(operator, term(left), term(right), place);
            case Expr.Unary(SourcePosition place, String operator, Expr operand) ->
                Operators.unary(operator, term(operand), place);
            case Expr.Index index -> index(term(index.subject()), term(index.index()), index.place());
            case Expr.Self self -> self(self.place());
            case Expr.ListOf list -> list(terms(list.elements()), list.place());
            case Expr.Comprehension comprehension -> comprehension(comprehension);
            case Expr.Block block -> block(block);
            case Expr.Bulk bulk -> observation(bulk.query());
            case Expr.Fresh fresh -> fresh(fresh.secret(), term(fresh.home()), fresh.place());
        };
        depth--;
        return term;
    }

    public CompiledExpr[] terms(List<Expr> exprs) {
        CompiledExpr[] terms = new CompiledExpr[exprs.size()];
        for (int i = 0; i < terms.length; i++) {
            terms[i] = term(exprs.get(i));
        }
        return terms;
    }

    /** The fields of a template; a formal one gives its wildcard and binds nothing. */
    public CompiledExpr[] template(List<TemplateField> fields) {
        CompiledExpr[] terms = new CompiledExpr[fields.size()];
        for (int i = 0; i < terms.length; i++) {
            terms[i] = switch (fields.get(i)) {
                case TemplateField.Actual actual -> term(actual.value());
                case TemplateField.Formal formal -> new CompiledExpr.Constant(formal.wildcard());
            };
        }
        return terms;
    }

    /** What follows {@code run}, {@code spawn} or {@code eval}. */
    public CompiledExpr code(Expr expr) {
        CompiledExpr code =
                expr instanceof Expr.Call call ? callee(call.name(), call.arguments(), call.place()) : term(expr);
        if (code instanceof CompiledExpr.Constant constant && !(constant.value() instanceof Code)) {
            throw new InputException(
                    expr.place(), "expected a block or a call, found " + TypeChecks.describe(constant.value()));
        }
        return code;
    }

    /** Clauses, whose variables stay in scope for what is compiled next. */
    public CompiledClause clauses(List<ComprehensionClause> clauses) {
        CompiledClause loop = CompiledClause.ONCE;
        for (ComprehensionClause clause : clauses) {
            Expr operand = clause instanceof ComprehensionClause.For each
                    ? each.source()
                    : ((ComprehensionClause.If) clause).condition();
            descend(operand.place());
            CompiledExpr term = term(operand);
            loop = loop.around(
                    clause instanceof ComprehensionClause.For each
                            ? CompiledClause.over(scope.declare(each.variable()), term, operand.place())
                            : CompiledClause.when(term, operand.place()));
        }
        return loop;
    }

    /** The declared proc that a call means, unless a variable hides it. */
    @Nullable
    CompiledBody proc(String name, int arguments, SourcePosition place) {
        CompiledBody proc = scope.find(name) == VariableScope.UNKNOWN ? globals.procs.get(name) : null;
        if (proc != null && proc.arity() != arguments) {
            throw new InputException(place, CompiledProgram.wrongCount(name, proc.arity(), proc.arity(), arguments));
        }
        return proc;
    }

    /** The code that a call in the position of a process stands for. */
    CompiledExpr callee(String name, List<Expr> arguments, SourcePosition place) {
        CompiledBody proc = proc(name, arguments.size(), place);
        if (proc != null) {
            return closure(proc, terms(arguments), place);
        }
        boolean variable = scope.find(name) != VariableScope.UNKNOWN || globals.logicalNames.contains(name);
        if (!variable && !(globals.constant(name, place) instanceof Code)) {
            if (Builtin.named(name) != null) {
                throw new InputException(place, "'" + name + "' is a function, not a proc; use its value");
            }
            List<String> known = new ArrayList<>(globals.procs.keySet());
            known.addAll(Parser.STATEMENT_WORDS);
            throw new InputException(place, "unknown proc '" + name + "'" + SpellingSuggestions.hint(name, known));
        }
        if (!arguments.isEmpty()) {
            throw new InputException(place, "'" + name + "' holds a process, which takes no arguments");
        }
        return name(name, place);
    }

    private void descend(SourcePosition place) {
        if (++depth > DEEPEST) {
            throw new InputException(
                    place, "this expression is more than " + DEEPEST + " operations deep; split it up, or use a list");
        }
    }

    private CompiledExpr name(String name, SourcePosition place) {
        int slot = scope.find(name);
        if (slot != VariableScope.UNKNOWN) {
            return scope.read(slot);
        }
        Object constant = globals.constant(name, place);
        if (constant != null) {
            return new CompiledExpr.Constant(constant);
        }
        if (globals.logicalNames.contains(name)) {
            requireProcess(name, place);
            return env -> env.meaning(name, place);
        }
        CompiledBody proc = proc(name, 0, place);
        if (proc == null) {
            throw unknown(name, place);
        }
        return closure(proc, new CompiledExpr[0], place);
    }

    InputException unknown(String name, SourcePosition place) {
        if (name.equals("_")) {
            return new InputException(place, "'_' has no value; it can only be a whole field of a template");
        }
        List<String> known = scope.visibleNames();
        known.addAll(globals.names());
        return new InputException(place, "unknown name '" + name + "'" + SpellingSuggestions.hint(name, known));
    }

    private CompiledExpr self(SourcePosition place) {
        requireProcess("self", place);
        return env -> env.self(place);
    }

    private void requireProcess(String name, SourcePosition place) {
        if (seesState) {
            throw new InputException(place, "a property runs at no node, so '" + name + "' means nothing; name a node");
        }
    }

    private CompiledExpr call(Expr.Call call) {
        String name = call.name();
        SourcePosition place = call.place();
        Builtin function = Builtin.named(name);
        if (function == null) {
            CompiledBody proc = proc(name, call.arguments().size(), place);
            if (proc == null) {
                List<String> known = new ArrayList<>(Builtin.names());
                known.addAll(globals.procs.keySet());
                throw new InputException(
                        place, "unknown function '" + name + "'" + SpellingSuggestions.hint(name, known));
            }
            return closure(proc, terms(call.arguments()), place);
        }
        int given = call.arguments().size();
        if (given < function.fewestArguments() || given > function.mostArguments()) {
            boolean wantsList =
                    given > 1 && Set.of(Builtin.MIN, Builtin.MAX, Builtin.SUM).contains(function);
            throw new InputException(
                    place,
                    CompiledProgram.wrongCount(name, function.fewestArguments(), function.mostArguments(), given)
                            + (wantsList ? "; give it a list, as in " + name + "([a, b])" : ""));
        }
        if (function.needsState() && !seesState) {
            throw new InputException(place, "only a property can use '" + name + "': a process cannot see that far");
        }
        if (function.needsNet()) {
            globals.requireNet(name, place);
        }
        functions.add(function);
        CompiledExpr[] arguments = terms(call.arguments());
        return env -> function.apply(CompiledExpr.values(arguments, env), env, place);
    }

    private static CompiledExpr index(CompiledExpr subject, CompiledExpr index, SourcePosition place) {
        return env -> Operators.index(subject.value(env), index.value(env), env, place);
    }

    private static CompiledExpr list(CompiledExpr[] elements, SourcePosition place) {
        return env -> env.checked(ListValue.of(CompiledExpr.values(elements, env)), place);
    }

    private static CompiledExpr fresh(long secret, CompiledExpr home, SourcePosition place) {
        return env -> TypeChecks.locality(home.value(env), place).fresh(secret);
    }

    private CompiledExpr comprehension(Expr.Comprehension comprehension) {
        int before = depth;
        scope.open();
        CompiledExpr term =
                clauses(comprehension.clauses()).collecting(term(comprehension.element()), comprehension.place());
        scope.close();
        depth = before;
        return term;
    }

    private CompiledExpr block(Expr.Block block) {
        CompiledBody body = unit.newBlock(new BlockText(block.tokens()));
        VariableScope inner = new VariableScope(scope);
        new BodyCompiler(new ExprCompiler(globals, unit, inner, false, depth)).block(block, body);
        int[] from = inner.capturedFrom();
        CompiledExpr[] captured = new CompiledExpr[from.length];
        for (int i = 0; i < from.length; i++) {
            captured[i] = scope.read(from[i]);
        }
        return closure(body, captured, block.place());
    }

    private static CompiledExpr closure(CompiledBody body, CompiledExpr[] inputs, SourcePosition place) {
        if (inputs.length == 0) {
            return new CompiledExpr.Constant(new Closure(body, ListValue.of(new Object[0]), null));
        }
        return new CompiledExpr.Enclose(body, inputs, place);
    }

    private CompiledExpr observation(Stmt.Query query) {
        SourcePosition place = query.place();
        if (!seesState) {
            throw new InputException(
                    place,
                    "in a process, " + query.verb() + " is a step of its own; write: let found = " + query.verb()
                            + "(...)");
        }
        if (query.verb().removes()) {
            throw new InputException(place, "a property cannot take tuples; use readall");
        }
        if (query.target() == null) {
            throw new InputException(place, "a property runs at no node, so say where to look: readall(...)@node");
        }
        CompiledExpr[] fields = template(query.fields());
        CompiledExpr target = term(query.target());
        looks.add(new CompiledProperty.Look(target, fields));
        return env -> {
            TemplateValue pattern = TemplateValue.of(CompiledExpr.values(fields, env));
            List<TupleValue> found = env.view().readAll(TypeChecks.locality(target.value(env), place), pattern);
            env.spend(found.size(), place);
            return ListValue.ofTuples(found);
        };
    }

    /** The text of a block, put together when it is first needed. A race only repeats the work. */
    private static final class BlockText implements Supplier<String> {
        private final List<Token> tokens;
        private @Nullable String text;

        BlockText(List<Token> tokens) {
            this.tokens = tokens;
        }

        @Override
        public String get() {
            String known = text;
            if (known == null) {
                known = Token.join(tokens);
                text = known;
            }
            return known;
        }
    }
}
