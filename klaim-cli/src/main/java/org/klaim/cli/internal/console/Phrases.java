package org.klaim.cli.internal.console;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;

/** Small pieces of readable text. */
public final class Phrases {
    private static final int MOST_NAMED = 8;

    private Phrases() {}

    /** Such as {@code 12,345}, in every locale. */
    public static String number(long n) {
        return String.format(Locale.ROOT, "%,d", n);
    }

    /** Such as {@code 1 tuple}, {@code 2 tuples} or {@code 3 processes}. */
    public static String count(long n, String noun) {
        return number(n) + " " + noun + (n == 1 ? "" : noun.endsWith("s") ? "es" : "s");
    }

    /** Such as {@code 35 ms} or {@code 1.2 s}. */
    public static String time(long nanos) {
        long millis = nanos / Nanos.MILLISECOND;
        return millis < 1000 ? millis + " ms" : String.format(Locale.ROOT, "%.1f s", millis / 1000.0);
    }

    /** The columns that the text takes on a terminal. */
    static int width(String text) {
        return TextStyle.strip(text).codePoints().map(Phrases::width).sum();
    }

    private static int width(int c) {
        int type = Character.getType(c);
        if (type == Character.NON_SPACING_MARK || type == Character.ENCLOSING_MARK || type == Character.FORMAT) {
            return 0;
        }
        boolean eastAsian =
                (c >= 0x2E80 && c <= 0xA4CF) || (c >= 0xAC00 && c <= 0xD7A3) || (c >= 0xFF01 && c <= 0xFF60);
        return eastAsian || Character.isIdeographic(c) || Character.isEmojiPresentation(c) ? 2 : 1;
    }

    /** A few nodes by name, and more by their number. */
    public static String nodes(List<Loc> nodes) {
        if (nodes.isEmpty() || nodes.size() > MOST_NAMED) {
            return nodes.isEmpty() ? "no nodes" : count(nodes.size(), "node");
        }
        return TextEscapes.printable(nodes.stream().map(Loc::toString).collect(Collectors.joining(", ")));
    }
}
