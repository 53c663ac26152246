package org.klaim.cli.internal.shell;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.internal.json.DumpFormat;
import org.klaim.internal.text.DecodingOptions;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextLineReader;

/** Reads the tuple lines of a dump one at a time, and checks that the dump is well-formed and whole. */
final class DumpReader {
    /** Leaves room for the largest tuple that a net takes by default, however it is escaped. */
    private static final int LONGEST_LINE = 100 << 20;

    private final String name;
    private final TextLineReader lines;
    private boolean begun;
    private boolean ended;
    private long tuples;
    private long tuplesBefore;

    DumpReader(String name, InputStream in, DecodingOptions decoding) throws IOException {
        this.name = name;
        lines = new TextLineReader(name, in, LONGEST_LINE, decoding);
    }

    /** The number of the line that {@link #next} gave last. */
    long line() {
        return lines.number();
    }

    long tuples() {
        return tuples;
    }

    /**
     * The next line with a tuple; null after the last.
     *
     * @throws InputException with the line, if the dump is damaged or cut off
     */
    @Nullable
    String next() throws IOException {
        for (String text = lines.next(); text != null; text = lines.next()) {
            if (!text.isBlank() && isTuple(parse(text))) {
                return text;
            }
        }
        if (!ended) {
            throw error(
                    begun
                            ? "the dump is cut off: its last line, {\"end\": N}, is missing"
                            : "this is empty, and no dump");
        }
        return null;
    }

    private DumpFormat.Line parse(String text) {
        try {
            return DumpFormat.parse(text, JsonTuples.READER);
        } catch (IllegalArgumentException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    /** Several dumps may follow each other, as 'cat' joins them. */
    private boolean isTuple(DumpFormat.Line line) {
        boolean inside = begun && !ended;
        switch (line) {
            case DumpFormat.Header header
            when !inside -> {
                begun = true;
                ended = false;
                tuplesBefore = tuples;
            }
            case DumpFormat.Entry entry when inside -> tuples++;
            case DumpFormat.Trailer trailer
            when inside -> {
                if (trailer.tuples() != tuples - tuplesBefore) {
                    throw error("the dump should have " + Phrases.count(trailer.tuples(), "tuple") + ", and has "
                            + Phrases.number(tuples - tuplesBefore));
                }
                ended = true;
            }
            default ->
                throw error(
                        inside
                                ? "the dump is cut off, and another begins here"
                                : ended
                                        ? "the dump goes on after its end"
                                        : "a dump begins with the line {\"version\": 1}");
        }
        return line instanceof DumpFormat.Entry;
    }

    private InputException error(String problem) {
        return new InputException(new SourcePosition(name, (int) Math.min(line(), Integer.MAX_VALUE), 0, ""), problem);
    }
}
