package org.klaim.net.internal.cluster;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.net.internal.ledger.Entry;

/**
 * This host's entries, from their proposal until every host has applied them. Thread-safe.
 *
 * <p>A page always holds the oldest entries that are not in the ledger, and is only ever offered for the next place. So
 * however often an attempt is repeated, a page by this host in the ledger says exactly which entries are in.
 */
final class Proposals {
    /** An entry on its way. */
    static final class Proposal {
        private final Entry entry;
        private final CompletableFuture<Boolean> done = new CompletableFuture<>();
        private long page;
        private int position;
        private boolean applied;

        /** The host that has yet to tell whether a victim was found. */
        private long judge = FabricChange.NOWHERE;

        private Proposal(Entry entry) {
            this.entry = entry;
        }
    }

    private final Queue<Proposal> unwritten = new ConcurrentLinkedQueue<>();
    private final Queue<Proposal> written = new ConcurrentLinkedQueue<>();
    private final Map<Long, Long> progress = new ConcurrentHashMap<>();
    private volatile @Nullable RuntimeException ending;

    CompletableFuture<Boolean> add(Entry entry) {
        Proposal proposal = new Proposal(entry);
        unwritten.add(proposal);
        RuntimeException ended = ending;
        if (ended != null) {
            failAll(ended);
        }
        return proposal.done;
    }

    boolean hasUnwritten() {
        return !unwritten.isEmpty();
    }

    Iterator<Entry> unwritten() {
        return unwritten.stream().map(proposal -> proposal.entry).iterator();
    }

    /** The oldest entry is in the ledger. */
    void entered(long page, int position, boolean applied, long judge) {
        Proposal proposal = unwritten.remove();
        proposal.page = page;
        proposal.position = position;
        proposal.applied = applied && judge == FabricChange.NOWHERE;
        proposal.judge = judge;
        written.add(proposal);
    }

    void judged(Entry.Outcome outcome) {
        for (Proposal proposal : written) {
            if (proposal.page == outcome.page() && proposal.position == outcome.position()) {
                proposal.applied = outcome.struck();
                proposal.judge = FabricChange.NOWHERE;
            }
        }
    }

    void appliedBy(long host, long pages) {
        progress.merge(host, pages, Math::max);
    }

    /** Completes the proposals that all these hosts have applied. */
    void settle(Set<Long> hosts) {
        progress.keySet().retainAll(hosts);
        long everywhere = hosts.stream()
                .mapToLong(host -> progress.getOrDefault(host, 0L))
                .min()
                .orElse(Long.MAX_VALUE);
        for (Iterator<Proposal> all = written.iterator(); all.hasNext(); ) {
            Proposal proposal = all.next();
            if (proposal.page <= everywhere && !hosts.contains(proposal.judge)) {
                all.remove();
                proposal.done.complete(proposal.applied);
            }
        }
    }

    /** Fails what is on its way, and all that comes later. */
    void failAll(RuntimeException why) {
        ending = why;
        for (Queue<Proposal> queue : List.of(written, unwritten)) {
            for (Proposal proposal = queue.poll(); proposal != null; proposal = queue.poll()) {
                proposal.done.completeExceptionally(why);
            }
        }
    }
}
