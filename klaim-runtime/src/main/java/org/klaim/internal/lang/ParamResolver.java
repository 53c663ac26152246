package org.klaim.internal.lang;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.compile.GlobalNames;
import org.klaim.internal.lang.syntax.Decl;
import org.klaim.internal.lang.syntax.Lexer;
import org.klaim.internal.lang.syntax.Parser;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.ValueType;

/**
 * Works out the value of each param of a net, from its default or from what the user gave. They are worked out before
 * the nodes, whose number they often set; one that names a node waits for a second round.
 */
final class ParamResolver {
    private final Map<String, Decl.Param> declared = new LinkedHashMap<>();
    private final Map<String, Object> values = new HashMap<>();
    private final Map<String, String> given;

    ParamResolver(List<Decl.Param> declarations, Map<String, String> given) {
        this.given = given;
        declarations.forEach(param -> declared.put(param.name(), param));
        for (String name : new TreeSet<>(given.keySet())) {
            if (!declared.containsKey(name)) {
                String hint =
                        declared.isEmpty() ? "; this net has none" : SpellingSuggestions.hint(name, declared.keySet());
                throw new ParamException(name, "unknown param '" + TextEscapes.printable(name) + "'" + hint);
            }
        }
    }

    /** Defines each param that has all it needs by now. */
    void defineReady(DeclarationEvaluator evaluation) {
        Set<String> later = new HashSet<>(declared.keySet());
        evaluation.globals().hide(later::contains);
        for (Decl.Param param : declared.values()) {
            if (!values.containsKey(param.name())) {
                Object value = valueIfReady(param, evaluation);
                if (value != null) {
                    values.put(param.name(), value);
                    evaluation.globals().define(param.name(), value);
                }
            }
            later.remove(param.name());
        }
    }

    /** The params in order, with their values. */
    void forEach(BiConsumer<String, Object> action) {
        declared.keySet().forEach(name -> action.accept(name, Objects.requireNonNull(values.get(name))));
    }

    /** Whether the text starts with a string that came from the command line. */
    boolean startsWithGiven(String text) {
        return given.keySet().stream()
                .anyMatch(
                        name -> values.get(name) instanceof String start && !start.isEmpty() && text.startsWith(start));
    }

    private @Nullable Object valueIfReady(Decl.Param param, DeclarationEvaluator evaluation) {
        try {
            Object byDefault = evaluation.valueOfParam(param);
            String text = given.get(param.name());
            return text == null ? byDefault : read(param.name(), text, ValueType.of(byDefault), evaluation);
        } catch (GlobalNames.NotReady e) {
            return null;
        }
    }

    private static Object read(String name, String text, ValueType type, DeclarationEvaluator evaluation) {
        if (type == ValueType.STR) {
            return text;
        }
        String source = "--param " + name;
        String problem = "'" + name + "' takes " + (type == ValueType.INT ? "an " : "a ") + type
                + ", like its default, not " + TextEscapes.quoted(text);
        // Other tools write numbers as +3, .5 or 2., which the language does not.
        String literal = text.replaceFirst("^\\+(?=[.\\d])", "")
                .replaceFirst("^(-?)\\.(?=\\d)", "$10.")
                .replaceFirst("^(-?\\d+)\\.$", "$1.0");
        Object value;
        try {
            value = DeclarationEvaluator.beforeRunning(
                    () -> evaluation.value(Parser.expression(Lexer.file(source, literal))));
        } catch (InputException e) {
            boolean scalar = type.compareTo(ValueType.STR) < 0;
            throw new ParamException(name, scalar ? problem : problem + ": " + e.problem());
        }
        if (type == ValueType.FLOAT && value instanceof Long whole) {
            return whole.doubleValue();
        }
        if (ValueType.of(value) != type) {
            throw new ParamException(name, problem);
        }
        return value;
    }
}
