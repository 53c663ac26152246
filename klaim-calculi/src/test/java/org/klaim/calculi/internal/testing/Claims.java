package org.klaim.calculi.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.klaim.calculi.internal.Calculi;
import org.klaim.calculi.internal.claims.CalculusFile;
import org.klaim.calculi.internal.claims.StatedClaim;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.ClaimAnswer.Truth;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.TextFile;

/**
 * Decides claims in tests.
 *
 * @param extension that of the calculus, without its dot
 * @param preamble what comes before each claim: a dialect, defs
 */
public record Claims(String extension, String preamble) {
    /** A budget that random terms spend in milliseconds. */
    public static WorkBudget smallBudget() {
        return new WorkBudget(2_000, 2_000_000);
    }

    /** A test for each claim in the resources {@code cases/FAMILY}: it holds, and with {@code not} before it fails. */
    public static Stream<DynamicTest> casesOf(String family) {
        return caseFiles(family).stream().flatMap(path -> {
            String name = path.getFileName().toString();
            String text = TextFile.read(path, 1 << 20);
            CalculusFile file = Calculi.parse(name, text);
            CalculusFile negated = Calculi.parse(name, text.replaceAll("(?m)^(claim \"[^\"]*\":)", "$1 not"));
            assertThat(file.claims()).isNotEmpty();
            return Stream.iterate(0, i -> i < file.claims().size(), i -> i + 1)
                    .map(i -> dynamicTest(name + ": " + file.claims().get(i).name(), () -> {
                        assertAnswer(file, file.claims().get(i), Truth.HOLDS);
                        assertAnswer(negated, negated.claims().get(i), Truth.FAILS);
                    }));
        });
    }

    /** The files in the resources {@code cases/FAMILY} and below; all families' for the empty string. */
    public static List<Path> caseFiles(String family) {
        try (Stream<Path> files =
                Files.walk(Path.of(Claims.class.getResource("/cases/" + family).toURI()))) {
            return files.filter(Calculi::knows).sorted().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    /** An answer and its evidence, as lines of text. */
    public static String explain(CalculusFile file, ClaimAnswer answer) {
        StringBuilder text = new StringBuilder(answer.truth() + ": " + answer.reason());
        for (EvidenceStep step : answer.evidence()) {
            String indent = "\n" + "  ".repeat(step.depth());
            text.append(indent).append(step.text());
            step.terms().forEach(shown -> text.append(indent + "    " + file.print(shown.term())));
        }
        return text.toString();
    }

    public CalculusFile parse(String declarations) {
        return Calculi.parse("test." + extension, (preamble.isEmpty() ? "" : preamble + "\n") + declarations);
    }

    /** The answer within {@link #smallBudget}. */
    public ClaimAnswer answer(String claim) {
        return file(claim).claims().getLast().decide(smallBudget());
    }

    /** The answer within {@link #smallBudget}, with its evidence. */
    public String explain(String claim) {
        CalculusFile file = file(claim);
        return explain(file, file.claims().getLast().decide(smallBudget()));
    }

    /** Asserts that each claim holds, within the usual limits. */
    public void hold(String... claims) {
        for (String claim : claims) {
            CalculusFile file = file(claim);
            assertAnswer(file, file.claims().getLast(), Truth.HOLDS);
        }
    }

    /** The message with which these declarations are refused. */
    public String error(String declarations) {
        InputException refusal = catchThrowableOfType(InputException.class, () -> parse(declarations));
        assertThat(refusal).as(declarations).isNotNull();
        return refusal.getMessage();
    }

    private CalculusFile file(String claim) {
        return parse("claim \"test\": " + claim);
    }

    private static void assertAnswer(CalculusFile file, StatedClaim claim, Truth expected) {
        ClaimAnswer answer = claim.decide(new WorkBudget(WorkBudget.DEFAULT_STATES));
        assertThat(answer.truth())
                .as("%s%n%s", claim.text(), explain(file, answer))
                .isEqualTo(expected);
    }
}
