package org.klaim.internal.wire;

import java.nio.ByteBuffer;
import java.util.List;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;

/**
 * The bytes between {@code klaim-client} and a gateway, after an HTTP upgrade to {@link #NAME}. Thread-safe.
 *
 * <p>Each side sends frames: a length of four bytes, and then any number of messages. An empty frame is a heartbeat. The
 * gateway's first frame is a {@link NetOutline}, and the client's lists the names of the nodes that it knows. Each side
 * numbers nodes by its own list, so a client outlives a change of the net. Then come requests and their answers.
 *
 * <p>A request with the id of an unanswered one replaces it, which is how a call is withdrawn. The replaced one is
 * then not answered. The name holds the version: the bytes of an existing message never change under it.
 */
public final class ClientProtocol {
    public static final String NAME = "klaim/1";
    public static final String PATH = "/v1/stream";
    public static final int HEADER_BYTES = Integer.BYTES;

    /** A frame takes no further message once it is this large. */
    public static final int FRAME_BYTES = 64 << 10;

    /** The longest that a gateway stays silent. */
    public static final long HEARTBEAT_MILLIS = 200;

    private static final List<Status> STATUSES = List.of(Status.values());

    private final ValueCodec values;
    private final ActionCodec actions;

    /**
     * What comes before the action in a request.
     *
     * @param withdrawal whether it replaces an earlier request; its answer says the same
     * @param key with the sequence, the idempotency key that the client gives the action; 0 for none
     * @param sequence also acknowledges all lower ones of that key
     */
    public record Header(long id, boolean withdrawal, long key, long sequence) {}

    /** An action, and the locality that performs it. */
    public record Body(Loc self, Action.Directed action) {}

    /** The answer to a request. For any status but {@link Status#OK} the result is a refusal with the reason. */
    public record Answer(long id, boolean withdrawal, Status status, ActionResult result) {}

    /** Whether a request was performed, or why not. */
    public enum Status {
        OK,
        BAD_REQUEST,
        FORBIDDEN,
        OVERLOADED
    }

    /** @param peer the other side's numbering of nodes */
    public ClientProtocol(NetSpec net, NetReferences peer) {
        values = new ValueCodec(net, peer);
        actions = new ActionCodec(values);
    }

    /** An empty frame, with room for its length. */
    public static WireEncoder frame() {
        WireEncoder frame = new WireEncoder();
        for (int i = 0; i < HEADER_BYTES; i++) {
            frame.tag(0);
        }
        return frame;
    }

    public static byte[] finish(WireEncoder frame) {
        byte[] bytes = frame.toArray();
        ByteBuffer.wrap(bytes).putInt(bytes.length - HEADER_BYTES);
        return bytes;
    }

    /** Reads what follows the length of a frame. */
    public static WireDecoder reader(byte[] content) {
        return new WireDecoder(content);
    }

    /** The body of a request has a length of its own, so that a gateway can refuse one and read on. */
    public static void request(WireEncoder out, Header header, byte[] body) {
        id(out, header.id(), header.withdrawal());
        out.number(header.key());
        if (header.key() != 0) {
            out.number(header.sequence());
        }
        out.bytes(body);
    }

    /** Reads a request up to its body, which {@link WireDecoder#bytes} then gives. */
    public static Header header(WireDecoder in) {
        long id = in.natural();
        long key = in.number();
        return new Header(id >> 1, (id & 1) == 1, key, key == 0 ? 0 : in.natural());
    }

    public byte[] body(Loc self, Action.Directed action) {
        WireEncoder out = new WireEncoder();
        values.loc(out, self);
        actions.action(out, action);
        return out.toArray();
    }

    public Body body(byte[] bytes) {
        WireDecoder in = new WireDecoder(bytes);
        Body body = new Body(values.loc(in), actions.action(in));
        if (in.hasMore()) {
            throw new MalformedFrameException("the request goes on after its end");
        }
        return body;
    }

    public void answer(WireEncoder out, Answer answer) {
        id(out, answer.id(), answer.withdrawal());
        out.number(answer.status() == Status.OK ? 0 : STATUSES.indexOf(answer.status()));
        actions.result(out, answer.result());
    }

    public Answer answer(WireDecoder in) {
        long id = in.natural();
        return new Answer(id >> 1, (id & 1) == 1, in.choice(STATUSES), actions.result(in));
    }

    private static void id(WireEncoder out, long id, boolean withdrawal) {
        out.number(id << 1 | (withdrawal ? 1 : 0));
    }
}
