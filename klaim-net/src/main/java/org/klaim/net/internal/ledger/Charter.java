package org.klaim.net.internal.ledger;

import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;

/**
 * What a cluster gets from its first host, for good.
 *
 * @param id random; also the name of its Hazelcast cluster
 * @param seed of {@code choose} and the fault budgets
 */
public record Charter(long id, long foundedAtMillis, long seed) {
    public void write(WireEncoder out) {
        out.number(id);
        out.number(foundedAtMillis);
        out.number(seed);
    }

    public static Charter read(WireDecoder in) {
        return new Charter(in.number(), in.number(), in.number());
    }
}
