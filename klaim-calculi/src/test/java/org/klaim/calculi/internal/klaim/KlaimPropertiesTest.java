package org.klaim.calculi.internal.klaim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.calculi.internal.testing.TermProperties.forSeeds;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.calculi.internal.Calculi;
import org.klaim.calculi.internal.claims.CalculusFile;
import org.klaim.calculi.internal.claims.StatedClaim;
import org.klaim.calculi.internal.explore.ReductionWalk;
import org.klaim.calculi.internal.explore.TermFileWriter;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.ReachableStates;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.testing.Claims;
import org.klaim.calculi.internal.testing.TermProperties;
import org.klaim.internal.text.InputException;

/** The papers' theorems, and the soundness of the games, on seeded random terms. */
class KlaimPropertiesTest {
    @ParameterizedTest
    @ValueSource(strings = {"klaim", "mu", "core", "local", "topological dynamic failing", "pi"})
    void termsPrintAndReduceAlikeHoweverTheyAreWritten(String dialect) {
        TermProperties.check(
                RandomTerms.claims(dialect),
                50,
                random -> new RandomTerms(random, dialect)
                        .withRecursion()
                        .withCode()
                        .term(6));
    }

    @ParameterizedTest
    @CsvSource({
        "klaim, N ~~b new env. to_mu(N), 4",
        "mu, N ~~b to_core(N), 2",
        "core, N ~~ to_local(N), 2",
        "core, N ~~b to_local(N), 5",
        "local, N ~~b new ex. to_pi(N), 3",
        "pi, N ~~b to_core(N), 5"
    })
    void anEncodingKeepsWhatItsPaperProves(String dialect, String theorem, int size) {
        Claims claims = RandomTerms.claims(dialect);
        int[] proved = {0};
        forSeeds(20, random -> {
            String claim = theorem.replace("N", new RandomTerms(random, dialect).term(size));
            ClaimAnswer answer = claims.answer(claim);
            assertThat(answer.fails())
                    .as(() -> claim + "\n" + claims.explain(claim))
                    .isFalse();
            proved[0] += answer.holds() ? 1 : 0;
        });
        assertThat(proved[0]).isGreaterThan(12);
    }

    @ParameterizedTest
    @CsvSource({"klaim, to_mu", "mu, to_core", "core, to_local", "local, to_pi", "pi, to_core"})
    void whatEncodePrintsIsAFileWithTheSameTerm(String dialect, String encoding) {
        forSeeds(40, random -> {
            String term = new RandomTerms(random, dialect).withRecursion().term(4);
            TermInCalculus<?> image;
            try {
                image = RandomTerms.claims(dialect).parse("").term(encoding + "(" + term + ")");
            } catch (InputException refused) {
                assertThat(refused).hasMessageContaining("recursion that migrates");
                return;
            }
            String text = TermFileWriter.ofCalculus(image);
            TermInCalculus<?> read = Calculi.parse(encoding.equals("to_pi") ? "a.pi" : "a.kcalc", text)
                    .term("Encoded");
            assertThat(CanonicalForms.same(normal(image), normal(read)))
                    .as(text)
                    .isTrue();
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"mu", "local", "topological", "topological dynamic", "topological failing", "pi"})
    void noContextSeparatesWhatWasProvedAlike(String dialect) {
        Claims claims = RandomTerms.claims(dialect);
        int[] proved = {0};
        forSeeds(50, random -> {
            List<String> pair = similarTerms(random, dialect, random.nextInt(4) == 0);
            String a = pair.get(0);
            String b = pair.get(1);
            boolean strong = claims.answer(a + " ~ " + b).holds();
            ClaimAnswer weak = claims.answer(a + " ~~ " + b);
            ClaimAnswer below = claims.answer(a + " <=may " + b);
            assertThat(strong && weak.fails()).as("%s ~ %s", a, b).isFalse();
            assertThat(weak.holds() && below.fails()).as("%s ~~ %s", a, b).isFalse();
            proved[0] += weak.holds() && !claims.answer(a + " == " + b).holds() ? 1 : 0;
            for (int i = 0; i < 4 && !below.fails(); i++) {
                String context = new RandomTerms(random, dialect).observer(dialect.contains("failing") ? 1 : 3);
                for (String barbed :
                        strong ? List.of(" ~b ", " ~~b ") : weak.holds() ? List.of(" ~~b ") : List.<String>of()) {
                    String claim = a + " | " + context + barbed + b + " | " + context;
                    assertThat(claims.answer(claim).fails()).as(claim).isFalse();
                }
                if (below.holds() && claims.answer(a + " passes " + context).holds()) {
                    assertThat(claims.answer(b + " passes " + context).fails())
                            .as("%s <=may %s, with %s", a, b, context)
                            .isFalse();
                }
            }
        });
        assertThat(proved[0]).isGreaterThan(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mu", "local", "pi"})
    void termsWithoutRecursionAreDecided(String dialect) {
        Claims claims = RandomTerms.claims(dialect);
        forSeeds(30, random -> {
            List<String> pair = similarTerms(random, dialect, false);
            for (String operator : List.of(" ~ ", " ~~ ", " <=may ")) {
                String claim = pair.get(0) + operator + pair.get(1);
                StatedClaim stated =
                        claims.parse("claim \"c\": " + claim).claims().getFirst();
                ClaimAnswer answer = stated.decide(new WorkBudget(WorkBudget.DEFAULT_STATES));
                assertThat(answer.isOpen()).as("%s: %s", claim, answer.reason()).isFalse();
                if (operator.contains("may") && answer.fails()) {
                    assertThat(answer.evidence()).anyMatch(step -> step.text().contains("the left term can reach"));
                }
            }
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"klaim", "mu", "topological dynamic", "pi"})
    void droppingGarbageChangesNoWeakBarb(String dialect) {
        Claims claims = RandomTerms.claims(dialect);
        forSeeds(
                80,
                random -> sameBarbsWithAndWithoutGarbage(
                        claims.parse("").term(new RandomTerms(random, dialect).term(6))));
    }

    private static <T extends CalculusTerm> void sameBarbsWithAndWithoutGarbage(TermInCalculus<T> term) {
        Calculus<T> calculus = term.calculus();
        List<Set<Set<String>>> seen = new ArrayList<>();
        for (UnaryOperator<T> simplify :
                List.<UnaryOperator<T>>of(UnaryOperator.identity(), calculus::withoutGarbage)) {
            TermSpace<T> space = new TermSpace<>(calculus, simplify, new WorkBudget(100_000));
            seen.add(ReachableStates.find(space.state(term.term()), state -> false).states().stream()
                    .map(state -> calculus.barbs(state.term()))
                    .collect(Collectors.toSet()));
        }
        assertThat(seen.get(1)).isEqualTo(seen.get(0));
    }

    /** A term, and either one of its successors or the same with one piece of text changed. Both are often alike. */
    private static List<String> similarTerms(Random random, String dialect, boolean recursive) {
        RandomTerms terms = new RandomTerms(random, dialect);
        String term = (recursive ? terms.withRecursion() : terms).term(1 + random.nextInt(3));
        CalculusFile file = RandomTerms.claims(dialect).parse("");
        ReductionWalk<?> walk = new ReductionWalk<>(file, file.term(term));
        String other;
        if (walk.choices() > 0 && random.nextBoolean()) {
            other = "(" + walk.target(random.nextInt(walk.choices())) + ")";
        } else {
            List<Integer> names = Pattern.compile("\\b[abc]\\b")
                    .matcher(term)
                    .results()
                    .map(MatchResult::start)
                    .toList();
            int at = names.isEmpty() ? -1 : names.get(random.nextInt(names.size()));
            other = at < 0 ? term : term.substring(0, at) + "abc".charAt(random.nextInt(3)) + term.substring(at + 1);
        }
        return random.nextBoolean() ? List.of(term, other) : List.of(other, term);
    }

    private static <T extends CalculusTerm> T normal(TermInCalculus<T> term) {
        return term.calculus().normalize(term.term());
    }
}
