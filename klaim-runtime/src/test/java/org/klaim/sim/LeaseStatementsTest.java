package org.klaim.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Tuple;

/** The language's claims, holds, delays and expiries, in the simulator. */
class LeaseStatementsTest {
    private static final String NODES = "node q attempts 3, w, v\nlink all\n";

    @TempDir
    Path folder;

    @Test
    void aCommitSwapsTheJobForItsResults() throws IOException {
        Run run = run("""
                tuple ("job", n)@q for n in range(3)
                run {
                  claim("job", !n)@q lease 1s { commit("one", n) }
                  claim("job", !n)@q lease 1s { commitall([["two", n], ["three", n]]) }
                  claim("job", _)@q lease 1s { commit(); out("after") }
                }@w
                """);

        assertThat(tuples(run, "q")).isEqualTo("[(\"one\", 0), (\"three\", 1), (\"two\", 1)]");
        assertThat(tuples(run, "w")).isEqualTo("[(\"after\")]");
        assertThat(run.actions()).as("no release follows a commit").isEqualTo(7);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            release("no " + str(k)); assert false | no 3
            release()                             | the claim was closed without a commit
            print(k)                              | the claim was closed without a commit
            continue                              | the claim was closed without a commit
            sleep(2s); commit(1); assert false    | the lease ran out
            sleep(2s); renew(); assert false      | the lease ran out
            """)
    void aJobThatAlwaysFailsBecomesADeadLetter(String body, String reason) throws IOException {
        Run run = run("""
                tuple ("job")@q
                run { while true { claim("job")@q lease 1s attempt !k { out(k); %s } } }@w
                """.formatted(body));

        assertThat(tuples(run, "w")).isEqualTo("[(1), (2), (3)]");
        assertThat(tuples(run, "q"))
                .isEqualTo(List.of(Tuple.of("dead letter", List.of("job"), 3, reason))
                        .toString());
    }

    @Test
    void aJumpReleasesJustTheBlocksThatItLeaves() throws IOException {
        Run run = run("""
                fn held() { let found = readall(_)@q; return found }
                fn inner() { hold("c")@q lease 9s { hold("d")@q lease 9s { return held() } } }
                proc Leave() { hold("e")@q lease 9s { return } }
                run {
                  hold("a")@q lease 9s {
                    while true { hold("b")@q lease 9s { break } }
                    let during = inner()
                    Leave()
                    let after = held()
                    out(during, after)
                  }
                }@w
                """);

        assertThat(tuples(run, "w")).isEqualTo("[([[\"a\"], [\"c\"], [\"d\"]], [[\"a\"]])]");
        assertThat(run.time()).isLessThan(Duration.ofSeconds(1));
        assertThat(tuples(run, "q")).isEqualTo("[]");
    }

    @Test
    void testsTellOfALapseAndOfATimeout() throws IOException {
        Run run = run("""
                tuple ("job")@q
                run {
                  claim("job")@q lease 1s {
                    sleep(600ms)
                    if renew() { out("renewed") }
                    if claim("job")@q lease 1s within 600ms { assert false } else { out("none") }
                    sleep(600ms)
                    if commit("result") { assert false } else { out("late") }
                  }
                }@w
                """);

        assertThat(tuples(run, "w")).isEqualTo("[(\"late\"), (\"none\"), (\"renewed\")]");
        assertThat(tuples(run, "q")).isEqualTo("[(\"job\")]");
    }

    @Test
    void aLeaderThatIsCutOffGivesWayToOneWithAHigherFence() throws IOException {
        Run run = run("""
                proc Lead(start) {
                  sleep(start)
                  if start > 0 { if hold("leader", self)@q lease 1s unless ("leader", _) { assert false } }
                  hold("leader", self)@q lease 1s unless ("leader", _) fence !f {
                    out("fence", f)
                    for round in range(10) { sleep(300ms); renew() }
                    out("to the end")
                  }
                }
                run Lead(0)@w
                run Lead(100ms)@v
                at 1s cut w -- q
                """);

        long first = run.state().readAll("w", "fence", Formal.INT).getFirst().getLong(1);
        assertThat(run.state().readAll("v", "fence", Formal.INT).getFirst().getLong(1))
                .isGreaterThan(first);
        assertThat(run.state().readAll("w", "to the end")).isEmpty();
        assertThat(run.state().readAll("v", "to the end")).hasSize(1);
        assertThat(run.state().blocked()).isZero();
    }

    @Test
    void tuplesComeAndGoAtTheirTimes() throws IOException {
        Run run = run("""
                tuple ("job")@q
                run {
                  claim("job")@q lease 1s { release("later") delay 2500ms }
                  out("soon")@q delay 1s
                  outall([["a"], ["b"]])@q ttl 2s delay 1s
                  if out("brief")@q ttl 1s within 1s { }
                  sleep(300ms)
                  for second in range(4) {
                    let seen = readall(_)@q
                    outall([[second, [t[0] for t in seen]]])
                    sleep(1s)
                  }
                }@w
                """);

        assertThat(tuples(run, "w").replace("\"", ""))
                .isEqualTo("[(0, [brief]), (1, [a, b, soon]), (2, [soon]), (3, [job, soon])]");
    }

    @Test
    void theWordsStayFreeForProgramsOfTheirOwn() throws IOException {
        Run run = run("""
                proc claim(x) { out("claim", x) }
                proc commit() { out("commit") }
                proc outall(x) { out("outall", x) }
                fn hold(x) { return x > 0 }
                run {
                  let lease = 1; let ttl = 2; let release = { out("release") }
                  claim(lease); commit(); outall(ttl); release()
                  if hold(1) { out("hold") }
                }@w
                """);

        assertThat(tuples(run, "w").replace("\"", ""))
                .isEqualTo("[(commit), (hold), (release), (claim, 1), (outall, 2)]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            claim("job", !n)@q { }                       | expected 'lease' and a time
            claim("job", !n)                             | expected 'lease' and a time
            claim("job")                                 | claim needs a lease and a body
            claim(_) lease 1s within 1s { }              | 'within' belongs in a test
            if claim(_) lease 1s { }                     | a claim in a test needs 'within'
            claim(_) lease 1s attempt k { }              | as in: attempt !n
            commit(1)                                    | commit must be inside a claim or hold
            claim(_) lease 1s { spawn { renew() } }      | renew must be inside a claim or hold of the same process
            claim(_) lease 1s { renew(1s) }              | renew takes no argument
            claim(_) lease 1s { if release() { } }       | a release cannot fail
            hold(1) lease 1s { commit() }                | only a claim can be committed
            hold(1) lease 1s { release("why") }          | without a reason or a delay
            hold(1) lease 1s unless (!x) { }             | binds nothing
            outall(1, 2)                                 | outall takes one list of lists
            outall()@q                                   | outall takes one list of lists
            """)
    void misuseIsExplainedBeforeAnythingRuns(String statement, String message) {
        assertThatThrownBy(() -> run("run { " + statement + " }@w")).hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            out(1) ttl 0                                 | expected a time of 1ms or more, found the int 0
            out(1) delay -1                              | expected a time of 0ms or more
            hold(1) lease "1s" { }                       | expected a time of 1ms or more
            outall([[1], 2])                             | expected a list, found the int 2
            out(1); claim(1) lease 1s { release(7) }     | expected a string
            """)
    void aBadOperandFailsItsProcess(String statement, String message) throws IOException {
        assertThat(simulate("run { " + statement + " }@w").failures())
                .singleElement()
                .asString()
                .contains(message);
    }

    private Run run(String source) throws IOException {
        Run run = simulate(source);
        assertThat(run.failures()).isEmpty();
        return run;
    }

    private Run simulate(String source) throws IOException {
        return Simulation.of(Net.parse(Files.writeString(folder.resolve("net.klaim"), NODES + source)))
                .run(1);
    }

    /** The node's tuples, by length and then in the order of values. */
    private static String tuples(Run run, String node) {
        return IntStream.rangeClosed(1, 4)
                .mapToObj(length -> Collections.nCopies(length, Formal.ANY).toArray())
                .flatMap(template -> run.state().readAll(node, template).stream())
                .toList()
                .toString();
    }
}
