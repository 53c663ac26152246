package org.klaim.net.internal.raft;

import io.microraft.model.groupop.UpdateRaftGroupMembersOp;
import io.microraft.model.log.LogEntry;
import io.microraft.model.log.RaftGroupMembersView;
import io.microraft.model.log.SnapshotChunk;
import io.microraft.model.log.SnapshotEntry;
import io.microraft.model.persistence.RaftEndpointPersistentState;
import io.microraft.model.persistence.RaftTermPersistentState;
import io.microraft.persistence.RaftStore;
import io.microraft.persistence.RestoredRaftState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.wire.MalformedFrameException;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;

/**
 * One member's copy of the log: its vote, its last snapshot and the entries since. Not thread-safe.
 *
 * <p>All of it is in memory, and is written through to a {@link Storage} if there is one. There the header has the key 0,
 * each entry its index, and the chunks of the snapshot the keys from -1 down. A snapshot replaces what it covers in one
 * transaction.
 */
public final class MemberLog {
    private static final long HEADER = 0;

    private final @Nullable Storage storage;
    private final byte[] label;
    private final Member self;
    private final Member founder;
    private final List<LogEntry> entries = new ArrayList<>();
    private final Map<Long, SortedMap<Integer, SnapshotChunk>> unfinishedSnapshots = new HashMap<>();
    private List<SnapshotChunk> snapshot = List.of();
    private boolean isVoting;
    private int term;
    private @Nullable Member votedFor;

    private MemberLog(@Nullable Storage storage, byte[] label, Member self, Member founder) {
        this.storage = storage;
        this.label = label;
        this.self = self;
        this.founder = founder;
    }

    /**
     * Replaces all that is stored by the log of a new group, whose only member begins with this snapshot.
     *
     * @param label is kept with the log, for the caller to tell what group this is
     */
    public static MemberLog found(@Nullable Storage storage, byte[] label, Member self, List<byte[]> chunks) {
        MemberLog log = new MemberLog(storage, label, self, self);
        log.isVoting = true;
        log.term = 1;
        log.delete(Long.MIN_VALUE, Long.MAX_VALUE);
        for (int i = 0; i < chunks.size(); i++) {
            log.addChunk(RaftCodec.chunk(1, 1, i, chunks.size(), log.firstMembers(), chunks.get(i)));
        }
        log.saveHeader();
        return log;
    }

    /** Replaces all that is stored by the empty log of a member that is about to join a group. */
    public static MemberLog join(@Nullable Storage storage, byte[] label, Member self, Member founder) {
        MemberLog log = new MemberLog(storage, label, self, founder);
        log.delete(Long.MIN_VALUE, Long.MAX_VALUE);
        log.saveHeader();
        return log;
    }

    /**
     * The log that is stored, if there is one. Nothing is written.
     *
     * @throws MalformedFrameException if a part of it is missing or makes no sense
     */
    public static Optional<MemberLog> load(Storage storage) {
        NavigableMap<Long, byte[]> stored = storage.load();
        if (stored.isEmpty()) {
            return Optional.empty();
        }
        WireDecoder header = new WireDecoder(stored.getOrDefault(HEADER, new byte[0]));
        MemberLog log = new MemberLog(storage, header.bytes(), Member.read(header), Member.read(header));
        log.isVoting = header.flag();
        log.term = header.small();
        log.votedFor = header.flag() ? Member.read(header) : null;
        log.snapshot = stored.headMap(HEADER, false).descendingMap().values().stream()
                .map(bytes -> RaftCodec.chunk(new WireDecoder(bytes)))
                .toList();
        if (log.snapshot.stream().anyMatch(chunk -> chunk.getSnapshotChunkCount() != log.snapshot.size())) {
            throw new MalformedFrameException("a part of the snapshot is missing");
        }
        for (byte[] bytes : stored.tailMap(HEADER, false).values()) {
            LogEntry entry = RaftCodec.entry(new WireDecoder(bytes));
            if (entry.getIndex() != log.lastIndex() + 1) {
                throw new MalformedFrameException("entry " + (log.lastIndex() + 1) + " of the log is missing");
            }
            log.entries.add(entry);
        }
        return Optional.of(log);
    }

    public byte[] label() {
        return label.clone();
    }

    public Member self() {
        return self;
    }

    public long lastIndex() {
        return snapshotIndex() + entries.size();
    }

    /** The chunks of the snapshot; none for a member that has not yet got one. */
    public List<byte[]> snapshot() {
        return snapshot.stream().map(chunk -> (byte[]) chunk.getOperation()).toList();
    }

    /** The entries after the snapshot, committed or not, but for Raft's own. */
    public List<byte[]> entries() {
        return entries.stream()
                .filter(entry -> entry.getOperation() instanceof byte[])
                .map(entry -> (byte[]) entry.getOperation())
                .toList();
    }

    /** The members as of the last entry, committed or not. */
    public Configuration configuration() {
        for (LogEntry entry : entries.reversed()) {
            if (entry.getOperation() instanceof UpdateRaftGroupMembersOp change) {
                return Configuration.of(entry.getIndex(), change.getMembers(), change.getVotingMembers());
            }
        }
        RaftGroupMembersView view =
                snapshot.isEmpty() ? firstMembers() : snapshot.getFirst().getGroupMembersView();
        return Configuration.of(view.getLogIndex(), view.getMembers(), view.getVotingMembers());
    }

    RestoredRaftState restored() {
        SnapshotEntry snapshotEntry = snapshot.isEmpty()
                ? null
                : RaftCodec.MODEL
                        .createSnapshotEntryBuilder()
                        .setIndex(snapshotIndex())
                        .setTerm(snapshot.getFirst().getTerm())
                        .setGroupMembersView(snapshot.getFirst().getGroupMembersView())
                        .setSnapshotChunks(snapshot)
                        .build();
        return new RestoredRaftState(
                RaftCodec.MODEL
                        .createRaftEndpointPersistentStateBuilder()
                        .setLocalEndpoint(self)
                        .setVoting(isVoting)
                        .build(),
                firstMembers(),
                RaftCodec.MODEL
                        .createRaftTermPersistentStateBuilder()
                        .setTerm(term)
                        .setVotedFor(votedFor)
                        .build(),
                snapshotEntry,
                List.copyOf(entries));
    }

    int termAt(long index) {
        return entries.get((int) (index - snapshotIndex() - 1)).getTerm();
    }

    RaftStore asStore() {
        return new Store();
    }

    long snapshotIndex() {
        return snapshot.isEmpty() ? 0 : snapshot.getFirst().getIndex();
    }

    private RaftGroupMembersView firstMembers() {
        return RaftCodec.view(0, List.of(founder), List.of(founder));
    }

    private void addChunk(SnapshotChunk chunk) {
        long index = chunk.getIndex();
        SortedMap<Integer, SnapshotChunk> chunks =
                unfinishedSnapshots.computeIfAbsent(index, unused -> new TreeMap<>());
        chunks.put(chunk.getSnapshotChunkIndex(), chunk);
        if (chunks.size() < chunk.getSnapshotChunkCount()) {
            return;
        }
        // Entries after a snapshot are kept only if the log agrees with it (section 7 of the Raft paper).
        int covered = (int) Math.min(index - snapshotIndex(), entries.size());
        boolean agrees =
                index <= lastIndex() && covered > 0 && entries.get(covered - 1).getTerm() == chunk.getTerm();
        entries.subList(0, agrees ? covered : entries.size()).clear();
        delete(HEADER + 1, agrees ? index : Long.MAX_VALUE);
        delete(Long.MIN_VALUE, HEADER - 1);
        snapshot = List.copyOf(chunks.values());
        snapshot.forEach(part -> put(-1L - part.getSnapshotChunkIndex(), out -> RaftCodec.write(out, part)));
        unfinishedSnapshots.keySet().removeIf(other -> other <= index);
    }

    private void saveHeader() {
        put(HEADER, out -> {
            out.bytes(label);
            self.write(out);
            founder.write(out);
            out.flag(isVoting);
            out.number(term);
            out.flag(votedFor != null);
            if (votedFor != null) {
                votedFor.write(out);
            }
        });
        commit();
    }

    private void put(long key, Consumer<WireEncoder> value) {
        if (storage != null) {
            WireEncoder out = new WireEncoder();
            value.accept(out);
            storage.put(key, out.toArray());
        }
    }

    private void delete(long from, long to) {
        if (storage != null) {
            storage.delete(from, to);
        }
    }

    private void commit() {
        if (storage != null) {
            storage.commit();
        }
    }

    private final class Store implements RaftStore {
        @Override
        public void persistAndFlushLocalEndpoint(RaftEndpointPersistentState state) {
            if (isVoting != state.isVoting()) {
                isVoting = state.isVoting();
                saveHeader();
            }
        }

        @Override
        public void persistAndFlushInitialGroupMembers(RaftGroupMembersView members) {
            // The header has the founder already.
        }

        @Override
        public void persistAndFlushTerm(RaftTermPersistentState state) {
            term = state.getTerm();
            votedFor = (Member) state.getVotedFor();
            saveHeader();
        }

        @Override
        public void persistLogEntries(List<LogEntry> added) {
            for (LogEntry entry : added) {
                entries.add(entry);
                put(entry.getIndex(), out -> RaftCodec.write(out, entry));
            }
        }

        @Override
        public void persistSnapshotChunk(SnapshotChunk chunk) {
            addChunk(chunk);
        }

        @Override
        public void truncateLogEntriesFrom(long index) {
            entries.subList(Math.clamp(index - snapshotIndex() - 1, 0, entries.size()), entries.size())
                    .clear();
            delete(index, Long.MAX_VALUE);
        }

        @Override
        public void truncateLogEntriesUntil(long index) {
            // They went with the last chunk of the snapshot.
        }

        @Override
        public void deleteSnapshotChunks(long index, int count) {
            unfinishedSnapshots.remove(index);
        }

        @Override
        public void flush() {
            commit();
        }
    }
}
