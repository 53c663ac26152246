package org.klaim.check.internal.state;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.run.StableHashes;
import org.klaim.internal.model.Action;
import org.klaim.internal.value.Loc;

/**
 * The remote actions of one process that timed out after they had left, oldest first. Each may still take effect, or
 * never. Requests to one target arrive in order, so when one takes effect, those before it no longer can.
 *
 * <p>A loop that retries an {@code in} would pile up equal requests without end. They merge into one that may take
 * effect any number of times, which keeps the state space finite and loses no behaviour.
 *
 * @param borrowed what they have taken from ordered nodes. Until such a tuple is back, the process does not act on its
 *     locality, and so cannot overtake it.
 */
public record LateRequests(List<LateRequest> all, List<StateFact.Stored> borrowed) {
    public static final LateRequests NONE = new LateRequests(List.of(), List.of());

    /** One request, or with {@code repeats} any number of equal ones. */
    public record LateRequest(Action.Directed action, boolean repeats) {}

    public boolean isEmpty() {
        return all.isEmpty() && borrowed.isEmpty();
    }

    public LateRequests plus(Action.Directed action) {
        List<LateRequest> more = new ArrayList<>(all);
        int known =
                merges(action) ? more.stream().map(LateRequest::action).toList().indexOf(action) : -1;
        if (known >= 0) {
            more.set(known, new LateRequest(action, true));
        } else {
            more.add(new LateRequest(action, false));
        }
        return new LateRequests(more, borrowed);
    }

    /** Whether any number of such requests leave only finitely many states. A hold must exclude its own tuple. */
    private static boolean merges(Action.Directed action) {
        return action instanceof Action.Hold hold
                ? hold.unless() != null && hold.unless().matches(hold.tupleValue())
                : action instanceof Action.Claim
                        || (action instanceof Action.Query query && query.verb().removes());
    }

    /** What remains once a later action has taken effect at a target. */
    public LateRequests overtakenAt(Loc target) {
        return isEmpty()
                ? this
                : new LateRequests(
                        all.stream()
                                .filter(each -> !each.action.target().equals(target))
                                .toList(),
                        borrowed.stream()
                                .filter(tuple -> !tuple.where().equals(target))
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
        return new LateRequests(rest, borrowed);
    }

    public LateRequests borrowing(StateFact.Stored tuple) {
        return new LateRequests(
                all,
                Stream.concat(withoutLoansFrom(tuple.where()).borrowed.stream(), Stream.of(tuple))
                        .toList());
    }

    public LateRequests withoutLoansFrom(Loc where) {
        return new LateRequests(
                all,
                borrowed.stream().filter(tuple -> !tuple.where().equals(where)).toList());
    }

    /** What outlives the process. */
    public LateRequests orphaned() {
        return new LateRequests(all, List.of());
    }

    /** What stands for any number of copies of these; null if one of them does not merge. */
    public @Nullable LateRequests repeated() {
        return all.stream().allMatch(each -> merges(each.action))
                ? new LateRequests(
                        all.stream()
                                .map(each -> new LateRequest(each.action, true))
                                .toList(),
                        borrowed)
                : null;
    }

    public LateRequests renamed(UnaryOperator<Loc> rename) {
        return isEmpty()
                ? this
                : new LateRequests(
                        all.stream()
                                .map(each -> new LateRequest(
                                        (Action.Directed) ActionRenaming.renamed(each.action, rename), each.repeats))
                                .toList(),
                        borrowed.stream().map(tuple -> tuple.renamed(rename)).toList());
    }

    long fingerprint() {
        long hash = 0;
        for (LateRequest each : all) {
            hash = ActionHashes.fingerprint(hash + (each.repeats ? 1 : 0), each.action);
        }
        for (StateFact.Stored tuple : borrowed) {
            hash = StableHashes.mix(hash, tuple.fingerprint());
        }
        return hash;
    }
}
