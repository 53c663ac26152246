package org.klaim.net.internal.state;

import org.klaim.internal.wire.MalformedFrameException;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;

/** {@link ClusterCommand}s as bytes. */
public final class ClusterCommandCodec {
    private static final int RESTART = 0;
    private static final int ADMIT = 1;
    private static final int DROP = 2;
    private static final int REMOVE = 3;
    private static final int CHANGE_FABRIC = 4;
    private static final int BEGIN = 5;
    private static final int STRIKE = 6;
    private static final int OUTCOME = 7;
    private static final int APPEND = 8;
    private static final int CHECKPOINT = 9;

    private ClusterCommandCodec() {}

    public static byte[] encode(ClusterCommand command) {
        WireEncoder out = new WireEncoder();
        switch (command) {
            case ClusterCommand.Restart restart -> {
                out.tag(RESTART);
                restart.schema().write(out);
            }
            case ClusterCommand.Admit admit -> {
                out.tag(ADMIT);
                admit.host().write(out);
            }
            case ClusterCommand.Drop drop -> tagged(out, DROP, drop.host());
            case ClusterCommand.Remove remove -> tagged(out, REMOVE, remove.host());
            case ClusterCommand.ChangeFabric change -> {
                out.tag(CHANGE_FABRIC);
                out.bytes(change.change());
            }
            case ClusterCommand.Begin begin -> tagged(out, BEGIN, begin.atMillis());
            case ClusterCommand.Strike strike -> tagged(out, STRIKE, strike.position());
            case ClusterCommand.Outcome outcome -> {
                tagged(out, OUTCOME, outcome.host());
                out.number(outcome.sequence());
                out.bytes(outcome.fault());
                out.flag(outcome.struck());
            }
            case ClusterCommand.Append append -> {
                tagged(out, APPEND, append.node());
                out.number(append.epoch());
                out.bytes(append.records());
            }
            case ClusterCommand.Checkpoint part -> {
                tagged(out, CHECKPOINT, part.node());
                out.number(part.epoch());
                out.flag(part.isFirst());
                out.flag(part.isLast());
                out.bytes(part.records());
            }
        }
        return out.toArray();
    }

    static ClusterCommand decode(byte[] bytes) {
        WireDecoder in = new WireDecoder(bytes);
        int tag = in.tag();
        return switch (tag) {
            case RESTART -> new ClusterCommand.Restart(NetSchema.read(in));
            case ADMIT -> new ClusterCommand.Admit(HostRecord.read(in));
            case DROP -> new ClusterCommand.Drop(in.number());
            case REMOVE -> new ClusterCommand.Remove(in.number());
            case CHANGE_FABRIC -> new ClusterCommand.ChangeFabric(in.bytes());
            case BEGIN -> new ClusterCommand.Begin(in.number());
            case STRIKE -> new ClusterCommand.Strike(in.small());
            case OUTCOME -> new ClusterCommand.Outcome(in.number(), in.natural(), in.bytes(), in.flag());
            case APPEND -> new ClusterCommand.Append(in.small(), in.small(), in.bytes());
            case CHECKPOINT -> new ClusterCommand.Checkpoint(in.small(), in.small(), in.flag(), in.flag(), in.bytes());
            default -> throw new MalformedFrameException("there is no command with the tag " + tag);
        };
    }

    private static void tagged(WireEncoder out, int tag, long number) {
        out.tag(tag);
        out.number(number);
    }
}
