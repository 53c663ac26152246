package org.klaim.calculi.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.klaim.internal.text.SpellingSuggestions;

/** Splits a file into declarations, each from its keyword at the start of a line to the next one. */
public final class Declarations {
    /** A declaration's keyword, all of its text, and the text after the keyword. */
    public record Declaration(String keyword, TextSpan whole, TextSpan rest) {}

    private Declarations() {}

    /** The keywords are {@code def}, {@code claim} and those of the calculus. */
    public static List<Declaration> of(TextSpan file, Set<String> ownKeywords) {
        Set<String> keywords = new TreeSet<>(ownKeywords);
        keywords.addAll(List.of("def", "claim"));
        List<Integer> starts = new ArrayList<>();
        String text = file.text();
        for (int line = 0; line < text.length(); ) {
            int lineEnd = text.indexOf('\n', line);
            int end = lineEnd < 0 ? text.length() : lineEnd;
            TermScanner in = new TermScanner(new TextSpan(file.file(), text, line, end));
            int start = in.mark().start();
            if (keywords.contains(in.peekWord()) && startsDeclaration(in, start == line)) {
                starts.add(start);
            } else if (starts.isEmpty() && start < end) {
                in.reset(new TextSpan(file.file(), text, start, end));
                String hint = in.peekWord().isEmpty() ? "" : SpellingSuggestions.hint(in.peekWord(), keywords);
                throw hint.contains("did you mean")
                        ? in.error("'" + in.peekWord() + "' starts no declaration" + hint)
                        : in.expected("a declaration, which starts with one of " + String.join(", ", keywords));
            }
            line = end + 1;
        }
        starts.add(text.length());
        List<Declaration> declarations = new ArrayList<>();
        for (int i = 0; i + 1 < starts.size(); i++) {
            TextSpan whole = new TextSpan(file.file(), text, starts.get(i), starts.get(i + 1));
            String keyword = new TermScanner(whole).peekWord();
            TextSpan rest = new TextSpan(file.file(), text, whole.start() + keyword.length(), whole.end());
            declarations.add(new Declaration(keyword, whole, rest));
        }
        return declarations;
    }

    /** On an indented line, a keyword that is followed by a symbol is a name in the term that goes on there. */
    private static boolean startsDeclaration(TermScanner in, boolean atMargin) {
        in.word("a keyword");
        return atMargin || in.at("\"") || !in.peekWord().isEmpty();
    }
}
