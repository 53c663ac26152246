package org.klaim.net.internal.cluster;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.fabric.NodeStatus;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Nanos;
import org.klaim.net.internal.bus.Address;
import org.klaim.net.internal.grid.Cell;
import org.klaim.net.internal.grid.Grid;
import org.klaim.net.internal.grid.Quorum;
import org.klaim.net.internal.ledger.Entry;
import org.klaim.net.internal.ledger.Ledger;
import org.klaim.net.internal.ledger.LedgerCodec;
import org.klaim.net.internal.ledger.Page;
import org.klaim.net.internal.ledger.Seat;

/**
 * Keeps this host's copy of the ledger for one life of its grid member: writes its proposals, and applies all pages in
 * order. One thread calls {@link #step}, again and again; any may propose or pass on a letter.
 *
 * <p>There is no leader. A host offers its page for the next place, and gets back whichever page is there with its copies
 * confirmed. The author then sends the page to all, who say when they have applied it. Beacons make up for either letter
 * if it is lost.
 */
final class Clerk {
    private static final long IDLE_MILLIS = 100;
    private static final long RETRY_MILLIS = 10;

    /** Hears what the ledger does. */
    interface Follower {
        /** Says whether the change applied, which for a kill or a loss only the node's own host knows. */
        boolean apply(FabricChange change);

        /** A kill or a loss on another host has found a victim. */
        void struckElsewhere(Fault fault);
    }

    /** What other threads may know of the ledger. */
    record Roll(
            long pages,
            Map<Long, Seat> present,
            Map<Long, Address> addresses,
            long begunAtMillis,
            int faultsDone,
            boolean isFaultReady) {}

    final Grid grid;
    final Ledger ledger;

    private final long host;
    private final Post post;
    private final LedgerCodec codec;
    private final Binder binder;
    private final Sentry sentry;
    private final Headcount headcount;
    private final Proposals proposals = new Proposals();
    private final BlockingQueue<Runnable> mail = new LinkedBlockingQueue<>();
    private @Nullable Follower follower;
    private long confirmed;
    private long nap;
    private boolean lapped;
    private volatile long arrivedAt = Long.MAX_VALUE;
    private volatile Roll roll;
    private volatile boolean prevails = true;

    /** @param confirmed how many pages some host is known to have applied */
    Clerk(long host, Grid grid, Ledger ledger, long confirmed, Post post, LedgerCodec codec, Duration patience) {
        this.host = host;
        this.grid = grid;
        this.ledger = ledger;
        this.confirmed = confirmed;
        this.post = post;
        this.codec = codec;
        binder = new Binder(grid, codec);
        sentry = new Sentry(post.bus(), patience);
        headcount = new Headcount(post.bus().address(), sentry::isDead, Nanos.of(patience));
        roll = roll(ledger);
    }

    long host() {
        return host;
    }

    Roll roll() {
        return roll;
    }

    /** Empty until the host has a seat. */
    Optional<Banner> banner() {
        Roll now = roll;
        if (!now.present().containsKey(host) || now.pages() < arrivedAt || grid.isClosed()) {
            return Optional.empty();
        }
        List<Long> present = List.copyOf(now.present().keySet());
        return Optional.of(new Banner(
                ledger.charter(),
                host,
                now.pages(),
                arrivedAt,
                present,
                grid.member(),
                grid.address(),
                grid.members()));
    }

    /** The stage tells whether the entry applied, once it has on every host that is present. */
    CompletableFuture<Boolean> propose(Entry entry) {
        CompletableFuture<Boolean> done = proposals.add(entry);
        wake();
        return done;
    }

    /** Proposes an entry that nobody waits for. If this host drops out first, it no longer matters. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void post(Entry entry) {
        propose(entry);
    }

    /** Has a scheduled fault strike, unless it has. The stage tells whether it has had its turn now. */
    CompletionStage<Boolean> strike(int position) {
        Roll now = roll;
        if (position < now.faultsDone() || !now.isFaultReady()) {
            // Not at once: a late host would recurse through all the faults of the past.
            return CompletableFuture.supplyAsync(() -> position < now.faultsDone(), post.bus()::run);
        }
        return propose(new Entry.Due(position)).thenApply(applied -> position < roll.faultsDone());
    }

    /** What a batch of a replicated node takes at the moment. */
    Quorum replicaQuorum() {
        return prevails ? Quorum.fullyCopiedAmong(roll.present().size()) : Quorum.OUT_OF_REACH;
    }

    void wake() {
        mail.add(() -> {});
    }

    void receive(Address from, Letter letter) {
        mail.add(() -> {
            switch (letter) {
                case Letter.Written written -> receive(from, written);
                case Letter.Applied applied -> proposals.appliedBy(applied.host(), applied.pages());
                case Letter.Beacon beacon when beacon.banner() != null -> receive(beacon.banner());
                case Letter.Beacon seatless -> headcount.heardSeatless(from, System.nanoTime());
                default -> {}
            }
        });
    }

    // The rest is for the clerk's thread.

    void follow(Follower follower) {
        this.follower = follower;
    }

    /** Whether the host has had a seat and lost it, or has missed pages that are gone. */
    boolean isOut() {
        return lapped || (ledger.pages() >= arrivedAt && !roll.present().containsKey(host));
    }

    void end(RuntimeException why) {
        proposals.failAll(why);
    }

    /** Waits a moment for something to do, and does some of it. */
    void step() throws InterruptedException {
        for (Runnable task = mail.poll(nap, TimeUnit.MILLISECONDS); task != null; task = mail.poll()) {
            task.run();
        }
        prevails = headcount.prevails(roll.present().values(), grid.members(), System.nanoTime());
        List<Entry> duties = sentry.look(ledger.seats(), grid.members());
        duties.forEach(this::post);
        nap = RETRY_MILLIS;
        try {
            if (ledger.pages() < confirmed) {
                binder.page(ledger.pages() + 1).ifPresent(cell -> apply(cell, null));
            } else if (proposals.hasUnwritten()) {
                write();
            } else {
                nap = IDLE_MILLIS;
            }
        } catch (Grid.Unconfirmed expected) {
            // The next step tries again.
        }
        proposals.appliedBy(host, ledger.pages());
        proposals.settle(roll.present().keySet());
    }

    private void receive(Address from, Letter.Written written) {
        if (grid.members().contains(written.member())) {
            confirmed = Math.max(confirmed, written.number());
            if (written.number() == ledger.pages() + 1) {
                apply(new Cell(written.number(), written.page()), from);
            }
        }
    }

    private void receive(Banner banner) {
        if (roll.present().containsKey(banner.host())) {
            sentry.heardPartner();
        }
        if (grid.members().contains(banner.member())) {
            proposals.appliedBy(banner.host(), banner.pages());
            confirmed = Math.max(confirmed, banner.pages());
        }
    }

    private void write() throws Grid.Unconfirmed {
        Cell cell = binder.offer(ledger.pages() + 1, codec.page(host, grid.member(), proposals.unwritten()), quorum());
        int hosts = roll.present().size();
        if (apply(cell, null)
                && (Binder.isTimeToSave(ledger.pages()) || roll.present().size() < hosts)) {
            binder.save(ledger, quorum());
        }
    }

    private Quorum quorum() {
        if (!prevails) {
            return Quorum.OUT_OF_REACH;
        }
        int hosts = roll.present().size();
        // A newcomer that has been cut off from the only host must not carry on without it.
        return hosts > 0 && ledger.pages() < arrivedAt ? Quorum.majorityOf(Math.max(2, hosts)) : sentry.quorum(hosts);
    }

    /** Applies the next page and tells whoever waits for that. Says whether it was this host's own. */
    private boolean apply(Cell cell, @Nullable Address sender) {
        if (cell.version() != ledger.pages() + 1) {
            lapped = true;
            return false;
        }
        Page page = codec.page(cell.bytes());
        boolean isOwn = page.author() == host && page.member() == grid.member();
        if (isOwn) {
            Letter letter = new Letter.Written(grid.member(), cell.version(), cell.bytes());
            roll.present().values().stream()
                    .filter(seat -> seat.host() != host)
                    .forEach(seat -> post.send(seat.address(), letter));
        }
        Address author = sender != null ? sender : roll.addresses().get(page.author());
        ledger.turnPage();
        for (int position = 0; position < page.entries().size(); position++) {
            apply(page.entries().get(position), position, isOwn);
        }
        roll = roll(ledger);
        if (!isOwn && author != null) {
            post.send(author, new Letter.Applied(host, ledger.pages()));
        }
        nap = 0;
        return isOwn;
    }

    private void apply(Entry entry, int position, boolean isOwn) {
        AtomicLong judge = new AtomicLong(FabricChange.NOWHERE);
        boolean applied = ledger.apply(entry, change -> {
            boolean struck = follower != null && follower.apply(change);
            if (change instanceof FabricChange.Inject inject && inject.needsVictim()) {
                NodeStatus standing = ledger.fabric().situation().of(requireNonNull(inject.subject()));
                judge.set(requireNonNull(standing.owner()).host());
                if (judge.get() == host && ledger.pages() >= arrivedAt) {
                    post(new Entry.Outcome(ledger.pages(), position, host, inject.fault(), struck));
                }
            }
        });
        if (entry instanceof Entry.Outcome outcome) {
            proposals.judged(outcome);
            if (outcome.struck() && outcome.host() != host && follower != null) {
                follower.struckElsewhere(outcome.fault());
            }
        }
        if (isOwn) {
            proposals.entered(ledger.pages(), position, applied, judge.get());
            if (applied && entry instanceof Entry.Arrive) {
                arrivedAt = ledger.pages();
            }
        }
    }

    private static Roll roll(Ledger ledger) {
        Map<Long, Seat> present = new LinkedHashMap<>();
        ledger.present().forEach(seat -> present.put(seat.host(), seat));
        Map<Long, Address> addresses = ledger.seats().stream().collect(Collectors.toMap(Seat::host, Seat::address));
        return new Roll(
                ledger.pages(),
                present,
                addresses,
                ledger.begunAtMillis(),
                ledger.faultsDone(),
                ledger.canBeDue(ledger.faultsDone()));
    }
}
