package org.klaim.internal.text;

import java.util.Arrays;
import java.util.Locale;

/** Finds the known name that a mistyped one most likely means. */
public final class SpellingSuggestions {
    private static final int LONGEST_COMPARED = 64;

    private SpellingSuggestions() {}

    /** A suffix for an error message, such as {@code "; did you mean 'server'?"}; empty when no name is known. */
    public static String hint(String typed, Iterable<String> known) {
        String wanted = fold(typed);
        String best = null;
        int least = Integer.MAX_VALUE;
        for (String name : known) {
            int distance = distance(wanted, fold(name));
            if (distance < least) {
                least = distance;
                best = name;
            }
        }
        if (best == null) {
            return "";
        }
        boolean close = least < wanted.length() && least <= Math.max(2, wanted.length() / 3);
        return close ? "; did you mean '" + best + "'?" : "; the nearest known name is '" + best + "'";
    }

    private static String fold(String name) {
        return name.substring(0, Math.min(name.length(), LONGEST_COMPARED)).toLowerCase(Locale.ROOT);
    }

    private static int distance(String a, String b) {
        int[] row = new int[b.length() + 1];
        Arrays.setAll(row, j -> j);
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
