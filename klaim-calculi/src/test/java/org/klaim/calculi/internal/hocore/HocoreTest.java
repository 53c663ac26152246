package org.klaim.calculi.internal.hocore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.calculi.internal.testing.TermProperties.forSeeds;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.klaim.calculi.internal.game.BisimulationGame;
import org.klaim.calculi.internal.game.GameRules;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.testing.Claims;
import org.klaim.calculi.internal.testing.TermProperties;

class HocoreTest {
    private final Claims claims = new Claims("hocore", "");

    @TestFactory
    Stream<DynamicTest> theCasesHold() {
        return Claims.casesOf("hocore");
    }

    @Test
    void theDistributionLawAppliesInsideAndAgain() {
        claims.hold(
                "a(X). (X | a(Y). (Y | a(Z). Z) ) ~ a(X). X | a(X). X | a(X). X",
                "b(W). a(X). (W | X | a(Y). (Y | W)) ~ b(W). (a(X). (X | W) | a(X). (W | X))",
                "not a(X). (X | b(Y). Y) ~ a(X). X | b(X). X",
                "not a(X). a(Y). X ~ a(X). a(Y). Y");
    }

    @Test
    void aDifferenceIsToldAsMoves() {
        assertThat(claims.explain("a(X). b<X> ~ a(X). b<0>"))
                .contains("receives an unknown process X1 on a", "gives up b<X1>", "cannot match");
        assertThat(claims.explain("a(X). a<0> ~~ 0")).contains("is put beside a<m1<0>>");
    }

    @Test
    void whatHocoreLacksIsNamed() {
        assertThat(claims.error("claim \"c\": new a. a<> stuck")).contains("1:12: HOcore has no restriction");
        assertThat(claims.error("claim \"c\": a<>. b<> stuck")).contains("no continuation");
        assertThat(claims.error("claim \"c\": a<X> stuck")).contains("'X' is no def");
        assertThat(claims.error("claim \"c\": a<> safe")).contains("no claim 'safe'");
    }

    @Test
    void aTermThatGrowsForEverIsOpen() {
        String doubling = "c(X). (X | X | c<X>)";
        assertThat(claims.answer(doubling + " | c<" + doubling + " | b<>> may d")
                        .reason())
                .contains("limit");
    }

    @Test
    void termsPrintParseAndReduceAlike() {
        TermProperties.check(claims, 300, random -> term(random, 4, 0) + " | " + term(random, 3, 0));
    }

    @Test
    void theDistributionLawAgreesWithTheGame() {
        int[] equivalent = {0};
        forSeeds(400, random -> {
            HocoreCalculus calculus = new HocoreCalculus();
            String body = term(random, 2, 1);
            String left = "a(X0). (" + body + " | a(X0). (" + (random.nextBoolean() ? body : term(random, 1, 1)) + "))";
            String right = "a(X0). (" + body + ") | a(X0). (" + body + ")";
            TermSpace<HocoreTerm> space = new TermSpace<>(calculus, new WorkBudget(100_000));
            InputOutputBisimilarity rules = new InputOutputBisimilarity(calculus, space.budget());
            GameRules<HocoreTerm> movesOnly = (attacker, defender, horizon) -> rules.moves(attacker, defender, 0);
            ClaimAnswer played = BisimulationGame.exact(movesOnly, space.state(read(left)), space.state(read(right)))
                    .decide();
            assertThat(claims.answer(left + " ~ " + right).truth())
                    .as("%s ~ %s", left, right)
                    .isEqualTo(played.truth());
            equivalent[0] += played.holds() ? 1 : 0;
        });
        assertThat(equivalent[0]).isGreaterThan(150);
    }

    @Test
    void whatIsProvedIsNeitherRefutedNorSeparatedByAContext() {
        int[] proved = {0};
        forSeeds(150, random -> {
            String left = term(random, 2, 0);
            String right = switch (random.nextInt(3)) {
                case 0 -> term(random, 2, 0);
                case 1 -> left + " | a(X). a<X>";
                default -> left.replace("b<0>", "(b<0> | b(Y). b<Y>)").replace("(X0). X0", "(X0). (X0 | a(Y). a<Y>)");
            };
            HocoreCalculus calculus = new HocoreCalculus();
            if (HocoreWeakGames.game(calculus, read(left), read(right), true, tiny())
                    .decide()
                    .holds()) {
                proved[0]++;
                assertThat(HocoreWeakGames.game(calculus, read(left), read(right), false, tiny())
                                .decide()
                                .fails())
                        .as("%s ~~ %s", left, right)
                        .isFalse();
                String context = (random.nextBoolean() ? "%s | " : "a<%s> | a(Z). (Z | Z) | ") + term(random, 3, 0);
                String claim = context.formatted(left) + " ~~b " + context.formatted(right);
                assertThat(claims.answer(claim).fails()).as(claim).isFalse();
            }
        });
        assertThat(proved[0]).isGreaterThan(50);
    }

    private static WorkBudget tiny() {
        return new WorkBudget(300, 60_000);
    }

    private HocoreTerm read(String text) {
        return (HocoreTerm) claims.parse("").term(text).term();
    }

    private static String term(Random random, int depth, int variables) {
        String channel = random.nextBoolean() ? "a" : "b";
        return switch (random.nextInt(depth == 0 ? 2 : 7)) {
            case 0 -> variables == 0 ? "0" : "X" + random.nextInt(variables);
            case 1 -> channel + "<" + (variables == 0 ? "0" : "X" + random.nextInt(variables)) + ">";
            case 2 -> channel + "<" + term(random, depth - 1, variables) + ">";
            case 3, 4 -> channel + "(X" + variables + "). " + term(random, depth - 1, variables + 1);
            default -> "(" + term(random, depth - 1, variables) + " | " + term(random, depth - 1, variables) + ")";
        };
    }
}
