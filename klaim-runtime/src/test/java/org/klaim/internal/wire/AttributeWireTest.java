package org.klaim.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.klaim.Net;
import org.klaim.internal.api.PublicTypeConverter;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.lang.PredicateReader;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.AttributeExpr;
import org.klaim.internal.model.AttributeUpdate;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.PredicateText;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.transport.Message;
import org.klaim.internal.transport.Packet;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** The bytes of messages and attributes, which logs and journals keep. */
class AttributeWireTest {
    private static final Path PINNED = Path.of("src/test/resources/org/klaim/internal/wire/attributes-2.hex");
    private static final NetSpec NET =
            PublicTypeConverter.spec(Net.builder().node("a").node("b").linkAll().build());
    private static final Loc A = NET.locality("a");

    private final WireCodec wire = new WireCodec(NET);

    @Test
    void theFormatStaysAsItIsAndIsReadBack() throws IOException {
        AttributeExpr to = PredicateReader.onOthers(NET, A, PredicateText.written("their.id == this.id"));
        Attributes own = Attributes.of(Map.of("id", 1L));
        TupleValue values = TupleValue.of("m");
        Broadcast message = new Broadcast(A, values, own, to, own);
        List<FabricChange> changes = List.of(
                new FabricChange.Joined(1),
                new FabricChange.Placed(1, NET.localities()),
                new FabricChange.Send(message, 5, 1, 0, 0, true),
                new FabricChange.Backlog(A, true),
                new FabricChange.EndTurn(A));
        Fabric fabric = new Fabric(NET);
        changes.forEach(fabric::apply);
        Action.Receive receive = new Action.Receive(AttributeExpr.Constant.TRUE, TemplateValue.of("m"), to, List.of());
        Action.Await set = new Action.Await(to, List.of(new AttributeUpdate("id", new AttributeExpr.Constant(2L))));
        List<Message> messages = new ArrayList<>(List.of(
                new Message.Inquiry(1, 2), new Message.StillWaiting(1, 3), new Message.Reply(1, ActionResult.DONE, 4)));
        Stream.of(
                        new Action.Delegate(A, Action.Send.of(values, to)),
                        new Action.Delegate(A, set),
                        new Action.Listen(A, receive),
                        new Action.ReadAttributes(A))
                .forEach(action -> messages.add(new Message.Request(1, A, action, 1, 0, 5)));
        Packet packet = new Packet(Endpoint.guest(0, 1), new Endpoint(0, 1, 1), 0, 0, messages, false);
        JournalRecord stored = new JournalRecord.Attributed(own.values());
        List<Object> contents = List.of(changes, stored, packet, fabric.state());

        byte[] frame = WireCodec.write(out -> {
            out.list(changes, change -> wire.change(out, change));
            wire.journalRecord(out, stored);
            wire.packet(out, packet);
            wire.state(out, fabric.state());
        });

        assertThat(HexFormat.of().formatHex(frame))
                .isEqualTo(Files.readString(PINNED).strip());
        assertThat(WireCodec.<List<Object>>read(
                        frame,
                        in -> List.of(
                                in.list(() -> wire.change(in)),
                                wire.journalRecord(in),
                                wire.packet(in),
                                wire.state(in))))
                .isEqualTo(contents);
    }
}
