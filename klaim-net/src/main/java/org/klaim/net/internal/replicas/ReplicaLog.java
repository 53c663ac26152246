package org.klaim.net.internal.replicas;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.wire.WireCodec;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.grid.Cell;
import org.klaim.net.internal.grid.Key;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The journal of a replicated node, as one of its lives reads and writes it. Its methods block.
 *
 * <p>The log is a row of cells that are written once, a batch in each, so a batch is there whole or not at all. A new
 * life puts a <em>seal</em> in the first free cell. That is where the old life would write next, so it can never have
 * another batch confirmed, whatever it believes. Seals are never swept away.
 *
 * <p>When the row has outgrown the state that it amounts to, that state is written beside it in parts, the <em>head</em>
 * cell is pointed at them, and what came before is swept. The head's version begins with the epoch, so an old life
 * cannot move it under the feet of a new one.
 */
final class ReplicaLog {
    private static final Logger LOG = LoggerFactory.getLogger(ReplicaLog.class);

    private static final long HEAD = -1;
    private static final int EPOCH_SHIFT = 32;
    private static final int PART_BYTES = 512 << 10;
    private static final int CELLS_READ_AT_ONCE = 512;

    /** What a cell costs a recovery beyond its bytes. */
    private static final int CELL_WEIGHT = 256;

    private static final int LEAST_WEIGHT_TO_COMPACT = 1 << 20;

    /** The state before the cell {@code base} is in so many parts. */
    private record Head(long base, int parts) {}

    private final Cells cells;
    private final WireCodec wire;
    private final Endpoint owner;
    private final Executor background;
    private final ReplicaState state = new ReplicaState();
    private long next;
    private boolean hasBatches;
    private long rowWeight;
    private int compactions;
    private volatile long stateWeight;
    private volatile boolean compacting;

    ReplicaLog(Cells cells, WireCodec wire, Endpoint owner, Executor background) {
        this.cells = cells;
        this.wire = wire;
        this.owner = owner;
        this.background = background;
    }

    /** What the earlier lives left. The caller may read it until it calls {@link #append}. */
    synchronized Optional<ReplicaState> recover() {
        Head head = claimHead();
        for (int part = 1; part <= head.parts(); part++) {
            Key key = key(head.base(), part);
            Cell cell = cells.read(Set.of(key)).get(key);
            if (cell == null) {
                throw new Cells.Superseded();
            }
            stateWeight += replay(cell);
        }
        next = head.base();
        replayConfirmed();
        Cell seal = new Cell(0, true, WireCodec.write(out -> out.number(owner.epoch())));
        for (Optional<Cell> found = cells.offer(key(next++, 0), seal);
                found.isPresent();
                found = cells.offer(key(next++, 0), seal)) {
            rowWeight += replay(found.get());
        }
        // Had a later life swept meanwhile, the gap that was just sealed would not be the end of the row.
        claimHead();
        if (next == 1 && owner.epoch() > 1) {
            LOG.warn("a replicated node starts afresh: no host has a copy of its earlier lives");
        }
        return hasBatches ? Optional.of(state) : Optional.empty();
    }

    synchronized void append(List<JournalRecord> batch, Runnable confirmed) {
        WireEncoder out = begin();
        batch.forEach(note -> wire.note(out, note));
        try {
            if (cells.offer(key(next, 0), new Cell(0, out.toArray())).isPresent()) {
                throw new Cells.Superseded();
            }
        } catch (Cells.Superseded e) {
            LOG.debug("{} is fenced", owner);
            return;
        }
        next++;
        confirmed.run();
        batch.forEach(state::apply);
        rowWeight += out.size() + CELL_WEIGHT;
        if (!compacting && rowWeight > Math.max(LEAST_WEIGHT_TO_COMPACT, stateWeight)) {
            compacting = true;
            rowWeight = 0;
            List<JournalRecord> notes = state.notes();
            long base = next;
            long version = firstVersion() + ++compactions;
            background.execute(() -> compact(notes, base, version));
        }
    }

    private Head claimHead() {
        Cell head = cells.raise(key(HEAD, 0), firstVersion());
        if (head.version() != firstVersion()) {
            throw new Cells.Superseded();
        }
        return head.bytes().length == 0
                ? new Head(0, 0)
                : WireCodec.read(head.bytes(), in -> new Head(in.natural(), in.small()));
    }

    /** Replays each cell that has a successor, which shows that it was confirmed. The last one is in doubt. */
    private void replayConfirmed() {
        for (int read = CELLS_READ_AT_ONCE; read == CELLS_READ_AT_ONCE; ) {
            Set<Key> keys = new HashSet<>();
            for (int i = 0; i <= CELLS_READ_AT_ONCE; i++) {
                keys.add(key(next + i, 0));
            }
            Map<Key, Cell> found = cells.read(keys);
            for (read = 0; found.containsKey(key(next, 0)) && found.containsKey(key(next + 1, 0)); read++) {
                rowWeight += replay(requireNonNull(found.get(key(next++, 0))));
            }
        }
    }

    /** Applies a cell, and gives its weight. */
    private long replay(Cell cell) {
        return WireCodec.read(cell.bytes(), in -> {
            if (in.small() > owner.epoch()) {
                throw new Cells.Superseded();
            }
            hasBatches |= !cell.lasting();
            while (in.hasMore()) {
                state.apply(wire.note(in));
            }
            return cell.bytes().length + (long) CELL_WEIGHT;
        });
    }

    private void compact(List<JournalRecord> notes, long base, long version) {
        try {
            int parts = 0;
            long weight = 0;
            for (Iterator<JournalRecord> rest = notes.iterator(); rest.hasNext(); ) {
                WireEncoder out = begin();
                while (rest.hasNext() && out.size() < PART_BYTES) {
                    wire.note(out, rest.next());
                }
                cells.offer(key(base, ++parts), new Cell(0, out.toArray()));
                weight += out.size();
            }
            WireEncoder head = WireCodec.frame();
            head.number(base);
            head.number(parts);
            if (cells.offer(key(HEAD, 0), new Cell(version, head.toArray())).isEmpty()) {
                cells.sweep(owner.node(), base);
            }
            stateWeight = weight;
            compacting = false;
        } catch (Cells.Superseded e) {
            LOG.debug("{} is fenced", owner);
        }
    }

    private WireEncoder begin() {
        WireEncoder out = WireCodec.frame();
        out.number(owner.epoch());
        return out;
    }

    private long firstVersion() {
        return (long) owner.epoch() << EPOCH_SHIFT;
    }

    private Key key(long index, int part) {
        return new Key(owner.node(), index, part);
    }
}
