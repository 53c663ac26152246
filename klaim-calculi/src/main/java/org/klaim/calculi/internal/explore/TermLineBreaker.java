package org.klaim.calculi.internal.explore;

/** Breaks the text of a long term into lines. */
public final class TermLineBreaker {
    private static final int WIDTH = 116;
    private static final int SHORTEST = 30;

    private TermLineBreaker() {}

    /** Each line ends before its outermost {@code |} if it has one, or else after a prefix. Strings stay whole. */
    public static String lines(String term, String firstIndent, String nextIndent) {
        StringBuilder text = new StringBuilder(firstIndent);
        int start = 0;
        for (int room = Math.max(2 * SHORTEST, WIDTH - nextIndent.length()); term.length() - start > room; ) {
            int end = bestBreak(term, start, room);
            if (end < 0) {
                break;
            }
            text.append(term, start, end).append('\n').append(nextIndent);
            start = end + 1;
        }
        return text.append(term, start, term.length()).toString();
    }

    /** The space to break at; beyond the room only if there is none within it, and -1 if there is none at all. */
    private static int bestBreak(String term, int start, int room) {
        int best = -1;
        int bestCost = Integer.MAX_VALUE;
        int depth = 0;
        boolean inString = false;
        for (int at = start + 1; at < term.length() - 1 && (at - start <= room || best < 0); at++) {
            char before = term.charAt(at - 1);
            if (inString && before == '\\') {
                at++;
            } else if (before == '"') {
                inString = !inString;
            } else if (!inString) {
                depth += "([{".indexOf(before) >= 0 ? 1 : ")]}".indexOf(before) >= 0 ? -1 : 0;
            }
            boolean beforeBar = term.charAt(at + 1) == '|';
            boolean allowed = !inString && term.charAt(at) == ' ' && (beforeBar || before == '.' || before == ',');
            int cost = 3 * depth + (beforeBar ? 0 : before == '.' ? 4 : 8);
            if (allowed && at - start >= SHORTEST && cost <= bestCost) {
                best = at;
                bestCost = cost;
            }
        }
        return best;
    }
}
