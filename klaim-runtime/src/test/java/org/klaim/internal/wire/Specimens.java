package org.klaim.internal.wire;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.lang.SnippetReader;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.model.CursorEntry;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.RequestKey;
import org.klaim.internal.model.TupleEntry;
import org.klaim.internal.model.TupleTerms;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.transport.Message;
import org.klaim.internal.transport.Packet;
import org.klaim.internal.value.Bytes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Wildcard;

/** One of everything that the wire format can hold. */
final class Specimens {
    static final NetSpec NET = NetLoader.parse(
            "specimens.klaim",
            "node a, b\nproc Greet(x) { out(x) }\nrun { let n = 1; out({ out(n)@b }) }@a",
            Map.of(),
            List.of(),
            Limits.DEFAULT);
    static final Loc A = NET.locality("a");
    static final Loc B = NET.locality("b");
    static final Endpoint AT_A = new Endpoint(0, 7, 1);

    private static final TupleValue SMALL = TupleValue.of("job", -3L);
    private static final ActionResult.Found FOUND = new ActionResult.Found(SMALL, 1L << 40);
    private static final TemplateValue ANY = TemplateValue.of("job", Wildcard.ANY);

    private static final TupleTerms TERMS = new TupleTerms(1, 2, 3);
    private static final RequestKey KEY = new RequestKey(-1, 7, -2, 6);

    private Specimens() {}

    static Packet packet() {
        TupleValue every = TupleValue.of(
                true,
                false,
                Long.MIN_VALUE,
                1.5,
                "é😀\ud800",
                Bytes.copyOf(new byte[] {0, -1}),
                B.fresh(-5),
                List.of(A));
        List<Action.Directed> actions = new ArrayList<>(List.of(
                new Action.Out(B, every),
                new Action.Eval(B, new AgentCall("walk", List.of(1L))),
                new Action.Claim(
                        B,
                        TemplateValue.of(
                                EnumSet.range(Wildcard.ANY, Wildcard.PROC).toArray()),
                        9),
                new Action.GiveBack(B, new ActionResult.Found(SMALL, 1, TERMS)),
                new Action.Put(B, List.of(new TupleEntry(SMALL, TERMS), new TupleEntry(SMALL, TupleTerms.NONE))),
                new Action.Hold(B, SMALL, 9, ANY, true),
                new Action.Hold(B, SMALL, 9, null, false),
                new Action.Watch(B, ANY),
                new Action.Export(B),
                new Action.Fetch(B, 1, 2),
                new Action.CloseCursor(B, 1),
                new Action.Keyed(KEY, new Action.Out(B, SMALL)),
                new Action.Revoke(B, KEY, 7),
                new Action.Settle(Action.Settlement.RELEASE, B, 4, List.of(), 5, "why")));
        for (Action.Verb verb : Action.Verb.values()) {
            actions.add(new Action.Query(verb, B, ANY));
        }
        for (Action.Settlement how : Action.Settlement.values()) {
            actions.add(new Action.Settle(how, B, 4, List.of(SMALL)));
        }
        List<Message> messages = new ArrayList<>();
        actions.forEach(action -> messages.add(new Message.Request(1, A, action, 2, FabricChange.IMMORTAL, 0)));
        Stream.of(
                        ActionResult.DONE,
                        ActionResult.MISSED,
                        ActionResult.WITHDRAWN,
                        FOUND,
                        new ActionResult.FoundAll(List.of(FOUND)),
                        new ActionResult.Leased(SMALL, 5, 2),
                        new ActionResult.Held(5, 6),
                        new ActionResult.Page(
                                1,
                                Stream.of(CursorEntry.Kind.values())
                                        .map(kind -> new CursorEntry(kind, SMALL, TERMS))
                                        .toList(),
                                true),
                        new ActionResult.Refused("no"))
                .forEach(result -> messages.add(new Message.Reply(2, result, 0)));
        messages.addAll(List.of(
                new Message.Cancel(3),
                new Message.Offer(4),
                new Message.Accept(5),
                new Message.Part(6, List.of(FOUND))));
        return new Packet(AT_A, Endpoint.guest(1, -1), 10, 20, messages, true);
    }

    static Packet packetWithCode() {
        TupleValue code = TupleValue.of(
                NET.library().call("Greet", List.of("x")), SnippetReader.code(NET, "{ Greet(1); out(2)@b }"));
        Message message = new Message.Request(1, A, new Action.Out(B, code), 0, 0, 0);
        return new Packet(AT_A, AT_A, 0, 0, List.of(message), false);
    }

    static List<JournalRecord> records() {
        JournalRecord.CallId call = new JournalRecord.CallId(AT_A, 8);
        return List.of(
                new JournalRecord.Stored(A, 1, SMALL),
                new JournalRecord.Removed(2),
                new JournalRecord.Tracked(1, 2, Nanos.NEVER, 3, 4, 1000, true),
                new JournalRecord.Clock(3),
                new JournalRecord.KeyAnswered(KEY, FOUND, 2),
                new JournalRecord.KeysAcknowledged(-1, 6),
                new JournalRecord.KeysExpired(-1),
                new JournalRecord.Committed(4),
                new JournalRecord.Cleared(5),
                new JournalRecord.Answered(call, FOUND),
                new JournalRecord.Forgotten(call));
    }

    static List<FabricChange> changes() {
        List<FabricChange> changes = new ArrayList<>(List.of(
                new FabricChange.Joined(7),
                new FabricChange.Joined(8),
                new FabricChange.Left(8),
                new FabricChange.Placed(7, List.of(A)),
                new FabricChange.Relink(A, new Action.Relink(A.fresh(9), true), 1, 2)));
        for (Fault.Kind kind : Fault.Kind.values()) {
            changes.add(new FabricChange.Inject(new Fault.OfNode(kind, A)));
        }
        Stream.of(
                        new Fault.Lose(A, ANY),
                        new Fault.Lose(A, null),
                        new Fault.Cut(new Link(A, B)),
                        new Fault.Mend(new Link(A, B)),
                        new Fault.Partition(List.of(List.of(A))),
                        new Fault.Slow(A, B, false, 5, 6),
                        new Fault.Flaky(A, B, true, 0.5, 0.25))
                .forEach(fault -> changes.add(new FabricChange.Inject(fault)));
        return changes;
    }

    static Fabric.State state() {
        Fabric fabric = new Fabric(NET);
        changes().forEach(fabric::apply);
        return fabric.state();
    }

    /** A frame of each kind. */
    static List<byte[]> frames(WireCodec wire) {
        return List.of(
                WireCodec.write(out -> wire.packet(out, packet())),
                WireCodec.write(out -> out.list(records(), record -> wire.journalRecord(out, record))),
                WireCodec.write(out -> out.list(changes(), change -> wire.change(out, change))),
                WireCodec.write(out -> wire.state(out, state())));
    }

    /** The reader of each of {@link #frames}. */
    static List<Function<WireDecoder, Object>> readers(WireCodec wire) {
        return List.of(
                wire::packet,
                in -> in.list(() -> wire.journalRecord(in)),
                in -> in.list(() -> wire.change(in)),
                wire::state);
    }
}
