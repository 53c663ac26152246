package org.klaim.calculi.internal.klaim;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.klaim.calculi.internal.testing.Claims;

/** The corners of congruence, reduction and the encodings that the papers' own examples leave out. */
class KlaimRulesTest {
    private final Claims klaim = RandomTerms.claims("klaim");
    private final Claims mu = RandomTerms.claims("mu");
    private final Claims core = RandomTerms.claims("core");
    private final Claims local = RandomTerms.claims("local");
    private final Claims links = RandomTerms.claims("topological dynamic");
    private final Claims pi = RandomTerms.claims("pi");

    @Test
    void congruenceHasFewerLawsUnderAPrefix() {
        mu.hold(
                "a[rec X. in(v)@a. X] == a[in(v)@a. rec Y. in(v)@a. Y]",
                "not a[out(v)@a. rec X. in(v)@a. X] == a[out(v)@a. in(v)@a. rec X. in(v)@a. X]",
                "a[out(v)@a. (0 | in(v)@a | (in(w)@a | 0))] == a[out(v)@a. (in(w)@a | in(v)@a)]",
                "not a[!in(v)@a] == a[!in(v)@a | in(v)@a]",
                "not new k. 0 == 0",
                "new k. 0 == new j. j[0]",
                "not a[in(!x, !y)@a. out(x)@a] == a[in(!x, !y)@a. out(y)@a]",
                "a[in(!x, x)@x] == a[in(!y, x)@x]");
        pi.hold(
                "[a = a] new k. (b<> | 0) == b<b>",
                "not c(). [a = a] b<> == c(). b<>",
                "not c(). new k. b<> == c(). b<>",
                "not [a = b] c<> == 0",
                "[a = b] c<> ~ 0");
    }

    @Test
    void aStepTakesOneCopyOfAReplicationOrTwo() {
        pi.hold(
                "!(a<> | a(). b<>) -> !(a<> | a(). b<>) | b<>",
                "!(a<> | a(). b<>) -> !(a<> | a(). b<>) | b<> | a<> | a(). b<>",
                "!new k. (k<> | k(). b<>) -> !new k. (k<> | k(). b<>) | b<>",
                "!!a<> | a() -> !!a<> | !a<>",
                "!new k. a<k> has a",
                "not !new k. a<k> has a<k>");
        mu.hold("a[!(out(v)@a | in(w)@a)] -> a[!(out(v)@a | in(w)@a) | in(w)@a | <v>]");
    }

    @Test
    void linksCountAndPrivateNodesNeedNone() {
        links.hold(
                "a -- a == a[0]",
                "a -- b == b -- a | b[0]",
                "a[login(a). logout(a). logout(a). out(v)@a] must a<v>",
                "a[login(b)] stuck",
                "new k. a[out(v)@k] -> new k. (a[0] | k[<v>])",
                "new k. (k[out(v)@a] | a[0]) stuck",
                "new k. a[logout(k)] stuck",
                "a[new(k)] -> new k. a -- k",
                "new k. a[<k> | in(go)@a. out(v)@k] ~~ new k. a[<k> | in(go)@a. eval(out(v)@k)@k]",
                "b[in(!x)@b. out(x)@b] ~~ b[0]");
        RandomTerms.claims("topological")
                .hold(
                        "a -- b | a -- b ~ a -- b",
                        "b[eval(out(v)@b)@a] ~~ b[eval(0)@a. out(v)@b]",
                        "not new a. b[eval(out(v)@b)@a] ~~ new a. b[eval(0)@a. out(v)@b]");
        RandomTerms.claims("topological failing").hold("a[!in(v)@a | <w>] -> a[<w>]", "not a[0] -> 0");
    }

    @Test
    void codeInATupleIsClosedExceptUnderEval() {
        klaim.hold(
                "a{$p = b}[out({eval(out(self)@$p)@$p. out(self)@a})@a] -> a{$p = b}[<{eval(out(self)@$p)@b. out(a)@a}>]",
                "a[out({out(v)@$p})@a] stuck",
                "not a[<v> | in(!X)@a. out(v)@b] | b[0] may b",
                "a{$p = b}[0] | a[out(v)@$p] | b[0] must b<v>");
        assertThat(klaim.answer("a[in(!x)@a] ~~ a[0]").isOpen()).isTrue();
        assertThat(klaim.answer("a[out(v)@a] <=may a[0]").isOpen()).isTrue();
    }

    @Test
    void mayTestingSeesEqualPrivateNamesButNotTheirAbsence() {
        mu.hold(
                "not new k. a[<k, k>] <=may new k, j. a[<k, j>]",
                "new k, j. a[<k, j>] <=may new k. a[<k, k>]",
                "a[in(v)@a. out(w)@a] <=may a[<w>]",
                "not a[!in(!x)@a. out(x)@b] <=may a[in(!x)@a. out(x)@b]");
        assertThat(links.answer("a[0] <=may 0").isOpen()).isTrue();
    }

    @Test
    void theEncodingsFollowTheirTables() {
        klaim.hold(
                "to_mu(0) == env[<>]",
                "to_mu(a{$p = b}[out(self)@$p. eval(new(k))@self]) == env[<a, a> | <a, $p, b>]"
                        + " | a[read(a, !y)@env. read(y, $p, !z)@env. out(a)@z."
                        + " eval(new(k). read(a, !y)@env. out(k, y)@env)@a]",
                "to_mu(new k. a[0]) == new k. (a[0] | env[<a, a> | <k, k>])");
        mu.hold("to_core(a[<>]) == new k. (a[<k>] | k[in(len)@k. new(z). out(go)@k. out(z)@k. out(1)@z])");
        core.hold("to_local(a[in(!x)@b. out(x)@c]) == a[eval(in(!x). eval(eval(out(x))@c)@a)@b]");
        local.hold("to_pi(a[<v> | in(!x). new(k)]) == a<v> | a(x). new k. !ex<k> | !ex<a>", "to_pi(0) == !ex<>");
        pi.hold("to_core(new k. [a = k] a<k>, c) == proc[new(k). new(z). out(a)@z. in(k)@z. out(k)@a] | a[0] | c[0]");
    }

    @Test
    void aLoopThatOnlyPutsBecomesAReplication() {
        local.hold("to_pi(a[rec X. out(v). X]) == !a<v> | !ex<a>");
    }

    @Test
    void badTermsAreRefusedWithWhatToMend() {
        assertThat(new Claims("kcalc", "").error("def A = 0")).contains(":1:1: a .kcalc file begins with its dialect");
        assertThat(mu.error("def A = a -- b")).contains(":2:9: a link needs the dialect topological");
        assertThat(mu.error("def A = a[out(v)]")).contains(":2:11: this action needs a target");
        assertThat(mu.error("def A = a[out(self)@a]")).contains("self needs the dialect klaim");
        assertThat(mu.error("def A = a[in(!x, !x)@a]")).contains("formals of a template must differ");
        assertThat(mu.error("def A = a[rec X. !X]")).contains("must stand under an action");
        assertThat(mu.error("def A = a[raed(v)@a]")).contains("did you mean 'read'?");
        assertThat(mu.error("def A = a[b[0]]")).contains("do not mix");
        assertThat(mu.error("def A = a[out(v)@a. <v>]")).contains("holds a tuple");
        assertThat(mu.error("claim \"c\": out(v)@a stuck")).contains("a net is needed");
        assertThat(mu.error("claim \"c\": a[<test>] <=may 0")).contains("only an observer may use the name test");
        assertThat(mu.error("claim \"c\": to_core(a[<go>]) stuck")).contains("reserves the name go");
        assertThat(mu.error("claim \"c\": to_pi(a[0]) stuck")).contains("takes a term of the dialect local");
        assertThat(core.error("def A = a[<v, w>]")).contains("exactly one field");
        assertThat(local.error("def A = a[out(v)@a]")).contains("leave out the @");
        assertThat(local.error("claim \"c\": to_pi(a[rec X. in(v). eval(X)@b]) stuck"))
                .contains("migrates");
        assertThat(local.error("claim \"c\": a[<v>] ~~ to_pi(a[<v>])")).contains("only ~b and ~~b compare two calculi");
        assertThat(klaim.error("def A = a[<$p>]")).contains("can only be used in an action");
        assertThat(klaim.error("claim \"c\": a{$p = a}[0] | a{$p = b}[0] stuck"))
                .contains("two different environments");
        assertThat(klaim.error("claim \"c\": a{$p = a}[0] passes a{$p = b}[0]")).contains("two different environments");
        assertThat(klaim.error("claim \"c\": to_mu(a[<{0}>]) stuck")).contains("code in a tuple");
        assertThat(pi.error("def A = a<b>. c<>")).contains("no continuation");
    }
}
