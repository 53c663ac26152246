package org.klaim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.klaim.internal.api.PublicTypeConverter;

class NetTest {
    @Test
    void aTopologyDeclaresAFamily() {
        Net net = Net.builder()
                .node("hub")
                .topology("r", Topology.ring(3))
                .link("hub", "r[2]")
                .build();

        assertThat(net.nodes()).extracting(Locality::name).containsExactly("hub", "r[0]", "r[1]", "r[2]");
        assertThat(PublicTypeConverter.spec(net).links()).hasSize(4);
    }

    @Test
    void addingToANetLeavesItAsItWas() {
        Net one = Net.builder().node("a").build();
        Net two = one.toBuilder().node("b").tuple("b", one.locality("a")).build();

        assertThat(one.nodes()).hasSize(1);
        assertThat(two.locality("a")).isEqualTo(one.locality("a"));
    }

    @Test
    void mistakesAreRefusedAtOnce() {
        Net.Builder net = Net.builder().node("server");

        assertThatThrownBy(() -> net.node("server")).hasMessageContaining("declared twice");
        assertThatThrownBy(() -> net.link("server", "sever")).hasMessageContaining("did you mean 'server'");
        assertThatThrownBy(() -> net.capacity("server", 0)).hasMessageContaining("at least 1");
        assertThatThrownBy(() -> net.limit("nestin", 1)).hasMessageContaining("did you mean 'nesting'");
        assertThatThrownBy(() -> net.limit("nesting", 1).tuple("server", List.of(List.of())))
                .hasMessageContaining("the limit nesting is 1");
    }
}
