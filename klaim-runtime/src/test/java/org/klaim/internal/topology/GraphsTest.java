package org.klaim.internal.topology;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class GraphsTest {
    @Test
    void makesEachShape() {
        assertThat(edges(GraphGenerators.line(3))).isEqualTo("0-1 1-2");
        assertThat(edges(GraphGenerators.ring(3))).isEqualTo("0-1 1-2 2-0");
        assertThat(edges(GraphGenerators.star(4))).isEqualTo("0-1 0-2 0-3");
        assertThat(edges(GraphGenerators.mesh(3))).isEqualTo("0-1 0-2 1-2");
        assertThat(edges(GraphGenerators.grid(2, 3))).isEqualTo("0-1 0-3 1-2 1-4 2-5 3-4 4-5");
        assertThat(edges(GraphGenerators.tree(6, 2))).isEqualTo("0-1 0-2 1-3 1-4 2-5");
    }

    @Test
    void smallRingsHaveNoLoopAndNoDoubleLink() {
        assertThat(GraphGenerators.ring(1)).isEqualTo(new Graph(List.of(""), List.of()));
        assertThat(edges(GraphGenerators.ring(2))).isEqualTo("0-1");
    }

    @Test
    void aRandomGraphFollowsItsSeedAndProbability() {
        Graph graph = GraphGenerators.random(200, 0.25, 7);
        assertThat(graph)
                .isEqualTo(GraphGenerators.random(200, 0.25, 7))
                .isNotEqualTo(GraphGenerators.random(200, 0.25, 8));
        assertThat(graph.edges()).doesNotHaveDuplicates().hasSizeBetween(4700, 5250);
        assertThat(graph.edges()).allMatch(edge -> 0 <= edge.a() && edge.a() < edge.b() && edge.b() < 200);
        assertThat(GraphGenerators.random(9, 0, 1).edges()).isEmpty();
        assertThat(GraphGenerators.random(9, 1e-300, 1).edges()).isEmpty();
        assertThat(GraphGenerators.random(9, 1, 1).edges())
                .containsExactlyInAnyOrderElementsOf(GraphGenerators.mesh(9).edges());
    }

    @Test
    void refusesAbsurdArguments() {
        assertThatThrownBy(() -> GraphGenerators.line(0)).hasMessage("a line has from 1 to 1000000 nodes, not 0");
        assertThatThrownBy(() -> GraphGenerators.mesh(100_000)).hasMessageContaining("4999950000 links");
        assertThatThrownBy(() -> GraphGenerators.grid(65_536, 65_537)).hasMessageContaining("not 4295032832");
        assertThatThrownBy(() -> GraphGenerators.grid(-1, -1)).hasMessageContaining("at least 1 row");
        assertThatThrownBy(() -> GraphGenerators.tree(3, 0)).hasMessageContaining("fanout");
        assertThatThrownBy(() -> GraphGenerators.random(3, 1.5, 0)).hasMessageContaining("probability");
    }

    static String edges(Graph graph) {
        return graph.edges().stream().map(edge -> edge.a() + "-" + edge.b()).collect(joining(" "));
    }
}
