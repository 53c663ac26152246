package org.klaim.internal.wire;

import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.transport.Message;
import org.klaim.internal.transport.Packet;
import org.klaim.internal.value.Loc;

/** Packets, with their messages. */
record PacketCodec(ValueCodec values, ActionCodec actions) {
    private static final int REQUEST = 0;
    private static final int REPLY = 1;
    private static final int CANCEL = 2;
    private static final int OFFER = 3;
    private static final int ACCEPT = 4;
    private static final int PART = 5;
    private static final int INQUIRY = 6;
    private static final int STILL_WAITING = 7;

    /** Stands, with a time, before the tag of a message whose time is not 0. */
    private static final int TIME = 8;

    void packet(WireEncoder out, Packet packet) {
        values.endpoint(out, packet.from());
        values.endpoint(out, packet.to());
        out.number(packet.ack());
        out.number(packet.first());
        out.list(packet.messages(), message -> message(out, message));
        out.flag(packet.probe());
    }

    Packet packet(WireDecoder in) {
        Endpoint from = values.endpoint(in);
        return new Packet(
                from, values.endpoint(in), in.natural(), in.natural(), in.list(() -> message(in, from)), in.flag());
    }

    private void message(WireEncoder out, Message message) {
        out.number(message.call());
        switch (message) {
            case Message.Request request -> {
                time(out, request.time());
                out.tag(REQUEST);
                values.loc(out, request.from());
                actions.action(out, request.action());
                out.number(request.life());
                out.number(request.kills());
            }
            case Message.Reply reply -> {
                time(out, reply.time());
                out.tag(REPLY);
                actions.result(out, reply.result());
            }
            case Message.Inquiry inquiry -> {
                time(out, inquiry.time());
                out.tag(INQUIRY);
            }
            case Message.StillWaiting waiting -> {
                time(out, waiting.time());
                out.tag(STILL_WAITING);
            }
            case Message.Cancel cancel -> out.tag(CANCEL);
            case Message.Offer offer -> out.tag(OFFER);
            case Message.Accept accept -> out.tag(ACCEPT);
            case Message.Part part -> {
                out.tag(PART);
                actions.matches(out, part.matches());
            }
        }
    }

    private static void time(WireEncoder out, long time) {
        if (time != 0) {
            out.tag(TIME);
            out.number(time);
        }
    }

    private Message message(WireDecoder in, Endpoint sender) {
        long call = in.natural();
        int first = in.tag();
        long time = first == TIME ? in.natural() : 0;
        int tag = first == TIME ? in.tag() : first;
        return switch (tag) {
            case REQUEST ->
                new Message.Request(call, actor(in, sender), actions.action(in), in.small(), in.small(), time);
            case REPLY -> new Message.Reply(call, actions.result(in), time);
            case INQUIRY -> new Message.Inquiry(call, time);
            case STILL_WAITING -> new Message.StillWaiting(call, time);
            case CANCEL -> new Message.Cancel(call);
            case OFFER -> new Message.Offer(call);
            case ACCEPT -> new Message.Accept(call);
            case PART -> new Message.Part(call, actions.matches(in));
            default -> throw WireDecoder.unknown("message", tag);
        };
    }

    private Loc actor(WireDecoder in, Endpoint sender) {
        Loc actor = values.loc(in);
        if (actor.node() != sender.node()) {
            throw new MalformedFrameException("a request from one node acts in the name of another, " + actor);
        }
        return actor;
    }
}
