package org.klaim.calculi.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.klaim.calculi.internal.testing.TermProperties.forSeeds;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.calculi.internal.claims.CalculusFile;
import org.klaim.calculi.internal.claims.StatedClaim;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.testing.Claims;
import org.klaim.internal.text.DecodingOptions;
import org.klaim.internal.text.TextFile;

/** What all calculi share, tried through the pi-calculus: defs, errors, limits and evidence. */
class CalculusFileTest {
    private final Claims pi = new Claims("pi", "");

    @Test
    void aDefsFreeNamesAreBoundWhereItIsUsedButItsArgumentsAreNotCaptured() {
        new Claims("pi", "def Out = a<>\ndef Hide(x, P) = new a. (Out | x<a> | P)")
                .hold(
                        "new a. Out == new b. b<>",
                        "Hide(a, a<>) == new k. (k<> | a<k> | a<>)",
                        "Hide(c, new a, b. a<b>) == new k, i, j. (k<> | c<k> | i<j>)");
    }

    @Test
    void aDefMayComeAfterItsUseAndAVariableHidesIt() {
        CalculusFile file = pi.parse("claim \"c\": rec X. a(). (X | Y) == a(). (b<> | rec Z. a(). (Z | b<>))\n"
                + "def X = b<>\n  def Y =\n    X # the def, not the variable");
        assertThat(file.claims().getFirst().decide(Claims.smallBudget()).holds())
                .isTrue();
    }

    @Test
    void errorsSayWhereAndWhat() {
        assertThat(pi.error("clam \"c\": 0 stuck"))
                .contains(":1:1: 'clam' starts no declaration; did you mean 'claim'?");
        assertThat(pi.error("def a = 0")).contains(":1:5: expected the name of the def");
        assertThat(pi.error("def A = 0\ndef A = 0")).contains(":2:5: 'A' is defined twice");
        assertThat(pi.error("def A = B\ndef B = A")).contains("is defined in terms of itself");
        assertThat(pi.error("def Server = 0\ndef B = Servre")).contains(":2:9:", "did you mean 'Server'?");
        assertThat(pi.error("def A(x) = 0\ndef B = A(a, b)")).contains(":2:9: 'A' takes 1 argument, as in A(x)");
        assertThat(pi.error("def A = 0\ndef B = A(a)")).contains(":2:9: 'A' takes no arguments");
        assertThat(pi.error("def A(P) = (P | a<>\n\n# more\n")).contains(":1:20: expected ')', but found the end");
        assertThat(pi.error("claim \"c: 0 stuck")).contains(":1:7: this text has no closing quote");
        assertThat(pi.error("claim \"c\": 0 safe")).contains(":1:14: the pi-calculus has no claim 'safe'");
        assertThat(pi.error("claim \"c\": 0 \u2248 0")).contains("terms are written in ASCII");
    }

    @Test
    void aBarbedOperatorNeedsSpaceAfterIt() {
        pi.hold("a() ~b 0", "not a() ~b<>", "b<> ~~b<>");
    }

    @Test
    void filesReadAlikeHoweverTheyAreSaved(@TempDir Path directory) throws IOException {
        String text = "# caf\u00e9\r\ndef A =\r\n\ta<>\r\nclaim \"d\u00e9j\u00e0\": A ~b\r\n A\r\n";
        for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252")) {
            Path path = directory.resolve("SAVED.PI");
            Files.writeString(path, (encoding.startsWith("UTF") ? "\ufeff" : "") + text, Charset.forName(encoding));
            StatedClaim claim =
                    Calculi.load(path, DecodingOptions.DEFAULT).claims().getFirst();
            assertThat(claim.name()).isEqualTo("d\u00e9j\u00e0");
            assertThat(claim.decide(Claims.smallBudget()).holds()).isTrue();
        }
    }

    @Test
    void deepAndLargeTextMeetsAStatedLimit() {
        assertThat(pi.error("def A = " + "(".repeat(100_000))).contains("limit of 2,000 levels");
        assertThat(pi.error("def A = " + "a().".repeat(100_000) + "0")).contains("limit of 2,000 levels");
        assertThat(pi.error("def A = new " + "a, ".repeat(50_000) + "a. 0")).contains("limit of 10,000");
        assertThat(pi.error("claim \"c\": new " + "a, ".repeat(5_000) + "a. 0 stuck"))
                .contains("limit of 2,000 levels");
        assertThat(pi.error("def T(P) = P | P\ndef A = " + "T(".repeat(60) + "a<>" + ")".repeat(60)))
                .contains("limit of 100,000 parts");
        String doubling = IntStream.range(0, 60)
                .mapToObj(i -> "def A%d = A%d | A%<d\n".formatted(i + 1, i))
                .collect(Collectors.joining());
        assertThat(pi.error("def A0 = 0\n" + doubling)).contains("limit of 5,000,000 symbols");
        String deep = "a().".repeat(1_900) + "0";
        pi.hold("a<> | " + deep + " -> " + deep.substring(4));
    }

    @Test
    void anEndlessSearchIsOpenAndNamesItsLimit() {
        String grows = "!a<> | !a(). c<>";
        assertThat(pi.explain(grows + " may b")).startsWith("OPEN").contains("limit on work");
        assertThat(pi.explain("not " + grows + " must c")).startsWith("OPEN");
        StatedClaim claim =
                pi.parse("claim \"c\": " + grows + " may b").claims().getFirst();
        assertThat(claim.decide(new WorkBudget(10)).reason()).contains("limit of 10 states (--max-states)");
        assertThat(new Claims("kcalc", "dialect klaim")
                        .explain("a[<{out(a)@c}> | rec X. in(!Y)@a. out({Y | Y | Y | Y})@a. X] may b"))
                .startsWith("OPEN");
    }

    @Test
    void whatAPartOfAnEndlessGraphShowsIsStillProved() {
        String grows = "!a<> | !a(). c<>";
        pi.hold(
                grows + " may c",
                "not g<> | g(). (" + grows + ") | g(). (l<> | !l(). l<>) must c",
                "not " + grows + " ~b " + grows + " | b<>",
                "not " + grows + " ~~ a<>");
    }

    @Test
    void weakBarbedBisimilaritySeesWhenAChoiceIsMade() {
        Claims choices = new Claims("pi", "def Or(P, Q) = new k. (k<> | k(). P | k(). Q)");
        choices.hold(
                "not Or(a<>, Or(b<>, c<>)) ~~b Or(Or(a<>, b<>), c<>)",
                "Or(a<>, Or(a<>, b<>)) ~~b Or(b<>, a<>)",
                "not Or(a<>, Or(a<>, b<>)) ~b Or(b<>, a<>)",
                "new l. (l<> | !l(). l<> | l(). a<>) ~~b a<>");
    }

    @Test
    void evidenceUsesTheFilesDefsAndTheRulesNames() {
        Claims claims = new Claims("pi", "def Relay(i, o) = !i(x). o<x>\ndef Pair = Relay(a, b) | Relay(b, c)");
        assertThat(claims.explain("Pair | a<v> may c")).isEqualTo("""
                HOLDS: this run reaches a term that shows c
                Start
                    Pair | a<v>
                1. (Comm) v is received on a
                    Pair | b<v>
                2. (Comm) v is received on b
                    Pair | c<v>""");
    }

    @Test
    void mutatedFilesAreRefusedOrAnswered() {
        List<Path> corpus = Claims.caseFiles("");
        int[] accepted = {0};
        forSeeds(150, random -> {
            Path path = corpus.get(random.nextInt(corpus.size()));
            String text = TextFile.read(path, 1 << 20);
            int at = random.nextInt(text.length());
            int from = random.nextInt(text.length() - 8);
            String mutated = text.substring(0, at)
                    + text.substring(from, from + random.nextInt(4) * random.nextInt(3))
                    + text.substring(Math.min(text.length(), at + random.nextInt(4)));
            assertThatCode(() -> accepted[0] += CalculusFileFuzzer.attempt(path.toString(), mutated) ? 1 : 0)
                    .as(mutated)
                    .doesNotThrowAnyException();
        });
        assertThat(accepted[0]).isPositive();
    }
}
