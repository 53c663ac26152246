package org.klaim.internal.lang.compile;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.run.Closure;
import org.klaim.internal.lang.run.CollectionOperations;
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
import org.klaim.internal.lang.syntax.ForeignSyntax;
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

    /** The operators whose result holds nothing of their operands, unlike {@code +} on lists. */
    private static final Set<String> LOOKING =
            Set.of("==", "!=", "<", "<=", ">", ">=", "-", "*", "/", "%", "and", "or");

    final GlobalNames globals;
    final VariableScope scope;
    final CallCompiler calls;
    final AttributeCompiler attributes = new AttributeCompiler(this);

    /** Null unless this is a property, or a function compiled for one. */
    final @Nullable PropertyReads propertyReads;

    private final CompilationUnit unit;

    /** Where the calls in a function are noted; null outside one. */
    private final @Nullable List<FunctionTable.Use> uses;

    private int depth;

    private ExprCompiler(
            GlobalNames globals,
            CompilationUnit unit,
            VariableScope scope,
            @Nullable PropertyReads propertyReads,
            @Nullable List<FunctionTable.Use> uses) {
        this.globals = globals;
        this.unit = unit;
        this.scope = scope;
        this.propertyReads = propertyReads;
        this.uses = uses;
        this.calls = new CallCompiler(this, propertyReads == null ? globals.functions : propertyReads.functions, uses);
    }

    /** For a declaration, a snippet or a proc. */
    public static ExprCompiler plain(GlobalNames globals, CompilationUnit unit) {
        return new ExprCompiler(globals, unit, new VariableScope(null), null, null);
    }

    static ExprCompiler forFunction(
            GlobalNames globals,
            CompilationUnit unit,
            @Nullable PropertyReads propertyReads,
            List<FunctionTable.Use> uses) {
        return new ExprCompiler(globals, unit, new VariableScope(null), propertyReads, uses);
    }

    /** Compiles a part of a property or measure, which may look at the state of the net and has no {@code self}. */
    public static CompiledProperty formula(Decl.Claim claim, Expr expr, GlobalNames globals, CompilationUnit unit) {
        PropertyReads propertyReads = new PropertyReads(globals);
        ExprCompiler compiler = new ExprCompiler(globals, unit, new VariableScope(null), propertyReads, null);
        CompiledExpr value = compiler.lookedAt(expr);
        SourcePosition place = claim.place();
        CompiledExpr checked =
                claim.kind() == Property.Kind.MEASURE ? value : env -> TypeChecks.bool(value.value(env), place);
        return new CompiledProperty(
                checked, compiler.slots(), propertyReads.looks, propertyReads.builtins, propertyReads.readsAttributes);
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
        int attributesRead = attributes.reads();
        CompiledExpr term = switch (expr) {
            case Expr.Attribute attribute -> attributes.read(attribute);
            case Expr.Literal literal -> new CompiledExpr.Constant(literal.value());
            case Expr.Name name -> handedOn(name.name(), name.place());
            case Expr.Call call -> calls.value(call, depth);
            case Expr.Binary(SourcePosition place, String operator, Expr left, Expr right) ->
                LOOKING.contains(operator) || left instanceof Expr.Literal || right instanceof Expr.Literal
                        ? Operators.binary(operator, lookedAt(left), lookedAt(right), place)
                        : Operators.binary(operator, term(left), term(right), place);
            case Expr.Unary(SourcePosition place, String operator, Expr operand) ->
                Operators.unary(operator, lookedAt(operand), place);
            case Expr.Index index -> index(term(index.subject()), lookedAt(index.index()), index.place());
            case Expr.Slice slice -> slice(slice);
            case Expr.Conditional choice -> conditional(choice);
            case Expr.MapOf map -> map(terms(map.entries()), map.place());
            case Expr.MapComprehension map ->
                comprehension(map.clauses(), loop -> loop.collecting(term(map.key()), term(map.value()), map.place()));
            case Expr.Self self -> self(self.place());
            case Expr.ListOf list -> list(terms(list.elements()), list.place());
            case Expr.Comprehension list ->
                comprehension(list.clauses(), loop -> loop.collecting(term(list.element()), list.place()));
            case Expr.Block block -> block(block);
            case Expr.Bulk bulk -> observation(bulk.query());
            case Expr.Fresh fresh -> fresh(fresh.secret(), term(fresh.home()), fresh.place());
        };
        depth--;
        return attributes.reads() == attributesRead ? term : AttributeCompiler.tolerant(expr, term);
    }

    /** Whether the net or a variable has this name, which then hides the built-in one. */
    boolean isOwnName(String name) {
        return scope.sees(name) || globals.defines(name) || globals.logicalNames.contains(name);
    }

    /** A compiler for code that captures the variables of this one, and is run by a process. */
    ExprCompiler nested() {
        ExprCompiler compiler = new ExprCompiler(globals, unit, new VariableScope(scope), null, uses);
        compiler.depth = depth;
        return compiler;
    }

    /** A body for an expression that travels as code. */
    CompiledBody newBlock(List<Token> tokens) {
        String text = "{ " + Token.join(tokens) + " }";
        return unit.newBlock(() -> text);
    }

    /** The terms that read, in this scope, the variables that nested code has captured. */
    CompiledExpr[] capturedBy(ExprCompiler nested) {
        return Arrays.stream(nested.scope.capturedFrom()).mapToObj(scope::read).toArray(CompiledExpr[]::new);
    }

    /** A term whose value is only looked at, so that a process in it is neither run nor sent. */
    CompiledExpr lookedAt(Expr expr) {
        CompiledExpr term = expr instanceof Expr.Name name ? name(name.name(), name.place()) : term(expr);
        processesIn(expr).forEach(globals.unusedProcesses::lookedAt);
        return term;
    }

    /** The term of a param. */
    public CompiledExpr heldBy(String param, Expr expr) {
        CompiledExpr term = term(expr);
        processesIn(expr).forEach(process -> globals.unusedProcesses.heldBy(process, param));
        return term;
    }

    /** The parts of a compiled expression that make a process, and end up in its value. */
    List<Expr> processesIn(Expr expr) {
        Stream<Expr> parts = switch (expr) {
            case Expr.ListOf list -> list.elements().stream();
            case Expr.MapOf map -> map.entries().stream();
            case Expr.Comprehension list -> Stream.of(list.element());
            case Expr.MapComprehension map -> Stream.of(map.value());
            case Expr.Conditional choice -> Stream.of(choice.then(), choice.otherwise());
            default -> Stream.of();
        };
        return calls.makesProcess(expr)
                ? List.of(expr)
                : parts.flatMap(part -> processesIn(part).stream()).toList();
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
        CompiledExpr code = expr instanceof Expr.Call call ? calls.code(call, depth) : term(expr);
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
            loop = loop.around(
                    clause instanceof ComprehensionClause.For each
                            ? over(each)
                            : CompiledClause.when(lookedAt(operand), operand.place()));
        }
        return loop;
    }

    private CompiledClause over(ComprehensionClause.For each) {
        CompiledExpr source = term(each.source());
        int slot = Bindings.declareWhole(each.binding(), scope);
        CompiledClause[] loop = {CompiledClause.over(slot, source, each.source().place())};
        Bindings.takeApart(each.binding(), slot, scope, variable -> scope.declare(variable.name()), (part, value) -> {
            descend(each.binding().place());
            loop[0] = loop[0].around(CompiledClause.let(part, value));
        });
        return loop[0];
    }

    private void descend(SourcePosition place) {
        if (++depth > DEEPEST) {
            throw new InputException(
                    place, "this expression is more than " + DEEPEST + " operations deep; split it up, or use a list");
        }
    }

    /** A name whose value may go anywhere. */
    CompiledExpr handedOn(String name, SourcePosition place) {
        CompiledExpr term = name(name, place);
        int slot = scope.find(name);
        globals.unusedProcesses.handsOn(slot == VariableScope.UNKNOWN ? name : scope.identity(slot));
        return term;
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
        CompiledBody proc = calls.proc(name, 0, place);
        if (proc == null) {
            throw unknown(name, place);
        }
        return closure(proc, new CompiledExpr[0], place);
    }

    InputException unknown(String name, SourcePosition place) {
        if (name.equals("_")) {
            return new InputException(place, "'_' has no value; it can only be a whole field of a template");
        }
        if (globals.functions.names().contains(name)) {
            return new InputException(place, "a function is no value; call it, as in " + name + "(...)");
        }
        String foreign = ForeignSyntax.adviceOnWord(name);
        List<String> known = scope.visibleNames();
        known.addAll(globals.names());
        return new InputException(
                place,
                "unknown name '" + name + "'" + (foreign.isEmpty() ? SpellingSuggestions.hint(name, known) : foreign));
    }

    private CompiledExpr self(SourcePosition place) {
        requireProcess("self", place);
        return env -> env.self(place);
    }

    private void requireProcess(String name, SourcePosition place) {
        if (propertyReads != null) {
            throw new InputException(place, "a property runs at no node, so '" + name + "' means nothing; name a node");
        }
    }

    private CompiledExpr conditional(Expr.Conditional choice) {
        CompiledExpr condition = lookedAt(choice.condition());
        CompiledExpr then = term(choice.then());
        CompiledExpr otherwise = term(choice.otherwise());
        SourcePosition place = choice.condition().place();
        return env -> (TypeChecks.bool(condition.value(env), place) ? then : otherwise).value(env);
    }

    private CompiledExpr slice(Expr.Slice slice) {
        CompiledExpr subject = term(slice.subject());
        CompiledExpr from = bound(slice.from(), 0);
        CompiledExpr to = bound(slice.to(), Long.MAX_VALUE);
        SourcePosition place = slice.place();
        return env -> CollectionOperations.slice(subject.value(env), from.value(env), to.value(env), env, place);
    }

    private CompiledExpr bound(@Nullable Expr written, long otherwise) {
        return written == null ? new CompiledExpr.Constant(otherwise) : lookedAt(written);
    }

    private static CompiledExpr map(CompiledExpr[] entries, SourcePosition place) {
        return env -> CollectionOperations.map(CompiledExpr.values(entries, env), env, place);
    }

    private static CompiledExpr index(CompiledExpr subject, CompiledExpr index, SourcePosition place) {
        return env -> CollectionOperations.index(subject.value(env), index.value(env), env, place);
    }

    private static CompiledExpr list(CompiledExpr[] elements, SourcePosition place) {
        return env -> env.checked(ListValue.of(CompiledExpr.values(elements, env)), place);
    }

    private static CompiledExpr fresh(long secret, CompiledExpr home, SourcePosition place) {
        return env -> TypeChecks.locality(home.value(env), place).fresh(secret);
    }

    private CompiledExpr comprehension(
            List<ComprehensionClause> clauses, Function<CompiledClause, CompiledExpr> collect) {
        int before = depth;
        scope.open();
        CompiledExpr term = collect.apply(clauses(clauses));
        scope.close();
        depth = before;
        return term;
    }

    private CompiledExpr block(Expr.Block block) {
        CompiledBody body = unit.newBlock(new BlockText(block.tokens()));
        ExprCompiler compiler = nested();
        new BodyCompiler(compiler, null).block(block, body);
        return closure(body, capturedBy(compiler), block.place());
    }

    static CompiledExpr closure(CompiledBody body, CompiledExpr[] inputs, SourcePosition place) {
        if (inputs.length == 0) {
            return new CompiledExpr.Constant(new Closure(body, ListValue.of(new Object[0]), null));
        }
        return new CompiledExpr.Enclose(body, inputs, place);
    }

    private CompiledExpr observation(Stmt.Query query) {
        SourcePosition place = query.place();
        if (propertyReads == null) {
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
        propertyReads.looks.add(new CompiledProperty.Look(target, fields, slots()));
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
