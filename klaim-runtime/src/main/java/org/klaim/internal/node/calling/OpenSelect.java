package org.klaim.internal.node.calling;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.context.NodeContext;
import org.klaim.internal.node.context.Timers;

/**
 * One {@code select} that has not completed, with a call of its own for each branch.
 *
 * <p>At most one branch is <em>chosen</em> at a time, and only that one may have an effect. An {@code in} or {@code read}
 * first waits as a {@code read}, which changes nothing. Once that has seen a match, the branch is chosen and tries an
 * {@code inp} or {@code readp}. If someone else was quicker, it waits again. So two tuples are never taken, not even for a
 * moment.
 */
final class OpenSelect {
    /** A held tuple can be read and not taken, so a branch that keeps missing the same one looks only this often. */
    private static final long POLL_NANOS = 20 * Nanos.MILLISECOND;

    private final NodeContext context;
    private final OutgoingCalls calls;
    private final Call whole;
    private final Consumer<OpenSelect> wantsTurn;
    private final Runnable closed;
    private final List<Action> branches;

    /** For each branch, its latest call. */
    private final @Nullable BranchCall[] latest;

    /** For each branch, the age of the tuple that it last saw, and whether it had seen that one before. */
    private final long[] seen;

    private final BitSet seenBefore = new BitSet(0);

    /** The reads that have seen a match, in the order in which they did. */
    private final Deque<BranchCall> matched = new ArrayDeque<>(1);

    private final List<Timers.Timer> polls = new ArrayList<>(0);
    private @Nullable BranchCall chosen;
    private boolean awaitsDelivery;
    private boolean isClosed;

    private final class BranchCall extends Call {
        final int index;
        final boolean onlyWatches;

        @Nullable
        ActionResult result;

        BranchCall(int index, Action action, boolean onlyWatches) {
            super(whole.process, action, Nanos.NEVER);
            this.index = index;
            this.onlyWatches = onlyWatches;
        }

        @Override
        public Call select() {
            return whole;
        }

        @Override
        public @Nullable Action branch() {
            return onlyWatches ? null : branches.get(index);
        }

        @Override
        public boolean isFree() {
            return chosen == null;
        }

        @Override
        public boolean reserve() {
            boolean isFree = chosen == null && (action.listens() || hasAllMessages());
            chosen = isFree ? this : chosen;
            return isFree;
        }

        @Override
        public void unreserve() {
            chosen = null;
            wantsTurn.accept(OpenSelect.this);
        }

        @Override
        protected void completed(ActionResult outcome) {
            result = outcome;
            if (onlyWatches) {
                matched.add(this);
            }
            if (!isClosed) {
                wantsTurn.accept(OpenSelect.this);
            }
        }
    }

    OpenSelect(NodeContext context, OutgoingCalls calls, Call whole, Consumer<OpenSelect> wantsTurn, Runnable closed) {
        this.context = context;
        this.calls = calls;
        this.whole = whole;
        this.wantsTurn = wantsTurn;
        this.closed = closed;
        branches = ((Action.Select) whole.action).branches();
        latest = new BranchCall[branches.size()];
        seen = new long[branches.size()];
    }

    @Nullable
    Call chosen() {
        return chosen;
    }

    /** Starts with a random branch, so that one which is always ready does not starve those after it. */
    void begin() {
        int first = context.environment.random().nextInt(branches.size());
        for (int i = 0; i < branches.size() && !isClosed; i++) {
            watch((first + i) % branches.size());
            advance();
        }
    }

    void proceed() {
        advance();
        for (int i = 0; i < latest.length && chosen == null && !isClosed; i++) {
            BranchCall call = latest[i];
            if (call != null && call.handler != null) {
                call.handler.retry();
            }
        }
    }

    void recall() {
        BranchCall call = chosen;
        if (call == null) {
            close(ActionResult.WITHDRAWN);
        } else if (call.result != null) {
            advance();
        } else if (whole.interest == Call.Interest.NONE) {
            close(ActionResult.WITHDRAWN);
        } else {
            calls.withdraw(call);
        }
    }

    /** A branch that has lost reach since it was chosen must not hold up the others. */
    void checkReach() {
        if (chosen != null
                && chosen.action instanceof Action.Query query
                && context.obstacle(whole.from, query) != null) {
            calls.withdraw(chosen);
        }
    }

    private void advance() {
        while (!isClosed) {
            BranchCall call = chosen;
            if (call == null && whole.interest != Call.Interest.WAITING) {
                close(ActionResult.WITHDRAWN);
            } else if (call == null && !matched.isEmpty() && hasAllMessages()) {
                attempt(matched.remove());
            } else if (call == null || call.result == null) {
                return;
            } else if (call.result == ActionResult.MISSED || call.result == ActionResult.WITHDRAWN) {
                chosen = null;
                watchAgain(call.index);
            } else {
                whole.attributesAfter = call.attributesAfter;
                whole.tookEffectAt = whole.action.listens() ? Call.NOT_YET : call.tookEffectAt;
                close(
                        call.result instanceof ActionResult.Refused
                                ? call.result
                                : new ActionResult.Selected(call.index, call.result));
            }
        }
    }

    private void watch(int index) {
        Action branch = branches.get(index);
        submit(
                branch instanceof Action.Query query
                        ? new BranchCall(
                                index, new Action.Query(Action.Verb.READ, query.target(), query.pattern()), true)
                        : new BranchCall(index, branch, false));
    }

    private void attempt(BranchCall watcher) {
        Action.Query query = (Action.Query) branches.get(watcher.index);
        if (!(watcher.result instanceof ActionResult.Found found)) {
            close(requireNonNull(watcher.result));
        } else if (context.obstacle(whole.from, query) != null) {
            watch(watcher.index);
        } else {
            seenBefore.set(watcher.index, seen[watcher.index] == found.age());
            seen[watcher.index] = found.age();
            Action.Verb probe = query.verb().removes() ? Action.Verb.INP : Action.Verb.READP;
            chosen = new BranchCall(watcher.index, new Action.Query(probe, query.target(), query.pattern()), false);
            submit(chosen);
        }
    }

    private void watchAgain(int index) {
        if (whole.interest != Call.Interest.WAITING) {
            return;
        }
        if (!seenBefore.get(index)) {
            watch(index);
            return;
        }
        polls.removeIf(poll -> poll.deadline() < context.environment.now());
        polls.add(context.after(POLL_NANOS, () -> watch(index)));
    }

    private void submit(BranchCall call) {
        latest[call.index] = call;
        calls.submit(call);
    }

    /** Whether no message is due that one of the branches should have had first. If one is, it asks for a later turn. */
    private boolean hasAllMessages() {
        if (context.clock.isCurrent() || !whole.action.listens()) {
            return true;
        }
        if (!awaitsDelivery) {
            awaitsDelivery = true;
            context.clock.whenDelivered(context.clock.now(), () -> {
                awaitsDelivery = false;
                wantsTurn.accept(this);
            });
        }
        return false;
    }

    private void close(ActionResult result) {
        isClosed = true;
        closed.run();
        polls.forEach(context.timers::cancel);
        for (BranchCall call : latest) {
            if (call != null) {
                calls.abandon(call, ActionResult.WITHDRAWN);
            }
        }
        calls.answered(whole, result);
    }
}
