package org.klaim.net.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.klaim.internal.model.Nanos;
import org.klaim.net.internal.membership.ClusterMember;

/** Strikes a simulated cluster with faults that overlap, and ends each after a while. A run has only some kinds. */
final class ClusterFaults {
    private enum Kind {
        KILL,
        KILL_SEVERAL,
        POWER_CUT_IN_A_WRITE,
        LOSE_DISK,
        LEAVE,
        FREEZE,
        SPLIT,
        ONE_WAY_SPLIT,
        PARTIAL_SPLIT,
        CLOCK_JUMP
    }

    private final ClusterSimulation cluster;
    private final VirtualNetwork network;
    private final RandomGenerator random;
    private final List<Kind> kinds = new ArrayList<>();
    private final int planned;
    private int begun;
    private int active;

    ClusterFaults(ClusterSimulation cluster) {
        this.cluster = cluster;
        network = cluster.network;
        random = cluster.random;
        planned = random.nextInt(2, 9);
        for (int count = random.nextInt(1, 5); count > 0; count--) {
            kinds.add(Kind.values()[random.nextInt(Kind.values().length)]);
        }
    }

    /** Returns once the last fault has ended. */
    void strikeAll() {
        begin();
        while (begun < planned || active > 0) {
            cluster.pass(ClusterMember.TICK);
            if (active == 0) {
                cluster.isSettled();
            }
        }
    }

    private void begin() {
        network.after(
                random.nextInt(3) == 0
                        ? random.nextLong(100 * Nanos.MILLISECOND)
                        : random.nextLong(ClusterSimulation.FAILURE_TIMEOUT * 3 / 2),
                () -> {
                    strike(kinds.get(random.nextInt(kinds.size())), random.nextInt(cluster.size));
                    if (++begun < planned) {
                        begin();
                    }
                });
    }

    private void strike(Kind kind, int slot) {
        SimulatedProcess process = cluster.process(slot);
        boolean isUp = process != null && !process.isLeaving;
        switch (kind) {
            case KILL -> kill(slot, true);
            case KILL_SEVERAL -> {
                boolean isAll = cluster.isDurable && random.nextBoolean();
                IntStream.range(0, cluster.size)
                        .filter(other -> isAll || (other != slot && random.nextInt(4) > 0))
                        .forEach(other -> kill(other, true));
            }
            case LOSE_DISK -> kill(slot, false);
            case POWER_CUT_IN_A_WRITE -> {
                if (isUp && cluster.isDurable) {
                    cluster.disk(slot).failDuringNextCommit(random.nextBoolean(), () -> killIfRunning(process));
                    later(() -> killIfRunning(process));
                }
            }
            case LEAVE -> {
                if (isUp) {
                    active++;
                    cluster.leave(slot, () -> {
                        active--;
                        restartLater(slot, true);
                    });
                }
            }
            case FREEZE -> {
                if (process != null && !process.isFrozen()) {
                    cluster.disturb("freeze " + slot);
                    process.freeze();
                    later(() -> {
                        cluster.disturb("thaw " + slot);
                        process.thaw();
                    });
                }
            }
            case CLOCK_JUMP -> {
                if (process != null) {
                    cluster.disturb("the clock of " + slot + " jumps");
                    process.clockSkew += random.nextLong(3_600 * ClusterSimulation.SECOND);
                }
            }
            case SPLIT, ONE_WAY_SPLIT, PARTIAL_SPLIT -> split(kind);
        }
    }

    private void killIfRunning(SimulatedProcess process) {
        if (!process.isDead) {
            kill(process.slot, true);
        }
    }

    private void kill(int slot, boolean keepsData) {
        if (cluster.process(slot) != null) {
            cluster.kill(slot, random.nextInt(4) == 0);
            if (!keepsData) {
                cluster.promise.wiped(slot);
            }
            restartLater(slot, keepsData);
        }
    }

    private void restartLater(int slot, boolean keepsData) {
        later(() -> {
            if (cluster.process(slot) == null) {
                cluster.start(slot, keepsData);
            }
        });
    }

    private void split(Kind kind) {
        int side = random.nextInt(1 << cluster.size);
        VirtualNetwork.Cut how = List.of(VirtualNetwork.Cut.values()).get(random.nextInt(3));
        List<List<Integer>> ways = new ArrayList<>();
        for (int from = 0; from < cluster.size; from++) {
            for (int to = 0; to < cluster.size; to++) {
                boolean crosses = (side >> from & 1) == 1 && (side >> to & 1) == 0;
                if (crosses && (kind != Kind.PARTIAL_SPLIT || random.nextBoolean())) {
                    ways.add(List.of(from, to));
                    ways.add(kind == Kind.ONE_WAY_SPLIT ? List.of(from, to) : List.of(to, from));
                }
            }
        }
        cluster.disturb("cut " + how + " " + ways);
        ways.forEach(way -> network.set(way.get(0), way.get(1), how));
        later(() -> {
            cluster.disturb("mend " + ways);
            ways.forEach(way -> network.set(way.get(0), way.get(1), null));
            network.release();
        });
    }

    /** A fault lasts from a moment to three times as long as it takes to be noticed. */
    private void later(Runnable end) {
        active++;
        network.after(random.nextLong(3 * ClusterSimulation.FAILURE_TIMEOUT), () -> {
            active--;
            end.run();
        });
    }
}
