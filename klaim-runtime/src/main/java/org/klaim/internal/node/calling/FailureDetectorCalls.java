package org.klaim.internal.node.calling;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.value.Loc;

/** The failure detector of one node: answers {@code up} and {@code down} from the fabric, and errs when told to. */
final class FailureDetectorCalls implements CallHandler {
    private final NodeContext context;
    private final OutgoingCalls calls;
    private final Set<Call> waiting = new LinkedHashSet<>(0);

    /** One entry for each look at a node that will wrongly find it down. */
    private final List<Loc> suspected = new ArrayList<>(0);

    FailureDetectorCalls(NodeContext context, OutgoingCalls calls) {
        this.context = context;
        this.calls = calls;
    }

    /** The next look at a node finds it down. Says whether that would be an error. */
    boolean suspect(Loc node) {
        boolean isUp = context.snapshot.of(node).up();
        if (isUp) {
            suspected.add(node.home());
            retry();
        }
        return isUp;
    }

    @Override
    public void begin(Call call) {
        waiting.add(call);
        look(call);
    }

    @Override
    public void recall(Call call) {
        if (waiting.remove(call)) {
            calls.answered(call, ActionResult.WITHDRAWN);
        }
    }

    @Override
    public void retry() {
        if (!waiting.isEmpty()) {
            List.copyOf(waiting).forEach(this::look);
        }
    }

    @Override
    public BlockedProcess.Why explain(Call call) {
        return BlockedProcess.Why.NODE_UP;
    }

    private void look(Call call) {
        if (context.status.paused() && call.process.isMortal()) {
            return;
        }
        Loc node = call.action instanceof Action.Down(Loc watched) ? watched : ((Action.Up) call.action).node();
        boolean isUp = context.snapshot.of(node).up();
        boolean seemsUp = isUp && !suspected.contains(node.home());
        if ((seemsUp && call.action instanceof Action.Down) || !call.reserve()) {
            return;
        }
        if (isUp) {
            suspected.remove(node.home());
        }
        waiting.remove(call);
        calls.answered(call, seemsUp || call.action instanceof Action.Down ? ActionResult.DONE : ActionResult.MISSED);
    }
}
