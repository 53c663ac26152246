package org.klaim.cli.internal.calculi;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.Calculi;
import org.klaim.calculi.internal.claims.CalculusFile;
import org.klaim.calculi.internal.claims.LargeStack;
import org.klaim.calculi.internal.explore.TermLineBreaker;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.TermLimitException;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.options.EncodingOption;
import org.klaim.internal.text.TextEscapes;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The mixin for commands that work on one term of a calculus file. */
final class TermArguments {
    @Parameters(index = "0", paramLabel = "FILE", description = "A file of the workbench, such as laws.kcalc.")
    private Path file = Path.of("");

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "TERM",
            description = "A term or the name of a def; by default the last def without parameters.")
    private @Nullable String term;

    @Mixin
    private EncodingOption encoding = new EncodingOption();

    /** Work on the term, which gives an exit status. */
    @FunctionalInterface
    interface Work {
        int on(CalculusFile file, TermInCalculus<?> term);
    }

    /** Reads the file and the term, and does the work. A limit that stops it is reported. */
    int run(Terminal terminal, Work work) {
        CalculusFile loaded = Calculi.load(file, encoding.decoding());
        TermInCalculus<?> subject = loaded.term(term == null ? loaded.defaultTerm() : term);
        return LargeStack.call(() -> {
            try {
                return work.on(loaded, subject);
            } catch (TermLimitException | WorkBudget.Exhausted e) {
                terminal.note("klaim: stopped, since " + e.getMessage());
                return ExitStatus.LIMIT;
            }
        });
    }

    /** A term as lines that are safe for a terminal, with the later ones indented a little more. */
    static String lines(String prefix, String term) {
        return TermLineBreaker.lines(TextEscapes.printable(term), prefix, " ".repeat(prefix.length() + 2));
    }
}
