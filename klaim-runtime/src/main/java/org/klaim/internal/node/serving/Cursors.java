package org.klaim.internal.node.serving;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.CursorEntry;
import org.klaim.internal.model.LimitException;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.TupleTerms;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.context.Timers;
import org.klaim.internal.node.tuples.NodeSpaces;
import org.klaim.internal.node.tuples.Subscriptions;
import org.klaim.internal.node.tuples.TupleObserver;
import org.klaim.internal.transport.MessageSizes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * The open watches and exports of a node.
 *
 * <p>A cursor is a queue of entries that its reader fetches in pages. An entry stays until a later fetch shows that it has
 * arrived, so a fetch can be repeated. The node only ever appends, and a reader that lags or stays away loses its cursor,
 * so no reader holds the node up. Cursors are not journalled: they end with the node's life.
 */
final class Cursors implements TupleObserver {
    private static final long PAGE_BYTES = 256 << 10;
    private static final long WATCH_IDLE_NANOS = 60_000 * Nanos.MILLISECOND;
    private static final long EXPORT_IDLE_NANOS = 10 * WATCH_IDLE_NANOS;
    private static final int REMEMBERED_ENDS = 1_024;
    private static final String RESTARTED = "its node has restarted";

    private final class Cursor {
        final long id = context.environment.secret() & Long.MAX_VALUE;
        final Deque<CursorEntry> entries;
        final WaitQueues.Fifo fetches = new WaitQueues.Fifo(() -> startIdling(this));

        /** Null for an export. */
        @Nullable
        Runnable unsubscribe;

        /** How many entries came before the first that is still here. */
        long position;

        /** Of the changes among the entries. */
        long backlogBytes;

        boolean isOverrun;
        Timers.@Nullable Timer idleTimer;

        Cursor(List<CursorEntry> first) {
            entries = new ArrayDeque<>(first);
        }
    }

    private final NodeContext context;
    private final NodeSpaces<?> spaces;
    private final Map<Long, Cursor> open = new LinkedHashMap<>();
    private final Subscriptions<Cursor> watches = new Subscriptions<>();

    /** Why the latest cursors were ended, for their readers' next fetch. */
    private final LinkedHashMap<Long, String> ended = new LinkedHashMap<>();

    /** Those with something to tell the fetches that wait. */
    private final Deque<Cursor> changed = new ArrayDeque<>(0);

    Cursors(NodeContext context, NodeSpaces<?> spaces) {
        this.context = context;
        this.spaces = spaces;
    }

    ActionResult watch(Action.Watch watch) {
        List<CursorEntry> present = spaces.entries(watch.target(), watch.pattern()).stream()
                .map(entry -> new CursorEntry(CursorEntry.Kind.PRESENT, entry.tupleValue(), TupleTerms.NONE))
                .toList();
        return open(present, cursor -> {
            spaces.addObserver(this);
            return watches.add(watch.target(), watch.pattern(), cursor);
        });
    }

    /**
     * Opens a cursor on the tuples of some results, which ends with the first refusal.
     *
     * @param source starts the results, and gives the way to stop them
     */
    ActionResult feed(Function<Consumer<ActionResult>, Runnable> source) {
        return open(
                List.of(),
                cursor -> source.apply(result -> {
                    if (result instanceof ActionResult.Found found) {
                        append(cursor, CursorEntry.Kind.ADDED, found.tupleValue());
                    } else if (result instanceof ActionResult.Refused(String reason)) {
                        end(cursor, reason);
                    }
                }));
    }

    ActionResult export(List<CursorEntry> entries) {
        return open(entries, null);
    }

    /** The answer to a fetch; null if it has been queued to wait for one. */
    @Nullable
    ActionResult fetch(PendingAction request, Action.Fetch fetch) {
        Cursor cursor = open.get(fetch.cursor());
        if (cursor == null) {
            return new ActionResult.Refused("the node has ended this watch or export: "
                    + ended.getOrDefault(fetch.cursor(), RESTARTED + ", or it was left idle"));
        }
        if (fetch.position() < cursor.position || fetch.position() > cursor.position + cursor.entries.size()) {
            return new ActionResult.Refused("the cursor is at " + cursor.position + ", not at " + fetch.position());
        }
        for (; cursor.position < fetch.position(); cursor.position++) {
            CursorEntry arrived = cursor.entries.remove();
            if (cursor.unsubscribe != null && arrived.kind() != CursorEntry.Kind.PRESENT) {
                cursor.backlogBytes -= MessageSizes.of(arrived);
            }
        }
        if (cursor.entries.isEmpty() && cursor.unsubscribe != null) {
            context.timers.cancel(cursor.idleTimer);
            cursor.fetches.add(request);
            return null;
        }
        startIdling(cursor);
        return page(cursor);
    }

    void close(long id) {
        Cursor cursor = open.get(id);
        if (cursor != null) {
            end(cursor, "it was closed");
        }
    }

    void endAll() {
        List.copyOf(open.values()).forEach(cursor -> end(cursor, RESTARTED));
    }

    /** Takes out the next fetch that need wait no longer. */
    @Nullable
    PendingAction next() {
        for (Cursor cursor = changed.peek(); cursor != null; cursor = changed.peek()) {
            if (cursor.isOverrun && open.containsKey(cursor.id)) {
                int most = context.net.limits().watchBytes();
                end(cursor, new LimitException("the watcher fell too far behind", "watch-bytes", most).getMessage());
            }
            PendingAction fetch =
                    cursor.entries.isEmpty() && open.containsKey(cursor.id) ? null : cursor.fetches.poll();
            if (fetch != null) {
                return fetch;
            }
            changed.remove();
        }
        return null;
    }

    @Override
    public void added(Loc where, TupleValue tupleValue) {
        watches.forEachMatch(where, tupleValue, cursor -> append(cursor, CursorEntry.Kind.ADDED, tupleValue));
    }

    @Override
    public void removed(Loc where, TupleValue tupleValue) {
        watches.forEachMatch(where, tupleValue, cursor -> append(cursor, CursorEntry.Kind.REMOVED, tupleValue));
    }

    private void append(Cursor cursor, CursorEntry.Kind kind, TupleValue tupleValue) {
        if (cursor.isOverrun) {
            return;
        }
        cursor.isOverrun = cursor.backlogBytes > context.net.limits().watchBytes();
        if (cursor.isOverrun || cursor.entries.isEmpty()) {
            changed.add(cursor);
        }
        CursorEntry entry = new CursorEntry(kind, tupleValue, TupleTerms.NONE);
        cursor.entries.add(entry);
        cursor.backlogBytes += MessageSizes.of(entry);
    }

    private ActionResult open(List<CursorEntry> first, @Nullable Function<Cursor, Runnable> subscribe) {
        int most = context.net.limits().processes();
        if (open.size() >= most) {
            return new ActionResult.Refused(
                    new LimitException("there are too many watches", "processes", most).getMessage());
        }
        Cursor cursor = new Cursor(first);
        if (subscribe != null) {
            cursor.unsubscribe = subscribe.apply(cursor);
        }
        ActionResult.Page page = page(cursor);
        if (!page.last()) {
            open.put(cursor.id, cursor);
            startIdling(cursor);
        }
        return page;
    }

    private static ActionResult.Page page(Cursor cursor) {
        List<CursorEntry> page = new ArrayList<>();
        long bytes = 0;
        for (Iterator<CursorEntry> rest = cursor.entries.iterator(); rest.hasNext() && bytes < PAGE_BYTES; ) {
            page.add(rest.next());
            bytes += MessageSizes.of(page.getLast());
        }
        return new ActionResult.Page(
                cursor.id, page, cursor.unsubscribe == null && page.size() == cursor.entries.size());
    }

    private void startIdling(Cursor cursor) {
        context.timers.cancel(cursor.idleTimer);
        if (open.containsKey(cursor.id) && cursor.fetches.isEmpty()) {
            long idle = cursor.unsubscribe == null ? EXPORT_IDLE_NANOS : WATCH_IDLE_NANOS;
            cursor.idleTimer =
                    context.after(idle, () -> end(cursor, "its reader fetched nothing for " + Nanos.show(idle)));
        }
    }

    private void end(Cursor cursor, String reason) {
        open.remove(cursor.id);
        context.timers.cancel(cursor.idleTimer);
        cursor.entries.clear();
        if (cursor.unsubscribe != null) {
            cursor.unsubscribe.run();
        }
        ended.put(cursor.id, reason);
        if (ended.size() > REMEMBERED_ENDS) {
            ended.pollFirstEntry();
        }
        if (!cursor.fetches.isEmpty()) {
            changed.add(cursor);
        }
    }
}
