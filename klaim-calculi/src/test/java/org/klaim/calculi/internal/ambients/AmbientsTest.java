package org.klaim.calculi.internal.ambients;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.klaim.calculi.internal.testing.Claims;

class AmbientsTest {
    private final Claims amb = new Claims("amb", "");
    private final Claims m3 = new Claims("m3", RandomAmbients.ENVIRONMENT);
    private final Claims rights = new Claims("m3r", RandomAmbients.RIGHTS);

    @TestFactory
    Stream<DynamicTest> cases() {
        return Claims.casesOf("ambients");
    }

    @Test
    void eachCalculusHasItsOwnLawsOfRestriction() {
        amb.hold("new k. in a. k[] == in a. new k. k[]", "not new n. n[] == 0", "not new a. in a == in a");
        m3.hold("not new k. in a. k[] == in a. new k. k[]", "a[new n. n[]] == a[]", "not new n. (n[] | n[]) == 0");
        rights.hold("not new n. n:g(Few)[] == 0", "new n. 0 == 0");
    }

    @Test
    void aReplicationActsWithFreshNamesAndStays() {
        m3.hold(
                "!(x). new n. n[x[]] | <a> | <a> ->* !(x). new n. n[x[]] | new n. n[a[]] | new n. n[a[]]",
                "(x). <x> | !(y: gm). <y> == !(z). <z>",
                "not !in a | !in a == !in a",
                "<a> | (x). (!in x | in a) -> !in a",
                "not a[!in b. out b] | b[] may c");
    }

    @Test
    void aReceivedPathIsSpelledOut() {
        m3.hold(
                "<in a. out a> | (x). !x. x. b[] -> !in a. out a. in a. out a. b[]",
                "<in a> | (x). <x. x> -> <in a. in a>");
    }

    @Test
    void aValueOfTheWrongKindIsAnErrorThatTakesNoStep() {
        m3.hold(
                "<in a> | (x). x[b[]] -> (in a)[b[]]",
                "(in a)[in b] | b[] stuck",
                "not b[in (in a)] safe",
                "in b. a safe",
                "<a. in b> | (x) stuck");
        rights.hold("not addc a in b:g safe", "not g:g(Few)[] has g", "not <g> | (x: amb). x:g(Few)[] safe");
        assertThat(m3.explain("<a> | (x). x safe"))
                .contains("the name a is run as a capability", "(R-comm) <a> is received");
    }

    @Test
    void noWordIsReserved() {
        m3.hold("in[to to] | to[] -> in[] | to[]", "new[open[]] has new/open", "<to> | (x). x[] may to");
    }

    @Test
    void permitsAddUpAndEachThatFitsGivesAStep() {
        rights.hold(
                "a:g(All)[{g, g, h^0}, {<g, Few>^*, <g, Few>} || 0] == a:g(All)[{g^2}, {<g, Few>^*} || 0]",
                "down a:g with Few | a:g(All)[{}, {<top, Few>, <top, All>} || 0] -> a:g(All)[{}, {<top, All>} || 0]",
                "down a:g with Few | a:g(All)[{}, {<top, Few>, <top, All>} || 0] -> a:g(All)[{}, {<top, Few>} || 0]",
                "down a:g with All | a:g(All)[{}, {<top, Few>} || 0] stuck",
                "b:g(Few)[{}, {} || in a:h] | a:g(Few)[{g}, {} || 0] stuck",
                "adde <g, mc({}, {}, <amb>)> in a:g | a:g(All)[] stuck",
                "<a> | (x: amb, y: amb) stuck",
                "(a:g(Few)[]) | (x: g(Few) ~> g(Few)). x has a");
    }

    @Test
    void withDynamicRightsOnlyCongruentTermsAreProvedEquivalent() {
        rights.hold("in a:g | 0 ~ in a:g", "not a:g(Few)[] ~~ 0");
        assertThat(rights.answer("in a:g ~~ out a:g").isOpen()).isTrue();
    }

    @Test
    void aClashShowsTheRuleTheSubtermAndBothSides() {
        assertThat(m3.explain("b[a[in b. b[]]] typed under E : gs")).isEqualTo("""
                FAILS: rule (IN) fails: b has the group gm, which is not in C(gs) = {}
                The subterm
                    in b. b[]""");
        assertThat(m3.explain("new n. 0 typed under E : gs")).contains("(AMBRES)", "write new n: g");
        assertThat(m3.explain("new {gs: gr({gm}, {}, {}, shh)}. new n: gs. b[to n] typed under E : gm"))
                .contains("(TO)", "a restricted group differs");
        assertThat(m3.explain("<a> | (x). x typed")).contains("(I-Prefix-Cap)", "for the name a", "for running x");
        assertThat(rights.explain("in a:h typed under g(Few)"))
                .contains("(In)", "the group h, which is not in C = {g} of g(Few)");
        assertThat(rights.explain("addc g in a:h typed under g(Few)")).contains("(Add-c)", "no order says h < g");
    }

    @Test
    void aCapabilityInAMessageIsFollowedFromWhereTheTopicUsesIt() {
        rights.hold(
                "<down a:h with Few. in a:g> typed under g(mc({}, {}, <g(All) ~> h(Few)>))",
                "not <down a:h with All> typed under g(mc({}, {}, <g(All) ~> h(Few)>))");
        m3.hold("a[<to b. to c> | (x). to d. x] infers T(a) = c -> d");
    }

    @Test
    void anUnknownTopicIsAGroupOnlyWhereCodeTalks() {
        m3.hold(
                "not a[(x). <x>] infers T(a) = shh",
                "a[] infers T(a) = shh",
                "a[<a>] infers T(a) = a",
                "a[] infers _ in S(a)",
                "not a[] | b[] infers a = b");
    }

    @Test
    void aDifferenceComesWithItsContext() {
        assertThat(amb.explain("in a ~~ out a"))
                .startsWith("FAILS: in the context ")
                .contains("[-]");
    }

    @Test
    void badFilesSayWhatToMend() {
        assertThat(amb.error("def A = !in a")).contains("test.amb:1:9", "no replication");
        assertThat(amb.error("def A = a[<b>]")).contains("no messages");
        assertThat(amb.error("claim \"c\": 0 safe")).contains("has no claim 'safe'");
        assertThat(m3.error("def A = open a")).contains("M3 has in, out and to");
        assertThat(m3.error("def A = !a[]")).contains("only a prefix can be replicated");
        assertThat(m3.error("def A = a[in]")).contains("'in' needs the name of an ambient");
        assertThat(m3.error("env F = g: gr({}, {g}, {}, shh)")).contains("g is in C but not in S");
        assertThat(m3.error("claim \"c\": 0 ~~ 0")).contains("'under'");
        assertThat(m3.error("claim \"c\": 0 ~~ in a under E : gs")).contains("the right one is not", "(IN)");
        assertThat(m3.error("claim \"c\": a[] infers b = a")).contains("'b' is no free name");
        assertThat(m3.error("def A = pi_to_m3(a; b<a>)")).contains("list it before the ';'");
        assertThat(rights.error("claim \"c\": in a:k stuck")).contains("'k' is no group");
        assertThat(rights.error("claim \"c\": (x: group). in a:x stuck")).contains("'x' is bound here");
        assertThat(rights.error("def A = a[]")).contains("n:g(G)[{}, {} || P]");
    }

    @Test
    void typesThatDoubleMeetALimit() {
        String doubling = IntStream.range(0, 40)
                .mapToObj(i -> "type T%d = mc({}, {}, <g(T%d) ~> g(T%2$d)>)".formatted(i + 1, i))
                .collect(Collectors.joining("\n", "type T0 = Few\n", ""));
        assertThat(rights.error(doubling)).contains("limit of 1,000");
    }

    @Test
    void aDefMayTakeAGroup() {
        assertThat(rights.parse("def Go(n, k) = in n:k").claims()).isEmpty();
        new Claims("m3r", RandomAmbients.RIGHTS + "def Go(n, k) = in n:k").hold("Go(a, g) == in a:g");
    }

    @Test
    void aTermThatGrowsForEverIsOpen() {
        assertThat(m3.answer("<in a> | !(x). <x. x> may c").isOpen()).isTrue();
        assertThat(m3.answer("!<a> | !(x). new n. n[x[]] may c").isOpen()).isTrue();
    }
}
