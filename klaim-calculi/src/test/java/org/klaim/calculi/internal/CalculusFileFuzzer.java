package org.klaim.calculi.internal;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.klaim.calculi.internal.claims.CalculusFile;
import org.klaim.calculi.internal.claims.CalculusFileType;
import org.klaim.calculi.internal.claims.StatedClaim;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.testing.Claims;
import org.klaim.internal.text.InputException;

/**
 * A fuzz target for every calculus: any text is either refused with a position, or gives claims that get an answer
 * whose evidence can be printed. The first byte picks the extension. With Jazzer
 * and the test class path, run {@code com.code_intelligence.jazzer.Jazzer
 * --target_class=org.klaim.calculi.internal.CalculusFileFuzzer}.
 */
public final class CalculusFileFuzzer {
    private CalculusFileFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        if (input.length > 0) {
            List<CalculusFileType> types = Calculi.fileTypes();
            String extension =
                    types.get(Byte.toUnsignedInt(input[0]) % types.size()).extension();
            attempt("fuzz." + extension, new String(input, 1, input.length - 1, StandardCharsets.UTF_8));
        }
    }

    /** Whether the text was accepted. */
    static boolean attempt(String name, String text) {
        CalculusFile file;
        try {
            file = Calculi.parse(name, text);
        } catch (InputException refused) {
            if (refused.place().line() < 1 || refused.place().column() < 1) {
                throw new AssertionError("a refusal has no position", refused);
            }
            return false;
        }
        for (StatedClaim claim : file.claims()) {
            Claims.explain(file, claim.decide(new WorkBudget(50, 30_000)));
        }
        return true;
    }
}
