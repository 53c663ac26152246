package org.klaim.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Tuple;
import org.klaim.check.Checker;
import org.klaim.net.Host;
import org.klaim.sim.Exploration;
import org.klaim.sim.Simulation;

/** The nets in {@code attributes/}, and {@link Rollout}. */
class AttributeSamplesTest {
    @ParameterizedTest
    @ValueSource(strings = {"rescue", "channels", "groups", "publish-subscribe", "colouring"})
    void aSampleKeepsItsPropertiesCheckedAndSimulated(String name) throws InterruptedException {
        Net net = Net.parse(Path.of("attributes", name + ".klaim"));

        Checker.of(net).check().assertPassed();
        Exploration runs = Simulation.of(net).explore(100);
        runs.assertPassed();
        assertThat(runs.properties()).doesNotContainValue(false);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a b|b c|c a", "a b|b c|c d|d e|e a", "a b|a c|a d|b c|b d|c d", "a b|a c|a d|d e"})
    void smallGraphsAreColouredInEveryRun(String edges, @TempDir Path folder) throws IOException, InterruptedException {
        Checker.of(colouring(folder, edges.replace('|', '\n'))).check().assertPassed();
    }

    @Test
    void aLargeGraphIsColouredInTheSimulator(@TempDir Path folder) throws IOException {
        Random random = new Random(1);
        String edges = IntStream.range(1, 200)
                .mapToObj(v -> "v%d v%d\nv%1$d v%d\n".formatted(v, random.nextInt(v), random.nextInt(v)))
                .collect(Collectors.joining());

        assertThat(Simulation.of(colouring(folder, edges)).run(1).properties())
                .containsOnly(Map.entry("neighbours differ", true), Map.entry("all have a colour", true));
    }

    @Test
    void aRolloutReachesOneZoneAfterTheOther() throws InterruptedException {
        List<Tuple> reports = List.of(
                Tuple.of("report", "north is done, with 10 jobs left"),
                Tuple.of("report", "south is done, with 0 jobs left"));

        Simulation.of(Rollout.net())
                .atRest(
                        "reported",
                        state -> state.readAll("operator", "report", Formal.STRING)
                                .equals(reports))
                .explore(20)
                .assertPassed();
        try (Host host = Host.start(Rollout.net())) {
            assertThat(host.space("operator").in("report", Formal.STRING)).isEqualTo(reports.getFirst());
            assertThat(host.space("operator").in("report", Formal.STRING)).isEqualTo(reports.getLast());
        }
    }

    private static Net colouring(Path folder, String edges) throws IOException {
        Path map = Files.writeString(folder.resolve("graph.txt"), edges);
        return Net.parse(Path.of("attributes", "colouring.klaim"), Map.of("map", map));
    }
}
