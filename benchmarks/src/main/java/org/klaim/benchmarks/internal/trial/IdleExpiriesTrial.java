package org.klaim.benchmarks.internal.trial;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.Arrays;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.net.Host;

/**
 * Leaves a host idle, first empty and then with tuples that expire in an hour. Prints the nanoseconds of processor time that
 * its threads use in a second, for both, and the bytes of one such tuple.
 */
public final class IdleExpiriesTrial {
    private static final int SECONDS = 10;

    private IdleExpiriesTrial() {}

    public static void main(String[] arguments) throws InterruptedException {
        int count = Integer.parseInt(arguments[0]);
        try (Host host = Host.start(Net.builder().node("a").build())) {
            long before = MemoryTrial.liveBytes();
            long empty = idleCost();
            Space expiring = host.space("a").expiring(Duration.ofHours(1));
            for (long key = 0; key < count; key++) {
                expiring.out("session", key);
            }
            long bytes = MemoryTrial.liveBytes() - before;
            System.out.println(empty + " " + idleCost() + " " + bytes / count);
        }
    }

    private static long idleCost() throws InterruptedException {
        Thread.sleep(Duration.ofSeconds(1));
        long before = processorTimeOfOtherThreads();
        Thread.sleep(Duration.ofSeconds(SECONDS));
        return (processorTimeOfOtherThreads() - before) / SECONDS;
    }

    private static long processorTimeOfOtherThreads() {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        return Arrays.stream(threads.getAllThreadIds())
                .filter(id -> id != Thread.currentThread().threadId())
                .map(threads::getThreadCpuTime)
                .sum();
    }
}
