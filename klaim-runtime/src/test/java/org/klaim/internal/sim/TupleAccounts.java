package org.klaim.internal.sim;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.klaim.internal.model.RetryPolicy;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * Accounts for every tuple, each of which has a name of its own.
 *
 * <p>It goes by what callers were told and by what is left in the end. From the nodes' own reports it takes only the
 * excuses: which tuples a fault could have destroyed.
 */
final class TupleAccounts {
    /** The history of one tuple. */
    static final class Account {
        TupleValue tupleValue;

        /** Where it was put, if it was. */
        Loc home;

        /** When it first came into sight; 0 if it has not. */
        long firstEvent;

        /** What its node had received by then. A taker that gets it before the next message was waiting already. */
        List<Long> messagesBefore;

        /** More than 1 only if a node that forgot it has made it again. */
        int made = 1;

        /** How often its node had been emptied when an {@code out} of it was last answered; -1 before that. */
        int putAfterEmptyings = -1;

        /** Its delay and its time to live, counted from when it was sent; 0 if it has none. */
        long unseenUntil;

        long livesUntil;

        int kept;
        int left;
        boolean isAcknowledged;
        boolean isRefused;
        boolean isExcused;
        boolean isDeadLetter;

        /** The results of each attempt to commit a claim on it. */
        final List<List<Account>> commits = new ArrayList<>(0);

        /** Whether anybody outside its node can tell that it came to be. */
        boolean isEvident() {
            return isAcknowledged || kept + left > 0 || evidentCommits() > 0;
        }

        long evidentCommits() {
            return commits.stream()
                    .filter(results -> results.stream().anyMatch(Account::isEvident))
                    .count();
        }

        /** A commit that nobody saw may have replaced it with results that a fault then destroyed. */
        boolean mayBeLost() {
            return isExcused
                    || livesUntil > 0
                    || commits.stream().flatMap(List::stream).anyMatch(Account::mayBeLost);
        }
    }

    /** For each {@code out} of several tuples, their accounts. */
    final List<List<Account>> batches = new ArrayList<>();

    private final Map<List<Object>, Account> accounts = new LinkedHashMap<>();
    private final Map<Integer, Integer> emptyings = new HashMap<>();
    private long names;

    long newName() {
        return ++names;
    }

    /** A dead letter goes on with the account of the tuple that it stands for. */
    Account of(TupleValue tupleValue) {
        if (RetryPolicy.isDeadLetter(tupleValue)) {
            Account original = of(TupleValue.of(((List<?>) tupleValue.get(1)).toArray()));
            original.isDeadLetter = true;
            return original;
        }
        Account account = accounts.computeIfAbsent(List.of(tupleValue.get(1), tupleValue.get(2)), key -> new Account());
        account.tupleValue = tupleValue;
        return account;
    }

    /** A node has answered an {@code out}. If it has been emptied since it last did, it has forgotten that. */
    void put(Loc where, TupleValue tupleValue) {
        Account account = of(tupleValue);
        if (account.putAfterEmptyings >= 0 && account.putAfterEmptyings != emptyings(where)) {
            account.made++;
        }
        account.putAfterEmptyings = emptyings(where);
        account.home = where;
    }

    int emptyings(Loc where) {
        return emptyings.getOrDefault(where.node(), 0);
    }

    void acknowledged(TupleValue tupleValue) {
        of(tupleValue).isAcknowledged = true;
    }

    void refused(TupleValue tupleValue) {
        of(tupleValue).isRefused = true;
    }

    void kept(TupleValue tupleValue) {
        of(tupleValue).kept++;
    }

    void committing(TupleValue claimed, List<TupleValue> results) {
        of(claimed).commits.add(results.stream().map(this::of).toList());
    }

    /** A node has lost all that it held, and will refuse what is on its way back. */
    void emptied(int node) {
        emptyings.merge(node, 1, Integer::sum);
        accounts.values().forEach(account -> account.isExcused |= account.home != null && account.home.node() == node);
    }

    /** Names the tuples that were lost, doubled or made up, given those that are left in the end. */
    void audit(Collection<List<TupleValue>> spaces, Predicate<Loc> wasLostWithHost, Consumer<String> complain) {
        spaces.forEach(space -> space.forEach(tupleValue -> of(tupleValue).left++));
        for (Account account : accounts.values()) {
            long found = account.kept + account.left + account.evidentCommits();

            if (found > account.made) {
                complain.accept(brief(account.tupleValue) + " is doubled");
            } else if (found == 0 && account.isAcknowledged && !account.mayBeLost()) {
                complain.accept(brief(account.tupleValue) + " is lost");
            } else if (account.isRefused && found > 0 && !wasLostWithHost.test(account.home)) {
                complain.accept(brief(account.tupleValue) + " comes of a commit that was refused");
            }
            if (account.livesUntil > 0 && account.left > 0 && !account.isDeadLetter) {
                complain.accept(brief(account.tupleValue) + " has not expired");
            }
            if (account.commits.stream().anyMatch(TupleAccounts::isPartial)) {
                complain.accept("the commit of " + brief(account.tupleValue) + " added only some of its results");
            }
        }
        batches.stream()
                .filter(TupleAccounts::isPartial)
                .forEach(batch -> complain.accept("only some came with " + brief(batch.getFirst().tupleValue)));
    }

    private static boolean isPartial(List<Account> together) {
        return together.stream().anyMatch(Account::isEvident)
                && !together.stream().allMatch(account -> account.isEvident() || account.mayBeLost());
    }

    static String brief(TupleValue tupleValue) {
        return "the tuple " + tupleValue.fields().subList(0, 3);
    }
}
