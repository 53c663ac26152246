package org.klaim.internal.node.serving;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.value.Loc;

/** Requests that wait for the same thing, in order of arrival. A change then costs one test for each queue. */
public final class WaitQueues {
    /** What the requests of one queue have in common. */
    private record Route(Loc from, Loc to, Lane lane) {}

    private enum Lane {
        /** Apart, so that outs which wait for room hold up no take that would make some. */
        OUT,
        ACTION,
        RETURN,
        LOGIN,
        LOGOUT
    }

    /** One queue. */
    static final class Fifo {
        private final NavigableSet<PendingAction> requests = new TreeSet<>(PendingAction.BY_ARRIVAL);
        private final Runnable whenEmpty;

        Fifo(Runnable whenEmpty) {
            this.whenEmpty = whenEmpty;
        }

        void add(PendingAction request) {
            requests.add(request);
            request.queue = this;
        }

        void remove(PendingAction request) {
            requests.remove(request);
            request.queue = null;
            if (requests.isEmpty()) {
                whenEmpty.run();
            }
        }

        @Nullable
        PendingAction first() {
            return requests.isEmpty() ? null : requests.first();
        }

        @Nullable
        PendingAction first(Predicate<PendingAction> wanted) {
            return requests.stream().filter(wanted).findFirst().orElse(null);
        }

        /** Takes out the first; null if there is none. */
        @Nullable
        PendingAction poll() {
            PendingAction first = first();
            if (first != null) {
                remove(first);
            }
            return first;
        }

        boolean isEmpty() {
            return requests.isEmpty();
        }
    }

    private final Map<Route, Fifo> queues = new LinkedHashMap<>();

    boolean isEmpty() {
        return queues.isEmpty();
    }

    /** Whether an earlier request on the same route still waits, which this one must not overtake. */
    public boolean isQueued(PendingAction request) {
        return !queues.isEmpty() && queues.containsKey(route(request));
    }

    public void add(PendingAction request) {
        queues.computeIfAbsent(route(request), route -> new Fifo(() -> queues.remove(route)))
                .add(request);
    }

    /** Passes on the requests at the front of each queue, for as long as they can go. */
    public void release(Predicate<PendingAction> canGo, Consumer<PendingAction> go) {
        if (queues.isEmpty()) {
            return;
        }
        for (Fifo queue : List.copyOf(queues.values())) {
            for (PendingAction first = queue.first(); first != null && canGo.test(first); first = queue.first()) {
                queue.remove(first);
                go.accept(first);
            }
        }
    }

    private static Route route(PendingAction request) {
        if (request.action instanceof Action.Relink(Loc peer, boolean login)) {
            return new Route(request.from, peer, login ? Lane.LOGIN : Lane.LOGOUT);
        }
        Lane usual = request.isOut() ? Lane.OUT : Lane.ACTION;
        Lane lane = request.needsReach() ? usual : Lane.RETURN;
        return new Route(request.from, request.directed().target(), lane);
    }
}
