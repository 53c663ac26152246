package org.klaim.calculi.internal.ambients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.calculi.internal.testing.TermProperties.forSeeds;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.EvidenceStep;
import org.klaim.calculi.internal.semantics.Reductions.Step;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.testing.Claims;
import org.klaim.calculi.internal.testing.TermProperties;

/** Holds the papers' theorems, and the prover's soundness, to random terms. */
class AmbientPropertiesTest {
    private final Claims amb = new Claims("amb", "");
    private final Claims m3 = new Claims("m3", RandomAmbients.ENVIRONMENT);
    private final Claims rights = new Claims("m3r", RandomAmbients.RIGHTS);

    @Test
    void termsPrintNormalizeAndReduceConsistently() {
        TermProperties.check(amb, 100, random -> new RandomAmbients(random).mobile(5));
        TermProperties.check(m3, 200, random -> new RandomAmbients(random).m3(5));
        TermProperties.check(rights, 100, random -> new RandomAmbients(random).withRights(4));
    }

    @Test
    void anInferredTypingCanBeDeclaredAndIsSafe() {
        AtomicInteger typed = new AtomicInteger();
        forSeeds(200, random -> {
            String term = new RandomAmbients(random).m3(4);
            ClaimAnswer answer = m3.answer(term + " typed");
            if (answer.holds()) {
                typed.incrementAndGet();
                List<EvidenceStep> evidence = answer.evidence();
                String environment = evidence.subList(0, evidence.size() - 1).stream()
                        .map(EvidenceStep::text)
                        .collect(Collectors.joining(" "));
                String annotated = evidence.getLast().terms().getFirst().term().print(new TermPrinter());
                new Claims("m3", environment).hold(annotated + " typed under Inferred : g0", annotated + " == " + term);
                assertThat(m3.answer(term + " safe").fails()).as(term).isFalse();
            }
        });
        assertThat(typed).hasValueGreaterThan(100);
    }

    /** Theorem 1. A run drops annotations, so it is the inferred typing that must survive, and no set may grow. */
    @Test
    void reductionKeepsATypingInM3() {
        AtomicInteger steps = new AtomicInteger();
        forSeeds(300, random -> {
            RandomAmbients terms = new RandomAmbients(random);
            String term = "a[%s] | b[%s] | %s".formatted(terms.typedM3(3), terms.typedM3(3), terms.typedM3(3));
            m3.hold(term + " typed under E : gs", term + " typed");
            for (String next : run(m3, term, random)) {
                steps.incrementAndGet();
                m3.hold(next + " | a[] | b[] typed", "not " + next + " | a[] | b[] infers b in C(a)");
            }
        });
        assertThat(steps).hasValueGreaterThan(100);
    }

    /** Theorem 4 of the paper on dynamic rights. */
    @Test
    void reductionKeepsTheTypeWithDynamicRights() {
        AtomicInteger steps = new AtomicInteger();
        forSeeds(600, random -> {
            RandomAmbients terms = new RandomAmbients(random);
            String term = "c:h(All)[{g^*}, {<g, All>^*} || %s | %s | a:g(All)[{g, h}, {<h, All>} || %s]]"
                    .formatted(terms.withRights(2), terms.withRights(2), terms.withRights(2));
            if (rights.answer(term + " typed").holds()) {
                for (String next : run(rights, term, random)) {
                    steps.incrementAndGet();
                    rights.hold(next + " typed");
                }
                assertThat(rights.answer(term + " safe").fails()).as(term).isFalse();
            }
        });
        assertThat(steps).hasValueGreaterThan(50);
    }

    /** Theorems 7 and 11, where they hold: an exchange on a free channel is matched by the images. */
    @Test
    void theEncodingsMatchAnExchange() {
        forSeeds(15, random -> {
            RandomAmbients terms = new RandomAmbients(random);
            String sender = terms.pi(2);
            String receiver = terms.pi(2);
            String before = "a<b>. %s | a(y). %s".formatted(sender, receiver.replace("b", "y"));
            String after = sender + " | " + receiver;
            m3.hold("pi_to_m3(a, b; %s) ->* pi_to_m3(a, b; %s)".formatted(before, after));
            m3.hold(
                    "dpi_to_m3(l(a), m(); m[go l. a<b>. go m. %s] | l[a(y). go m. %s]) ->* dpi_to_m3(l(a), m(); l[go m. %1$s] | l[go m. %3$s])"
                            .formatted(sender, receiver.replace("b", "y"), receiver));
        });
    }

    @Test
    void noProbeAndNoRandomContextSeparatesMobileAmbientsThatWereProved() {
        AtomicInteger proved = new AtomicInteger();
        forSeeds(120, random -> {
            RandomAmbients terms = new RandomAmbients(random);
            String shared = terms.mobile(2);
            String left = terms.pick(
                            "new k. k[%s] | %s",
                            "new k. (k[%s] | open k. %s)", "new k. a[k[out a. %s] | %s]", "(%s) | new a. %s")
                    .formatted(terms.mobile(2), shared);
            String right = terms.pick(shared, "a[" + shared + "]", "(" + shared + ") | " + terms.mobile(1));
            String operator = terms.pick(" ~~", " ~~", " ~");
            if (isProved(amb, left + operator + " " + right)) {
                proved.incrementAndGet();
                for (int i = 0; i < 8; i++) {
                    String context = terms.mobileContext();
                    amb.hold(context.formatted(left) + operator + "b " + context.formatted(right));
                }
            }
        });
        assertThat(proved).hasValueGreaterThan(15);
    }

    @Test
    void noProbeAndNoRandomContextSeparatesTermsOfM3ThatWereProved() {
        AtomicInteger proved = new AtomicInteger();
        forSeeds(80, random -> {
            RandomAmbients terms = new RandomAmbients(random);
            String code = terms.typedM3(2);
            String other = terms.typedM3(2);
            String place = terms.pick("a", "b");
            List<String> pair = List.of(
                            List.of("new m: gs. (%3$s[to m. %1$s] | m[%2$s])", "new m: gs. (%3$s[] | m[%1$s | %2$s])"),
                            List.of("%3$s[new n: gm. n[out %3$s. %1$s] | %2$s]", "%3$s[%2$s] | new n: gm. n[%1$s]"),
                            List.of("new n: gm. n[%1$s] | %2$s", "%2$s"),
                            List.of("new n: gs. n[<b> | (x: gm). %1$s | %2$s]", "new n: gs. n[%1$s | %2$s]"))
                    .get(random.nextInt(4))
                    .stream()
                    .map(side -> side.formatted(code, other, place))
                    .toList();
            if (isProved(m3, pair.getFirst() + " ~~ " + pair.getLast() + " under E : gs")) {
                proved.incrementAndGet();
                for (int i = 0; i < 6; i++) {
                    String context = terms.pick("(%s)", "a[%s | " + terms.typedM3(2) + "]", "b[%s]") + " | "
                            + terms.typedM3(3) + " | b[to b. in a] | a[]";
                    assertThat(m3.answer(context.formatted(pair.getFirst()) + " ~~b "
                                            + context.formatted(pair.getLast()))
                                    .fails())
                            .as("%s in %s", pair, context)
                            .isFalse();
                }
            }
        });
        assertThat(proved).hasValueGreaterThan(15);
    }

    /** Whether a prover wins its first round. If so, the refuter must find nothing with up to one probe. */
    private static boolean isProved(Claims claims, String claim) {
        BarbedCongruence congruence = (BarbedCongruence)
                claims.parse("claim \"c\": " + claim).claims().getFirst().check();
        if (congruence.provers(Claims.smallBudget()).stream()
                .noneMatch(prover -> prover.playRound().holds())) {
            return false;
        }
        AmbientRefuter refuter = congruence.refuter(Claims.smallBudget());
        for (int round = 0; round < Integer.getInteger("klaim.calculi.probes", 1) + 1 && !refuter.isOver(); round++) {
            assertThat(refuter.playRound().fails()).as(claim).isFalse();
        }
        return true;
    }

    /** The terms along a short random run, as text. */
    private static List<String> run(Claims claims, String start, Random random) {
        TermInCalculus<?> parsed = claims.parse("").term(start);
        AmbientCalculus calculus = (AmbientCalculus) parsed.calculus();
        TermSpace<AmbientTerm> space = new TermSpace<>(calculus, Claims.smallBudget());
        List<String> run = new ArrayList<>();
        List<Step<AmbientTerm>> steps = space.distinctSteps(space.normal((AmbientTerm) parsed.term()));
        while (!steps.isEmpty() && run.size() < 5) {
            AmbientTerm next = steps.get(random.nextInt(steps.size())).target();
            run.add(new TermPrinter().print(calculus, next));
            steps = space.distinctSteps(next);
        }
        return run;
    }
}
