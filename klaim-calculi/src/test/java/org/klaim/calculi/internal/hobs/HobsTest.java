package org.klaim.calculi.internal.hobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.calculi.internal.testing.TermProperties.forSeeds;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.calculi.internal.claims.CalculusFile;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.TermLimitException;
import org.klaim.calculi.internal.testing.Claims;
import org.klaim.calculi.internal.testing.TermProperties;

class HobsTest {
    private final Claims hobs = new Claims("hobs", "def A = 0!\ndef B = 0!. 0!");
    private final Claims lambda = new Claims("lambda", "def Omega = (\\x. x x) (\\x. x x)");

    @TestFactory
    Stream<DynamicTest> theCasesHold() {
        return Claims.casesOf("hobs");
    }

    @Test
    void aZeroLeavesOnlyARunningComposition() {
        hobs.hold("A | 0 == A", "(A | 0) ^ (0 | B) == A ^ B", "not X?. (X | 0) == X?. X", "not (A | 0) << 0 == A << 0");
    }

    @Test
    void barbsAreMessagesUpToCongruence() {
        hobs.hold(
                "(A | B)! has B | A",
                "A! has _",
                "not 0 ^ A! has _",
                "not A! ~b B!",
                "(A | B)! ~b (B | A)!",
                "not A! has _?. 0");
    }

    @Test
    void aDifferenceIsToldInTheFilesWords() {
        assertThat(hobs.explain("(B | B)! ~ B!")).contains("says B | B", "cannot match");
        assertThat(hobs.parse("").print(hobs.parse("").term("rec R. X?. X!. R")))
                .isEqualTo("rec R. X?. X!. R");
    }

    @Test
    void badTermsAreRefusedWithTheirPlace() {
        assertThat(new Claims("hobs", "").error("def F(x) = 0")).contains("1:7: HOBS has no names");
        assertThat(new Claims("lambda", "").error("def F(X) = X")).contains("1:7: a def has no parameters");
        assertThat(hobs.error("claim \"c\": 0! + X?. X stuck")).contains("3:12: a choice is one input and one output");
        assertThat(lambda.error("claim \"c\": \\x. y stuck")).contains("2:16: 'y' is not bound");
        assertThat(lambda.error("claim \"c\": Omega ~ Omega")).contains("no claim '~'");
    }

    @Test
    void aTermThatGrowsForEverIsOpen() {
        assertThat(lambda.answer("(\\x. x x x) (\\x. x x x) ~~ Omega").reason()).contains("limit");
        assertThat(hobs.answer("rec R. (R | R) ~~ 0").reason()).contains("limit");
    }

    @Test
    void termsPrintParseAndReduceAlike() {
        TermProperties.check(hobs, 300, random -> process(random, 4, 0));
        TermProperties.check(lambda, 200, random -> expression(random, 5, 0));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatIsProvedIsNeitherRefutedNorSeparatedByANeighbour(boolean weak) {
        int[] proved = {0};
        forSeeds(300, random -> {
            String left = process(random, 3, 0);
            String right = switch (random.nextInt(4)) {
                case 0 -> process(random, 2, 0);
                case 1 -> left.replaceAll("\\b0\\b", "(_?. 0)");
                case 2 -> left.replaceAll("\\b(X\\d)\\b(?!\\?)", "((Y?. Y) << $1)");
                default -> "(Y?. " + left + ") << 0";
            };
            if (play(left, right, weak, true).holds()) {
                proved[0]++;
                assertThat(play(left, right, weak, false).fails())
                        .as("%s and %s", left, right)
                        .isFalse();
                // Only the left of a feed breaks the equivalences, so it is left out here.
                String context = (random.nextBoolean() ? "(%s) | " : "(%s) ^ ") + process(random, 2, 0);
                assertThat(weak
                                || !play(context.formatted(left), context.formatted(right), false, false)
                                        .fails())
                        .as("%s and %s in %s", left, right, context)
                        .isTrue();
            }
        });
        assertThat(proved[0]).isGreaterThan(40);
    }

    @Test
    void theEmbeddingKeepsEachStep() {
        forSeeds(300, random -> {
            LambdaTerm term = readLambda(expression(random, 5, 0));
            LambdaTerm next = term.step();
            assertThat(HobsRules.transitions(LambdaCalculus.toHobs(term)))
                    .hasSize(next == null ? 0 : 1)
                    .allMatch(step -> CanonicalForms.same(step.result().get(), LambdaCalculus.toHobs(next)));
        });
    }

    @Test
    void equivalentLambdaTermsAreNotRefutedAndHaveEquivalentImages() {
        int[] proved = {0};
        forSeeds(300, random -> {
            String left = expression(random, 4, 0);
            String right =
                    random.nextBoolean() ? expression(random, 3, 0) : left.replaceAll("(?<!\\\\)x0", "((\\\\y. y) x0)");
            if (lambda.answer(left + " ~~ " + right).holds()) {
                proved[0]++;
                assertThat(LambdaGames.game(new LambdaCalculus(), readLambda(left), readLambda(right), false, tiny())
                                .decide()
                                .fails())
                        .as("%s ~~ %s", left, right)
                        .isFalse();
                String images = "to_hobs(" + left + ") ~~ to_hobs(" + right + ")";
                assertThat(lambda.answer(images).fails()).as(images).isFalse();
            }
        });
        assertThat(proved[0]).isGreaterThan(100);
    }

    private ClaimAnswer play(String left, String right, boolean weak, boolean proving) {
        CalculusFile file = hobs.parse("");
        try {
            return HobsGames.game(
                            new HobsCalculus(),
                            (HobsTerm) file.term(left).term(),
                            (HobsTerm) file.term(right).term(),
                            weak,
                            proving,
                            tiny())
                    .decide();
        } catch (TermLimitException | WorkBudget.Exhausted e) {
            return ClaimAnswer.open(e.getMessage());
        }
    }

    private static WorkBudget tiny() {
        return new WorkBudget(300, 60_000);
    }

    private LambdaTerm readLambda(String text) {
        return (LambdaTerm) lambda.parse("").term(text).term();
    }

    private static String process(Random random, int depth, int variables) {
        Supplier<String> inner = () -> process(random, depth - 1, variables);
        Supplier<String> input = () -> "X" + variables + "?. " + process(random, depth - 1, variables + 1);
        return switch (random.nextInt(depth == 0 ? 1 : 9)) {
            case 0 -> variables == 0 || random.nextInt(3) == 0 ? "0" : "X" + random.nextInt(variables);
            case 1, 2 -> "(" + input.get() + ")";
            case 3, 4 -> "(" + inner.get() + "!. " + inner.get() + ")";
            case 5 -> "(" + input.get() + " + " + inner.get() + "!. " + inner.get() + ")";
            default -> "(" + inner.get() + List.of(" | ", " ^ ", " << ").get(random.nextInt(3)) + inner.get() + ")";
        };
    }

    private static String expression(Random random, int depth, int variables) {
        if (depth == 0 || (variables > 0 && random.nextInt(4) == 0)) {
            return variables == 0 ? "(\\z. z)" : "x" + random.nextInt(variables);
        }
        return random.nextBoolean()
                ? "(\\x" + variables + ". " + expression(random, depth - 1, variables + 1) + ")"
                : "(" + expression(random, depth - 1, variables) + " " + expression(random, depth - 1, variables) + ")";
    }
}
