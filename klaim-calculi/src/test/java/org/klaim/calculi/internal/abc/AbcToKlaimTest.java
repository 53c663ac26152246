package org.klaim.calculi.internal.abc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.klaim.calculi.internal.testing.TermProperties.forSeeds;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.Net;
import org.klaim.calculi.internal.abc.AbcSystem.Component;
import org.klaim.calculi.internal.abc.AbcSystem.Composition;
import org.klaim.calculi.internal.semantics.ReachableStates;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.testing.Claims;
import org.klaim.check.CheckResult;
import org.klaim.check.Checker;
import org.klaim.internal.text.TextEscapes;

/** Holds the attributes that the checker reaches in a translated net to those that the term reaches. */
class AbcToKlaimTest {
    @TempDir
    Path directory;

    @Test
    void randomSystemsReachTheSameAttributes() {
        forSeeds(80, random -> assertSameAttributes("", new RandomAbc(random).flatSystem()));
    }

    @Test
    void recursionUnderAChoiceBecomesFinitelyManyProcs() {
        assertSameAttributes("""
                def Count(top) = when (k < top) tau [k := k + 1]. Count(top) + recv(x)@tt [n := x]. (Count(x) + send(x)@tt)
                def Pair = recv(x)@tt. ((Once(x) | send(x)@tt [k := x]) + tau)
                def Once(y) = recv(x)@(x != y) [n := y] + when (k == 9) tau. Once(y)
                """, "{k = 0}[Count(2)] | {}[send(1)@tt. send(3)@(k >= 1)] | {}[Pair]");
    }

    @Test
    void onlyIntegersAreAddedAndOrdered() {
        assertSameAttributes("", """
                {k = "s"}[tau [n := k + k]. send(k)@(k < "t") + send(n)@tt + when (k > 1 or n == n) tau [k := 5]]
                | {k = "s", n = 1}[recv(self)@tt [n := self] | tau [k := n - 3, n := k + missing]]
                """);
    }

    @Test
    void aPlainSystemReadsPlainly() {
        assertThat(program(
                        "def Tick = when (n < 2) send(n)@(role == \"ear\") [n := n + 1]. Tick",
                        "{n = 0}[Tick] | {role = \"ear\"}[recv(x)@(n >= 0)]"))
                .isEqualTo("""
                        node c1, c2
                        link all

                        attr n = 0 @c1
                        attr role = "ear" @c2

                        proc Tick() {
                          when this.n < 2 send(this.n) to their.role == "ear" set n = this.n + 1
                          Tick()
                        }

                        run { Tick() }@c1
                        run { receive(!x) from their.n >= 0 }@c2
                        """);
    }

    @Test
    void aRestrictionIsRefused() {
        assertThatThrownBy(() -> program("", "inward ff [{}[0]]")).hasMessageContaining("no inward restriction");
    }

    private void assertSameAttributes(String defs, String system) {
        // Each component gets a number, so that none is taken for another, and both attributes, so that they can be
        // read.
        AtomicInteger count = new AtomicInteger();
        String numbered = Pattern.compile("\\{(}?)([^\\[]*)\\[")
                .matcher(system)
                .replaceAll(match -> "{private id = " + count.incrementAndGet()
                        + (match.group(1).isEmpty() ? ", " : "}") + "$2[when (ff and k == n) tau | ");
        TermInCalculus<?> term = new Claims("abc", defs).parse("").term(numbered);
        TermSpace<AbcTerm> space = new TermSpace<>((AbcCalculus) term.calculus(), new WorkBudget(100_000));
        Set<String> reachable =
                ReachableStates.find(space.state((AbcTerm) term.term()), state -> false).states().stream()
                        .map(state -> attributes((AbcSystem) state.term()))
                        .collect(Collectors.toCollection(TreeSet::new));

        String now = "[[c.id, c.k, c.n] for c in nodes()]";
        StringBuilder net = new StringBuilder(program(defs, numbered));
        net.append("always \"no others\": contains(" + reachable + ", " + now + ")\n");
        reachable.forEach(
                state -> net.append("sometimes " + TextEscapes.quoted(state) + ": " + now + " == " + state + "\n"));
        CheckResult result = check(net.toString());
        assertThat(result.complete() && result.passed())
                .as("%s%n%s%n%s", numbered, net, result)
                .isTrue();
    }

    private static String attributes(AbcSystem system) {
        return ((Composition) system)
                .members().stream()
                        .map(member -> Stream.of("id", "k", "n")
                                .map(((Component) member).attributes().values()::get)
                                .map(KlaimExpressionWriter::literal)
                                .toList()
                                .toString())
                        .sorted()
                        .toList()
                        .toString();
    }

    private CheckResult check(String net) {
        try {
            return Checker.of(Net.parse(Files.writeString(directory.resolve("encoded.klaim"), net)))
                    .check();
        } catch (InterruptedException | IOException e) {
            throw new AssertionError(e);
        }
    }

    private static String program(String defs, String system) {
        TermInCalculus<?> term = new Claims("abc", defs).parse("").term(system);
        return ((AbcCalculus) term.calculus()).toKlaim((AbcTerm) term.term());
    }
}
