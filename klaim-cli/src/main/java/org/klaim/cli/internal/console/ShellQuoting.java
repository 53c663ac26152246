package org.klaim.cli.internal.console;

import java.util.List;
import java.util.stream.Collectors;
import org.klaim.internal.text.TextEscapes;

/** Writes commands that can be pasted into a POSIX shell. */
public final class ShellQuoting {
    private ShellQuoting() {}

    public static String line(List<String> words) {
        return words.stream().map(ShellQuoting::word).collect(Collectors.joining(" "));
    }

    private static String word(String text) {
        String safe = TextEscapes.printable(text);
        return safe.matches("[\\w@%+=:,./-]+") ? safe : "'" + safe.replace("'", "'\\''") + "'";
    }
}
