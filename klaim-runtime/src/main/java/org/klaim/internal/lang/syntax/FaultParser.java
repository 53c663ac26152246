package org.klaim.internal.lang.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.text.SourcePosition;

/** Parses faults and budgets. */
final class FaultParser {
    private static final List<String> FAULTS = List.of(
            "crash",
            "restart",
            "wipe",
            "kill",
            "pause",
            "resume",
            "lose",
            "cut",
            "mend",
            "partition",
            "heal",
            "slow",
            "flaky");
    private static final List<String> BUDGETS =
            List.of("crash", "wipe", "kill", "lose", "cut", "duplicate", "restart", "partition", "suspect");

    private final TokenCursor in;
    private final ExprParser expressions;

    FaultParser(TokenCursor in) {
        this.in = in;
        this.expressions = new ExprParser(in);
    }

    /** What follows {@code may}. */
    Decl budget(SourcePosition place) {
        if (!BUDGETS.contains(in.peek().text())) {
            throw in.expectedOneOf("a fault that can have a budget", BUDGETS);
        }
        FaultBudget.Kind kind = FaultBudget.Kind.valueOf(in.take().text().toUpperCase(Locale.ROOT));
        return new Decl.May(place, kind, expressions.expression(), in.accept("of") ? expressions.expression() : null);
    }

    FaultExpr fault() {
        if (!FAULTS.contains(in.peek().text())) {
            throw in.expectedOneOf("a fault", FAULTS);
        }
        Token word = in.take();
        return switch (word.text()) {
            case "lose" -> new FaultExpr.Lose(word.place(), expressions.template(), target());
            case "cut", "mend" -> new FaultExpr.Rewire(word.is("cut"), expressions.expression(), after("--"));
            case "partition" -> partition();
            case "heal" -> new FaultExpr.Partition(List.of());
            case "slow", "flaky" -> degradation(word);
            default ->
                new FaultExpr.OfNode(Fault.Kind.valueOf(word.text().toUpperCase(Locale.ROOT)), expressions.target());
        };
    }

    private FaultExpr partition() {
        List<Expr> groups = new ArrayList<>();
        do {
            groups.add(expressions.expression());
        } while (in.accept(","));
        return new FaultExpr.Partition(groups);
    }

    private FaultExpr degradation(Token word) {
        Expr from = expressions.expression();
        if (!in.at("--") && !in.at("->")) {
            throw in.expected("'--' or '->'");
        }
        boolean bothWays = in.take().is("--");
        Expr to = expressions.expression();
        return word.is("slow")
                ? new FaultExpr.Slow(from, to, bothWays, after("by"), orZero("jitter"))
                : new FaultExpr.Flaky(from, to, bothWays, after("loss"), orZero("duplicate"));
    }

    private Expr target() {
        in.expect("@");
        return expressions.target();
    }

    private Expr after(String word) {
        in.expect(word);
        return expressions.expression();
    }

    private Expr orZero(String word) {
        return in.at(word) ? after(word) : new Expr.Literal(in.peek().place(), 0L);
    }
}
