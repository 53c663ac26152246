package org.klaim.internal.lang.syntax;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Fairness;
import org.klaim.internal.model.Property;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/** Parses whole files, and the snippets that arrive by flag or over HTTP. */
public final class Parser {
    /** The words that a statement takes for its own when a bracket follows, so that no proc can have them. */
    public static final List<String> STATEMENT_WORDS = List.of(
            "out", "in", "read", "inp", "readp", "readall", "inall", "eval", "spawn", "choose", "assert", "new",
            "login", "logout", "sleep", "print");

    /** The words that a declaration starts with. */
    public static final List<String> DECLARATIONS = List.of(
            "node",
            "link",
            "tuple",
            "run",
            "proc",
            "fn",
            "param",
            "topology",
            "private",
            "replicated",
            "ordered",
            "unordered",
            "symmetric",
            "bind",
            "attr",
            "import",
            "at",
            "may",
            "always",
            "sometimes",
            "finally",
            "eventually",
            "stabilizes",
            "fairness",
            "measure");

    private static final List<String> NODE_MODIFIERS =
            List.of("private", "replicated", "ordered", "unordered", "symmetric");
    private static final List<String> FAIRNESS = List.of("weak", "strong", "none");

    private final TokenCursor in;
    private final ExprParser expressions;
    private final List<Decl> declarations = new ArrayList<>();

    private Parser(List<Token> tokens) {
        in = new TokenCursor(tokens);
        expressions = new ExprParser(in);
    }

    public static List<Decl> file(List<Token> tokens) {
        Parser parser = new Parser(tokens);
        while (!parser.in.atEnd()) {
            parser.declaration();
            parser.in.endStatement();
        }
        return parser.declarations;
    }

    /** Scheduled faults and budgets, at least one. A fault without a time strikes at the start. */
    public static List<Decl> faults(List<Token> tokens) {
        Parser parser = new Parser(tokens);
        TokenCursor in = parser.in;
        do {
            SourcePosition place = in.peek().place();
            if (in.at("at") || in.at("may")) {
                parser.declaration();
            } else {
                parser.repeat(place, new Decl.FaultItem(new Expr.Literal(place, 0L), new FaultParser(in).fault()));
            }
            in.endStatement();
        } while (!in.atEnd());
        return parser.declarations;
    }

    public static FaultExpr fault(List<Token> tokens) {
        TokenCursor in = new TokenCursor(tokens);
        return whole(in, new FaultParser(in).fault());
    }

    public static Expr expression(List<Token> tokens) {
        TokenCursor in = new TokenCursor(tokens);
        return whole(in, new ExprParser(in).expression());
    }

    /** The fields of a tuple or template, with or without the parentheses around them. */
    public static List<TemplateField> fields(List<Token> tokens) {
        TokenCursor in = new TokenCursor(tokens);
        ExprParser expressions = new ExprParser(in);
        return isParenthesised(tokens) ? expressions.template() : in.separated("", expressions::field);
    }

    private static boolean isParenthesised(List<Token> tokens) {
        int depth = 0;
        int position = 0;
        do {
            Token token = tokens.get(position++);
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
        } while (depth > 0);
        return tokens.getFirst().is("(") && position == tokens.size() - 1;
    }

    private static <T> T whole(TokenCursor in, T parsed) {
        if (!in.atEnd()) {
            throw in.expected("nothing more");
        }
        return parsed;
    }

    private void declaration() {
        if (!DECLARATIONS.contains(in.peek().text())) {
            throw STATEMENT_WORDS.contains(in.peek().text()) || in.peek().kind() == Token.Kind.KEYWORD
                    ? new InputException(
                            in.peek().place(),
                            "a statement belongs in a proc, or in: run { ... }@node"
                                    + (in.at("let") ? "; declare a constant of the net with 'param'" : ""))
                    : in.expectedOneOf("a declaration", DECLARATIONS);
        }
        if (in.at("attr") || (in.at("private") && in.peek(1).is("attr"))) {
            attribute();
            return;
        }
        if (in.at("node") || NODE_MODIFIERS.contains(in.peek().text())) {
            nodes();
            return;
        }
        Token word = in.take();
        SourcePosition place = word.place();
        switch (word.text()) {
            case "import" -> declarations.add(new Decl.Import(place, in.string("a path")));
            case "param" -> {
                Token name = definedName("a name for the param");
                declarations.add(new Decl.Param(name.place(), name.text(), expressions.expression()));
            }
            case "topology" -> {
                Token name = definedName("a name for the topology");
                Token shape = in.name("a shape, such as ring(5)");
                declarations.add(new Decl.Topology(name.place(), name.text(), shape, expressions.arguments()));
            }
            case "proc" -> proc();
            case "fn" -> function();
            case "may" -> declarations.add(new FaultParser(in).budget(place));
            case "fairness" -> fairness(place);
            case "link" -> link(place);
            case "tuple" -> repeat(place, new Decl.TupleItem(expressions.arguments(), target()));
            case "run" -> repeat(place, new Decl.RunItem(expressions.target(), target()));
            case "bind" ->
                repeat(place, new Decl.BindItem(definedName("a logical name"), expressions.expression(), target()));
            case "at" -> repeat(place, new Decl.FaultItem(expressions.expression(), new FaultParser(in).fault()));
            default -> claim(word);
        }
    }

    private void attribute() {
        SourcePosition place = in.peek().place();
        boolean isPrivate = in.accept("private");
        in.expect("attr");
        repeat(
                place,
                new Decl.AttributeItem(
                        isPrivate, definedName("a name for the attribute"), expressions.expression(), target()));
    }

    private void nodes() {
        Set<Decl.NodeModifier> modifiers = EnumSet.noneOf(Decl.NodeModifier.class);
        while (NODE_MODIFIERS.contains(in.peek().text())) {
            Token word = in.take();
            modifiers.add(Decl.NodeModifier.valueOf(word.text().toUpperCase(Locale.ROOT)));
            if (modifiers.contains(Decl.NodeModifier.ORDERED) && modifiers.contains(Decl.NodeModifier.UNORDERED)) {
                throw new InputException(word.place(), "a node is either ordered or unordered");
            }
        }
        in.expect("node");
        do {
            Token name = in.name("a name for the node");
            Expr count = null;
            if (in.accept("[")) {
                count = expressions.expression();
                in.expect("]");
            }
            Expr attempts = setting("attempts");
            Expr capacity = setting("capacity");
            attempts = attempts == null ? setting("attempts") : attempts;
            declarations.add(new Decl.Node(name.place(), name.text(), count, capacity, attempts, modifiers));
        } while (in.accept(","));
    }

    private @Nullable Expr setting(String word) {
        return in.accept(word) ? expressions.expression() : null;
    }

    private void proc() {
        Token name = callableName("proc");
        declarations.add(new Decl.Proc(
                name.place(),
                name.text(),
                parameters(),
                new StmtParser(in).block().statements()));
    }

    private void function() {
        Token name = callableName("function");
        List<Token> parameters = parameters();
        if (!in.at("=") && !in.at("{")) {
            throw in.expected("'=' and a value, or '{'");
        }
        boolean isFormula = in.accept("=");
        StmtParser statements = new StmtParser(in);
        List<Stmt> body = isFormula
                ? List.of(new Stmt.Return(in.peek().place(), expressions.expression()))
                : statements.block().statements();
        declarations.add(
                new Decl.Function(name.place(), name.text(), parameters, body, isFormula || statements.returnsValue));
    }

    private Token callableName(String what) {
        Token name = in.name("a name for the " + what);
        if (STATEMENT_WORDS.contains(name.text())) {
            throw new InputException(
                    name.place(), name.describe() + " is a statement; give the " + what + " another name");
        }
        return name;
    }

    private List<Token> parameters() {
        in.expect("(");
        return in.separated(")", () -> in.name("a parameter"));
    }

    private void link(SourcePosition place) {
        Token.Kind after = in.peek(1).kind();
        if ((after == Token.Kind.SEPARATOR || after == Token.Kind.END) && in.accept("all")) {
            declarations.add(new Decl.LinkAll(place));
            return;
        }
        Expr a = expressions.expression();
        in.expect("--");
        repeat(place, new Decl.LinkItem(a, expressions.expression()));
    }

    private void claim(Token word) {
        Property.Kind kind = Property.Kind.valueOf(word.text().toUpperCase(Locale.ROOT));
        String name = in.string("a name");
        in.expect(":");
        Expr value = expressions.expression();
        Expr after = kind == Property.Kind.EVENTUALLY && in.accept("after") ? expressions.expression() : null;
        declarations.add(new Decl.Claim(word.place(), kind, name, value, after));
    }

    private void fairness(SourcePosition place) {
        if (!FAIRNESS.contains(in.peek().text())) {
            throw in.expectedOneOf("a kind of fairness", FAIRNESS);
        }
        declarations.add(new Decl.Fair(place, Fairness.valueOf(in.take().text().toUpperCase(Locale.ROOT))));
    }

    private Token definedName(String what) {
        Token name = in.name(what);
        in.expect("=");
        return name;
    }

    private Expr target() {
        if (!in.accept("@")) {
            throw in.expected("'@' and a node");
        }
        return expressions.target();
    }

    private void repeat(SourcePosition place, Decl.Item item) {
        declarations.add(new Decl.Repeated(place, item, expressions.clauses()));
    }
}
