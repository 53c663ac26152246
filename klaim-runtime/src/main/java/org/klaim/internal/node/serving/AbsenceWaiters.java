package org.klaim.internal.node.serving;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.node.tuples.NodeSpaces;
import org.klaim.internal.node.tuples.Subscriptions;
import org.klaim.internal.node.tuples.TupleObserver;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** The conditional holds that wait for a template to have no match. A removal looks only at the templates that it matched. */
final class AbsenceWaiters implements TupleObserver {
    private record Condition(Loc where, TemplateValue unless) {}

    private final NodeSpaces<?> spaces;
    private final Map<Condition, WaitQueues.Fifo> queues = new HashMap<>();
    private final Subscriptions<Condition> conditions = new Subscriptions<>();

    /** Those that have lost a match since they were last tested. */
    private final LinkedHashSet<Condition> changed = new LinkedHashSet<>();

    AbsenceWaiters(NodeSpaces<?> spaces) {
        this.spaces = spaces;
    }

    void await(PendingAction request, TemplateValue unless) {
        spaces.addObserver(this);
        queues.computeIfAbsent(new Condition(request.directed().target(), unless), this::newQueue)
                .add(request);
    }

    @Override
    public void removed(Loc where, TupleValue tupleValue) {
        conditions.forEachMatch(where, tupleValue, changed::add);
    }

    /** Takes out the next hold whose condition is met, oldest first for each template. */
    @Nullable
    PendingAction next() {
        while (!changed.isEmpty()) {
            Condition condition = changed.getFirst();
            WaitQueues.Fifo queue = queues.get(condition);
            if (queue != null && spaces.oldest(condition.where(), condition.unless()) == null) {
                return queue.poll();
            }
            changed.removeFirst();
        }
        return null;
    }

    private WaitQueues.Fifo newQueue(Condition condition) {
        Runnable unsubscribe = conditions.add(condition.where(), condition.unless(), condition);
        return new WaitQueues.Fifo(() -> {
            queues.remove(condition);
            unsubscribe.run();
        });
    }
}
