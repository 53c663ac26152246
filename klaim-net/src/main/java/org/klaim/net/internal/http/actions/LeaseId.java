package org.klaim.net.internal.http.actions;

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
        if (text.matches("\\d{1,9}-" + PART + "-" + PART)) {
            String[] parts = text.split("-", -1);
            int node = Integer.parseInt(parts[0]);
            if (node < net.nodes().size()) {
                Loc where = net.localities().get(node).fresh(Long.parseUnsignedLong(parts[1], 16));
                return new LeaseId(where, Long.parseUnsignedLong(parts[2], 16));
            }
        }
        throw new HttpProblem(HttpProblem.NOT_FOUND, "'" + text + "' is not a claim or hold of this net");
    }

    @Override
    public String toString() {
        return where.node() + "-" + Long.toHexString(where.secret()) + "-" + Long.toHexString(number);
    }
}
