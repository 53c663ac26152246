package org.klaim.net.internal.cluster;

import java.util.function.BiConsumer;
import org.klaim.internal.wire.MalformedFrameException;
import org.klaim.internal.wire.WireCodec;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.bus.Address;
import org.klaim.net.internal.bus.Bus;

/** Sends and reads {@link Letter}s. Thread-safe. */
record Post(Bus bus, WireCodec wire) {
    private static final int PARCEL = 0;
    private static final int BEACON = 1;
    private static final int WRITTEN = 2;
    private static final int APPLIED = 3;

    void send(Address to, Letter letter) {
        bus.send(to, out -> write(out, letter));
    }

    /** Hands all letters from now on to the reader, on the bus's event loop. */
    void listen(BiConsumer<Address, Letter> reader) {
        bus.listen((from, in) -> reader.accept(from, read(in)));
    }

    private void write(WireEncoder out, Letter letter) {
        switch (letter) {
            case Letter.Parcel parcel -> {
                out.tag(PARCEL);
                wire.packet(out, parcel.packet());
            }
            case Letter.Beacon beacon -> {
                out.tag(BEACON);
                beacon.net().write(out);
                out.flag(beacon.isAnswer());
                out.flag(beacon.wouldFound());
                out.flag(beacon.banner() != null);
                if (beacon.banner() != null) {
                    beacon.banner().write(out);
                }
            }
            case Letter.Written written -> {
                out.tag(WRITTEN);
                out.number(written.member());
                out.number(written.number());
                out.bytes(written.page());
            }
            case Letter.Applied applied -> {
                out.tag(APPLIED);
                out.number(applied.host());
                out.number(applied.pages());
            }
        }
    }

    private Letter read(WireDecoder in) {
        int tag = in.tag();
        return switch (tag) {
            case PARCEL -> new Letter.Parcel(wire.packet(in));
            case BEACON ->
                new Letter.Beacon(Fingerprint.read(in), in.flag(), in.flag(), in.flag() ? Banner.read(in) : null);
            case WRITTEN -> new Letter.Written(in.number(), in.natural(), in.bytes());
            case APPLIED -> new Letter.Applied(in.number(), in.natural());
            default -> throw new MalformedFrameException("unknown letter " + tag);
        };
    }
}
