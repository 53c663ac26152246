package org.klaim.internal.lang;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.klaim.internal.lang.compile.CompiledProgram;
import org.klaim.internal.lang.compile.CompiledSnippet;
import org.klaim.internal.lang.compile.ExprCompiler;
import org.klaim.internal.lang.run.CompiledExpr;
import org.klaim.internal.lang.run.EvaluationContext;
import org.klaim.internal.lang.run.TypeChecks;
import org.klaim.internal.lang.syntax.Decl;
import org.klaim.internal.lang.syntax.Expr;
import org.klaim.internal.lang.syntax.Lexer;
import org.klaim.internal.lang.syntax.Parser;
import org.klaim.internal.lang.syntax.TemplateField;
import org.klaim.internal.lang.syntax.Token;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.NetDraft;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NodeSpec;
import org.klaim.internal.model.Script;
import org.klaim.internal.text.InputException;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/**
 * Parses the tuples, templates, code and faults that reach a running net as text, by flag or over HTTP. It may use the
 * net's params, procs and nodes, those added in Java too, and name a fresh locality as {@link Loc#toString} writes it.
 * Mistakes are {@link InputException}s. Thread-safe.
 */
public final class SnippetReader {
    private final NetSpec net;
    private final CompiledProgram program;
    private final String name;
    private final List<Token> tokens;
    private final Map<String, Object> nodes = new LinkedHashMap<>();
    private final Set<String> logicalNames = new LinkedHashSet<>();

    private SnippetReader(NetSpec net, String name, String text) {
        SourceFiles.requireSmall(name, text, net.limits());
        this.net = net;
        this.program = (CompiledProgram) net.library();
        this.name = name;
        this.tokens = Lexer.snippet(name, text);
        resolveNames();
    }

    /** A tuple, with or without its parentheses. Code in it is open. */
    public static TupleValue tuple(NetSpec net, String text) {
        SnippetReader reader = new SnippetReader(net, "tuple", text);
        CompiledSnippet snippet = reader.compile(text);
        requireActual(snippet);
        return TupleValue.of(reader.values(snippet));
    }

    /** A template, with or without its parentheses. */
    public static TemplateValue template(NetSpec net, String text) {
        SnippetReader reader = new SnippetReader(net, "template", text);
        return TemplateValue.of(reader.values(reader.compile(text)));
    }

    /** A block or a call. */
    public static Script code(NetSpec net, String text) {
        SnippetReader reader = new SnippetReader(net, "code", text);
        Expr written = Parser.expression(reader.tokens);
        // Nobody sends a snippet, so arguments that need a node are evaluated where the call lands.
        boolean landsFirst = written instanceof Expr.Call
                && reader.tokens.stream()
                        .anyMatch(token -> token.is("self") || reader.logicalNames.contains(token.text()));
        CompiledSnippet snippet = reader.compile(landsFirst ? "{ " + Token.join(reader.tokens) + " }" : text);
        requireActual(snippet);
        Object value = reader.values(snippet)[0];
        if (value instanceof Script script) {
            return script;
        }
        throw new InputException(written.place(), "expected a block or a call, found " + TypeChecks.describe(value));
    }

    /**
     * A block that captures the given variables.
     *
     * @param mayNameNodes whether the text may hold names that only the net knows, which costs a look at all nodes
     */
    static Script block(
            NetSpec net,
            CompiledProgram program,
            String name,
            String text,
            Map<String, Object> variables,
            boolean mayNameNodes) {
        Map<String, Object> given = new LinkedHashMap<>(variables);
        List<String> logicalNames = List.of();
        if (mayNameNodes && net.library() instanceof CompiledProgram) {
            SnippetReader reader = new SnippetReader(net, name, text);
            reader.nodes.forEach(given::putIfAbsent);
            logicalNames = List.copyOf(reader.logicalNames);
        }
        CompiledSnippet snippet =
                program.snippet(name, text, List.copyOf(given.keySet()), logicalNames, net.localities());
        return (Script) snippet.fields().getFirst().value(env(net, snippet.slots(), given));
    }

    /** One fault, without a time. A node whose name is no identifier is written as a string. */
    public static Fault fault(NetSpec net, String text) {
        SnippetReader reader = new SnippetReader(net, "fault", text);
        ExprCompiler compiler = reader.program.localCompiler(net.localities());
        reader.nodes.keySet().forEach(compiler::declare);
        Function<EvaluationContext, Fault> fault =
                new FaultCompiler(compiler, net).compile(Parser.fault(reader.tokens));
        return DeclarationEvaluator.beforeRunning(() -> fault.apply(reader.env(compiler.slots())));
    }

    /** The net with more {@code at} and {@code may} declarations. A fault without a time strikes at the start. */
    public static NetSpec withFaults(NetSpec net, String text) {
        SnippetReader reader = new SnippetReader(net, "fault", text);
        NetDraft draft = NetDraft.of(net);
        for (Decl declaration : Parser.faults(reader.tokens)) {
            ExprCompiler compiler = reader.program.localCompiler(net.localities());
            reader.nodes.keySet().forEach(compiler::declare);
            Consumer<EvaluationContext> declare = new FaultCompiler(compiler, net).declaration(declaration, draft, net);
            DeclarationEvaluator.beforeRunning(() -> {
                declare.accept(reader.env(compiler.slots()));
                return draft;
            });
        }
        return draft.finish(net.library());
    }

    /** Finds the names in the text that only the net knows. */
    private void resolveNames() {
        Set<String> words = new HashSet<>();
        for (Token token : tokens) {
            if (token.kind() == Token.Kind.NAME && !program.defines(token.text())) {
                words.add(token.text());
            }
        }
        if (words.isEmpty()) {
            return;
        }
        Map<String, List<Loc>> families = new LinkedHashMap<>();
        for (NodeSpec node : net.nodes()) {
            String full = node.loc().toString();
            int bracket = full.indexOf('[');
            String word = bracket < 0 ? full : full.substring(0, bracket);
            if (bracket < 0 && words.contains(word)) {
                nodes.put(word, node.loc());
            } else if (words.contains(word)) {
                List<Loc> family = families.computeIfAbsent(word, unused -> new ArrayList<>());
                if (full.equals(NodeDeclarations.member(word, family.size()))) {
                    family.add(node.loc());
                }
            }
            node.bindings().keySet().stream().filter(words::contains).forEach(logicalNames::add);
        }
        families.forEach((word, family) -> nodes.putIfAbsent(word, ListValue.from(family)));
    }

    private CompiledSnippet compile(String text) {
        return program.snippet(name, text, List.copyOf(nodes.keySet()), List.copyOf(logicalNames), net.localities());
    }

    private static void requireActual(CompiledSnippet snippet) {
        for (TemplateField field : snippet.syntax()) {
            if (field instanceof TemplateField.Formal formal) {
                throw new InputException(formal.place(), "expected a value; '_' and '!x' belong in templates");
            }
        }
    }

    private Object[] values(CompiledSnippet snippet) {
        CompiledExpr[] fields = snippet.fields().toArray(new CompiledExpr[0]);
        Object[] values = DeclarationEvaluator.beforeRunning(() -> CompiledExpr.values(fields, env(snippet.slots())));
        net.limits().weigh(TemplateValue.of(values));
        return values;
    }

    private EvaluationContext env(int slots) {
        return env(net, slots, nodes);
    }

    private static EvaluationContext env(NetSpec net, int slots, Map<String, Object> variables) {
        EvaluationContext env = new EvaluationContext(slots, net.limits(), net);
        int slot = 0;
        for (Object value : variables.values()) {
            env.set(slot++, value);
        }
        return env;
    }
}
