package org.klaim.internal.wire;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.klaim.internal.transport.Packet;

/**
 * A fuzz target for what hosts read: any bytes are either refused as malformed, or give something that is written and
 * read back unchanged. With Jazzer and the test class path, run {@code com.code_intelligence.jazzer.Jazzer
 * --target_class=org.klaim.internal.wire.WireFuzzer FOLDER}, once {@link #main} has put seeds in that folder.
 */
public final class WireFuzzer {
    private static final WireCodec WIRE = new WireCodec(Specimens.NET);

    private WireFuzzer() {}

    public static void main(String[] arguments) throws IOException {
        List<byte[]> frames = new ArrayList<>(Specimens.frames(WIRE));
        frames.add(WireCodec.write(out -> WIRE.packet(out, Specimens.packetWithCode())));
        for (int i = 0; i < frames.size(); i++) {
            Files.write(Path.of(arguments[0], "seed-" + i), frames.get(i));
        }
    }

    public static void fuzzerTestOneInput(byte[] frame) {
        for (Function<WireDecoder, Object> reader : Specimens.readers(WIRE)) {
            Object content;
            try {
                content = WireCodec.read(frame, reader);
            } catch (MalformedFrameException refused) {
                continue;
            }
            if (content instanceof Packet packet) {
                Packet again = WireCodec.read(WireCodec.write(out -> WIRE.packet(out, packet)), WIRE::packet);
                if (!again.toString().equals(packet.toString())) {
                    throw new AssertionError(packet + " came back as " + again);
                }
            }
        }
    }
}
