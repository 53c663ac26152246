package org.klaim.internal.lang;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.text.DecodingOptions;
import org.klaim.internal.value.Values;

/** Weights and properties from network maps. */
class MapAnnotationsTest {
    private static final String MAP = """
            graph [
              node [ id 0 label "A" Latitude 52.5 Longitude -0.0 Country "DE" ]
              node [ id 1 label "B" ]
              node [ id 2 label "C" ]
              edge [ source 0 target 1 weight 7 LinkSpeed "2.5" ]
              edge [ source 1 target 0 weight 4 LinkSpeed "10" ]
              edge [ source 1 target 2 Kind "fibre" ]
              edge [ source 2 target 2 ]
            ]
            """;
    private static final String NET = """
            node first
            topology all = file("map.gml")
            topology m = file("map.gml", "simple")
            link first -- m[0]
            """;

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path directory;

    private NetSpec load(String map, String declarations) throws IOException {
        Files.writeString(directory.resolve("map.gml"), map);
        Path file = Files.writeString(directory.resolve("net.klaim"), NET + declarations);
        return NetLoader.load(file, Map.of(), List.of(), Limits.DEFAULT, new DecodingOptions(null, warnings::add));
    }

    private String value(String expression) throws IOException {
        NetSpec net = load(MAP, "measure \"m\": " + expression);
        return Values.show(net.properties().getFirst().expression().apply(new MinimalEngine(net)));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            [weight(all[0], all[1]), weight(m[1], m[0]), weight(m[1], m[2]), weight(first, m[0])] => [4, 4, 1, 1]
            [weight(all[0], all[1], "LinkSpeed"), weight(m[0], m[1], "linkspeed"), weight(m[1], m[2], "LinkSpeed")] => [2.5, 10, 1]
            [property(m[0], "Latitude"), property(m[0], "Longitude"), property(all[0], "Country")] => [52.5, 0.0, "DE"]
            [property(m[1], "Latitude", 0), property(first, "Latitude", [])] => [0, []]
            """)
    void gives(String expression, String value) throws IOException {
        assertThat(value(expression)).isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            weight(m[0], m[2])             => no link is declared between m[0] and m[2]
            weight(m[1], m[2], "Kind")     => expected a number on the link m[1] -- m[2], found the str "fibre"
            property(m[0], "Latitud")      => did you mean 'Latitude'?
            property(m[1], "Latitude")     => property(l, name, default)
            """)
    void fails(String expression, String message) {
        assertThatThrownBy(() -> value(expression)).hasMessageContaining(message);
    }

    @Test
    void aNameThatNoLinkHasCountsOneWithAWarning() throws IOException {
        assertThat(value("weight(m[0], m[1], \"LinkSpeed\")")).isEqualTo("10");
        assertThat(warnings).isEmpty();

        assertThat(value("weight(m[0], m[1], \"LinkSped\")")).isEqualTo("1");
        assertThat(warnings).singleElement().asString().contains("net.klaim:5:", "did you mean 'LinkSpeed'?");
    }

    @Test
    void aSimpleMapHasNoParallelLinksAndNoLoops() throws IOException {
        NetSpec net = load(MAP, "");

        assertThat(net.links()).hasSize(4 + 2 + 1);
        assertThat(net.mapData().position(net.locality("m[0]"))).containsExactly(-0.0, 52.5);
        assertThatThrownBy(() -> load(MAP, "topology t = file(\"map.gml\", \"plain\")"))
                .hasMessageContaining("expected \"simple\"");
    }

    @Test
    void otherDataMakesAnotherNetOnlyIfItIsRead() throws IOException {
        String changed = MAP.replace("weight 4", "weight 5");
        String reader = "param w = weight(m[0], m[1]) > 0";

        assertThat(load(changed, "").origin()).isEqualTo(load(MAP, "").origin());
        assertThat(load(changed, reader).origin())
                .isNotEqualTo(load(MAP, reader).origin());
    }
}
