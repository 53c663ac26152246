package org.klaim.internal.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.internal.text.InputException;

class MapFilesTest {
    private static final Path REAL_MAPS = Path.of("../../shared/topologies");

    @TempDir
    Path folder;

    @Test
    void readsGraphMl() throws IOException {
        assertThat(describe("map.graphml", """

                <?xml version="1.0" encoding="UTF-8"?>
                <graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
                  <key id="d0" for="node" attr.name="label"/>
                  <key id="d1" for="node" yfiles.type="nodegraphics"/>
                  <graph edgedefault="directed">
                    <edge source="z" target="y"><data key="d0">not a node's</data></edge>
                    <node id="z"><data key="d0">R&amp;D</data></node>
                    <node id="y"><data key="d0"><![CDATA[R&D]]></data></node>
                    <node id="x">
                      <data key="d1"><y:ShapeNode><y:NodeLabel>Bern<y:LabelModel/></y:NodeLabel></y:ShapeNode></data>
                      <graph><node id="inner"/></graph>
                    </node>
                    <edge source="y" target="z"/>
                    <edge source="inner" target="inner"/>
                  </graph>
                </graphml>
                """)).isEqualTo("[R&D, R&D, Bern, inner] 0-1 1-0 3-3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"map.gml", "map.txt"})
    void readsGml(String name) throws IOException {
        assertThat(describe(name, """
                Creator "a tool"
                graph
                [
                  # Edges have ids of their own.
                  edge [ source 7 target 3 id "e1" ]
                  node [ id 7 label "Z&uuml;rich [&#49;]" graphics [ label "box" x -1.5E3 ] ]
                  node [ id 3 ]
                  edge [ source 3 target 7 ]
                  edge [ source 3 target 3 ]
                ]
                """)).isEqualTo("[Zürich [1], 3] 0-1 1-0 1-1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"map.dot", "map"})
    void readsDot(String name) throws IOException {
        assertThat(describe(name, """
                /* a map */
                Graph "net" {
                  rankdir = LR; node [shape=box, label="\\N"]
                  b [label="New\\nYork"]; // comes first
                  a:p:n -- b -- "a" [label="an edge"]
                  subgraph cluster { c [label=<<b>Gen&egrave;ve</b>>] -1.5 }
                  {a b} -- c
                  c--c
                }
                """)).isEqualTo("[New York, a, Genève, -1.5] 1-0 0-1 1-2 0-2 2-2");
    }

    @Test
    void onlyAStrictGraphMergesEdges() throws IOException {
        assertThat(describe("map.gv", "strict graph { a -- b; b -- a }")).isEqualTo("[a, b] 0-1");
        assertThat(describe("map.gv", "digraph { a -> b -> a }")).isEqualTo("[a, b] 0-1 1-0");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "b a\na c",
                "b\ta\na   c\n",
                "# links\n\nb a {'weight': 1, 'up': True}\n% more\na c {'weight': 2, 'up': True} # last\n",
                "b -- a\na -> c\n",
                "b,a\na,c\n",
                ",b,,a\n,a,,c\n",
                "b , a , 3\n,,\na , c , 4 # slow, old\n",
                "source,target\nb,a\na,c\n",
                "\"From\";\"To\";\"km\"\nb;a;1,5\na;c;2,5\n",
                "sep=|\nb|a\na|c\n",
                "Our network,,\n\nid,Target Node,Source Node\n1,a,b\n2,c,a\n",
                "node_1\tnode_2\nb\ta\na\tc\n",
                "here,there,cost\nb,a,1\na,c,2\n",
                "src,dst\nb,a\nsrc,dst\na,c\n"
            })
    void readsEdgeListsAsPeopleWriteThem(String text) throws IOException {
        assertThat(describe("map.txt", text)).isEqualTo("[b, a, c] 0-1 1-2");
    }

    @Test
    void aNameIsOneNodeHoweverItsAccentsAreComposed() throws IOException {
        assertThat(describe("map.csv", "a,é\ne\u0301,b")).isEqualTo("[a, é, b] 0-1 1-2");
    }

    @Test
    void keepsNamesWhole() throws IOException {
        assertThat(describe("map.csv", "\"Washington, \"\"DC\"\"\",New York\nNew York,Rack #2\n"))
                .isEqualTo("[Washington, \"DC\", New York, Rack #2] 0-1 1-2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"source target\ntarget c", "node1 node2\nnode3 node4", "u v\nw x", "1 2\n3 4"})
    void doesNotTakeALinkForAHeader(String text) throws IOException {
        assertThat(read("map.txt", text).edges()).hasSize(2);
    }

    static Stream<Arguments> brokenMaps() {
        return Stream.of(
                arguments("m.graphml", "<graphml>\n<graph>\n<node id='a'>\n</graph>", ":4:3: this is not well-formed"),
                arguments(
                        "m.graphml",
                        "<graphml><graph>\n <node/></graph></graphml>",
                        ":2:2: <node> needs the attribute 'id'"),
                arguments(
                        "m.xml",
                        "<graphml><graph>\n<edge source='a' target='b'/></graph></graphml>",
                        ":2:1: this edge names the node 'a'"),
                arguments("m.xml", "<html></html>", ":1:1: expected <graphml>"),
                arguments("m.gml", "graph [\n node [ id 1 ]\n node [ id 1 ] ]", ":3:2: two nodes have the id '1'"),
                arguments("m.gml", "graph [\n node [ id 1 ]\n edge [ source 1 ] ]", ":3:2: this edge has no 'target'"),
                arguments("m.gml", "graph [\n node [ id 1 ]", ":1:1: the file ends inside this list"),
                arguments("m.gml", "graph [ ]", ": the map has no nodes"),
                arguments("m.gml", "a [".repeat(50_000), ":1:149998: the file ends inside this list"),
                arguments("m.dot", "graph {\n a -- \n}", ":3:1: expected the other end of the edge, not '}'"),
                arguments("m.dot", "graph {\n a - b }", ":2:4: an edge is written '--'"),
                arguments("m.dot", "graph { \"a }", ":1:9: this string never ends"),
                arguments("m.dot", "graph " + "{".repeat(50_000), ":1:108: subgraphs nest more than 100 deep"),
                arguments("m.csv", "a,b\nc\nd,e", ":2:1: a link needs two nodes"),
                arguments("m.csv", "a,b\nc,\"d", ":2:3: this quoted field never ends"),
                arguments("m.json", "{\"nodes\": [1, 2]}", ":1:1: this seems to be JSON"),
                arguments("m.csv", "\n", ": the map is empty"));
    }

    @ParameterizedTest(name = "{0}{2}")
    @MethodSource("brokenMaps")
    void saysWhereAMapIsBroken(String name, String text, String message) {
        assertThatThrownBy(() -> read(name, text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(name + message);
    }

    @Test
    void readsNoEntityFromOutsideTheFile() throws IOException {
        Path other = Files.writeString(folder.resolve("other.txt"), "outside");
        String map = "<graphml><graph><node id='a'><data key='label'>%s</data></node></graph></graphml>";
        String entity = "<!DOCTYPE graphml [<!ENTITY x SYSTEM '" + other.toUri() + "'>]>";
        assertThatThrownBy(() -> read("m.graphml", entity + map.formatted("&x;")))
                .hasMessageContaining("entity \"x\"");
        String dtd =
                "<!DOCTYPE graphml SYSTEM '" + folder.resolve("missing.dtd").toUri() + "'>";
        assertThat(read("m.graphml", dtd + map.formatted("b")).labels()).containsExactly("b");
    }

    @ParameterizedTest
    @CsvSource({
        "Abilene.graphml, 11, 14",
        "Geant2012.graphml, 40, 61",
        "Interoute.graphml, 110, 158",
        "Cogentco.graphml, 197, 245",
        "Kdl.graphml, 754, 899",
        "Kdl.gml, 754, 899"
    })
    void readsRealMaps(String name, int nodes, int links) {
        assumeTrue(Files.isDirectory(REAL_MAPS), "the Topology Zoo's maps are not beside the checkout");
        Graph graph = MapFiles.read(REAL_MAPS.resolve(name), Integer.MAX_VALUE);
        assertThat(graph.labels()).hasSize(nodes);
        assertThat(graph.edges()).hasSize(links);
    }

    private String describe(String name, String text) throws IOException {
        Graph graph = read(name, text);
        return graph.labels() + " " + GraphsTest.edges(graph);
    }

    private Graph read(String name, String text) throws IOException {
        return MapFiles.read(Files.writeString(folder.resolve(name), text), Integer.MAX_VALUE);
    }
}
