package org.klaim.net.internal.cluster;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.membership.ClusterStatus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Waits until a host that has just started is admitted, or is refused, or has found a cluster that has no majority. In that
 * case the host starts without nodes, so that it can say why it waits, and be told to recover.
 */
record ClusterStartup(
        MemberLoop loop,
        @Nullable SeedList seeds,
        Supplier<@Nullable ClusterStatus> status,
        Supplier<@Nullable String> failure,
        Duration joinTimeout) {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterHost.class);
    private static final long PAUSE_MILLIS = 5;
    private static final long BETWEEN_LOOKUPS = 500 * Nanos.MILLISECOND;
    private static final long PATIENCE = 3_000 * Nanos.MILLISECOND;

    /** @throws IllegalArgumentException if the host is refused, or finds no cluster in time */
    void await() throws InterruptedException {
        long start = System.nanoTime();
        long nextLookup = 0;
        long hopefulAt = 0;
        boolean hasTold = false;
        for (long waited = 0; ; waited = System.nanoTime() - start) {
            if (waited >= nextLookup) {
                List<HostAddress> addresses = seeds == null ? List.of() : seeds.resolve();
                boolean isFirst = seeds == null || seeds.isFirst();
                loop.post(member -> member.setSeeds(addresses, isFirst));
                if (nextLookup == 0) {
                    loop.startTicks();
                }
                nextLookup = waited + BETWEEN_LOOKUPS;
            }
            ClusterStatus now = status.get();
            if (now != null && now.isAdmitted()) {
                return;
            }
            throwIfRefused(now);
            boolean knowsCluster = now != null && now.group() != null;
            boolean isLate = waited > Nanos.of(joinTimeout);
            if (now == null || !knowsCluster || now.hasMajority()) {
                hopefulAt = waited;
            }
            if (knowsCluster && (isLate || waited - hopefulAt > PATIENCE)) {
                return;
            }
            if (seeds != null && !knowsCluster && isLate && !seeds.isFirst()) {
                throw new IllegalArgumentException(
                        "found no cluster to join in " + Nanos.show(Nanos.of(joinTimeout)) + ": " + seeds.describe());
            }
            if (seeds != null
                    && !knowsCluster
                    && waited > PATIENCE
                    && !hasTold
                    && !seeds.describe().isEmpty()) {
                hasTold = true;
                LOG.info("waiting for a cluster to join: {}", seeds.describe());
            }
            Thread.sleep(PAUSE_MILLIS);
        }
    }

    private void throwIfRefused(@Nullable ClusterStatus now) {
        Optional.ofNullable(now)
                .map(ClusterStatus::refusal)
                .or(() -> Optional.ofNullable(failure.get()))
                .or(() -> seeds == null || (now != null && now.hasMajority()) ? Optional.empty() : seeds.refusal())
                .ifPresent(reason -> {
                    throw new IllegalArgumentException(reason);
                });
    }
}
