package org.klaim.net.internal.cluster;

import java.util.Comparator;
import java.util.List;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.bus.Address;
import org.klaim.net.internal.ledger.Charter;

/**
 * What a host that has a seat says of its cluster.
 *
 * @param pages how many of the ledger it has applied
 * @param arrivedAt the page on which it took its seat
 * @param present the hosts that its ledger has present
 * @param member its number in the grid, which can be joined at {@code contact}
 * @param view the members that it sees, oldest first
 */
record Banner(
        Charter charter,
        long host,
        long pages,
        long arrivedAt,
        List<Long> present,
        long member,
        Address contact,
        List<Long> view) {

    /**
     * Which of two groups of hosts goes on when they meet: the older cluster; of two parts of one, that with a majority,
     * or else that which knows more.
     */
    static final Comparator<Banner> RANK = Comparator.<Banner>comparingLong(banner -> -banner.charter.foundedAtMillis())
            .thenComparingLong(banner -> banner.charter.id())
            .thenComparingLong(banner -> banner.hasMajority() ? Long.MAX_VALUE : banner.pages)
            .thenComparingInt(banner -> banner.view.size())
            .thenComparingLong(banner -> banner.view.isEmpty() ? 0 : banner.view.getFirst());

    /** What a host must conclude from another's banner. */
    enum News {
        NONE,
        /** The other's ledger has dropped it. */
        DROPPED,
        /** They are apart, and the other's side goes on. Views take a moment to settle, so this must last. */
        OUTRANKED
    }

    boolean hasMajority() {
        return view.size() > present.size() / 2;
    }

    News hear(Banner other) {
        if (charter.equals(other.charter)) {
            if (other.pages < arrivedAt || other.view.contains(member)) {
                return News.NONE;
            }
            boolean droppedMe = !other.present.contains(host);
            boolean droppedOther = !present.contains(other.host) && pages >= other.arrivedAt;
            if (droppedMe && !droppedOther) {
                return News.DROPPED;
            }
            if ((droppedOther && !droppedMe) || view.contains(other.member)) {
                return News.NONE;
            }
        }
        return RANK.compare(other, this) > 0 ? News.OUTRANKED : News.NONE;
    }

    void write(WireEncoder out) {
        charter.write(out);
        out.number(host);
        out.number(pages);
        out.number(arrivedAt);
        out.list(present, out::number);
        out.number(member);
        out.text(contact.toString());
        out.list(view, out::number);
    }

    static Banner read(WireDecoder in) {
        return new Banner(
                Charter.read(in),
                in.number(),
                in.natural(),
                in.natural(),
                in.list(in::number),
                in.number(),
                Address.parse(in.text()),
                in.list(in::number));
    }
}
