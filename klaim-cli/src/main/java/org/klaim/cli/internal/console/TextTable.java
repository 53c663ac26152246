package org.klaim.cli.internal.console;

import java.util.ArrayList;
import java.util.List;

/** Indented rows with aligned columns, under a heading. Cells may be painted, and must be safe to print. */
public final class TextTable {
    private static final String GAP = "  ";

    /** A longer cell pushes its own row out of line, instead of widening all the others. */
    private static final int WIDEST_COLUMN = 60;

    private final String heading;
    private final List<List<String>> rows = new ArrayList<>();

    public TextTable(String heading) {
        this.heading = heading;
    }

    public TextTable row(String... cells) {
        rows.add(List.of(cells));
        return this;
    }

    /** Prints the heading, the rows and a blank line; nothing at all if there are no rows. */
    public void print(Terminal terminal) {
        if (rows.isEmpty()) {
            return;
        }
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int i = 0; i < row.size() - 1; i++) {
                int width = Phrases.width(row.get(i));
                widths[i] = Math.max(widths[i], width > WIDEST_COLUMN ? 0 : width);
            }
        }
        terminal.println(terminal.paint(TextStyle.HEADING, heading));
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < row.size(); i++) {
                line.append(GAP).append(row.get(i)).repeat(' ', Math.max(0, widths[i] - Phrases.width(row.get(i))));
            }
            terminal.println(line.toString().stripTrailing());
        }
        terminal.println("");
    }
}
