package org.klaim.calculi.internal.abc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.calculi.internal.testing.TermProperties.forSeeds;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.klaim.calculi.internal.claims.CalculusFile;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.testing.Claims;
import org.klaim.calculi.internal.testing.TermProperties;

class AbcTest {
    private final Claims abc = new Claims("abc", "");
    private final Claims bpi = new Claims("bpi", "def Relay(i, o) = i(x). o<x>. Relay(i, o)");

    @TestFactory
    Stream<DynamicTest> theCasesHold() {
        return Claims.casesOf("abc");
    }

    @Test
    void theUndefinedEqualsNothingAndIsNotSent() {
        abc.hold(
                "{}[send(a)@tt] stuck",
                "{}[when (a == a) tau] stuck",
                "{}[when (a != a) send(1)@tt] has (1)",
                "{a = \"s\"}[send(a + 1)@tt] stuck",
                "{a = 1, private b = 2}[tau [a := c, b := c]] -> {a}[0]",
                "not {}[0] == 0");
    }

    @Test
    void predicatesAreComparedByTheirMeaning() {
        abc.hold(
                "{}[send()@(a == b and b == 1)] has @(a == 1 and b == 1)",
                "{}[send()@(a != b and b != c and a != c and a > 0 and b > 0 and c > 0 and a < 3 and b < 3 and c < 3)] ~ {}[tau]",
                "{}[send()@(a != b and b != c and a != c and a > 0 and b > 0 and c > 0 and a < 4 and b < 4 and c < 4)] has ()",
                "not {}[send()@(a == a)] has @tt",
                "{}[send()@(a > 9223372036854775807 - 1)] has @(a == 9223372036854775807)");
    }

    @Test
    void aRestrictionSeesTheSenderAndTheValues() {
        String echo = "{}[recv(x)@tt. send(x, x)@tt]";
        abc.hold(
                "{r = 1}[send(5)@tt] | inward (sender.r == 1 and msg[0] > 4) [" + echo + "] may (5, 5)",
                "not {r = 2}[send(5)@tt] | inward (sender.r == 1) [" + echo + "] may (5, 5)",
                "outward (msg[1] == 5) [{}[send(5)@tt] | " + echo + "] ~~b {}[send()@tt]",
                "not inward (sender.r == 1) [" + echo + "] ~ inward (sender.r == 2) [" + echo + "]");
    }

    @Test
    void whatAFewValuesCannotDecideIsOpen() {
        assertThat(abc.answer("{}[recv(x)@tt. send(x + 1)@tt] ~ {}[recv(x)@tt. send(1 + x)@tt]")
                        .reason())
                .contains("arithmetic");
        assertThat(abc.answer("{}[recv(x)@tt. send(x + 1)@tt] ~ {}[recv(x)@tt. send(x + 2)@tt]")
                        .fails())
                .isTrue();
        assertThat(abc.answer("{a = 9223372036854775807}[send(a + 1)@tt] may (0)")
                        .reason())
                .contains("64 bits");
    }

    @Test
    void aDifferenceNamesTheMessageThatShowsIt() {
        assertThat(abc.explain("{}[recv(x)@(x > 3 and r == 1). send()@tt] ~ {}[recv(x)@(x > 4 and r == 1). send()@tt]"))
                .contains("is sent (4)@tt from a sender with {r = 1}", "cannot match");
    }

    @Test
    void badFilesAreRefusedWithTheirPlace() {
        assertThat(abc.error("def P = when tt Q\ndef Q = tau + P")).contains("calls itself before any action");
        assertThat(abc.error("def P = send(1)@(k + 1 > 2)"))
                .contains("1:18: an attribute of the receiver cannot occur");
        assertThat(abc.error("def P = send(1)@(k < n)")).contains("cannot be ordered");
        assertThat(abc.error("def P = recv(x)@(sender.a == 1)")).contains("for restrictions");
        assertThat(abc.error("def P(x) = tau. P(k)")).contains("1:19: expected a value");
        assertThat(abc.error("def S = {}[0] | S")).contains("in terms of itself");
        assertThat(abc.error("claim \"c\": send()@tt stuck")).contains("only inside a component");
        assertThat(bpi.error("def P = a(x). (x<> | b<>)")).contains("2:15: in broadcast pi, no '|'");
    }

    @Test
    void anEncodedTermIsAFileWithItsRecursiveDefs() {
        TermInCalculus<?> encoded = bpi.parse("").term("to_abc(Relay(a, b) | a<c>)");
        assertThat(fileOf(encoded)
                        .claims()
                        .getFirst()
                        .decide(Claims.smallBudget())
                        .holds())
                .isTrue();
    }

    private <T extends CalculusTerm> CalculusFile fileOf(TermInCalculus<T> term) {
        return abc.parse(term.calculus().header(term.term()) + "claim \"c\": " + term.print(new TermPrinter())
                + " may (\"b\", \"c\")");
    }

    @Test
    void termsPrintParseAndReduceAlike() {
        TermProperties.check(abc, 200, random -> new RandomAbc(random).system());
        TermProperties.check(bpi, 200, random -> new RandomAbc(random).broadcastPi(3) + " | Relay(a, b)");
    }

    @Test
    void noContextSeparatesWhatIsProved() {
        int[] proved = {0};
        forSeeds(250, random -> {
            RandomAbc terms = new RandomAbc(random);
            String attributes = terms.attributes();
            String process = terms.process(2, 0);
            String left = attributes + "[" + process + "]";
            String right = attributes + "["
                    + (random.nextBoolean() ? terms.process(1, 0) : process.replace("\"s\"", "2")) + "]";
            String operator = random.nextBoolean() ? "~" : "~~";
            if (!left.equals(right)
                    && abc.answer(left + " " + operator + " " + right).holds()) {
                proved[0]++;
                String context = " | " + terms.flatSystem();
                String claim = left + context + " " + operator + "b " + right + context;
                assertThat(abc.answer(claim).fails()).as(claim).isFalse();
            }
        });
        assertThat(proved[0]).isGreaterThan(15);
    }

    @Test
    void theEncodingOfBroadcastPiKeepsAndReflectsBisimilarity() {
        int[] equivalent = {0};
        forSeeds(200, random -> {
            RandomAbc terms = new RandomAbc(random);
            String left = terms.broadcastPi(2);
            String right = terms.broadcastPi(1);
            String operator = random.nextBoolean() ? " ~ " : " ~~ ";
            ClaimAnswer source = bpi.answer(left + operator + right);
            assertThat(source.isOpen()).isFalse();
            assertThat(bpi.answer("to_abc(" + left + ")" + operator + "to_abc(" + right + ")")
                            .truth())
                    .as(left + operator + right)
                    .isEqualTo(source.truth());
            equivalent[0] += source.holds() ? 1 : 0;
        });
        assertThat(equivalent[0]).isGreaterThan(10);
    }
}
