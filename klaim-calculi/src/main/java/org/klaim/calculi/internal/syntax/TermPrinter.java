package org.klaim.calculi.internal.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.ReadableNames;
import org.klaim.calculi.internal.term.TermLimitException;

/**
 * Prints terms in a file's own words: text that a call of a def would give is printed as that call.
 *
 * <p>A grammar's {@code print} passes the text of each subterm through {@link #subterm}, and builds each parallel
 * composition with {@link #parallel}.
 */
public final class TermPrinter {
    private final Map<String, String> calls = new HashMap<>();

    /** The calls that stand for several parallel parts, by those parts. */
    private final Map<List<String>, String> compositions = new LinkedHashMap<>();

    private List<String> lastParts = List.of();

    /** A printer that writes every term out. */
    public TermPrinter() {}

    /** A printer that knows the calls which were read so far. */
    public TermPrinter(Definitions definitions) {
        definitions.calls().forEach(call -> learn(call, call.grammar()));
    }

    public <T extends CalculusTerm> String print(Grammar<T> grammar, T term) {
        return subterm(grammar.print(ReadableNames.of(term), this), false);
    }

    /** The call that gives this text if there is one, and otherwise the text, in brackets if it needs them. */
    public String subterm(String text, boolean needsBrackets) {
        String call = calls.get(text);
        if (call != null) {
            return call;
        }
        return needsBrackets ? "(" + text + ")" : text;
    }

    /** The parts with {@code |} between them, or {@code 0} for none. */
    public String parallel(List<String> parts) {
        List<String> rest = parts;
        for (List<String> known : new ArrayList<>(compositions.keySet()).reversed()) {
            List<String> without = known.size() < rest.size() ? new ArrayList<>(rest) : new ArrayList<>();
            if (known.stream().allMatch(without::remove)) {
                without.add(Math.min(rest.indexOf(known.getFirst()), without.size()), compositions.get(known));
                rest = without;
            }
        }
        lastParts = rest;
        return rest.isEmpty() ? "0" : String.join(" | ", rest);
    }

    private <T extends CalculusTerm> void learn(Definitions.Call call, Grammar<T> grammar) {
        Class<T> type = grammar.termType();
        boolean printable = call.arguments().stream().allMatch(a -> !(a instanceof CalculusTerm) || type.isInstance(a));
        if (!type.isInstance(call.term()) || !printable) {
            return;
        }
        String name = call.arguments().isEmpty()
                ? call.name()
                : call.arguments().stream()
                        .map(argument ->
                                type.isInstance(argument) ? print(grammar, type.cast(argument)) : argument.toString())
                        .collect(Collectors.joining(", ", call.name() + "(", ")"));
        T term = type.cast(call.term());
        learn(name, grammar.print(ReadableNames.of(term), this));
        try {
            learn(name, grammar.print(ReadableNames.of(grammar.normalize(term)), this));
        } catch (TermLimitException tooLarge) {
            // No state will be printed that holds this term.
        }
    }

    private void learn(String call, String text) {
        if (text.length() > 2 && text.length() >= call.length() && calls.putIfAbsent(text, call) == null) {
            if (lastParts.size() > 1 && String.join(" | ", lastParts).equals(text)) {
                compositions.put(lastParts, call);
            }
        }
    }
}
