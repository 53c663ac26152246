package org.klaim.cli.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.cli.internal.Invocation.klaim;
import static org.klaim.cli.internal.JsonTrees.asList;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.klaim.cli.internal.Checkout;
import org.klaim.cli.internal.Invocation;

class SamplesTest {
    @Test
    void everySampleIsInTheIndexAndStartsWithoutError() throws IOException {
        String index = Files.readString(Checkout.SAMPLES.resolve("README.md"));
        try (Stream<Path> files = Files.list(Checkout.SAMPLES)) {
            assertThat(files.filter(file -> file.toString().endsWith(".klaim")))
                    .isNotEmpty()
                    .allSatisfy(sample -> {
                        assertThat(index).contains("(" + sample.getFileName() + ")");
                        assertThat(klaim("run", sample, "--for", "100ms", "--json")
                                        .json())
                                .containsEntry("errors", List.of());
                    });
        }
    }

    @Test
    void kSetAgreementSurvivesItsCrashes() {
        int crashes = 0;
        for (int seed = 0; seed < 5; seed++) {
            crashes += asList(run("kset", "--param=n=7", "--param=k=3", "--seed=" + seed)
                            .json()
                            .get("faults"))
                    .size();
        }
        assertThat(crashes).isPositive();
    }

    @Test
    void theMessengerWithNoRouteWaits() {
        assertThat(run("messenger").out())
                .contains("\"net[3]\":[[\"hello\"]]", "read(\\\"route\\\", island, _)@net[0]");
    }

    @Test
    void discoveryFindsLinksOldAndNew() {
        assertThat(run("discovery").json()).containsEntry("measures", Map.of("found", 6L));
        assertThat(run("discovery", "--fault=at 20ms mend a -- d").json())
                .containsEntry("measures", Map.of("found", 8L));
    }

    @Test
    void routesRecoverFromACutAndFromItsMending() {
        assertThat(run("distance-vector").json()).containsEntry("measures", Map.of("routes", 49L, "hops", 88L));
        assertThat(run("distance-vector", "--fault=at 800ms mend net[0] -- net[1]")
                        .json())
                .containsEntry("measures", Map.of("routes", 49L, "hops", 80L));
    }

    @Test
    void verticesOnTwoJvmsGetColoursThatTheRunReports() {
        Invocation run = run("attributes/colouring", "--hosts=2");

        assertThat(run.json())
                .containsEntry("properties", Map.of("neighbours differ", true, "all have a colour", true));
        assertThat(run.out()).contains("\"vertex[6]\":{\"attributes\":{\"colour\":");
    }

    @Test
    void theHandoverDeliversOnce() {
        assertThat(run("handover", "--param=handovers=5").out()).contains("\"bob\":[[\"HI\"]]");
    }

    /** A run in which every property holds. */
    private static Invocation run(String sample, String... options) {
        Stream<Object> line = Stream.of("run", Checkout.SAMPLES.resolve(sample + ".klaim"), "--json", "--outcomes");
        Invocation run = klaim(Stream.concat(line, Arrays.stream(options)).toArray());
        assertThat(run.status()).as(run.toString()).isZero();
        assertThat(run.json()).containsEntry("complete", true);
        return run;
    }
}
