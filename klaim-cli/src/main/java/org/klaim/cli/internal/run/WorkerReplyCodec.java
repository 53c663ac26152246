package org.klaim.cli.internal.run;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.node.NodeCounters;
import org.klaim.internal.property.ChangeLog;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;
import org.klaim.internal.wire.WireCodec;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.live.outcome.FinalState;
import org.klaim.net.internal.live.outcome.RunningNet;

/** The answers of a {@link WorkerMain}, as they are written and read. */
record WorkerReplyCodec(WireCodec wire) {
    private static final List<BlockedProcess.Why> REASONS = List.of(BlockedProcess.Why.values());

    /** @param hosts how many the worker's ledger has present */
    record Beat(RunningNet.IdleCheck check, int hosts, NodeCounters counts) {}

    /** A worker's last state. Its tuples travel apart, in pieces. */
    record Last(FinalState snapshot, Fabric.State fabric) {}

    void beat(WireEncoder out, Beat beat) {
        out.flag(beat.check().idle());
        out.number(beat.check().activity());
        out.flag(beat.check().hasTooManyErrors());
        out.number(beat.hosts());
        counts(out, beat.counts());
    }

    Beat beat(WireDecoder in) {
        return new Beat(new RunningNet.IdleCheck(in.flag(), in.number(), in.flag()), in.small(), counts(in));
    }

    void last(WireEncoder out, Last last) {
        FinalState snapshot = last.snapshot();
        out.list(snapshot.attributes().entrySet(), own -> {
            wire.loc(out, own.getKey());
            wire.attributes(out, own.getValue());
        });
        out.list(snapshot.blocked(), blocked -> {
            wire.loc(out, blocked.node());
            place(out, blocked.place());
            out.text(blocked.action());
            out.number(REASONS.indexOf(blocked.why()));
        });
        out.number(snapshot.blockedCount());
        counts(out, snapshot.counts());
        out.list(snapshot.failures(), failure -> {
            wire.loc(out, requireNonNull(failure.node()));
            place(out, failure.place());
            out.text(failure.message());
        });
        out.list(snapshot.struck(), struck -> {
            out.number(struck.atNanos());
            wire.fault(out, struck.fault());
        });
        out.list(snapshot.changes().entries(), entry -> entry(out, entry));
        out.flag(snapshot.changes().isComplete());
        wire.state(out, last.fabric());
    }

    Last last(WireDecoder in) {
        Map<Loc, Attributes> attributes = new TreeMap<>();
        in.list(() -> Map.entry(wire.loc(in), wire.attributes(in)))
                .forEach(own -> attributes.put(own.getKey(), own.getValue()));
        FinalState snapshot = new FinalState(
                Map.of(),
                attributes,
                in.list(() -> new BlockedProcess(wire.loc(in), place(in), in.text(), in.choice(REASONS))),
                in.number(),
                counts(in),
                in.list(() -> new Failure(wire.loc(in), place(in), in.text(), null)),
                in.list(() -> new Fault.Scheduled(in.number(), wire.fault(in))),
                new ChangeLog(in.list(() -> entry(in)), in.flag()));
        return new Last(snapshot, wire.state(in));
    }

    private void entry(WireEncoder out, ChangeLog.Entry entry) {
        out.number(entry.time());
        wire.loc(out, entry.node());
        out.flag(entry.up());
        out.signed(entry.processes());
        out.list(entry.tuples(), change -> {
            wire.loc(out, change.where());
            wire.tupleValue(out, change.tuple());
            out.flag(change.came());
        });
        out.list(entry.links(), changed -> {
            wire.loc(out, changed.link().a());
            wire.loc(out, changed.link().b());
            out.number(changed.count());
        });
        out.flag(entry.attributes() != null);
        if (entry.attributes() != null) {
            wire.attributes(out, entry.attributes());
        }
    }

    private ChangeLog.Entry entry(WireDecoder in) {
        return new ChangeLog.Entry(
                in.number(),
                wire.loc(in),
                in.flag(),
                in.signed(),
                in.list(() -> new ChangeLog.TupleChange(wire.loc(in), wire.tupleValue(in), in.flag())),
                in.list(() -> new ChangeLog.LinkCount(new Link(wire.loc(in), wire.loc(in)), in.small())),
                in.flag() ? wire.attributes(in) : null);
    }

    private static void counts(WireEncoder out, NodeCounters counts) {
        LongStream.of(
                        counts.actions(),
                        counts.waits(),
                        counts.sent(),
                        counts.received(),
                        counts.resent(),
                        counts.tuples(),
                        counts.processes(),
                        counts.claimed(),
                        counts.delayed(),
                        counts.dead(),
                        counts.oldestNanos())
                .forEach(out::number);
    }

    private static NodeCounters counts(WireDecoder in) {
        return new NodeCounters(
                in.number(),
                in.number(),
                in.number(),
                in.number(),
                in.number(),
                in.number(),
                in.number(),
                in.number(),
                in.number(),
                in.number(),
                in.number());
    }

    private static void place(WireEncoder out, SourcePosition place) {
        out.text(place.file());
        out.number(place.line());
        out.number(place.column());
        out.text(place.text());
    }

    private static SourcePosition place(WireDecoder in) {
        return new SourcePosition(in.text(), in.small(), in.small(), in.text());
    }
}
