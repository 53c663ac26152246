package org.klaim.net.internal.ledger;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.wire.MalformedFrameException;
import org.klaim.internal.wire.WireCodec;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.bus.Address;

/** Pages and whole ledgers as frames. Thread-safe. */
public final class LedgerCodec {
    private static final int PAGE_BYTES = 64 << 10;

    private static final int ARRIVE = 0;
    private static final int DROP = 1;
    private static final int FORGET = 2;
    private static final int DEPART = 3;
    private static final int APPLY = 4;
    private static final int BEGIN = 5;
    private static final int DUE = 6;
    private static final int OUTCOME = 7;

    private static final List<Entry.Arrival> ARRIVALS = List.of(Entry.Arrival.values());

    private final NetSpec net;
    private final WireCodec wire;

    public LedgerCodec(NetSpec net) {
        this.net = net;
        wire = new WireCodec(net);
    }

    /** A page with the first entries, as many as fit. */
    public byte[] page(long author, long member, Iterator<Entry> entries) {
        return WireCodec.write(out -> {
            out.number(author);
            out.number(member);
            while (entries.hasNext() && out.size() < PAGE_BYTES) {
                entry(out, entries.next());
            }
        });
    }

    public Page page(byte[] frame) {
        return WireCodec.read(frame, in -> {
            Page page = new Page(in.number(), in.number(), new ArrayList<>());
            while (in.hasMore()) {
                page.entries().add(entry(in));
            }
            return page;
        });
    }

    public byte[] ledger(Ledger ledger) {
        return WireCodec.write(out -> {
            ledger.charter.write(out);
            out.number(ledger.pages);
            out.number(ledger.faultsDone);
            out.number(ledger.begunAtMillis);
            out.list(ledger.seats.values(), seat -> seat(out, seat));
            wire.state(out, ledger.fabric.state());
        });
    }

    public Ledger ledger(byte[] frame) {
        return WireCodec.read(frame, in -> {
            Ledger ledger = new Ledger(net, Charter.read(in));
            ledger.pages = in.natural();
            ledger.faultsDone = in.small();
            ledger.begunAtMillis = in.number();
            in.list(() -> seat(in)).forEach(seat -> ledger.seats.put(seat.host(), seat));
            ledger.fabric.restore(wire.state(in));
            return ledger;
        });
    }

    private void entry(WireEncoder out, Entry entry) {
        switch (entry) {
            case Entry.Arrive arrive -> {
                out.tag(ARRIVE);
                seat(out, arrive.seat());
                out.number(ARRIVALS.indexOf(arrive.how()));
            }
            case Entry.Drop drop -> {
                out.tag(DROP);
                out.number(drop.host());
                out.number(drop.member());
            }
            case Entry.Forget forget -> {
                out.tag(FORGET);
                out.number(forget.host());
            }
            case Entry.Depart depart -> {
                out.tag(DEPART);
                out.number(depart.host());
            }
            case Entry.Apply apply -> {
                out.tag(APPLY);
                wire.change(out, apply.change());
            }
            case Entry.Begin begin -> {
                out.tag(BEGIN);
                out.number(begin.atMillis());
            }
            case Entry.Due due -> {
                out.tag(DUE);
                out.number(due.position());
            }
            case Entry.Outcome outcome -> {
                out.tag(OUTCOME);
                out.number(outcome.page());
                out.number(outcome.position());
                out.number(outcome.host());
                wire.fault(out, outcome.fault());
                out.flag(outcome.struck());
            }
        }
    }

    private Entry entry(WireDecoder in) {
        int tag = in.tag();
        return switch (tag) {
            case ARRIVE -> new Entry.Arrive(seat(in), in.choice(ARRIVALS));
            case DROP -> new Entry.Drop(in.number(), in.number());
            case FORGET -> new Entry.Forget(in.number());
            case DEPART -> new Entry.Depart(in.number());
            case APPLY -> new Entry.Apply(wire.change(in));
            case BEGIN -> new Entry.Begin(in.number());
            case DUE -> new Entry.Due(in.small());
            case OUTCOME -> new Entry.Outcome(in.natural(), in.small(), in.number(), wire.fault(in), in.flag());
            default -> throw new MalformedFrameException("unknown entry " + tag);
        };
    }

    private static void seat(WireEncoder out, Seat seat) {
        out.number(seat.host());
        out.text(seat.address().toString());
        out.number(seat.member());
        out.list(seat.claims(), node -> out.number(node.node()));
        out.flag(seat.present());
    }

    private Seat seat(WireDecoder in) {
        return new Seat(
                in.number(),
                Address.parse(in.text()),
                in.number(),
                in.list(() -> in.choice(net.localities())),
                in.flag());
    }
}
