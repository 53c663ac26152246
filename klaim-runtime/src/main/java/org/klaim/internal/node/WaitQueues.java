package org.klaim.internal.node;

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

/** Requests that wait for the same thing, in order of arrival. A change then costs one test for each line. */
final class WaitQueues {
    /** What the requests of one line have in common. */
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
    static final class Line {
        private final NavigableSet<PendingAction> requests = new TreeSet<>(PendingAction.BY_ARRIVAL);
        private final Runnable whenEmpty;

        Line(Runnable whenEmpty) {
            this.whenEmpty = whenEmpty;
        }

        void add(PendingAction request) {
            requests.add(request);
            request.line = this;
        }

        void remove(PendingAction request) {
            requests.remove(request);
            request.line = null;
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

        boolean isEmpty() {
            return requests.isEmpty();
        }
    }

    private final Map<Route, Line> lines = new LinkedHashMap<>();

    boolean isEmpty() {
        return lines.isEmpty();
    }

    /** Whether an earlier request on the same route still waits, which this one must not overtake. */
    boolean isQueued(PendingAction request) {
        return !lines.isEmpty() && lines.containsKey(route(request));
    }

    void add(PendingAction request) {
        lines.computeIfAbsent(route(request), route -> new Line(() -> lines.remove(route)))
                .add(request);
    }

    /** Passes on the requests at the front of each line, for as long as they can go. */
    void release(Predicate<PendingAction> canGo, Consumer<PendingAction> go) {
        if (lines.isEmpty()) {
            return;
        }
        for (Line line : List.copyOf(lines.values())) {
            for (PendingAction first = line.first(); first != null && canGo.test(first); first = line.first()) {
                line.remove(first);
                go.accept(first);
            }
        }
    }

    private static Route route(PendingAction request) {
        if (request.action instanceof Action.Relink(Loc peer, boolean login)) {
            return new Route(request.from, peer, login ? Lane.LOGIN : Lane.LOGOUT);
        }
        Lane usual = request.action instanceof Action.Out ? Lane.OUT : Lane.ACTION;
        Lane lane = request.needsReach() ? usual : Lane.RETURN;
        return new Route(request.from, request.directed().target(), lane);
    }
}
