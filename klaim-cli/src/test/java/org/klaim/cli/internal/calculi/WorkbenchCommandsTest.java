package org.klaim.cli.internal.calculi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.klaim.cli.internal.Invocation.klaim;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.calculi.internal.Calculi;
import org.klaim.calculi.internal.claims.CalculusFile;
import org.klaim.calculi.internal.explore.ReductionWalk;
import org.klaim.cli.internal.Checkout;
import org.klaim.cli.internal.Invocation;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.text.DecodingOptions;

class WorkbenchCommandsTest {
    private static final Path SAMPLES = Checkout.SAMPLES.resolve("calculi");
    private static final Path RACE = SAMPLES.resolve("race.kcalc");
    private static final String ENDLESS = "!a<> | !a(). c<>";

    @TempDir
    Path directory;

    @Test
    void everyClaimOfEverySampleHolds() throws IOException {
        try (Stream<Path> files = Files.walk(SAMPLES)) {
            assertThat(files.filter(Calculi::knows)).isNotEmpty().allSatisfy(sample -> {
                Invocation check = klaim("check", sample);
                assertThat(check.status()).as(check.toString()).isZero();
                assertThat(check.out()).startsWith("holds  ");
            });
        }
    }

    @Test
    void aFailureOutranksAnOpenClaim() throws IOException {
        String claims = "claim \"yes\": 0 stuck\nclaim \"far\": " + ENDLESS + " may b\n";
        Invocation open = klaim("check", file(claims), "--max-states", 5, "--json");
        assertThat(open.status()).isEqualTo(3);
        assertThat(open.out().strip())
                .isEqualTo("{\"complete\":false,\"claims\":[{\"name\":\"yes\",\"holds\":true},"
                        + "{\"name\":\"far\",\"holds\":null}]}");
        assertThat(open.err()).contains("\"far\" is open: the search met its limit of 5 states");

        Invocation failed = klaim("check", file(claims + "claim \"\\u001b[2J\": a<> has b"), "--max-states", 5);
        assertThat(failed.status()).isEqualTo(1);
        assertThat(failed.out())
                .contains("its barbs are a<>", "Of 3 claims, 1 holds, 1 fails, 1 is open")
                .doesNotContain("\u001b");
    }

    @Test
    void badUseIsRefusedWithWhatToDo() throws IOException {
        assertRefused(klaim("check", file("def A = a<")), "test.pi:1:11: expected a name");
        assertRefused(klaim("check", RACE, "--outcomes"), "--outcomes is for .klaim nets");
        assertRefused(klaim("run", RACE), "klaim encode --to klaim");
        assertRefused(klaim("step", Checkout.SAMPLES.resolve("kset.klaim")), "the extension must name a calculus");
        assertRefused(klaim("step", file("")), "no def without parameters");
        assertRefused(klaim("graph", RACE, "Rase"), "TERM:1:1: 'Rase' is no def");
        assertRefused(klaim("graph", RACE, "--format", "svg"), "--format takes dot or aut");
        assertRefused(klaim("encode", RACE, "Race", "--to", "pi"), "call its encoding in TERM");
    }

    @Test
    void aRandomWalkRepeatsWithItsSeed() throws IOException {
        assertThat(klaim("step", RACE, "--seed", 7)).isEqualTo(klaim("step", RACE, "--seed", 7));
        assertThat(klaim("step", RACE).out()).contains("2. (R-Out)", "barbs: done<1, ", "Stuck after 2 steps");
        assertThat(klaim("step", file(""), ENDLESS, "--steps", 3).out()).contains("Stopped after 3 steps");
    }

    @Test
    void aWalkByHandCanBeUndone() {
        StringWriter out = new StringWriter();
        CalculusFile file = Calculi.load(RACE, DecodingOptions.DEFAULT);
        new StepDialogue(
                        Terminal.plain(new PrintWriter(out), new PrintWriter(out), Map.of()),
                        new ReductionWalk<>(file, file.term("Race")),
                        0)
                .byHand(new BufferedReader(new StringReader("u\n9\n2\nu\n1\n\n\nq\n")));
        assertThat(out.toString())
                .containsSubsequence(
                        "  1  (R-In) ann takes <job, 1> from queue",
                        "  2  (R-In) bob takes",
                        "nothing to undo",
                        "There is no step 9",
                        "1. (R-In) bob takes",
                        "Back at the start",
                        "1. (R-In) ann takes",
                        "barbs: done<1, ann>",
                        "The term is stuck");
    }

    @Test
    void aGraphIsWholeOrSaysThatItIsNot() throws IOException {
        assertThat(klaim("graph", RACE, "--format", "aut").out())
                .isEqualTo("des (0, 4, 5)\n(0, \"R-In\", 1)\n(0, \"R-In\", 2)\n(1, \"R-Out\", 3)\n(2, \"R-Out\", 4)\n");
        Invocation cut = klaim("graph", file(""), ENDLESS, "--max-states", 3, "--format", "aut");
        assertThat(cut.status()).isEqualTo(3);
        assertThat(cut.out()).startsWith("des (0, 2, 3)");
        assertThat(cut.err()).contains("limit of 3 states");
    }

    @Test
    void graphvizDrawsTheGraph() throws IOException, InterruptedException {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/dot")), "Graphviz is not installed");
        Path graph = Files.writeString(
                directory.resolve("race.dot"), klaim("graph", RACE).out());
        Process dot = new ProcessBuilder("/usr/bin/dot", "-Tsvg", graph.toString())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(dot.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .startsWith("<?xml")
                .contains(">Race<", "done[&lt;1, ann&gt;]");
        assertThat(dot.waitFor()).isZero();
    }

    @Test
    void anEncodedTermIsAFileThatCanBeEncodedAgain() throws IOException {
        Path core = Files.writeString(
                directory.resolve("core.kcalc"),
                klaim("encode", RACE, "to_core(queue[<job, n>] | Worker(ann))").out());
        Path pi = file(klaim("encode", core, "new ex. to_pi(to_local(Encoded))").out());
        assertThat(klaim("step", pi, "--steps", 5).out()).contains("5. (Comm)");
    }

    @Test
    void aTranslatedTermRunsOnTheLiveEngine() throws IOException {
        Path net = Files.writeString(
                directory.resolve("server.klaim"),
                klaim("encode", SAMPLES.resolve("server.pi"), "System", "--to", "klaim")
                        .out());
        Invocation run = klaim("run", net, "--json", "--outcomes");
        assertThat(run.status()).as(run.toString()).isZero();
        assertThat(run.json().get("outcomes"))
                .isEqualTo(klaim("check", net, "--json", "--outcomes").json().get("outcomes"));
        assertThat(run.out())
                .containsPattern("\"left\":\\[\\[[^]]*answer")
                .containsPattern("\"right\":\\[\\[[^]]*answer");
    }

    private Path file(String text) throws IOException {
        return Files.writeString(directory.resolve("test.pi"), text);
    }

    private static void assertRefused(Invocation invocation, String message) {
        assertThat(invocation.status()).as(invocation.toString()).isEqualTo(2);
        assertThat(invocation.err()).contains(message);
    }
}
