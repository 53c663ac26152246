package org.klaim.calculi.internal.klaim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.klaim.calculi.internal.testing.TermProperties.forSeeds;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.calculi.internal.explore.TermFileWriter;
import org.klaim.calculi.internal.klaim.KlaimTerm.Actual;
import org.klaim.calculi.internal.klaim.KlaimTerm.At;
import org.klaim.calculi.internal.klaim.KlaimTerm.Net;
import org.klaim.calculi.internal.klaim.KlaimTerm.Tuple;
import org.klaim.calculi.internal.semantics.ReachableStates;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.Name;
import org.klaim.check.internal.Verification;
import org.klaim.check.internal.VerificationResult;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.model.Limits;
import org.klaim.internal.value.Loc;

/** Holds the checker's outcomes of a translated net to the stuck nets of the term. */
class KlaimProgramWriterTest {
    @ParameterizedTest
    @ValueSource(strings = {"klaim", "mu", "core", "local", "topological"})
    void theOutcomesAreThoseOfTheTerm(String dialect) {
        forSeeds(60, random -> {
            RandomTerms terms = new RandomTerms(random, dialect).withCode();
            // A locality that another such locality made reaches its home, which the calculus does not promise.
            String term = (dialect.equals("topological") ? terms.withoutPrivateNames() : terms).term(5);
            // In a .klaim net, a logical name without a meaning is an error.
            String bound = dialect.equals("klaim") ? " | b{$p = b}[0] | c{$p = c}[0]" : "";
            if (!dialect.equals("klaim") || !term.startsWith("new")) {
                assertSameOutcomes(dialect, term + bound);
            }
        });
    }

    @Test
    void recursionKeepsTheNamesBoundAroundIt() {
        assertSameOutcomes(
                "mu",
                "a[<b> | <go> | <1, 2> | <2, 3> | in(b)@a. new(k). out(1)@k."
                        + " rec X. in(!n)@k. rec Y. (in(n, !m)@a. out(m)@k. out(m)@b. X | in(go)@a. Y)] | b[0]");
        assertSameOutcomes("mu", "a[!in(!x)@a. out(x, x)@b | <v> | <w> | out()@b] | b[0]");
        assertSameOutcomes(
                "topological dynamic", "a[login(b). out(v)@b. logout(b). out(w)@b | new(k). out(k)@a] | b[0]");
    }

    @Test
    void namesThatTheLanguageUsesAreStillNames() {
        assertSameOutcomes(
                "mu",
                "len[<node, all, proc, run, link, range> | in(!str, !print, !spawn, !i, !j, !linked)@len. out(str)@out]"
                        + " | out[<tuple, param, private, nowhere>] | all[0] | range[0] | min[out(may)@all]");
        assertThat(program("mu", "if[<1, $x, x, x'>]")).contains("node if_2, n1, x_2, x, x_");
        assertThat(outcomes(program("mu", "0"))).containsExactly(List.of());
        assertThat(outcomes(program("klaim", "a[in(v)@a. out(v)@$p]"))).containsExactly(List.of());
        assertThat(outcomes(program("topological failing", "a[<v>]"))).hasSize(2);
    }

    @Test
    void onlyAnInputCanBeReplicated() {
        assertThatThrownBy(() -> program("mu", "a[!out(v)@a]")).hasMessageContaining("cannot replicate !out(v)@a");
    }

    private static void assertSameOutcomes(String dialect, String term) {
        TermInCalculus<?> parsed = RandomTerms.claims(dialect).parse("").term(term);
        TermSpace<KlaimTerm> space = new TermSpace<>((KlaimCalculus) parsed.calculus(), new WorkBudget(100_000));
        Set<List<String>> stuck =
                ReachableStates.find(space.state((KlaimTerm) parsed.term()), state -> false).states().stream()
                        .filter(state -> state.edges().isEmpty())
                        .map(state -> tuples((Net) state.term()))
                        .collect(Collectors.toSet());
        String program = program(dialect, term);
        assertThat(outcomes(program)).as("%s%n%s", term, program).isEqualTo(stuck);
    }

    private static List<String> tuples(Net net) {
        List<String> tuples = new ArrayList<>();
        for (KlaimTerm.Part part : net.scope().parts()) {
            if (part instanceof At(Name node, Tuple tuple) && node.isFree()) {
                Stream<String> fields = tuple.fields().stream()
                        .map(field -> field instanceof Actual(Name name) && name.isFree() ? name.text() : "?");
                tuples.add(node.text()
                        + fields.map(text -> text.replaceFirst("^\\d", "n$0")).toList());
            }
        }
        return tuples.stream().sorted().toList();
    }

    private static Set<List<String>> outcomes(String program) {
        VerificationResult result = new Verification(
                        NetLoader.parse("net.klaim", program, Map.of(), List.of(), Limits.DEFAULT), 100_000, true, true)
                .run();
        assertThat(result.errors()).as(program).isEmpty();
        return result.outcomes().stream()
                .map(outcome -> outcome.entrySet().stream()
                        .flatMap(node -> node.getValue().stream()
                                .map(tuple -> node.getKey().toString()
                                        + tuple.fields().stream()
                                                .map(KlaimProgramWriterTest::shown)
                                                .toList()))
                        .sorted()
                        .toList())
                .collect(Collectors.toSet());
    }

    private static String shown(Object value) {
        return value instanceof Loc loc && !loc.isPrivate() && !loc.isFresh() ? loc.toString() : "?";
    }

    private static String program(String dialect, String term) {
        return TermFileWriter.ofKlaim(RandomTerms.claims(dialect).parse("").term(term));
    }
}
