package org.klaim.internal.lang.compile;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.klaim.internal.lang.run.Closure;
import org.klaim.internal.lang.run.CodeFeatureAnalysis;
import org.klaim.internal.lang.run.CompilationUnit;
import org.klaim.internal.lang.run.CompiledBody;
import org.klaim.internal.model.AttributeUsage;
import org.klaim.internal.model.CodeFeature;
import org.klaim.internal.model.CompiledCode;
import org.klaim.internal.model.Script;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.value.ListValue;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.ValueType;

/** The compiled code of a net, with the snippets that it has seen lately. Thread-safe once it is loaded. */
public final class CompiledProgram implements CompiledCode {
    private static final int SNIPPETS_KEPT = 256;
    private static final int LONGEST_SNIPPET_KEPT = 16_384;

    private final GlobalNames globals;
    private final CompilationUnit files;
    private final Map<List<?>, CompiledSnippet> snippets = new ConcurrentHashMap<>();

    public CompiledProgram(GlobalNames globals, CompilationUnit files) {
        this.globals = globals;
        this.files = files;
    }

    /** Whether a param, node, proc or function of the files has this name. */
    public boolean defines(String name) {
        return globals.defines(name);
    }

    /** A compiler for expressions whose code never travels. */
    public ExprCompiler localCompiler(List<Loc> nodes) {
        return ExprCompiler.plain(globals.forSnippet(List.of(), nodes), new CompilationUnit(List.of("local")));
    }

    /**
     * The fields in the text, which may use the given variables and logical names beside the names of the files.
     *
     * @param nodes only for the hint after an unknown name
     */
    public CompiledSnippet snippet(
            String name, String text, List<String> variables, List<String> logicalNames, List<Loc> nodes) {
        List<?> recipe = List.of(name, text, variables, logicalNames);
        CompiledSnippet snippet = snippets.get(recipe);
        if (snippet == null) {
            snippet = CompiledSnippet.compile(globals, name, text, variables, logicalNames, nodes);
            if (snippets.size() >= SNIPPETS_KEPT) {
                snippets.clear();
            }
            long size = Stream.of(List.of(name, text), variables, logicalNames)
                    .flatMap(List::stream)
                    .mapToLong(part -> part.length() + 1L)
                    .sum();
            if (size <= LONGEST_SNIPPET_KEPT) {
                snippets.put(recipe, snippet);
            }
        }
        return snippet;
    }

    @Override
    public Set<String> procs() {
        return Collections.unmodifiableSet(globals.procs.keySet());
    }

    @Override
    public List<String> signatures() {
        return files.signatures();
    }

    @Override
    public Script call(String proc, List<Object> arguments) {
        CompiledBody body = globals.procs.get(proc);
        if (body == null) {
            throw new IllegalArgumentException("unknown proc '" + proc + "'" + SpellingSuggestions.hint(proc, procs()));
        }
        if (body.arity() != arguments.size()) {
            throw new IllegalArgumentException(wrongCount(proc, body.arity(), body.arity(), arguments.size()));
        }
        return new Closure(body, ListValue.from(arguments), null);
    }

    static String wrongCount(String name, int fewest, int most, int given) {
        String wanted = (fewest == most ? "" : fewest + " or ") + most + (most == 1 ? " argument" : " arguments");
        return "'" + name + "' takes " + wanted + ", not " + given;
    }

    @Override
    public Script unpack(List<Object> packed) {
        if (packed.size() == 4
                && packed.get(0) instanceof List<?> recipe
                && packed.get(1) instanceof Long index
                && packed.get(2) instanceof List<?> scope
                && packed.get(3) instanceof List<?> values
                && (scope.isEmpty() || (scope.size() == 1 && scope.getFirst() instanceof Loc))) {
            CompiledBody body = unit(recipe).body(index);
            if (body != null && body.arity() == values.size()) {
                requireValues(values);
                return new Closure(body, ListValue.from(values), scope.isEmpty() ? null : (Loc) scope.getFirst());
            }
        }
        throw malformed();
    }

    private CompilationUnit unit(List<?> recipe) {
        if (recipe.isEmpty()) {
            return files;
        }
        if (recipe.size() == 4 && recipe.get(0) instanceof String name && recipe.get(1) instanceof String text) {
            return snippet(name, text, names(recipe.get(2)), names(recipe.get(3)), List.of())
                    .unit();
        }
        throw malformed();
    }

    private static List<String> names(Object packed) {
        if (packed instanceof List<?> list && list.stream().allMatch(String.class::isInstance)) {
            return list.stream().map(String.class::cast).toList();
        }
        throw malformed();
    }

    /** A decoder that also reads templates could hand over a wildcard, which no variable may hold. */
    private static void requireValues(List<?> values) {
        for (Object value : values) {
            if (ValueType.of(value) == ValueType.LIST) {
                requireValues((List<?>) value);
            }
        }
    }

    private static IllegalArgumentException malformed() {
        return new IllegalArgumentException("this is not code of this net");
    }

    @Override
    public AttributeUsage attributeUsage() {
        return globals.attributes;
    }

    @Override
    public Set<CodeFeature> features() {
        return CodeFeatureAnalysis.of(files);
    }
}
