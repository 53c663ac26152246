package org.klaim.calculi.internal.kell;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Substitution;
import org.klaim.calculi.internal.testing.Claims;
import org.klaim.calculi.internal.testing.TermProperties;

class KellRulesTest {
    private final Claims kell = new Claims("kell", "");
    private final Claims shared = new Claims("kells", "");

    @TestFactory
    Stream<DynamicTest> theCasesHold() {
        return Claims.casesOf("kell");
    }

    @Test
    void congruenceKeepsMentionsAndThePlaceOfARestriction() {
        kell.hold(
                "0{a, b} == 0{b} | 0{a} | 0{a}",
                "new a. 0{a, b} == 0{b}",
                "not new a. (0{a} | a<>) == new a. a<>",
                "not new a. k[0{a}] == k[]",
                "new a. b<> == b<>",
                "x<new a. a<> | b<>> == x<new c. (b<> | c<>)>",
                "not new a. x<a<>> == x<new a. a<>>",
                "not new a. {x<>}. a<> == {x<>}. new a. a<>",
                "{a<X> | b<Y>@up}. (X | c<Y>) == {b<X>@up | a<Y>}. (c<X> | Y)",
                "not {a<X> | b<Y>}. X == {a<Y> | b<X>}. X",
                "not {a<_>} == {a<X>}",
                "!{a<>}. b<> == new t. ({a<> | t<Z>}. (b<> | Z | t<Z>) | t<{t<Y> | a<>}. (Y | t<Y> | b<>)>)");
    }

    @Test
    void withSharingOnlyARunningRestrictionLeavesAKell() {
        shared.hold(
                "k[l[new c. c<>]] == new c. k[l[c<>]]",
                "x<k[new c. c<>]> == x<new c. k[c<>]>",
                "not k[]. new c. c<> == new c. k[]. c<>",
                "{k[X]}. (X | X) | k[new c. (c<> | {c<> | c<>}. ok<>)] must ok",
                "not {k<X>}. (X | X) | k<new c. (c<> | {c<> | c<>}. ok<>)> may ok");
    }

    @Test
    void namesAndProcessesAreTwoSorts() {
        kell.hold(
                "a<b> | {a<X>} stuck",
                "a<b<>> | {a<(n)>} stuck",
                "a<> | {a<_>} stuck",
                "a<b, 0> | {a<_, _>} -> 0",
                "a[] | {a<_>} | b<0> | {b[_]} stuck",
                "a<b> | c<d> | {a<(n)> | c<(n)>} stuck",
                "a<b> | {a<!= b>} | {a<(n != b)>} stuck",
                "a<c> | {a<(n != b)>}. n<n> -> c<c>");
    }

    @Test
    void aNestedPatternMatchesJustOneBareMessage() {
        kell.hold(
                "a<b<c, p<>> | 0> | {a<(n)<(m), X>>}. (n<m> | X) -> b<c> | p<>",
                "a<b<>. c<>> | a<b<> | b<>> | a<new b. b<>> | a<b[]> | a<b> | {a<(n)<>>} stuck",
                "a<b<new c. c<>>> | {a<b<X>>}. X -> new c. c<>");
    }

    @Test
    void eachPatternTakesADifferentPart() {
        kell.hold(
                "a<> | {a<> | a<>} stuck",
                "k[a<>] | {a<>@down | k[_]} stuck",
                "k[a<>] | {k[_] | a<>@down} stuck",
                "k[a<>]. p<> | k[a<>]. p<> | {a<>@down | k[X]}. X -> a<> | p<> | k[]. p<>",
                "k[a<> | a<>] | k[a<> | a<>] | {a<>@down | a<>@down} -> k[] | k[a<> | a<>]",
                "k[a<> | a<>] | k[a<> | a<>] | {a<>@down | a<>@down} -> k[a<>] | k[a<>]",
                "a<> | {a<>@up} stuck",
                "x<a<> | {a<>}>. (a<> | {a<>}) | {y<>}. (a<> | {a<>}) stuck");
    }

    @Test
    void copiesOfAKellKeepTheirPrivateNamesApart() {
        kell.hold(
                "not x<k[new c. a<c>]> | {x<X>}. (X | X) | {a<(n)>@down | a<(n)>@down}. ok<> may ok",
                "x<k[new c. a<c>. c<>]> | {x<X>}. (X | X) | {a<(n)>@down | a<(m)>@down}. b<n, m>"
                        + " ->* new c, d. (k[c<>] | k[d<>] | b<c, d>)",
                "k[new c. a<c>. c<>] | {a<_>@down} -> new c. k[c<>]",
                "l[k[new c. a<c>] | {a<(n)>@down}. n<>] -> l[k[] | new c. c<>]",
                "a<c> | k[new c. {a<(n)>@up}. b<n, c>] -> k[new d. b<c, d>]");
    }

    @Test
    void aReferenceCarriesMessagesOnlyWhileItStays() {
        shared.hold(
                "s[a<>] | l[*s | {a<>@down | *s}] stuck",
                "s[a<>] | l[*s | *s | {a<>@down | *s}] -> s[] | l[*s]",
                "s[a<>] | *s | {a<>@down | *s} -> s[]",
                "s[a<> | l[*s | {a<>@down}]] stuck",
                "s[{a<>@up} | l[*s | a<>]] stuck",
                "s[*t] | t[a<>] | l[*s | {a<>@down}] stuck",
                "s[a<>] | s[b<>] | l[m[*s | {a<>@down | b<>@down}]] -> s[] | s[] | l[m[*s]]",
                "s[{a<>@up}] | l[s[] | *s | a<>] stuck",
                "m[s[{a<>@up}]] | *s | a<> stuck",
                "s[{a<>@up | b<>@up}] | a<> | l[*s | b<>. c<>] -> s[] | l[*s | c<>]",
                "not *a has a");
    }

    @Test
    void aRunNamesItsRulesAndFoldsReplication() {
        assertThat(kell.explain("a<p<>> | k[!{a<X>@up}. b<X>] | {b<Y>@down}. Y may p"))
                .contains(
                        "(R.RED.G) {a<X>@up} in k takes a<p<>>",
                        "(R.RED.L) {b<Y>@down} takes b<p<>> from k",
                        "k[!{a<X>@up}. b<X>] | p<>");
        assertThat(shared.explain("s[!{a<>@up}. b<>] | l[*s | a<> | {b<>@down}. c<>] may c"))
                .contains(
                        "(H-MATCH) {a<>@up} in s takes a<> from l through *s",
                        "(H-MSG-FOUND) {b<>@down} in l takes b<> from s through *s",
                        "s[!{a<>@up}. b<>] | l[*s | c<>]");
    }

    @Test
    void anErrorSaysWhatToMend() {
        assertThat(kell.error("def A = {a<X> | b[X]}")).contains("1:19: 'X' is repeated");
        assertThat(kell.error("def A = {a<(c)> | c[X]}")).contains("1:19: this join both binds 'c' and uses it");
        assertThat(kell.error("def A = {a<(n != n)>}")).contains("both binds 'n'");
        assertThat(kell.error("def A = *a")).contains("name the file .kells");
        assertThat(kell.error("def A = !a<>")).contains("only a trigger can be replicated");
        assertThat(kell.error("def A = a<>@up")).contains("on the pattern");
        assertThat(kell.error("def A = {}")).contains("expected a pattern");
        assertThat(kell.error("def A = new<>")).contains("'new' is reserved");
        assertThat(kell.error("def A = {a<X>}. 0 | X")).contains("'X' is no def");
        assertThat(kell.error("claim \"c\": 0 safe")).contains("no claim 'safe'");
        assertThat(shared.error("def A = 0{a}")).contains("write 0");
        assertThat(shared.error("claim \"c\": 0 ~~ 0")).contains("no claim '~~'");
        kell.hold("may<has> | stuck[] | up<down> has stuck");
    }

    @Test
    void aJoinOverManyEqualPartsHasFewSteps() {
        String join = "{" + "a<>@down | ".repeat(11) + "a<>@down}. ok<>";
        kell.hold("k[new c. a<>. c<>] | ".repeat(40) + join + " must ok");
    }

    @Test
    void whatGrowsTooFastMeetsALimit() {
        assertThat(kell.answer("!{a<X>}. a<X | X> | a<c<>> may b").reason()).contains("limit");
        assertThat(kell.answer("!{a<>}. ".repeat(40) + "0 stuck").reason()).contains("100,000 parts");
        String messages =
                IntStream.range(0, 14).mapToObj(i -> "a<v" + i + "> | ").collect(Collectors.joining());
        String slots =
                IntStream.range(0, 12).mapToObj(i -> "a<(n" + i + ")> | ").collect(Collectors.joining());
        assertThat(kell.answer(messages + "{" + slots + "a<(n0)>} stuck").reason())
                .contains("limit");
    }

    @Test
    void termsPrintParseAndReduceAlike() {
        TermProperties.check(kell, 200, random -> new RandomKells(random, false, true).system());
        TermProperties.check(shared, 200, random -> new RandomKells(random, true, true).system());
    }

    /** Continuations that all differ leave the search no symmetry to use. */
    @Test
    void leavingOutSymmetricFiringsLosesNoStep() {
        int[] steps = {0};
        TermProperties.forSeeds(300, random -> {
            boolean sharing = random.nextBoolean();
            String text = new RandomKells(random, sharing, false).repetitive();
            int[] count = {0};
            String tagged = Pattern.compile("tag").matcher(text).replaceAll(tag -> "tag" + count[0]++);
            Substitution untag = new Substitution();
            IntStream.range(0, count[0]).forEach(i -> untag.with(Name.of("tag" + i), Name.of("tag")));
            TermSpace<KellTerm> space = new TermSpace<>(new KellCalculus(sharing), new WorkBudget(1));
            Function<String, Set<Integer>> targets =
                    term -> space
                            .distinctSteps(space.normal((KellTerm) (sharing ? shared : kell)
                                    .parse("")
                                    .term(term)
                                    .term()))
                            .stream()
                            .map(step -> space.form(untag.apply(step.target())))
                            .collect(Collectors.toSet());
            assertThat(targets.apply(text)).as(text).isEqualTo(targets.apply(tagged));
            steps[0] += targets.apply(text).size();
        });
        assertThat(steps[0]).isGreaterThan(300);
    }
}
