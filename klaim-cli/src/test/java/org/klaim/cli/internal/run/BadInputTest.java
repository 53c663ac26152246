package org.klaim.cli.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.klaim.cli.internal.Invocation.klaim;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.cli.internal.Invocation;

/** Each kind of bad net gets a short message with the place, the line and a caret. */
class BadInputTest {
    @TempDir
    Path folder;

    static Stream<Arguments> nets() {
        return Stream.of(
                arguments("node a\nrun { out(1 2) }@a", 2, "net.klaim:2:13", "expected"),
                arguments("node server\nrun { out(1)@sever }@server", 2, "net.klaim:2:14", "did you mean 'server'"),
                arguments("node a\nproc P(x) {}\nrun P(1, 2)@a", 2, "net.klaim:3:5", "argument"),
                arguments("topology t = file(\"missing.gml\")", 2, "net.klaim:1:", "no such file"),
                arguments("topology t = file(\"broken.gml\")", 2, "broken.gml:2:3", "has no 'id'"),
                arguments("import \"other.klaim\"", 2, "other.klaim:1:", "net.klaim"),
                arguments("param x = " + "[".repeat(50_000), 2, "net.klaim:1:", "nest"),
                arguments("node a\nproc P() { P(); out(1) }\nrun P()@a", 1, "net.klaim:2:12", "call-depth"),
                arguments(
                        "node a\nproc P() { spawn P(); spawn P(); in(1) }\nrun P()@a", 1, "net.klaim:2:", "processes"));
    }

    @ParameterizedTest(name = "{2} {3}")
    @MethodSource("nets")
    void isToldWithItsPlace(String net, int status, String place, String problem) throws IOException {
        Files.writeString(folder.resolve("broken.gml"), "graph [\n  node [ ]\n]");
        Files.writeString(folder.resolve("other.klaim"), "import \"net.klaim\"");
        Invocation run =
                klaim("run", Files.writeString(folder.resolve("net.klaim"), net), "--limit", "processes=10000");
        assertThat(run.err())
                .startsWith(folder.resolve(place).toString())
                .contains(problem, "^")
                .doesNotContain("Exception", "\tat ")
                .hasSizeLessThan(1000);
        assertThat(run.status()).isEqualTo(status);
    }

    @Test
    void aMapInAnotherCodePageIsReadAsNamedOrWithAWarning() throws IOException {
        Files.write(folder.resolve("map.csv"), "青石湾,白杨岭".getBytes(Charset.forName("GBK")));
        Path net = Files.writeString(
                folder.resolve("net.klaim"), "topology t = file(\"map.csv\")\nmeasure \"Zürich\": label(t[0])");
        assertThat(klaim("sim", net).err()).containsOnlyOnce("--encoding").contains("map.csv");
        Invocation named = klaim("sim", net, "--encoding", "GBK");
        assertThat(named.err()).isEmpty();
        assertThat(named.out()).contains("Zürich", "青石湾");
        assertThat(klaim("check", net, "--encoding", "Klingon").err()).contains("--encoding: 'Klingon' is unknown");
    }

    @ParameterizedTest
    @ValueSource(strings = {"run", "sim", "check"})
    void aProcThatIsUsedAsAFunctionGetsAWarningForEachLine(String command) throws IOException {
        Path net = Files.writeString(folder.resolve("net.klaim"), """
                node hall
                proc Majority(n) { out("needed", n / 2 + 1) }
                run {
                  let spare = Majority(5)
                  let q = Majority(3)
                  if 3 >= q { out("carried") } else { out("lost") }
                  let sent = Majority(1); out(sent)
                }@hall
                """);
        Invocation run = klaim(command, net);
        assertThat(run.err().lines())
                .satisfiesExactly(
                        first -> assertThat(first).contains("net.klaim:4:", "never run or sent"),
                        second -> assertThat(second).contains("net.klaim:5:", "declare 'Majority' with fn"));
        assertThat(run.status()).isZero();
    }

    @Test
    void badParamsAndFaultsAreToldBeforeAnythingRuns() throws IOException {
        Path net =
                Files.writeString(folder.resolve("net.klaim"), "param size = 1\nnode server\nrun { print(1) }@server");
        Map.of(
                        "--param=sise=2",
                        "did you mean 'size'",
                        "--param=size=big",
                        "big",
                        "--fault=at 1s crash sever",
                        "did you mean 'server'")
                .forEach((option, problem) -> {
                    Invocation run = klaim("run", net, option);
                    assertThat(run.err()).contains(problem);
                    assertThat(run.out()).isEmpty();
                    assertThat(run.status()).isEqualTo(2);
                });
    }
}
