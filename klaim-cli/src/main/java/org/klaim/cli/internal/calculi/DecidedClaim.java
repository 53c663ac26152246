package org.klaim.cli.internal.calculi;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.klaim.calculi.internal.claims.CalculusFile;
import org.klaim.calculi.internal.claims.StatedClaim;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;

/** A claim with its answer, in the words that the terminal and the report share. */
record DecidedClaim(StatedClaim claim, ClaimAnswer answer) {
    private static final int MOST_STEPS = 200;
    private static final int LONGEST_TERM = 4_000;

    /** "holds", "fails" or "open". */
    String verdict() {
        return answer.truth().name().toLowerCase(Locale.ROOT);
    }

    String where() {
        TextSpan source = claim.source();
        return SourcePosition.at(source.file(), source.text(), source.start()).brief();
    }

    /** The reason, as a sentence. */
    String reason() {
        String reason = answer.reason();
        boolean startsWithWord = reason.matches("(?s)[a-z]+[ ,].*") && !reason.matches("(?s)[b-z] .*");
        return (startsWithWord ? Character.toUpperCase(reason.charAt(0)) + reason.substring(1) : reason) + ".";
    }

    /** The evidence, without the middle of a very long one. */
    List<EvidenceStep> evidence() {
        List<EvidenceStep> all = answer.evidence();
        if (all.size() <= MOST_STEPS) {
            return all;
        }
        List<EvidenceStep> ends = new ArrayList<>(all.subList(0, MOST_STEPS / 2));
        ends.add(EvidenceStep.of("... " + Phrases.count(all.size() - MOST_STEPS, "step") + " left out ..."));
        ends.addAll(all.subList(all.size() - MOST_STEPS / 2, all.size()));
        return ends;
    }

    static String text(CalculusFile file, TermInCalculus<?> term) {
        return TextEscapes.clipped(file.print(term), LONGEST_TERM);
    }
}
