package org.klaim.calculi.internal.syntax;

import java.util.HashSet;
import java.util.Set;

/** Gives out identifiers for a {@code .klaim} program, each once, spelled as nearly as it can like a term's names. */
public final class KlaimIdentifiers {
    private static final Set<String> RESERVED = Set.of(
            "and", "break", "else", "false", "for", "if", "in", "let", "not", "or", "return", "self", "true", "while");

    private final Set<String> taken = new HashSet<>(RESERVED);

    /** Whether a name needs no other spelling. */
    public static boolean isIdentifier(String text) {
        return text.matches("[a-z]\\w*") && !RESERVED.contains(text);
    }

    public String unique(String text) {
        String stem = text.replace("$", "").replace('\'', '_').replaceFirst("^(?=[0-9])", "n");
        String candidate = stem;
        for (int i = 2; !taken.add(candidate); i++) {
            candidate = stem + "_" + i;
        }
        return candidate;
    }

    /** Lets an identifier be given out again, once its scope has ended. */
    public void release(String identifier) {
        taken.remove(identifier);
    }
}
