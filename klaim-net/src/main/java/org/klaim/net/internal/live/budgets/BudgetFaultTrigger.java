package org.klaim.net.internal.live.budgets;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;
import org.klaim.internal.model.Fault;
import org.klaim.internal.node.Node;

/**
 * Sets off budgeted faults when a node has been active for long enough. The node's processes hold still until the fault
 * is in force, or a short protocol would be over before it strikes. Guarded by the node's lock.
 */
public final class BudgetFaultTrigger {
    public static final BudgetFaultTrigger NONE = new BudgetFaultTrigger(List.of(), (fault, done) -> {});

    /** A fault, and after how much {@link Node#activity} it strikes. */
    public record Pending(long activity, Fault fault) {}

    private final Deque<Pending> pending;
    private final BiConsumer<Fault, Runnable> inject;
    private int striking;

    /** @param inject injects a fault, and then runs the callback with the node's lock */
    public BudgetFaultTrigger(List<Pending> pending, BiConsumer<Fault, Runnable> inject) {
        this.pending = new ArrayDeque<>(pending.stream()
                .sorted(Comparator.comparingLong(Pending::activity))
                .toList());
        this.inject = inject;
    }

    public boolean isDue(Node node) {
        return striking > 0 || (!pending.isEmpty() && pending.element().activity() <= node.activity());
    }

    /** Sets off what is due, and says whether the node's processes must wait. */
    public boolean holds(Node node) {
        while (!pending.isEmpty() && pending.element().activity() <= node.activity()) {
            injectNext();
        }
        return striking > 0;
    }

    /** Sets off the next fault, due or not, and says whether there was one. */
    public boolean injectNext() {
        if (pending.isEmpty()) {
            return false;
        }
        striking++;
        inject.accept(pending.remove().fault(), () -> striking--);
        return true;
    }
}
