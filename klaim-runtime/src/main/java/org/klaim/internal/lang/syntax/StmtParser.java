package org.klaim.internal.lang.syntax;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.syntax.Token.Kind;
import org.klaim.internal.model.Action;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.SpellingSuggestions;

/** Parses blocks and their statements. */
final class StmtParser {
    private final TokenCursor in;
    private final ExprParser expressions;
    private final WaitParser waits;
    private final LeaseParser leases;

    /** Whether a {@code return} with a value has been parsed, outside any block that is a value. */
    boolean returnsValue;

    StmtParser(TokenCursor in) {
        this.in = in;
        this.expressions = new ExprParser(in);
        this.waits = new WaitParser(in, expressions, this::body);
        this.leases = new LeaseParser(in, expressions);
    }

    Expr.Block block() {
        int start = in.position();
        SourcePosition place = in.expect("{").place();
        List<Stmt> statements = new ArrayList<>();
        while (!in.accept("}")) {
            statements.add(statement());
            in.endStatement();
        }
        return new Expr.Block(place, statements, in.since(start));
    }

    private List<Stmt> body() {
        return block().statements();
    }

    private Stmt statement() {
        Token first = in.peek();
        SourcePosition place = first.place();
        AssignmentParser assignments = new AssignmentParser(in);
        if (assignments.isNext()) {
            return assignments.assignment();
        }
        Stmt wait = waits.statement();
        if (wait != null) {
            return wait;
        }
        Stmt.Directed action = action();
        if (action != null) {
            return untimed(action);
        }
        Stmt.Settle settle = leases.settle();
        if (settle != null) {
            return settle;
        }
        Stmt.Acquire acquire = leases.acquire(false);
        if (acquire != null) {
            return new Stmt.If(place, List.of(branch(acquire)), List.of());
        }
        in.take();
        return switch (first.text()) {
            case "if" -> conditional(place);
            case "while" -> new Stmt.While(place, expressions.expression(), body());
            case "for" -> new Stmt.For(place, expressions.loopBinding(), expressions.expression(), body());
            case "choose" -> new Stmt.Choose(place, expressions.loopBinding(), expressions.expression());
            case "break" -> new Stmt.Break(place);
            case "continue" -> in.atStatementEnd() ? new Stmt.Continue(place) : call(first);
            case "return" -> leave(place);
            case "spawn" -> new Stmt.Spawn(place, expressions.target());
            case "assert" -> assertion(place);
            case "new" -> fresh(place);
            case "login", "logout" -> new Stmt.Relink(place, first.is("login"), onlyArgument(first));
            case "sleep" -> new Stmt.Sleep(place, onlyArgument(first));
            case "print" -> new Stmt.Print(place, expressions.arguments());
            case "readall", "inall" ->
                throw new InputException(place, "name the result, as in: let found = " + first.text() + "(...)");
            default -> call(first);
        };
    }

    private Stmt leave(SourcePosition place) {
        Expr value = in.atStatementEnd() ? null : expressions.expression();
        returnsValue |= value != null;
        return new Stmt.Return(place, value);
    }

    private Stmt call(Token name) {
        if (name.kind() != Kind.NAME || !in.at("(")) {
            in.back();
            throw in.expected("a statement, such as an action or a call", ForeignSyntax.adviceOnStatement(in));
        }
        List<Expr> arguments = new ArrayList<>();
        boolean likeAction = false;
        for (TemplateField field : expressions.template()) {
            if (field instanceof TemplateField.Actual actual) {
                arguments.add(actual.value());
            } else {
                likeAction = true;
            }
        }
        if (likeAction && name.is("claim")) {
            throw in.expected("'lease' and a time", ", as in: claim(...)@l lease 5s { ... }");
        }
        if (likeAction || in.at("@")) {
            String hint = SpellingSuggestions.hint(name.text(), List.of("out", "in", "read", "eval"));
            String otherwise = in.at("@")
                    ? "; to run a proc elsewhere, write eval(P(...))@l"
                    : ", so it takes no '_' or '!x'; to negate, write 'not'";
            String advice = hint.contains("did you mean") ? hint : otherwise;
            throw new InputException(name.place(), name.describe() + " is not an action" + advice);
        }
        if (in.at("{")) {
            throw in.expected("the end of the line or ';'", ForeignSyntax.adviceOnWord(name.text()));
        }
        return new Stmt.Call(name.place(), name.text(), arguments);
    }

    private Stmt untimed(Stmt.Directed action) {
        if (isProbe(action)) {
            throw new InputException(action.place(), "a probe must be the test of an if, as in: if inp(...) { ... }");
        }
        if (in.at("within")) {
            throw new InputException(
                    in.peek().place(), "'within' belongs in a test, as in: if in(...) within 1s { ... } else { ... }");
        }
        return action;
    }

    private static boolean isProbe(Stmt.Directed action) {
        return action instanceof Stmt.Query query && !query.verb().waits();
    }

    /** The action or probe that comes next, if one does. */
    private Stmt.@Nullable Directed action() {
        Token verb = in.peek();
        if (!in.peek(1).is("(")) {
            return null;
        }
        return switch (verb.text()) {
            case "in" -> expressions.query(Action.Verb.IN);
            case "read" -> expressions.query(Action.Verb.READ);
            case "inp" -> expressions.query(Action.Verb.INP);
            case "readp" -> expressions.query(Action.Verb.READP);
            case "out", "outall" -> leases.out();
            case "eval" -> new Stmt.Eval(in.take().place(), onlyArgument(verb), expressions.optionalTarget());
            default -> null;
        };
    }

    private Stmt conditional(SourcePosition place) {
        List<Stmt.Branch> branches = new ArrayList<>();
        do {
            branches.add(branch(test()));
            if (!in.accept("else")) {
                return new Stmt.If(place, branches, List.of());
            }
        } while (in.accept("if"));
        return new Stmt.If(place, branches, body());
    }

    private Stmt.Branch branch(Stmt.Test test) {
        return new Stmt.Branch(test, test instanceof Stmt.Acquire ? leases.inside(this::body) : body());
    }

    private Stmt.Test test() {
        Stmt.Test timed = waits.test();
        if (timed != null) {
            return timed;
        }
        Stmt.Acquire acquire = leases.acquire(true);
        if (acquire != null) {
            return acquire;
        }
        Stmt.Settle settle = leases.settle();
        if (settle instanceof Stmt.Release) {
            throw new InputException(settle.place(), "a release cannot fail, so it is no test");
        }
        if (settle != null) {
            return new Stmt.Settled(settle);
        }
        Stmt.Directed action = action();
        if (action == null) {
            return new Stmt.Condition(expressions.expression());
        }
        if (isProbe(action)) {
            return new Stmt.Attempt(action, null);
        }
        if (!in.accept("within")) {
            throw new InputException(
                    in.peek().place(), "an action in a test needs 'within' and a time; inp and readp test at once");
        }
        return new Stmt.Attempt(action, expressions.expression());
    }

    private Stmt assertion(SourcePosition place) {
        int start = in.position();
        Expr condition = expressions.expression();
        String message = in.accept(",") ? in.string("a message") : Token.join(in.since(start));
        return new Stmt.Assert(place, condition, message);
    }

    private Stmt fresh(SourcePosition place) {
        in.expect("(");
        String variable = in.name("a variable").text();
        in.expect(")");
        return new Stmt.New(place, variable);
    }

    private Expr onlyArgument(Token word) {
        List<Expr> arguments = expressions.arguments();
        if (arguments.size() != 1) {
            throw new InputException(word.place(), word.text() + " takes 1 argument, not " + arguments.size());
        }
        return arguments.getFirst();
    }
}
