package org.klaim.internal.node.calling;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.node.context.NodeContext;

/**
 * The open {@code select}s of a node.
 *
 * <p>Their branches complete in the middle of other work, where no further action may begin. So a select only asks for a
 * turn there, and gets it from {@link #proceed}.
 */
final class Selects implements CallHandler {
    private final NodeContext context;
    private final OutgoingCalls calls;
    private final Map<Call, OpenSelect> open = new LinkedHashMap<>(0);
    private final Deque<OpenSelect> due = new ArrayDeque<>(0);

    Selects(NodeContext context, OutgoingCalls calls) {
        this.context = context;
        this.calls = calls;
    }

    @Override
    public void begin(Call call) {
        OpenSelect select = new OpenSelect(context, calls, call, due::add, () -> open.remove(call));
        open.put(call, select);
        select.begin();
    }

    @Override
    public void recall(Call call) {
        OpenSelect select = open.get(call);
        if (select != null) {
            select.recall();
        }
    }

    @Override
    public void retry() {
        if (!open.isEmpty()) {
            List.copyOf(open.values()).forEach(OpenSelect::checkReach);
        }
    }

    @Override
    public BlockedProcess.Why explain(Call call) {
        Call chosen = chosen(call);
        return chosen == null ? BlockedProcess.Why.NO_BRANCH : calls.explain(chosen);
    }

    @Override
    public boolean isIrrevocable(Call call) {
        Call chosen = chosen(call);
        return chosen != null && (chosen.interest == Call.Interest.NONE || chosen.sentTo == null);
    }

    /** The one branch of a select that may take effect at present. */
    @Nullable
    Call chosen(Call call) {
        OpenSelect select = open.get(call);
        return select == null ? null : select.chosen();
    }

    /** Gives one select its turn, and says whether any wanted one. */
    boolean proceed() {
        OpenSelect select = due.poll();
        if (select != null) {
            select.proceed();
        }
        return select != null;
    }
}
