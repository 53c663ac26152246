package org.klaim.internal.node.calling;

import java.util.HashSet;
import java.util.Set;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.MatchOrder;
import org.klaim.internal.node.context.NodeContext;

/**
 * The takes from ordered nodes that their processes have given up on, and that may still have got a tuple. Until that is on
 * its way back, the process must not act there again, or it would get a younger tuple first.
 */
final class AbandonedTakes {
    private final NodeContext context;
    private final Set<Call> calls = new HashSet<>();

    AbandonedTakes(NodeContext context) {
        this.context = context;
    }

    /** Notes a call that is at another node, if it is such a take. */
    void add(Call call) {
        boolean takes = call.action instanceof Action.Claim
                || (call.action instanceof Action.Query query && query.verb().removes());
        if (takes && context.net.node(call.directed().target()).order() == MatchOrder.ORDERED) {
            calls.add(call);
        }
    }

    /** Says whether it was one. */
    boolean remove(Call call) {
        return !calls.isEmpty() && calls.remove(call);
    }

    boolean holdBack(Call later) {
        return !calls.isEmpty()
                && later.needsReach()
                && calls.stream()
                        .anyMatch(call -> call.process.equals(later.process)
                                && call.directed()
                                        .target()
                                        .equals(later.directed().target()));
    }
}
