package org.klaim.net.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.klaim.net.internal.raft.Storage;

/** A data directory whose power can be cut, between commits or in the middle of one. */
final class SimulatedDisk implements Storage {
    private final NavigableMap<Long, byte[]> durable = new TreeMap<>();
    private final List<Runnable> uncommitted = new ArrayList<>();
    private final List<Runnable> unsynced = new ArrayList<>();
    private final boolean syncs;
    private Runnable powerCut;
    private boolean isTornWriteKept;
    private boolean isOff;

    SimulatedDisk(boolean syncs) {
        this.syncs = syncs;
    }

    @Override
    public NavigableMap<Long, byte[]> load() {
        isOff = false;
        powerCut = null;
        uncommitted.clear();
        unsynced.clear();
        return new TreeMap<>(durable);
    }

    @Override
    public void put(long key, byte[] value) {
        uncommitted.add(() -> durable.put(key, value));
    }

    @Override
    public void delete(long from, long to) {
        uncommitted.add(() -> durable.subMap(from, true, to, true).clear());
    }

    @Override
    public void commit() {
        if (!isOff && (powerCut == null || isTornWriteKept)) {
            unsynced.addAll(uncommitted);
        }
        uncommitted.clear();
        if (syncs) {
            writeBack();
        }
        if (powerCut != null && !isOff) {
            isOff = true;
            powerCut.run();
        }
    }

    /** What the system does now and then, unasked. */
    void writeBack() {
        unsynced.forEach(Runnable::run);
        unsynced.clear();
    }

    /** Cuts the power during the next commit. SQLite then keeps all of it or none, and the host never learns which. */
    void failDuringNextCommit(boolean isKept, Runnable powerCut) {
        this.powerCut = powerCut;
        isTornWriteKept = isKept;
    }
}
