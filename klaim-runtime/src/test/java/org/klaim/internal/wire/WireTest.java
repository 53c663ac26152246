package org.klaim.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.transport.Packet;
import org.klaim.internal.value.TupleValue;

class WireTest {
    private final WireCodec wire = new WireCodec(Specimens.NET);

    @Test
    void theFormatStaysAsItIs() throws IOException {
        List<String> pinned;
        try (InputStream in = WireTest.class.getResourceAsStream("version-2.hex")) {
            pinned = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
        }
        // To pin a deliberate change, put what this shows into the file.
        assertThat(String.join(
                        "\n",
                        Specimens.frames(wire).stream()
                                .map(HexFormat.of()::formatHex)
                                .toList()))
                .isEqualTo(String.join("\n", pinned));
        List<Object> contents =
                List.of(Specimens.packet(), Specimens.records(), Specimens.changes(), Specimens.state());
        for (int kind = 0; kind < contents.size(); kind++) {
            byte[] frame = HexFormat.of().parseHex(pinned.get(kind));
            assertThat(WireCodec.read(frame, Specimens.readers(wire).get(kind))).isEqualTo(contents.get(kind));
        }
    }

    @Test
    void codeTravelsAsTerms() {
        Packet packet = Specimens.packetWithCode();
        Packet copy = WireCodec.read(WireCodec.write(out -> wire.packet(out, packet)), wire::packet);
        assertThat(copy).hasToString(packet.toString());
    }

    @Property(seed = "1", tries = 300)
    void anyStringAndNumberComeBack(@ForAll char[] units, @ForAll long number, @ForAll double real) {
        TupleValue tupleValue = TupleValue.of(new String(units), number, real + 0.0);
        assertThat(WireCodec.<TupleValue>read(
                        WireCodec.write(out -> wire.tupleValue(out, tupleValue)), wire::tupleValue))
                .isEqualTo(tupleValue);
    }

    @Property(seed = "2", tries = 2000)
    void aDamagedFrameIsReadOrRefused(
            @ForAll @IntRange(max = 3) int kind, @ForAll @IntRange(max = 10_000) int at, @ForAll byte value) {
        byte[] frame = Specimens.frames(wire).get(kind);
        Function<WireDecoder, Object> reader = Specimens.readers(wire).get(kind);
        assertThatThrownBy(() -> WireCodec.read(Arrays.copyOf(frame, at % frame.length), reader))
                .isInstanceOf(MalformedFrameException.class);
        frame[at % frame.length] = value;
        try {
            assertThat(WireCodec.read(frame, reader)).isNotNull();
        } catch (MalformedFrameException refusal) {
            assertThat(refusal.getMessage()).isNotBlank();
        }
    }

    @Test
    void anotherVersionIsNamed() {
        assertThatThrownBy(() -> WireCodec.read(new byte[] {1, 0}, WireDecoder::tag))
                .hasMessageContaining("version 1");
    }

    @Test
    void endlessNestingIsRefused() {
        byte[] frame = WireCodec.write(out -> {
            for (int i = 0; i < 100_000; i++) {
                out.number(1);
                out.tag(7);
            }
        });
        assertThatThrownBy(() -> WireCodec.<TupleValue>read(frame, wire::tupleValue))
                .isInstanceOf(MalformedFrameException.class)
                .hasMessageContaining("nesting");
    }

    @Test
    void agentsNestedInEachOthersArgumentsAreWeighedOnce() {
        Object call = "\0".repeat(1000);
        for (int i = 0; i < 60; i++) {
            call = new AgentCall("a", List.of(call));
        }
        TupleValue tupleValue = TupleValue.of(call);
        TupleValue copy = WireCodec.read(WireCodec.write(out -> wire.tupleValue(out, tupleValue)), wire::tupleValue);

        assertThat(Specimens.NET.limits().weigh(copy)).isEqualTo(8 + 1000 + 60 * (8 + 1));
    }

    @Test
    void aLengthPastTheEndSetsNothingAside() {
        byte[] frame = WireCodec.write(out -> out.number(Integer.MAX_VALUE));
        assertThatThrownBy(() -> WireCodec.<TupleValue>read(frame, wire::tupleValue))
                .hasMessageContaining("past the end");
    }
}
