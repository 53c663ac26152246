package org.klaim.cli.internal.sim;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.klaim.internal.story.SweepResults;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Values;

/** Writes a row for each run, as RFC 4180 has it. Text that a spreadsheet would compute gets an apostrophe first. */
final class CsvWriter implements Closeable {
    private static final Pattern FORMULA = Pattern.compile("(?sU)[\\t\\r\\n].*|\\s*[-=+@\uFF0D\uFF1D\uFF0B\uFF20].*");
    private static final Pattern NUMBER = Pattern.compile("-\\d+(\\.\\d+)?([eE][-+]?\\d+)?");
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

    private final Writer out;

    CsvWriter(Path file, RunPlan plan) throws IOException {
        out = Files.newBufferedWriter(file);
        List<String> cells = new ArrayList<>(plan.parameters());
        cells.addAll(List.of("seed", "passed", "complete", "messages", "time_ms"));
        plan.points().getFirst().net().properties().forEach(property -> cells.add(property.name()));
        // Last, for scripts that find the measures by their position.
        cells.add("remote_actions");
        write(cells);
    }

    void add(SweepResults.Row row, boolean complete) {
        List<String> cells = new ArrayList<>(row.values());
        String millis = BigDecimal.valueOf(row.nanos(), 6).stripTrailingZeros().toPlainString();
        Stream.of(row.seed(), row.passed(), complete, row.messages(), millis)
                .forEach(value -> cells.add(value.toString()));
        for (Verdict verdict : row.verdicts()) {
            Object value = verdict.value();
            cells.add(value == null ? "" : value instanceof String text ? text : Values.show(value));
        }
        cells.add(Long.toString(row.remoteActions()));
        write(cells);
    }

    @Override
    public void close() throws IOException {
        out.close();
    }

    private void write(List<String> cells) {
        try {
            out.write(cells.stream().map(CsvWriter::cell).collect(Collectors.joining(",", "", "\n")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String cell(String text) {
        boolean computes =
                FORMULA.matcher(text).matches() && !NUMBER.matcher(text).matches();
        String inert = (computes ? "'" : "") + TextEscapes.printableLines(text);
        return NEEDS_QUOTES.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
    }
}
