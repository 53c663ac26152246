package org.klaim.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.klaim.internal.text.DecodingOptions;
import org.klaim.internal.text.InputException;

/** Files that look a little like edge lists are read as what they are, or refused by name. */
class MapFormatsTest {
    private static final String ROW = "[a, b, c] 0-1 1-2";

    @TempDir
    Path folder;

    static Stream<Arguments> maps() {
        return Stream.of(
                arguments("0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0", "[0, 1, 2, 3] 0-1 0-3 1-2 2-3"),
                arguments("0 2.5 0\n0 0 4\n0 0 0", "[0, 1, 2] 0-1 1-2"),
                arguments(",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0", ROW),
                arguments("town;a;b;c\na;;7;\nb;7;;2,5\nc;;2,5;", ROW),
                arguments("a b c\na 0 1 0\nb 1 0 1\nc 0 1 0", ROW),
                arguments("a,b,c\n0,1,0\n1,0,1\n0,1,0", ROW),
                arguments("a 0 1 inf\nb 1 0 1\nc inf 1 0", ROW),
                arguments("1 2 3\n2 3 1\n3 1 2", "[1, 2, 3] 0-1 1-2 2-0"),
                arguments("0 1 1\n1 2 1\n2 0 1", "[0, 1, 2] 0-1 1-2 2-0"),
                arguments(
                        "Topology: ( 3 Nodes, 1 Edges )\nModel (1 - RTWaxman): 3 1\n\nNodes: (3)\n0 1 1\n1 4 5\n2 8 2\n\n"
                                + "Edges: (1):\n0\t2\t1\t50.0\t0.17\t10.0\t-1\t-1\tE_RT\tU",
                        "[0, 1, 2] 2-1"),
                arguments("% towns\n*Vertices 3\n1 \"a\" 0.1 0.2\n2 b\n3 \"c\"\n*Arcs\n1 2 1.0\n*Edges\n2 3", ROW),
                arguments("*Network n\n*vertices 4\n*Edgeslist\n1 2 3", "[1, 2, 3, 4] 0-1 0-2"),
                arguments("*Vertices 2\n1 \"a b\"\n*Matrix\n0 1\n1 0", "[a b, 2] 0-1"),
                arguments(
                        "?SNDlib native format\nMETA (\n unit = MBIT\n)\nNODES (\n a ( 1 4 )\n b\n c ( 3 4 )\n)\nLINKS (\n"
                                + " L1 ( a b ) 0 0 0 0 ( 40 7 )\n L2 ( b c ) 0 0 0 0 ( )\n)\nDEMANDS (\n D1 ( a c ) 1 2 UNLIMITED\n)",
                        ROW),
                arguments("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1", "[1, 2, 3] 1-0"),
                arguments("a,+W1 b,+W2 2.5\nb,+W2 c+d,+E7 4", "[a,+W1, b,+W2, c+d,+E7] 0-1 1-2"),
                arguments("a,X b,Y\na,X c,Y", "[a,X, b,Y, c,Y] 0-1 0-2"),
                arguments("a b 1,5\nb c 2,5", ROW),
                arguments("New York,Los Angeles\nNew York,San Jose", "[New York, Los Angeles, San Jose] 0-1 0-2"),
                arguments(",here,there,km\n0,a,b,12\n1,b,c,30", ROW),
                arguments("\"\",\"one\",\"other\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"", ROW),
                arguments(",0,1\n0,a,b\n1,b,c", ROW),
                arguments("\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"", ROW),
                arguments("Our net,,,\n,,,\n,here,there,km\n0,a,b,12\n1,b,c,30", ROW),
                arguments("Our net\n,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0", ROW),
                arguments(",C,B,A\na,0,1,0\nb,1,0,1\nc,0,1,0", ROW),
                arguments(",a,c,b\na,0,0,1\nb,1,1,0\nc,0,0,1", ROW),
                arguments("c,b,a,\n0,1,0,a\n1,0,1,b\n0,1,0,c", ROW),
                arguments("From,To,,\n,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0", ROW),
                arguments(",here,there\n#REF!,a,b\n# a note\n1,b,c", ROW),
                arguments("Von;Nach\na;b\nb;c", ROW),
                arguments("终点,起点\nb,a\nc,b", ROW),
                arguments("| from | to |\n|:---|---|\n| a | b |\n| b | c |", ROW),
                arguments("Ends,,Data\nsource,target,km\na,b,1\nb,c,2", ROW),
                arguments("km,one,other\n1.5,a,b\n2,b,c", ROW),
                arguments("```csv\na,b\nb,c\n```", ROW),
                arguments("a b 1 2 3\nb c 4 5 6\na c 7 8 9", ROW + " 0-2"),
                arguments("a b fibre\nb c", ROW),
                arguments(
                        "graph { early; node [label=\"Site \\N\"]; a; b [label=Own]; subgraph { node [label=Inner]; c; a }\n"
                                + "early -- d }",
                        "[early, Site a, Own, Inner, Site d] 0-4"),
                arguments(
                        "<graphml><key id='k' for='node' attr.name='label'><default>Unnamed</default></key>"
                                + "<key id='e' for='edge' attr.name='name'><default>Link</default></key><graph>"
                                + "<node id='n0'><data key='k'>a</data></node><node id='n1'/>"
                                + "<edge source='n0' target='n1'/></graph></graphml>",
                        "[a, Unnamed] 0-1"));
    }

    @ParameterizedTest
    @MethodSource("maps")
    void readsAFileAsWhatItIs(String text, String expected) throws IOException {
        Graph graph = read(text);
        assertThat(graph.labels() + " " + GraphsTest.edges(graph)).isEqualTo(expected);
    }

    static Stream<Arguments> others() {
        return Stream.of(
                arguments("c a graph\np edge 3 2\ne 1 2\ne 2 3", "DIMACS"),
                arguments("NODES 2\nlabel x y\na 0 0\nb 0 0\n\nEDGES 1", "REPETITA"),
                arguments("1 @Bern,+CH + bb (1) -> <2> =r1 r0", "Rocketfuel"),
                arguments("graph TD\na --> b", "Mermaid"),
                arguments("a b c\nb a\nc a", "adjacency list"),
                arguments("0 1 2\n1 0 2\n2 1 0\n3 4 5\n4 3 5\n5 3 4", "adjacency list"),
                arguments("(0, 1)\n(1, 2)", "pairs in brackets"),
                arguments("a: b\nb: c", "adjacency list"),
                arguments("4 3\n0 1\n1 2\n2 3", "count nodes and links"),
                arguments("2 1\n0 10 10\n1 20 20\n0 1 14", "count nodes and links"),
                arguments("1 Arlow\n2 Brenn\n#\n1 2", "Trivial Graph Format"),
                arguments("Id,Label\n1,Arlow\n2,Brenn", "table of nodes"),
                arguments("town,lat,lon\nArlow,47.1,8.2\nBrenn,46.9,7.4", "table of nodes"),
                arguments("Arlow 47.1 8.2\nBrenn 46.9 7.4", "table of nodes"),
                arguments("0 1 0 1\n1 0 1 0\n0 1 0 1", "not square"),
                arguments("New York Boston\nBoston Salem\nBoston Lowell", "names with spaces"),
                arguments("size = 3\nlinks = 2", "other syntax"),
                arguments(",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nTotal,1,2,1", "the row 'Total' has no column"),
                arguments(",a,b,c,Note\na,0,1,0,x\nb,1,0,1,x\nc,0,1,0,x", "the column 'Note' has no row"),
                arguments(",a,b,c\na,0,1,0\nb,1,#REF!,1\nc,0,1,0", "'#REF!' is no number"),
                arguments(",a,b,c\na,0,1,0\nb,1,0\nc,0,1,0", "this row does not have 3 entries"),
                arguments("target,weight\nb,1\nc,2", "no two columns"),
                arguments("here,there\na,b\0\nb,c\n", "map.txt:2:4: there is a NUL character"),
                arguments("<gexf/>", "GEXF"),
                arguments("Nodes: ( 3 )\n0 1 1\n1 2 2", "announces 3 entries, but 2 follow"),
                arguments("NODES (\n a ( 1 2 )", "cut off"),
                arguments("*Vertices 2\n*Edges\n1 3", "does not declare"));
    }

    @ParameterizedTest
    @MethodSource("others")
    void saysWhatAnotherFileSeemsToBe(String text, String expected) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(InputException.class).hasMessageContaining(expected);
    }

    static Stream<String> weighted() {
        return Stream.of(
                "a b 2.5",
                "from;to;km\na;b;2,5",
                "src,src_port,dst,dst_port,km\na,1,b,2,2.5",
                "km,to,from\n2.5,a,b",
                "km,to,from,id\n2.5,a,b,7",
                "src,dst,hops,Cost\na,b,9,2.5",
                "a b {'colour': 'red', 'weight': 2.5}",
                "graph { edge [weight=2.5]; a -- b }",
                "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 cost 2.5 ] ]",
                "<graphml><key id='w' for='edge' attr.name='weight' attr.type='double'><default>2.5</default></key>"
                        + "<graph><node id='a'/><edge source='a' target='a'/></graph></graphml>",
                "*Vertices 2\n*Edges\n1 2 2.5",
                ",a,b\na,0,2.5\nb,2.5,0");
    }

    @ParameterizedTest
    @MethodSource("weighted")
    void readsALinksWeight(String text) throws IOException {
        assertThat(read(text).edges()).extracting(Graph.Edge::weight).containsExactly(2.5);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            95,5 | 1.300 | 1.234,5   => [95.5, 1300, 1234.5]
            95.5 | 1,300 | 1,234.5   => [95.5, 1300, 1234.5]
            0,25 | 1,300 | 7         => [0.25, 1.3, 7]
            1.300 | 7 | 1 300        => [1.3, 7, 1300]
            1,300 | 2,000,000 | ７   => [1300, 2000000, 7]
            1,300 | 7 | 8            => [1,300, 7, 8]
            n/a | 7 | 8              => [n/a, 7, 8]
            """)
    void aColumnOfWeightsIsReadWithItsOwnDecimalSignAndKeepsWhatIsNoNumber(String cells, String weights)
            throws IOException {
        String table = "from;to;km\na;b;%s\nb;c;%s\nc;d;%s".formatted((Object[]) cells.split("\\|"));
        assertThat(read(table).edges().stream().map(Graph.Edge::weight).toList())
                .hasToString(weights);
    }

    @ParameterizedTest
    @CsvSource({"Kuka Minne;a b;b c, 1", "x y;a b;c d, 0", "x a;a b;b c, 0", "8 9;1 2;2 3, 0"})
    void warnsOfAFirstLinkThatMayBeAHeader(String rows, int count) throws IOException {
        List<String> warnings = new ArrayList<>();
        Path file = Files.writeString(folder.resolve("map.txt"), rows.replace(';', '\n'));

        assertThat(MapFiles.read(file, 100, new DecodingOptions(null, warnings::add))
                        .edges())
                .hasSize(3);
        assertThat(warnings).hasSize(count).allMatch(warning -> warning.contains("map.txt:1:1"));
    }

    @Test
    void readsANodesDataAndPosition() throws IOException {
        Graph graph = read("graph [ node [ id 1 Latitude 47.5 Longitude -8 Country \"CH\" ] node [ id 2 ] ]");
        assertThat(graph.nodeData().getFirst()).containsAllEntriesOf(Map.of("Latitude", 47.5, "Country", "CH"));
        assertThat(graph.position(0)).containsExactly(-8.0, 47.5);
        assertThat(graph.position(1)).isEmpty();
        assertThat(read("graph { a [pos=\"1,2!\"] }").position(0)).containsExactly(1.0, 2.0);
    }

    @Test
    void aSimpleGraphKeepsTheLightestOfParallelLinksAndNoLoop() throws IOException {
        assertThat(read("a b 5\nb a 3\na a 1\nb c 7").simple().edges())
                .extracting(Graph.Edge::weight)
                .containsExactly(3L, 7L);
    }

    private Graph read(String text) throws IOException {
        return MapFiles.read(Files.writeString(folder.resolve("map.txt"), text), Integer.MAX_VALUE);
    }
}
