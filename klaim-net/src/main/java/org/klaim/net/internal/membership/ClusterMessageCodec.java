package org.klaim.net.internal.membership;

import java.util.List;
import org.klaim.internal.wire.MalformedFrameException;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.state.NetSchema;
import org.klaim.net.internal.state.Proposal;

/** {@link ClusterMessage}s on the wire. */
public final class ClusterMessageCodec {
    private static final int RAFT = 0;
    private static final int FORWARD = 1;
    private static final int APPLIED = 2;
    private static final int REFUSED = 3;
    private static final int FORGOTTEN = 4;
    private static final int HEARTBEAT = 5;
    private static final List<ClusterMessage.Intent> INTENTS = List.of(ClusterMessage.Intent.values());

    private ClusterMessageCodec() {}

    public static void write(WireEncoder out, ClusterMessage message) {
        switch (message) {
            case ClusterMessage.Raft raft -> {
                out.tag(RAFT);
                numbers(out, raft.from(), raft.to(), raft.group());
                out.bytes(raft.bytes());
            }
            case ClusterMessage.Forward forward -> {
                out.tag(FORWARD);
                numbers(out, forward.group(), forward.term(), forward.oldest());
                out.list(forward.proposals(), proposal -> proposal.write(out));
            }
            case ClusterMessage.Applied applied -> {
                out.tag(APPLIED);
                numbers(out, applied.group(), applied.host(), applied.index());
            }
            case ClusterMessage.Refused refused -> {
                out.tag(REFUSED);
                out.number(refused.host());
                out.text(refused.reason());
            }
            case ClusterMessage.Forgotten forgotten -> {
                out.tag(FORGOTTEN);
                out.number(forgotten.host());
            }
            case ClusterMessage.Heartbeat heartbeat -> {
                out.tag(HEARTBEAT);
                heartbeat(out, heartbeat);
            }
        }
    }

    public static ClusterMessage read(WireDecoder in) {
        int tag = in.tag();
        return switch (tag) {
            case RAFT -> new ClusterMessage.Raft(in.number(), in.number(), in.number(), in.bytes());
            case FORWARD ->
                new ClusterMessage.Forward(in.number(), in.small(), in.natural(), in.list(() -> Proposal.read(in)));
            case APPLIED -> new ClusterMessage.Applied(in.number(), in.number(), in.natural());
            case REFUSED -> new ClusterMessage.Refused(in.number(), in.text());
            case FORGOTTEN -> new ClusterMessage.Forgotten(in.number());
            case HEARTBEAT -> heartbeat(in);
            default -> throw new MalformedFrameException("there is no cluster message with the tag " + tag);
        };
    }

    private static void heartbeat(WireEncoder out, ClusterMessage.Heartbeat heartbeat) {
        numbers(
                out,
                heartbeat.sent().process(),
                heartbeat.sent().time(),
                heartbeat.echo().process(),
                heartbeat.echo().time(),
                heartbeat.net());
        NetSchema.writeFingerprint(out, heartbeat.fingerprint());
        out.number(heartbeat.host());
        out.flag(heartbeat.hasDisk());
        out.number(INTENTS.indexOf(heartbeat.intent()));
        ClusterMessage.Position position = heartbeat.position();
        out.flag(position != null);
        if (position != null) {
            position.group().write(out);
            numbers(out, position.member(), position.term());
            out.flag(position.isLeader());
            numbers(out, position.applied(), position.committed(), position.lastIndex());
            out.flag(position.isCurrent());
            out.number(position.membersIndex());
            out.list(position.members(), out::number);
        }
        ClusterMessage.Application application = heartbeat.application();
        out.flag(application != null);
        if (application != null) {
            out.list(application.claims(), node -> out.number(node));
            out.flag(application.insists());
            out.number(application.admittedIn());
            out.flag(application.lacksFabric());
        }
        out.list(heartbeat.acquaintances(), address -> address.write(out));
    }

    private static ClusterMessage heartbeat(WireDecoder in) {
        return new ClusterMessage.Heartbeat(
                new ClusterMessage.Stamp(in.number(), in.natural()),
                new ClusterMessage.Stamp(in.number(), in.natural()),
                in.number(),
                NetSchema.readFingerprint(in),
                in.number(),
                in.flag(),
                in.choice(INTENTS),
                in.flag() ? position(in) : null,
                in.flag()
                        ? new ClusterMessage.Application(in.list(in::small), in.flag(), in.number(), in.flag())
                        : null,
                in.list(() -> HostAddress.read(in)));
    }

    private static ClusterMessage.Position position(WireDecoder in) {
        return new ClusterMessage.Position(
                GroupIdentity.read(in),
                in.number(),
                in.small(),
                in.flag(),
                in.natural(),
                in.natural(),
                in.natural(),
                in.flag(),
                in.natural(),
                in.list(in::number));
    }

    private static void numbers(WireEncoder out, long... numbers) {
        for (long number : numbers) {
            out.number(number);
        }
    }
}
