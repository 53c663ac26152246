package org.klaim.cli.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.klaim.cli.internal.Invocation.klaim;
import static org.klaim.cli.internal.JsonTrees.asList;
import static org.klaim.cli.internal.JsonTrees.asObject;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jgrapht.Graph;
import org.jgrapht.alg.shortestpath.FloydWarshallShortestPaths;
import org.jgrapht.generate.GnmRandomGraphGenerator;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.WeightedPseudograph;
import org.jgrapht.nio.DefaultAttribute;
import org.jgrapht.nio.GraphExporter;
import org.jgrapht.nio.dot.DOTExporter;
import org.jgrapht.nio.gml.GmlExporter;
import org.jgrapht.nio.graphml.GraphMLExporter;
import org.jgrapht.nio.graphml.SimpleGraphMLImporter;
import org.jgrapht.util.SupplierUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.cli.internal.Checkout;
import org.klaim.cli.internal.Invocation;

/** The sample of weighted routing, held to JGraphT, which reads or writes each map with code of its own. */
class ShortestPathsTest {
    private static final Path SAMPLE = Checkout.SAMPLES.resolve("shortest-paths.klaim");

    private final Graph<Integer, DefaultWeightedEdge> graph = new WeightedPseudograph<>(
            SupplierUtil.createIntegerSupplier(), SupplierUtil.createDefaultWeightedEdgeSupplier());

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"graphml, sim", "gml, sim", "dot, run"})
    void aRandomMapWithLoopsAndParallelLinks(String format, String command) {
        Random random = new Random(format.length());
        new GnmRandomGraphGenerator<Integer, DefaultWeightedEdge>(14, 30, random, true, true).generateGraph(graph);
        graph.edgeSet().forEach(edge -> graph.setEdgeWeight(edge, 0.25 * (1 + random.nextInt(80))));
        Path map = folder.resolve("random." + format);
        exporter(format).exportGraph(graph, map.toFile());

        assertRoutesAreShortest(klaim(command, SAMPLE, "--json", "--outcomes", "--param=map=" + map));
    }

    @Test
    void aRealMapByOneOfItsLinksNumbers() {
        Path map = Checkout.realMap("Geant2012.graphml");
        SimpleGraphMLImporter<Integer, DefaultWeightedEdge> importer = new SimpleGraphMLImporter<>();
        importer.setSchemaValidation(false);
        importer.setEdgeWeightAttributeName("LinkSpeed");
        importer.importGraph(graph, map.toFile());
        assertThat(graph.edgeSet()).extracting(graph::getEdgeWeight).contains(1.0, 2.5, 10.0);

        assertRoutesAreShortest(
                klaim("sim", SAMPLE, "--json", "--outcomes", "--param=map=" + map, "--param=by=LinkSpeed"));
    }

    private GraphExporter<Integer, DefaultWeightedEdge> exporter(String format) {
        if (format.equals("graphml")) {
            GraphMLExporter<Integer, DefaultWeightedEdge> graphMl = new GraphMLExporter<>();
            graphMl.setExportEdgeWeights(true);
            return graphMl;
        } else if (format.equals("gml")) {
            GmlExporter<Integer, DefaultWeightedEdge> gml = new GmlExporter<>();
            gml.setParameter(GmlExporter.Parameter.EXPORT_EDGE_WEIGHTS, true);
            return gml;
        }
        DOTExporter<Integer, DefaultWeightedEdge> dot = new DOTExporter<>();
        dot.setEdgeAttributeProvider(
                edge -> Map.of("cost", DefaultAttribute.createAttribute(graph.getEdgeWeight(edge))));
        return dot;
    }

    private void assertRoutesAreShortest(Invocation run) {
        assertThat(run.status()).as(run.err()).isZero();
        Map<String, Object> spaces = asObject(asList(run.json().get("outcomes")).getFirst());
        FloydWarshallShortestPaths<Integer, DefaultWeightedEdge> shortest = new FloydWarshallShortestPaths<>(graph);
        for (int from : graph.vertexSet()) {
            Map<Object, Double> routes = new HashMap<>();
            for (Object tuple : asList(spaces.get(name(from)))) {
                List<Object> route = asList(tuple);
                routes.put(asObject(route.get(1)).get("loc"), ((Number) route.get(2)).doubleValue());
            }
            for (int to : graph.vertexSet()) {
                assertThat(routes.getOrDefault(name(to), Double.POSITIVE_INFINITY))
                        .as("from %d to %d", from, to)
                        .isCloseTo(shortest.getPathWeight(from, to), within(1e-9));
            }
        }
    }

    private static String name(int node) {
        return "net[" + node + "]";
    }
}
