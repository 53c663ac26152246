package org.klaim.internal.lang.syntax;

import java.util.ArrayList;
import java.util.List;
import org.klaim.internal.text.SourcePosition;

/** Parses the statements that declare or change variables. */
final class AssignmentParser {
    private static final List<String> OPERATORS = List.of("=", "+=", "-=", "*=", "/=", "%=");

    private final TokenCursor in;
    private final ExprParser expressions;

    AssignmentParser(TokenCursor in) {
        this.in = in;
        this.expressions = new ExprParser(in);
    }

    /** Whether an assignment comes next. A variable may have the name of a statement, so only the operator tells. */
    boolean isNext() {
        return in.at("let") || OPERATORS.contains(in.peek(lengthOfTarget(in)).text());
    }

    /** The number of tokens in the name with its indexes, or in the list of names, that comes next. */
    static int lengthOfTarget(TokenCursor in) {
        int ahead = in.at("[") ? 0 : 1;
        for (int open = 0; open > 0 || in.peek(ahead).is("["); ahead++) {
            open += in.peek(ahead).is("[") ? 1 : in.peek(ahead).is("]") ? -1 : 0;
        }
        return ahead;
    }

    Stmt assignment() {
        SourcePosition place = in.peek().place();
        boolean declares = in.accept("let");
        AssignmentTarget binding = expressions.binding();
        if (!declares && binding instanceof AssignmentTarget.Variable variable && !in.at("=")) {
            return update(variable);
        }
        if (in.at(",") || in.at(":")) {
            throw in.expected(
                    "'='",
                    in.at(",")
                            ? "; to take a list apart, write: let [a, b] = ..."
                            : "; a variable has no declared type");
        }
        in.expect("=");
        return new Stmt.Assign(place, declares, binding, expressions.expression());
    }

    private Stmt update(AssignmentTarget.Variable variable) {
        List<Expr> indexes = new ArrayList<>();
        while (in.accept("[")) {
            indexes.add(expressions.expression());
            in.expect("]");
        }
        Token assignment = in.take();
        String operator = assignment.is("=") ? null : assignment.text().substring(0, 1);
        return new Stmt.Update(variable.place(), variable.name(), indexes, operator, expressions.expression());
    }
}
