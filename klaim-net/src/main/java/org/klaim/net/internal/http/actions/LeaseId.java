package org.klaim.net.internal.http.actions;

import java.util.Optional;
import java.util.stream.Stream;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.http.exchange.HttpProblem;

/**
 * Names a claim or a hold to a client. It has all that is needed to settle the lease, so any host can, and none has to
 * remember it. Its text is safe in a URL, and opaque to clients.
 */
record LeaseId(Loc where, long number) {
    private static final String PART = "[0-9a-f]{1,16}";

    static LeaseId parse(String text, NetSpec net) {
        if (text.matches("\\d{1,9}-" + PART + "-" + PART + "(-" + PART + ")?")) {
            String[] parts = text.split("-", -1);
            int position = Integer.parseInt(parts[0]);
            // A lease can outlive a change of the net, which may move its node to another position.
            Optional<Loc> node = Stream.concat(
                            position < net.nodes().size()
                                    ? Stream.of(net.localities().get(position))
                                    : Stream.empty(),
                            net.localities().stream())
                    .filter(loc -> parts.length == 3
                            ? loc.node() == position
                            : nameHash(loc).equals(parts[3]))
                    .findFirst();
            if (node.isPresent()) {
                Loc where = node.get().fresh(Long.parseUnsignedLong(parts[1], 16));
                return new LeaseId(where, Long.parseUnsignedLong(parts[2], 16));
            }
        }
        throw new HttpProblem(HttpProblem.NOT_FOUND, "'" + text + "' is not a claim or hold of this net");
    }

    @Override
    public String toString() {
        return where.node() + "-" + Long.toHexString(where.secret()) + "-" + Long.toHexString(number) + "-"
                + nameHash(where);
    }

    private static String nameHash(Loc loc) {
        return Integer.toHexString(loc.home().toString().hashCode());
    }
}
