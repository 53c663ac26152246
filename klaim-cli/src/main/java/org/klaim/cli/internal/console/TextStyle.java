package org.klaim.cli.internal.console;

/** How a piece of a result stands out, where there is colour. */
public enum TextStyle {
    HEADING("1"),
    QUIET("2"),
    BAD("1;31"),
    GOOD("32"),
    DOUBTFUL("33");

    private static final String START = "\u001b[";

    private final String code;

    TextStyle(String code) {
        this.code = code;
    }

    String apply(String text) {
        return START + code + "m" + text + START + "0m";
    }

    static String strip(String text) {
        return text.contains(START) ? text.replaceAll("\u001b\\[[0-9;]*m", "") : text;
    }
}
