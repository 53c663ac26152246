package org.klaim.cli.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.klaim.cli.internal.Invocation.klaim;
import static org.klaim.cli.internal.JsonTrees.asObject;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.klaim.cli.internal.Invocation;

/** Maps in each format and encoding, as a net sees them through the command. */
class MapsTest {
    /** Takes the links down one by one, so that parallel ones count too. */
    private static final String SHOW = """
            param map = ""
            topology net = file(map)
            private node tally
            run { while true { logout(net[j]); out(i, j)@tally } }@net[i] for i in range(len(net)) for j in range(i, len(net))
            measure "map": [[label(x) for x in net], readall(_, _)@tally]
            """;

    private static final String ROW = "[[0, 1], [1, 2]]";
    private static final String RING = "[[0, 1], [0, 3], [1, 2], [2, 3]]";

    @TempDir
    Path folder;

    static Stream<Arguments> maps() {
        return Stream.of(
                arguments("matrix.txt", "0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n", "[0, 1, 2, 3]", RING),
                arguments("matrix.csv", ",A,B,C,D\nA,0,1,0,1\nB,1,0,1,0\nC,0,1,0,1\nD,1,0,1,0\n", "[A, B, C, D]", RING),
                arguments("map.brite", """
                        Topology: ( 3 Nodes, 2 Edges )
                        Model (1 - RTWaxman):  3 100 10 1  1  0.15 0.2 1 1 10.0 1024.0

                        Nodes: ( 3 )
                        0\t10\t10\t1\t1\t-1\tRT_NODE
                        1\t40\t50\t2\t2\t-1\tRT_NODE
                        2\t80\t20\t1\t1\t-1\tRT_NODE

                        Edges: ( 2 )
                        0\t0\t1\t50.0\t0.17\t10.0\t-1\t-1\tE_RT\tU
                        1\t1\t2\t50.0\t0.17\t10.0\t-1\t-1\tE_RT\tU
                        """, "[0, 1, 2]", ROW),
                arguments(
                        "pajek.net",
                        "% A row\n*Vertices 3\n1 \"A\"\n2 \"B Cross\" 0.1 0.2\n3 \"C\"\n*Edges\n1 2 1.0\n*Arcs\n2 3 1.0\n",
                        "[A, B Cross, C]",
                        ROW),
                arguments("sndlib.txt", """
                        ?SNDlib native format; type: network; version: 1.0
                        NODES (
                          A ( 1.00 4.00 )
                          B ( 2.00 5.00 )
                          C ( 3.00 4.50 )
                        )
                        LINKS (
                          L1 ( A B ) 0.00 0.00 0.00 0.00 ( 40.00 7.00 )
                          L2 ( B C ) 0.00 0.00 0.00 0.00 ( 40.00 9.00 )
                        )
                        DEMANDS (
                          D1 ( A C ) 1 12.00 UNLIMITED
                        )
                        """, "[A, B, C]", ROW),
                arguments(
                        "defaults.dot",
                        "graph { early; node [label=\"Site \\N\"]; a; b [label=Own]; subgraph { node [label=Inner]; c } c -- d }",
                        "[early, Site a, Own, Inner, Site d]",
                        "[[3, 4]]"),
                arguments("defaults.graphml", """
                        <graphml>
                          <key id="d0" for="node" attr.name="label"><default>Unnamed</default></key>
                          <graph><node id="n0"><data key="d0">A</data></node><node id="n1"/></graph>
                        </graphml>
                        """, "[A, Unnamed]", "[]"),
                arguments("commas.txt", "A,+W1 B,+W2 2.5\nB,+W2 C+Bay,+E7 4\n", "[A,+W1, B,+W2, C+Bay,+E7]", ROW),
                arguments("spaces.txt", "A Bay,B Cross\nB Cross,C Hill\n", "[A Bay, B Cross, C Hill]", ROW),
                arguments("index.csv", ",here,there,km\n0,A,B,12\n1,B,C,30\n", "[A, B, C]", ROW),
                arguments(
                        "quoted.csv",
                        "\"\",\"one\",\"other\"\n\"1\",\"A\",\"B\"\n\"2\",\"B\",\"C\"\n",
                        "[A, B, C]",
                        ROW));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("maps")
    void aMapHasItsOwnNodesAndLinks(String name, String text, String labels, String links) throws IOException {
        Invocation run = show(Files.writeString(folder.resolve(name), text));

        assertThat(shown(run)).isEqualTo("[" + labels + ", " + links + "]");
        assertThat(run.err()).isEmpty();
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "windows-1251,  windows-1251, Верхолесск, Дальнеречинск, Тихозёрск, true",
        "GBK,           GBK,          青石湾,      白鹭岭,         松风渡,     true",
        "windows-31j,   cp932,        ひばり野,    月見ヶ浜,        カエデ台,   true",
        "x-windows-949, cp949,        솔바람골,    달빛나루,        푸른들녘,   true",
        "windows-1252,  cp1252,       Brühlstätt, Pré-Sévère,    Åsøby,     false"
    })
    void aCodePageIsReadAsNamedAndNeverGarbledSilently(
            String charset, String name, String a, String b, String c, boolean warns) throws IOException {
        String text = String.join("\n", "from,to", a + "," + b, b + "," + c);
        Path map = Files.write(folder.resolve("map.csv"), text.getBytes(Charset.forName(charset)));
        String expected = "[[" + String.join(", ", a, b, c) + "], " + ROW + "]";

        Invocation named = show(map, "--encoding=" + name);
        assertThat(shown(named)).isEqualTo(expected);
        assertThat(named.err()).isEmpty();

        Invocation guessed = show(map);
        if (warns) {
            assertThat(guessed.err()).contains("map.csv").containsOnlyOnce("--encoding");
        } else {
            assertThat(shown(guessed)).isEqualTo(expected);
            assertThat(guessed.err()).isEmpty();
        }
    }

    private Invocation show(Path map, String... options) throws IOException {
        Path net = Files.writeString(folder.resolve("show.klaim"), SHOW);
        return klaim(Stream.concat(Stream.of("sim", net, "--json", "--param=map=" + map), Stream.of(options))
                .toArray());
    }

    private static String shown(Invocation run) {
        assertThat(run.status()).as(run.toString()).isZero();
        return String.valueOf(asObject(run.json().get("measures")).get("map"));
    }
}
