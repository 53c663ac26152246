package org.klaim.net.internal.inspection;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.story.StoryDraft;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.live.HostListener;
import org.klaim.net.internal.live.LiveEngine;

/**
 * The recent events of one host. Thread-safe.
 *
 * <p>Watching must not slow the net. So the log listens only while somebody keeps reading it, and each read allows a
 * fixed number of further events. Past that, an event costs one increment, and local Java actions return to their
 * fast path, where they are not even counted. Events are put into words by the reader, not by the node.
 */
final class EventLog implements HostListener {
    private static final int EVENTS_PER_READ = 250;
    private static final int KEPT = 2_000;
    private static final int LONGEST_TEXT = 500;
    private static final long IDLE_MILLIS = 5_000;

    private static final HostListener DETAIL = new HostListener() {
        @Override
        public boolean isDetailed() {
            return true;
        }
    };

    private final LiveEngine engine;
    private final AtomicInteger actionsLeft = new AtomicInteger();
    private final AtomicInteger othersLeft = new AtomicInteger();
    private final LongAdder skipped = new LongAdder();

    // The monitor guards the rest.
    private final Deque<Entry> entries = new ArrayDeque<>();
    private long next;
    private long idleTimer = -1;
    private @Nullable Runnable stopListening;
    private @Nullable Runnable stopDetail;

    /** The events since a position, and the position after them. */
    record Page(long next, long millis, List<DashboardEvent> events) {}

    /** @param everywhere whether every host hears of it by itself */
    private record Entry(long position, boolean everywhere, AtomicReference<Supplier<DashboardEvent>> wording) {
        /** Keeps the words, and lets go of the tuples behind them, which may be large. */
        DashboardEvent event() {
            DashboardEvent event = requireNonNull(wording.get()).get();
            wording.set(() -> event);
            return event;
        }
    }

    EventLog(LiveEngine engine) {
        this.engine = engine;
    }

    /**
     * The events from a position on.
     *
     * @param from negative to begin now
     */
    Page read(long from, boolean forAnotherHost) {
        List<Entry> fresh;
        long end;
        long lost;
        synchronized (this) {
            startRecording();
            long count = skipped.sumThenReset();
            if (count > 0) {
                long now = millis();
                append(false, () -> DashboardEvent.skipped(now, count));
            }
            fresh = entries.stream()
                    .filter(entry -> from >= 0 && entry.position() >= from)
                    .toList();
            end = next;
            lost = from < 0 ? 0 : end - from - fresh.size();
        }
        List<DashboardEvent> events = new ArrayList<>();
        if (lost > 0) {
            events.add(DashboardEvent.skipped(millis(), lost));
        }
        fresh.stream()
                .filter(entry -> !(forAnotherHost && entry.everywhere()))
                .forEach(entry -> events.add(entry.event()));
        return new Page(end, millis(), events);
    }

    private void startRecording() {
        actionsLeft.set(EVENTS_PER_READ);
        othersLeft.set(EVENTS_PER_READ);
        if (stopListening == null) {
            stopListening = engine.watch(this);
        }
        if (stopDetail == null) {
            stopDetail = engine.watch(DETAIL);
        }
        engine.vertx().cancelTimer(idleTimer);
        idleTimer = engine.vertx().setTimer(IDLE_MILLIS, timer -> stopRecording());
    }

    synchronized void stopRecording() {
        dropDetail();
        if (stopListening != null) {
            stopListening.run();
            stopListening = null;
        }
        entries.clear();
    }

    private synchronized void dropDetail() {
        if (stopDetail != null) {
            stopDetail.run();
            stopDetail = null;
        }
    }

    @Override
    public void served(Endpoint caller, long call, Loc from, Action.Directed action, ActionResult result) {
        // The node's own call tells of a delegated action.
        if (!(action instanceof Action.Delegate)) {
            acted(from, action, result);
        }
    }

    @Override
    public void completed(Call call, ActionResult result) {
        if (result == ActionResult.WITHDRAWN) {
            return;
        }
        if (call.action() instanceof Action.Guarded) {
            acted(call.from, call.action(), result);
        } else if (call.action() instanceof Action.Select select
                && result instanceof ActionResult.Selected(int branch, ActionResult inner)
                && select.branches().get(branch) instanceof Action.Guarded guarded) {
            acted(call.from, guarded, inner);
        }
    }

    private void acted(Loc from, Action action, ActionResult result) {
        if (withinBudget(actionsLeft)) {
            add(DashboardEvent.Kind.ACTION, from, false, () -> {
                String outcome = StoryDraft.outcome(action, result);
                return outcome.isEmpty() ? action.toString() : action + " -> " + outcome;
            });
        }
    }

    @Override
    public void printed(LocalProcess process, String text) {
        if (withinBudget(actionsLeft)) {
            add(DashboardEvent.Kind.PRINT, process.self(), false, () -> text);
        }
    }

    @Override
    public void failed(Failure failure) {
        if (withinBudget(othersLeft)) {
            add(
                    DashboardEvent.Kind.ERROR,
                    failure.node(),
                    false,
                    () -> failure.place().brief() + ": " + failure.message());
        }
    }

    @Override
    public void changed(FabricChange change) {
        if (!withinBudget(change instanceof FabricChange.Relink ? actionsLeft : othersLeft)) {
            return;
        }
        switch (change) {
            case FabricChange.OfSends unused -> {}
            case FabricChange.Inject(Fault fault) ->
                add(DashboardEvent.Kind.FAULT, change.subject(), true, fault::toString);
            case FabricChange.Relink relink ->
                add(DashboardEvent.Kind.ACTION, relink.from(), true, relink.action()::toString);
            case FabricChange.Joined joined -> add(DashboardEvent.Kind.HOST, null, true, () -> "a host joins");
            case FabricChange.Left left -> add(DashboardEvent.Kind.HOST, null, true, () -> "a host is gone");
            case FabricChange.Placed placed
            when placed.host() == FabricChange.NOWHERE ->
                add(DashboardEvent.Kind.HOST, null, true, () -> "the host of " + placed.nodes() + " is lost");
            case FabricChange.Placed placed ->
                add(DashboardEvent.Kind.HOST, null, true, () -> "a host takes " + placed.nodes());
        }
    }

    private boolean withinBudget(AtomicInteger left) {
        if (left.get() <= 0) {
            skipped.increment();
            return false;
        }
        if (left.decrementAndGet() == 0) {
            dropDetail();
        }
        return true;
    }

    private void add(DashboardEvent.Kind kind, @Nullable Loc node, boolean everywhere, Supplier<String> text) {
        long now = millis();
        append(
                everywhere,
                () -> new DashboardEvent(
                        kind, now, Objects.toString(node, ""), TextEscapes.clipped(text.get(), LONGEST_TEXT), 1));
    }

    private synchronized void append(boolean everywhere, Supplier<DashboardEvent> event) {
        if (entries.size() == KEPT) {
            entries.removeFirst();
        }
        entries.add(new Entry(next++, everywhere, new AtomicReference<>(event)));
    }

    private long millis() {
        return engine.elapsed() / Nanos.MILLISECOND;
    }
}
