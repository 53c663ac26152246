package org.klaim.check.internal.state;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.value.Loc;

/**
 * The remote actions of one process that timed out after they had left, oldest first. Each may still take effect, or
 * never. Requests to one target arrive in order, so when one takes effect, those before it no longer can.
 *
 * <p>A loop that retries an {@code in} would pile up equal requests without end. They merge into one that may take
 * effect any number of times, which keeps the state space finite and loses no behaviour.
 */
public record LateRequests(List<LateRequest> all) {
    public static final LateRequests NONE = new LateRequests(List.of());

    public record LateRequest(Action.Directed action, boolean repeats) {}

    public boolean isEmpty() {
        return all.isEmpty();
    }

    public LateRequests plus(Action.Directed action) {
        List<LateRequest> more = new ArrayList<>(all);
        if (ActionRenaming.takes(action)) {
            int known = more.stream().map(LateRequest::action).toList().indexOf(action);
            if (known >= 0) {
                more.set(known, new LateRequest(action, true));
                return new LateRequests(more);
            }
        }
        more.add(new LateRequest(action, false));
        return new LateRequests(more);
    }

    /** What remains once a later action has taken effect at a target. */
    public LateRequests overtakenAt(Loc target) {
        return isEmpty()
                ? this
                : new LateRequests(all.stream()
                        .filter(each -> !each.action.target().equals(target))
                        .toList());
    }

    /** What remains once the one at an index has taken effect. A merged one may stand for later requests too. */
    public LateRequests after(int index) {
        Loc target = all.get(index).action.target();
        List<LateRequest> rest = new ArrayList<>();
        for (int i = 0; i < all.size(); i++) {
            LateRequest each = all.get(i);
            if (i > index || each.repeats || !each.action.target().equals(target)) {
                rest.add(each);
            }
        }
        return new LateRequests(rest);
    }

    /** What stands for any number of copies of these; null if one of them does more than borrow a tuple. */
    public @Nullable LateRequests repeated() {
        return all.stream().allMatch(each -> ActionRenaming.takes(each.action))
                ? new LateRequests(all.stream()
                        .map(each -> new LateRequest(each.action, true))
                        .toList())
                : null;
    }

    public LateRequests renamed(UnaryOperator<Loc> rename) {
        return isEmpty()
                ? this
                : new LateRequests(all.stream()
                        .map(each -> new LateRequest(
                                (Action.Directed) ActionRenaming.renamed(each.action, rename), each.repeats))
                        .toList());
    }

    long fingerprint() {
        long hash = 0;
        for (LateRequest each : all) {
            hash = ActionRenaming.fingerprint(hash + (each.repeats ? 1 : 0), each.action);
        }
        return hash;
    }
}
