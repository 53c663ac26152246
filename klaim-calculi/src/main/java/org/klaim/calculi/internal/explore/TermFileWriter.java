package org.klaim.calculi.internal.explore;

import org.klaim.calculi.internal.claims.LargeStack;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.term.CalculusTerm;

/** Writes the text of a file that holds one term, such as the image of an encoding. */
public final class TermFileWriter {
    private TermFileWriter() {}

    /** A file of the term's own calculus, in which it is the def {@code Encoded}. */
    public static <T extends CalculusTerm> String ofCalculus(TermInCalculus<T> term) {
        return LargeStack.call(() -> term.calculus().header(term.term()) + "def Encoded =\n"
                + TermLineBreaker.lines(term.print(new TermPrinter()), "  ", "    ") + "\n");
    }

    /** A {@code .klaim} net. Throws an {@link IllegalArgumentException} that says why, if the term has none. */
    public static <T extends CalculusTerm> String ofKlaim(TermInCalculus<T> term) {
        return LargeStack.call(() -> term.calculus().toKlaim(term.term()));
    }
}
