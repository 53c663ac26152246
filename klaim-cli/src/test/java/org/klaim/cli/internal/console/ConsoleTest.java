package org.klaim.cli.internal.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;
import org.klaim.internal.text.SourcePosition;

class ConsoleTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    void theCaretStandsUnderItsColumnAfterTabsAndWideLetters() {
        assertThat(ErrorReporter.located(new SourcePosition("f", 2, 10, "\t東京\tout(\u001bx)"), "bad"))
                .isEqualTo("""
                f:2:10: bad
                    東京 out(\\u001bx)
                                   ^""");
    }

    @Test
    void aLongLineIsQuotedAroundTheCaret() {
        String line = "(".repeat(500) + "!" + ")".repeat(500);
        List<String> lines = ErrorReporter.located(new SourcePosition("f", 1, 501, line), "bad")
                .lines()
                .toList();
        assertThat(lines.get(1)).hasSizeLessThan(140);
        assertThat(lines.get(2).indexOf('^')).isEqualTo(lines.get(1).indexOf('!'));
    }

    @Test
    void runningOutOfMemoryIsALimitWithAWayOut() {
        assertThat(ErrorReporter.report(terminal(false, Map.of()), new CompletionException(new OutOfMemoryError())))
                .isEqualTo(ExitStatus.LIMIT);
        assertThat(err.toString()).hasLineCount(1).contains("out of memory", "KLAIM_OPTS=-Xmx");
    }

    @Test
    void aStackTraceIsShownOnlyWhenAskedFor() {
        ErrorReporter.report(terminal(false, Map.of()), new IllegalStateException("broken"));
        assertThat(err.toString()).hasLineCount(1).contains("internal error", "broken");
        ErrorReporter.report(terminal(false, Map.of("KLAIM_DEBUG", "1")), new IllegalStateException("broken"));
        assertThat(err.toString()).contains("\tat ");
    }

    @Test
    void colourNeedsATerminalThatWantsIt() {
        assertThat(terminal(true, Map.of()).paint(TextStyle.BAD, "x")).contains("\u001b");
        assertThat(terminal(false, Map.of()).paint(TextStyle.BAD, "x")).isEqualTo("x");
        assertThat(terminal(true, Map.of("NO_COLOR", "1")).paint(TextStyle.BAD, "x"))
                .isEqualTo("x");
        assertThat(terminal(true, Map.of("TERM", "dumb")).paint(TextStyle.BAD, "x"))
                .isEqualTo("x");
    }

    @Test
    void columnsLineUpWhateverTheirColour() {
        Terminal terminal = terminal(true, Map.of());
        new TextTable("T")
                .row(terminal.paint(TextStyle.GOOD, "a"), "1")
                .row("東京", "2")
                .print(terminal);
        assertThat(TextStyle.strip(out.toString())).isEqualTo("T\n  a     1\n  東京  2\n\n");
    }

    @Test
    void progressAppearsOnATerminalAndIsErased() {
        try (ProgressLine shown = ProgressLine.show(terminal(true, Map.of()), () -> "busy");
                ProgressLine hidden = ProgressLine.show(terminal(false, Map.of()), () -> "piped")) {
            await().until(() -> err.toString().contains("s  busy"));
        }
        assertThat(err.toString()).endsWith("\r\u001b[K").doesNotContain("piped");
    }

    private Terminal terminal(boolean isTerminal, Map<String, String> environment) {
        return new Terminal(new PrintWriter(out), new PrintWriter(err), environment, isTerminal, isTerminal);
    }
}
