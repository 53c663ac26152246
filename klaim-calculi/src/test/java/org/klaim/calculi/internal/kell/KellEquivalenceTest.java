package org.klaim.calculi.internal.kell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.calculi.internal.testing.TermProperties.forSeeds;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.testing.Claims;

class KellEquivalenceTest {
    private static final String TAU = "def Tau(P) = new t. (t<> | {t<>}. P)";

    private final Claims claims = new Claims("kell", TAU);

    @Test
    void aContextSuppliesEveryKindOfPattern() {
        claims.hold(
                "not {a<>} ~ {a<>@up}",
                "not {a<>@down} ~ {a<>@up}",
                "not {a[_]} ~ {a<X>}",
                "{a[_]} ~ {a[X]}",
                "not {a<_>} ~ {a<X>}",
                "not {a<(n), (n)>} ~ {a<(n), (m)>}",
                "not {a<!= a>} ~ {a<(n)>}",
                "{a<>}. new k. k[] ~ new k. k[{a<>@up}]",
                "new k. k[{a<>}] ~ 0{a}",
                "not new k. k[a<>] ~ a<>",
                "not {a<X>}. (X | X) ~~ {a<X>}. X");
    }

    @Test
    void privateNamesAreComparedUpToABijection() {
        claims.hold(
                "not new c. a<c, c> ~ new c, d. a<c, d>",
                "new c, d. a<c<d> | Tau(d<>)>. c<> ~~ new c, d. a<Tau(c<>) | d<c> | new e. e<>>. d<>",
                "not new c. a<c>. c<> ~~ new c, d. a<c>. d<>",
                "new k. k[new c. a<c>. c<>] ~ new k, c. k[a<c>. c<>]");
    }

    @Test
    void aWeakAnswerMayTakeASupplyInStages() {
        String stages = "0{a} | new t. (t<> | {t<> | a<>}. {a<>}";
        assertThat(claims.answer(stages + ") ~~ " + stages + " | {t<> | a<> | a<>})")
                        .fails())
                .isFalse();
    }

    @Test
    void aCommonPartNeedsNoIdentificationOfItsNames() {
        String common = IntStream.range(0, 30).mapToObj(i -> "c" + i + "<> | ").collect(Collectors.joining());
        claims.hold(common + "Tau(a<>) ~~ " + common + "a<>", "not " + common + "a<> ~ " + common + "a<>. a<>");
    }

    @Test
    void whatTheGamesMissIsOpen() {
        assertThat(claims.answer("{a<X>}. new k. k[X] ~ {a<X>}. new k. k[X | new c. c<>]")
                        .reason())
                .contains("no proof was found", "runs in a kell");
        assertThat(claims.answer("{a<b<>>} ~ {a<b<>>} | new c. c<>").reason()).contains("nested patterns");
        claims.hold("not {a<b<>>} | a<b<>> ~ {a<b<>>} | a<a<>>");
    }

    @Test
    void aDifferenceIsToldAsMoves() {
        assertThat(claims.explain("a<>. a<> ~~ a<> | a<>")).contains("lets the context take a<> and a<> at once");
        assertThat(claims.explain("new t. (t<a> | {t<b>}. a<>) ~ 0{a, b}")).contains("puts a for b");
        assertThat(claims.explain("{a<_>@up} ~ {a<X>@up}")).contains("is offered a<n1> (from outside a kell");
        assertThat(claims.explain("new c. c<a> ~ 0")).contains("has the free name a");
    }

    @Test
    void partitionsAreListedOnceAndFinestFirst() {
        List<List<String>> all = new ArrayList<>();
        Combinations.partitions(List.of("a", "b", "c", "d", "e"), all::add);
        assertThat(all).hasSize(52).doesNotHaveDuplicates().startsWith(List.of("a", "b", "c", "d", "e"));
    }

    @Test
    void firstOrderTermsAreDecided() {
        int[] held = {0};
        forSeeds(60, random -> {
            RandomKells terms = new RandomKells(random, false, false);
            String left = terms.firstOrder(3, List.of("a", "b"));
            String right = switch (random.nextInt(3)) {
                case 0 -> terms.firstOrder(2, List.of("a", "b"));
                case 1 -> "Tau(" + left + ")";
                default -> left.replace(". ", ". new z. z<>. ") + " | new z. z<a>";
            };
            for (String operator : List.of(" ~ ", " ~~ ")) {
                String claim = "0{a, b} | " + left + operator + "0{a, b} | " + right;
                ClaimAnswer answer = claims.parse("claim \"c\": " + claim)
                        .claims()
                        .getFirst()
                        .decide(new WorkBudget(250_000));
                assertThat(answer.isOpen()).as("%s: %s", claim, answer.reason()).isFalse();
                held[0] += answer.holds() ? 1 : 0;
            }
        });
        assertThat(held[0]).isGreaterThan(20);
    }

    @Test
    void whatIsProvedIsNeitherRefutedNorSeparatedByAContext() {
        int[] proved = {0};
        forSeeds(120, random -> {
            RandomKells terms = new RandomKells(random, false, false);
            String left = terms.process(2) + " | " + terms.process(1);
            String right = mutated(left, random);
            boolean weak = random.nextBoolean();
            KellCalculus calculus = new KellCalculus(false);
            KellTerm first = calculus.normalize(read(left));
            KellTerm second = calculus.normalize(read(right));
            if (CanonicalForms.same(first, second)
                    || !new ContextCongruence(calculus, weak, new WorkBudget(2_000, 400_000))
                            .decide(first, second)
                            .holds()) {
                return;
            }
            proved[0]++;
            KellGame refuter = new KellGame(calculus, weak, false, new WorkBudget(300, 100_000));
            assertThat(refuter.on(first, second).decide().fails())
                    .as("%s and %s", left, right)
                    .isFalse();
            for (String hole : List.of("(%s)", "a[%s] | {a[Y]}. (Y | b[Y])", "x<a, a> | {x<(a), (b)>}. (%s)")) {
                String context = "new b. " + hole + " | " + terms.process(2) + " | " + terms.process(2);
                String claim = context.formatted(left) + (weak ? " ~~b " : " ~b ") + context.formatted(right);
                assertThat(claims.answer(claim).fails()).as(claim).isFalse();
            }
        });
        assertThat(proved[0]).isGreaterThan(25);
    }

    /** A term with a small change at one place, which often keeps its behaviour. */
    private static String mutated(String term, Random random) {
        List<String> change = List.of(
                        List.of("a<>", "Tau(a<>)"),
                        List.of("b<>", "(b<> | new z. z<>)"),
                        List.of("<0>", "<Tau(0)>"),
                        List.of(". ", ". new z. z[]. "),
                        List.of(". ", ". new z. {z<>}. "),
                        List.of("0{a}", "new z. z[z[a<>]]"),
                        List.of("0{b}", "new z. z[b<>]"),
                        List.of("[", "[new z. z<> | "),
                        List.of("[", "[Tau(0) | "),
                        List.of("@up", ""),
                        List.of("@down", "@up"))
                .stream()
                .filter(pair ->
                        Pattern.compile(place(pair.getFirst())).matcher(term).find())
                .skip(random.nextInt(2))
                .reduce((one, other) -> random.nextBoolean() ? one : other)
                .orElse(List.of());
        return change.isEmpty()
                ? term + " | new z. z[Tau(0)]"
                : term.replaceFirst(place(change.getFirst()), change.getLast());
    }

    /** Text that is no part of a pattern, unless it is a direction; a message must have no continuation. */
    private static String place(String text) {
        return Pattern.quote(text)
                + (text.startsWith("@") ? "" : "(?![^{]*\\}(?<!0\\{.\\}))")
                + (text.endsWith(">") ? "(?!\\.)" : "");
    }

    private KellTerm read(String text) {
        return (KellTerm) claims.parse("").term(text).term();
    }
}
