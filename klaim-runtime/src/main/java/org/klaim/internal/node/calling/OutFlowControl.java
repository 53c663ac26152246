package org.klaim.internal.node.calling;

import java.util.HashMap;
import java.util.Map;
import org.klaim.internal.model.Link;
import org.klaim.internal.transport.MessageSizes;

/**
 * Bounds the bytes of {@code out}s that have left and are not answered, for each pair of localities. The transport's window
 * is not enough: a node that is full, or waits for its journal, acknowledges requests and keeps them.
 */
final class OutFlowControl {
    /** What one pair has spent. */
    static final class Account {
        private final Link pair;
        private long spent;

        private Account(Link pair) {
            this.pair = pair;
        }
    }

    private final long most;
    private final Map<Link, Account> accounts = new HashMap<>();
    private long spentInAll;

    OutFlowControl(long most) {
        this.most = most;
    }

    boolean allows(Call call) {
        Account account = spentInAll < most || !counts(call) ? null : accounts.get(pair(call));
        return account == null || account.spent < most;
    }

    void charge(Call call) {
        if (counts(call)) {
            call.charged = MessageSizes.ofRequest(call.directed());
            call.account = accounts.computeIfAbsent(pair(call), Account::new);
            call.account.spent += call.charged;
            spentInAll += call.charged;
        }
    }

    /** Takes back what a call was charged, and says whether that lets others go. */
    boolean refund(Call call) {
        Account account = call.account;
        if (account == null) {
            return false;
        }
        boolean wasFull = account.spent >= most;
        call.account = null;
        account.spent -= call.charged;
        spentInAll -= call.charged;
        if (account.spent == 0) {
            accounts.remove(account.pair);
        }
        return wasFull && account.spent < most;
    }

    /** Of an {@code out} that was given up only the cancellation leaves, and that must not wait for room. */
    private static boolean counts(Call call) {
        return call.isOut() && call.interest == Call.Interest.WAITING;
    }

    private static Link pair(Call call) {
        return new Link(call.from, call.directed().target());
    }
}
