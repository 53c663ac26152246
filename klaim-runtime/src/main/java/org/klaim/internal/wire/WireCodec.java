package org.klaim.internal.wire;

import java.util.function.Consumer;
import java.util.function.Function;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.transport.Packet;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * The codec for one net. Thread-safe.
 *
 * <p>A frame is the {@link #VERSION} byte and then whatever its writer and its reader agree on, made of the parts here
 * and of the primitives of {@link WireEncoder}. The tags, and the order of the enums in actions, faults and templates, are
 * part of the format: a test pins them.
 */
public final class WireCodec {
    public static final int VERSION = 2;

    private final ValueCodec values;
    private final FaultCodec faults;

    private final PacketCodec packets;
    private final JournalRecordCodec records;
    private final FabricCodec fabric;

    public WireCodec(NetSpec net) {
        this(net, NetReferences.of(net));
    }

    /** A codec that reads what was written under another net. */
    public WireCodec(NetSpec net, NetReferences references) {
        values = new ValueCodec(net, references);
        faults = new FaultCodec(values);
        AttributeCodec attributes = new AttributeCodec(values);
        ActionCodec actions = new ActionCodec(values);
        packets = new PacketCodec(values, actions);
        records = new JournalRecordCodec(values, actions, attributes);
        fabric = new FabricCodec(net, values, faults, attributes);
    }

    /** A new frame. */
    public static WireEncoder frame() {
        WireEncoder out = new WireEncoder();
        out.tag(VERSION);
        return out;
    }

    /** A whole frame with what the writer puts in it. */
    public static byte[] write(Consumer<WireEncoder> writer) {
        WireEncoder out = frame();
        writer.accept(out);
        return out.toArray();
    }

    /**
     * Reads a whole frame.
     *
     * @throws MalformedFrameException for any bytes at all that the reader cannot take, and for a value past the net's limits
     */
    public static <T> T read(byte[] frame, Function<WireDecoder, T> reader) {
        WireDecoder in = new WireDecoder(frame);
        int version = in.tag();
        if (version != VERSION) {
            throw new MalformedFrameException("the frame has version " + version + ", and this Klaim reads " + VERSION);
        }
        T content;
        try {
            content = reader.apply(in);
        } catch (IllegalArgumentException refusal) {
            throw new MalformedFrameException(String.valueOf(refusal.getMessage()));
        }
        if (in.hasMore()) {
            throw new MalformedFrameException("the frame goes on after its end");
        }
        return content;
    }

    public void packet(WireEncoder out, Packet packet) {
        packets.packet(out, packet);
    }

    public Packet packet(WireDecoder in) {
        return packets.packet(in);
    }

    public void journalRecord(WireEncoder out, JournalRecord record) {
        records.journalRecord(out, record);
    }

    public JournalRecord journalRecord(WireDecoder in) {
        return records.journalRecord(in);
    }

    public void change(WireEncoder out, FabricChange change) {
        fabric.change(out, change);
    }

    public FabricChange change(WireDecoder in) {
        return fabric.change(in);
    }

    public void state(WireEncoder out, Fabric.State state) {
        fabric.state(out, state);
    }

    public Fabric.State state(WireDecoder in) {
        return fabric.state(in);
    }

    public void fault(WireEncoder out, Fault fault) {
        faults.fault(out, fault);
    }

    public Fault fault(WireDecoder in) {
        return faults.fault(in);
    }

    public void tupleValue(WireEncoder out, TupleValue tupleValue) {
        values.tupleValue(out, tupleValue);
    }

    public TupleValue tupleValue(WireDecoder in) {
        return values.tupleValue(in);
    }

    public void attributes(WireEncoder out, Attributes own) {
        values.tupleValue(out, own.asTuple());
    }

    public Attributes attributes(WireDecoder in) {
        return Attributes.fromTuple(values.tupleValue(in));
    }

    public void loc(WireEncoder out, Loc loc) {
        values.loc(out, loc);
    }

    public Loc loc(WireDecoder in) {
        return values.loc(in);
    }
}
