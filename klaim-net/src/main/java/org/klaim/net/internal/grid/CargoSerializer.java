package org.klaim.net.internal.grid;

import static java.util.Objects.requireNonNull;

import com.hazelcast.nio.ObjectDataInput;
import com.hazelcast.nio.ObjectDataOutput;
import com.hazelcast.nio.serialization.StreamSerializer;
import java.io.IOException;
import org.klaim.internal.wire.WireCodec;

/** Writes {@link Cargo} field by field. Only members of one version of the protocol ever meet. */
final class CargoSerializer implements StreamSerializer<Cargo> {
    private static final int KEY = 0;
    private static final int CELL = 1;
    private static final int OFFER = 2;
    private static final int COPY = 3;
    private static final int RECEIPT = 4;
    private static final int BELOW = 5;

    @Override
    public int getTypeId() {
        return WireCodec.VERSION;
    }

    @Override
    public void write(ObjectDataOutput out, Cargo cargo) throws IOException {
        switch (cargo) {
            case Key key -> {
                out.write(KEY);
                out.writeInt(key.log());
                out.writeLong(key.index());
                out.writeInt(key.part());
            }
            case Cell cell -> {
                out.write(CELL);
                writeCell(out, cell);
            }
            case Offer offer -> {
                out.write(OFFER);
                writeCell(out, offer.cell);
                out.writeBoolean(offer.versionOnly);
            }
            case Offer.Copy copy -> {
                out.write(COPY);
                writeCell(out, copy.cell());
            }
            case Offer.Receipt receipt -> {
                out.write(RECEIPT);
                out.writeBoolean(receipt.other() != null);
                if (receipt.other() != null) {
                    writeCell(out, receipt.other());
                }
                out.writeInt(receipt.copies());
                out.writeInt(receipt.members());
            }
            case Below below -> {
                out.write(BELOW);
                out.writeInt(below.log());
                out.writeLong(below.index());
            }
        }
    }

    @Override
    public Cargo read(ObjectDataInput in) throws IOException {
        int tag = in.readByte();
        return switch (tag) {
            case KEY -> new Key(in.readInt(), in.readLong(), in.readInt());
            case CELL -> readCell(in);
            case OFFER -> new Offer(readCell(in), in.readBoolean());
            case COPY -> new Offer.Copy(readCell(in));
            case RECEIPT -> new Offer.Receipt(in.readBoolean() ? readCell(in) : null, in.readInt(), in.readInt());
            case BELOW -> new Below(in.readInt(), in.readLong());
            default -> throw new IOException("unknown tag " + tag);
        };
    }

    private static void writeCell(ObjectDataOutput out, Cell cell) throws IOException {
        out.writeLong(cell.version());
        out.writeBoolean(cell.lasting());
        out.writeByteArray(cell.bytes());
    }

    private static Cell readCell(ObjectDataInput in) throws IOException {
        return new Cell(in.readLong(), in.readBoolean(), requireNonNull(in.readByteArray()));
    }
}
