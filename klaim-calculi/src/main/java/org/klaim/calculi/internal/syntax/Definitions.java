package org.klaim.calculi.internal.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.term.CalculusTerm;

/** The {@code def}s of a file. A body stays text, and is read anew at each call, by the rule that applies there. */
public final class Definitions {
    private static final int MOST_REMEMBERED_CALLS = 2_000;
    private static final int MOST_SYMBOLS = 5_000_000;
    private static final Pattern STRING_COMMENT_OR_WORD = Pattern.compile("\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|#.*|[\\w']+");

    /** One {@code def}. */
    public record Definition(String name, List<String> parameters, TextSpan body) {}

    /** A call that was read, kept so that its term can be printed as the call again. */
    record Call(String name, List<Object> arguments, Grammar<?> grammar, CalculusTerm term) {}

    private final Map<String, Definition> byName = new LinkedHashMap<>();
    private final Map<String, List<String>> mentions = new HashMap<>();
    private final Set<String> used = new HashSet<>();
    private final List<Call> calls = new ArrayList<>();
    private @Nullable TermPrinter printer;
    private long symbols;

    /** Reads a declaration after its {@code def}. */
    public void declare(TermScanner in, Grammar<?> grammar) {
        TextSpan start = in.mark();
        if (!in.atCapitalWord()) {
            throw in.expected("the name of the def, which starts with a capital");
        }
        String name = in.word("a name");
        Set<String> seen = new HashSet<>();
        List<String> parameters = !in.at("(")
                ? List.of()
                : in.list("(", ")", () -> {
                    if (!in.atSmallWord() && !in.atCapitalWord()) {
                        throw in.expected("a parameter");
                    }
                    String refusal = grammar.refusesParameter(in.peekWord());
                    if (refusal != null) {
                        throw in.error(refusal);
                    }
                    if (!seen.add(in.peekWord())) {
                        throw in.error("the parameter '" + in.peekWord() + "' is repeated; rename one");
                    }
                    return in.word("a parameter");
                });
        in.expect("=");
        if (in.atEnd()) {
            throw in.expected("a term");
        }
        if (byName.putIfAbsent(name, new Definition(name, parameters, in.mark())) != null) {
            throw start.error("'" + name + "' is defined twice; rename one");
        }
    }

    /** In the order of the file. */
    public Collection<Definition> all() {
        return byName.values();
    }

    public @Nullable Definition find(String name) {
        return byName.get(name);
    }

    /** Whether the body of a def has been read without an error. */
    public boolean isUsed(Definition definition) {
        return used.contains(definition.name());
    }

    /** Takes back {@link #isUsed}, for a def that was read as part of one that then proved wrong. */
    public void markUnused(String name) {
        used.remove(name);
    }

    /** Whether a def mentions itself, directly or through others. */
    public boolean isRecursive(String name) {
        Set<String> reached = new HashSet<>();
        Deque<String> pending = new ArrayDeque<>(mentionedBy(name));
        while (!pending.isEmpty() && !reached.contains(name)) {
            String next = pending.remove();
            if (reached.add(next)) {
                pending.addAll(mentionedBy(next));
            }
        }
        return reached.contains(name);
    }

    /** A printer that knows the calls which were read so far. */
    public TermPrinter printer() {
        if (printer == null) {
            printer = new TermPrinter(this);
        }
        return printer;
    }

    /** Whether writing out defs has made the file too long to read on, as defs that double each other do. */
    public boolean isPastLimit() {
        return symbols > MOST_SYMBOLS;
    }

    void countWrittenOut(long more) {
        symbols += more;
    }

    Set<String> names() {
        return byName.keySet();
    }

    void markUsed(String name) {
        used.add(name);
    }

    void remember(Call call) {
        if (calls.size() < MOST_REMEMBERED_CALLS) {
            calls.add(call);
            printer = null;
        }
    }

    /** Each after the calls inside it. */
    List<Call> calls() {
        return calls;
    }

    private List<String> mentionedBy(String name) {
        Definition definition = byName.get(name);
        if (definition == null) {
            return List.of();
        }
        TextSpan body = definition.body();
        return mentions.computeIfAbsent(
                name,
                unused -> STRING_COMMENT_OR_WORD
                        .matcher(body.text())
                        .region(body.start(), body.end())
                        .results()
                        .map(MatchResult::group)
                        .filter(byName::containsKey)
                        .distinct()
                        .toList());
    }
}
