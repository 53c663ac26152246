package org.klaim.internal.lang;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.klaim.internal.lang.compile.CompiledProgram;
import org.klaim.internal.lang.syntax.Lexer;
import org.klaim.internal.lang.syntax.Parser;
import org.klaim.internal.lang.syntax.Token;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.PredicateText;
import org.klaim.internal.model.Script;
import org.klaim.internal.model.SteppableProcess;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;

/**
 * Compiles the predicates that reach a running net from Java or over HTTP. Each becomes part of a block with one action,
 * which any host can compile again from its text. Mistakes are {@link InputException}s. Thread-safe.
 */
public final class PredicateReader {
    private static final String NAME = "predicate";

    /** For a client, which has no code of the net. */
    private static final class NoProgram {
        static final CompiledProgram EMPTY = (CompiledProgram) NetLoader.emptyLibrary();
    }

    private record NoSurroundings(NetSpec net) implements SteppableProcess.Surroundings {
        @Override
        public void spawn(Code code) {
            throw new IllegalStateException("a predicate starts no process");
        }

        @Override
        public void print(String text) {}
    }

    private PredicateReader() {}

    /** The text of one expression, on one line and without comments. */
    public static String expression(String text) {
        List<Token> tokens = Lexer.snippet(NAME, text);
        Parser.expression(tokens);
        return Token.join(tokens).strip();
    }

    /** Gives the name back, or throws an {@link IllegalArgumentException} if the language cannot write it after a dot. */
    public static String attributeName(String name) {
        if (!Lexer.isName(name)) {
            throw new IllegalArgumentException("'" + TextEscapes.clipped(name, 100)
                    + "' cannot name an attribute; use letters, digits and '_', and no reserved word");
        }
        return name;
    }

    /** A predicate on the other side of a message, as {@code to} and {@code from} have it. */
    public static AttributeExpr onOthers(NetSpec net, Loc self, PredicateText predicate) {
        return ((Action.Send) action(net, self, "{ send() to ? }", "their", predicate)).to();
    }

    /** The condition of an {@code await}. */
    public static AttributeExpr onSelf(NetSpec net, Loc self, PredicateText predicate) {
        return ((Action.Send) action(net, self, "{ when ? send() }", "this", predicate)).when();
    }

    /** The {@code set} with this text after its first word. */
    public static Action.Await assignments(NetSpec net, Loc self, String text) {
        List<Token> tokens = Lexer.snippet("attributes", text);
        if (tokens.size() < 2
                || !tokens.get(1).is("=")
                || tokens.stream().anyMatch(token -> token.kind() == Token.Kind.SEPARATOR)) {
            throw new InputException(
                    tokens.getFirst().place(),
                    "expected attributes and their values, as in: role = \"helper\", battery = 80");
        }
        return (Action.Await) action(net, self, "{ set ? }", "this", PredicateText.written(Token.join(tokens)));
    }

    private static Action action(NetSpec net, Loc self, String shape, String owner, PredicateText predicate) {
        Map<String, Object> variables = new LinkedHashMap<>();
        predicate.values().forEach(value -> variables.put("_" + variables.size(), value));
        String block = shape.replace("?", predicate.source(owner, position -> "_" + position));
        CompiledProgram program = net.library() instanceof CompiledProgram own ? own : NoProgram.EMPTY;
        Script script = SnippetReader.block(net, program, NAME, block, variables, predicate.isWritten());
        return DeclarationEvaluator.beforeRunning(
                () -> requireNonNull(script.start(self).next(new NoSurroundings(net))));
    }
}
