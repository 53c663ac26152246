package org.klaim.internal.fabric;

import java.util.random.RandomGenerator;
import org.klaim.internal.model.Nanos;

/** What {@code slow} and {@code flaky} do to the packets from one node to another. */
public record LinkConditions(long delayNanos, long jitterNanos, double loss, double duplicate) {
    public static final LinkConditions FAIR = new LinkConditions(0, 0, 0, 0);

    /** One direction between two declared nodes. */
    public record Way(int from, int to) {}

    public boolean isFair() {
        return delayNanos == 0 && jitterNanos == 0 && loss == 0 && duplicate == 0;
    }

    /** How many copies of the next packet arrive: 0, 1 or 2. */
    public int copies(RandomGenerator random) {
        if (loss > 0 && random.nextDouble() < loss) {
            return 0;
        }
        return duplicate > 0 && random.nextDouble() < duplicate ? 2 : 1;
    }

    /** How much longer the next copy takes. Jitter reorders. */
    public long delay(RandomGenerator random) {
        return jitterNanos == 0 ? delayNanos : Nanos.after(delayNanos, random.nextLong(jitterNanos));
    }
}
