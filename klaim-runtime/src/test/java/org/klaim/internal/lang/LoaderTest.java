package org.klaim.internal.lang;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NodeSpec;

class LoaderTest {
    @TempDir
    Path directory;

    @Test
    void declarationsComeInAnyOrder() {
        NetSpec net = MinimalEngine.parse("""
                tuple (self, printer, neighbours(self))@leader
                bind printer = at@x for x in p
                link x -- at for x in p if x != p[0]
                param leader = p[1]
                private replicated node p[n] capacity n * 5, at
                param n = 2
                topology all = line(2)
                """);

        assertThat(net.localities()).hasToString("[p[0], p[1], at, all[0], all[1]]");
        assertThat(net.links()).hasToString("[all[0] -- all[1], p[1] -- at]");
        NodeSpec leader = net.nodes().get(1);
        assertThat(leader.tuples()).hasToString("[(p[1], at, [at])]");
        assertThat(leader.capacity()).isEqualTo(10);
        assertThat(leader.replicated() && leader.loc().isPrivate()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "restart a",
                "lose (1, _, !_: int)@a",
                "mend a -- b",
                "partition [a], [b]",
                "heal",
                "slow b -> a by 2s jitter 5ms",
                "flaky a -- b loss 0.5 duplicate 0.25"
            })
    void aFaultReadsBackAsItIsWritten(String fault) {
        NetSpec net = MinimalEngine.parse("node a, b\nat 1s " + fault);

        assertThat(net.schedule()).containsExactly(new Fault.Scheduled(1_000_000_000, SnippetReader.fault(net, fault)));
        assertThat(net.schedule().getFirst().fault()).hasToString(fault);
    }

    @Test
    void extraFaultsJoinThoseOfTheFile() {
        List<String> faults = List.of("at 1s kill x for x in p", "may cut 2 of p", "crash a");
        NetSpec net = NetLoader.parse("net", "node a, p[2]\nmay wipe 1", Map.of(), faults, Limits.DEFAULT);

        assertThat(net.schedule())
                .map(fault -> fault.fault().toString())
                .containsExactly("crash a", "kill p[0]", "kill p[1]");
        assertThat(net.budgets()).map(budget -> budget.among().size()).containsExactly(3, 2);
        assertThat(net.origin()).containsEntry("fault 3", "crash a");
    }

    @Test
    void aParamIsReadAsTheTypeOfItsDefault() {
        String text = "param n = 1; param f = 0.5; param s = \"\"; param l = a; param twice = 2 * n; node a, b";
        Map<String, String> given = Map.of("n", "2s", "f", "1", "s", "007", "l", "b");
        NetSpec net = NetLoader.parse("net", text, given, List.of(), Limits.DEFAULT);

        assertThat(SnippetReader.tuple(net, "n, f, s, l, twice")).hasToString("(2000, 1.0, \"007\", b, 4000)");
        assertThatThrownBy(() -> NetLoader.parse("net", text, Map.of("n", "1.5"), List.of(), Limits.DEFAULT))
                .hasMessage("--param: 'n' takes an int, like its default, not \"1.5\"");
        assertThatThrownBy(() -> NetLoader.parse("net", text, Map.of("twise", "1"), List.of(), Limits.DEFAULT))
                .hasMessageContaining("did you mean 'twice'?");
    }

    @Test
    void theOriginIgnoresCommentsAndLayout() {
        Map<String, String> origin = MinimalEngine.parse("param n = 1\nnode a").origin();

        assertThat(MinimalEngine.parse("# Hello\r\nparam n=1;  node a # one\r\n")
                        .origin())
                .isEqualTo(origin);
        assertThat(MinimalEngine.parse("param n = 1\nnode b").origin()).isNotEqualTo(origin);
    }

    @Test
    void pathsAreRelativeToTheFileThatNamesThemAndAFileIsImportedOnce() throws IOException {
        write("lib/base.klaim", "param map = \"map.csv\"\ntopology net = file(map)");
        write("lib/map.csv", "Oslo,Rome\n");
        write("lib/more.klaim", "import \"base.klaim\"\nnode extra");
        Path main = write("main.klaim", "import \"lib/more.klaim\"\nimport \"lib/base.klaim\"");

        assertThat(load(main, Map.of()).nodes()).map(NodeSpec::label).containsExactly("Oslo", "Rome", "extra");
        assertThatThrownBy(() -> load(main, Map.of("map", "map.csv")))
                .hasMessageEndingWith("base.klaim:2:21: map.csv: no such file");
        assertThat(load(main, Map.of("map", directory.resolve("lib/map.csv").toString()))
                        .origin())
                .isEqualTo(load(main, Map.of()).origin());
    }

    @Test
    void anEmptyFileIsNoNet() throws IOException {
        Path file = write("empty.klaim", "# Nothing yet.\n");

        assertThatThrownBy(() -> load(file, Map.of())).hasMessageContaining("declares nothing");
    }

    @Test
    void anImportCycleIsNamed() throws IOException {
        write("b.klaim", "\nimport \"./a.klaim\"");
        Path a = write("a.klaim", "import \"b.klaim\"");

        assertThatThrownBy(() -> load(a, Map.of()))
                .hasMessageContaining("b.klaim:2:1: these imports form a cycle")
                .hasMessageEndingWith("b.klaim -> " + a);
    }

    private Path write(String name, String text) throws IOException {
        Path file = directory.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    private static NetSpec load(Path file, Map<String, String> params) {
        return NetLoader.load(file, params, List.of(), Limits.DEFAULT);
    }
}
