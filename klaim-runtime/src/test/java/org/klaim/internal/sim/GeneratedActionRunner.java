package org.klaim.internal.sim;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.klaim.Branch;
import org.klaim.Claim;
import org.klaim.Context;
import org.klaim.Formal;
import org.klaim.Hold;
import org.klaim.Locality;
import org.klaim.Selection;
import org.klaim.Space;
import org.klaim.Template;
import org.klaim.Tuple;
import org.klaim.internal.api.PublicTypeConverter;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** Plays generated moves through the Java API, and tells the tuple accounts what a user would know. */
@SuppressWarnings(
        "FutureReturnValueIgnored") // Calls are left open on purpose, and the tuple accounts hear how they end.
final class GeneratedActionRunner {
    private static final Object[] ANYTHING = {Formal.ANY, Formal.ANY, Formal.ANY, Formal.ANY};

    private static final Template LOCK = Template.of("lock", Formal.ANY, Formal.ANY);
    private static final Duration LOCK_LEASE = Duration.ofMillis(30);

    private final PromiseAuditor auditor;
    private final SimulatedRun run;
    private final TupleAccounts accounts;
    private final Space home;
    private final Loc self;
    private final long name;
    private Locality box;
    private RebuildingWatcher watcher;
    private long count;

    /** Code outside the net has only a {@link Space}, and an agent has a {@link Context}. */
    GeneratedActionRunner(PromiseAuditor auditor, Space home, Loc self) {
        this.self = self;
        this.auditor = auditor;
        run = auditor.run;
        accounts = auditor.accounts;
        this.home = home;
        name = accounts.newName();
    }

    void play(List<GeneratedAction> moves) {
        for (GeneratedAction move : moves) {
            try {
                play(move, target(move));
            } catch (InterruptedException | TimeoutException | Claim.LapsedException expected) {
                // A user would try something else. A killed agent is stopped at its next call.
            }
        }
    }

    private void play(GeneratedAction move, Locality target) throws InterruptedException, TimeoutException {
        Space there = target == null ? home : home.at(target);
        Object[] template = {move.colour(), Formal.ANY, Formal.ANY, Formal.ANY};
        Context here = home instanceof Context context ? context : null;
        switch (move.kind()) {
            case OUT, OUT_WITHIN -> {
                Tuple tuple = next(move);
                if (move.kind() == GeneratedAction.Kind.OUT) {
                    there.out(tuple);
                } else {
                    there.within(move.time()).out(tuple);
                }
                accounts.acknowledged(PublicTypeConverter.tupleValue(tuple));
            }
            case IN -> keep(there.in(template));
            case IN_WITHIN -> there.within(move.time()).in(template).ifPresent(this::keep);
            case SELECT -> select(move, there, template);
            case INP -> there.inp(ANYTHING).ifPresent(this::keep);
            case INALL -> there.inAll(ANYTHING).forEach(this::keep);
            case READ -> there.within(move.time()).read(template);
            case EVAL -> there.eval("Play", moves(move.child()), box == null ? false : box, "");
            case LOGIN, LOGOUT -> {
                if (here != null && move.kind() == GeneratedAction.Kind.LOGIN) {
                    here.login(target);
                } else if (here != null) {
                    here.logout(target);
                }
            }
            case SLEEP -> rest(move.time());
            case OUTS_AT_ONCE -> outsAtOnce(move, there);
            case TAKE_AND_CANCEL -> takeAndCancel(move, there, template);
            case IN_OR_TIMEOUT ->
                onSuccess(
                        there.async().in(template).orTimeout(move.time().toNanos(), TimeUnit.NANOSECONDS), this::keep);
            case PROBE_WITHIN -> there.within(move.time()).inAll(ANYTHING).forEach(this::keep);
            case CLAIM -> claim(move, there, template);
            case OUT_ALL -> outAll(move, there);
            case OUT_WITH_TIMES -> outWithTimes(move, there);
            case REPEATED_OUT -> repeatOut(move, there);
            case REPEATED_TAKE -> repeatTake(move, there, template, loc(target));
            case LOCK -> lock(move, there, loc(target));
            case WATCH -> watch(there, loc(target));
            case INTERRUPT -> {
                Thread thread = Thread.currentThread();
                run.events.await(move.time().toNanos(), () -> {
                    thread.interrupt();
                    run.permit.noticeInterrupts();
                });
            }
        }
    }

    private void select(GeneratedAction move, Space there, Object[] template) throws InterruptedException {
        Branch[] branches = {
            Branch.in(template),
            Branch.in(ANYTHING).at("n0"),
            Branch.in(ANYTHING).at("n1")
        };
        if (move.variant() % 3 == 0) {
            keep(there.select(branches).tuple());
        } else if (move.variant() % 3 == 1) {
            there.within(move.time()).select(branches).map(Selection::tuple).ifPresent(this::keep);
        } else {
            onSuccess(
                    there.async().select(branches).orTimeout(move.time().toNanos(), TimeUnit.NANOSECONDS),
                    selection -> keep(selection.tuple()));
        }
    }

    private void outsAtOnce(GeneratedAction move, Space there) {
        for (int i = 0; i < 3; i++) {
            Tuple tuple = next(move);
            CompletableFuture<Void> out = there.async().out(tuple);
            onSuccess(out, done -> accounts.acknowledged(PublicTypeConverter.tupleValue(tuple)));
            if (move.variant() % 6 == i) {
                out.cancel(true);
            }
        }
    }

    private void outAll(GeneratedAction move, Space there) throws InterruptedException, TimeoutException {
        List<Tuple> tuples = List.of(next(move), next(move));
        List<TupleValue> data = tuples.stream()
                .map(tuple -> PublicTypeConverter.tupleValue(tuple))
                .toList();
        accounts.batches.add(data.stream().map(accounts::of).toList());
        try {
            there.within(move.time()).outAll(tuples);
            data.forEach(accounts::acknowledged);
        } catch (IllegalArgumentException refusal) {
            if (!refusal.getMessage().contains("its capacity is 1")) {
                throw refusal;
            }
            data.forEach(accounts::refused);
        }
    }

    private void outWithTimes(GeneratedAction move, Space there) throws InterruptedException, TimeoutException {
        Tuple tuple = next(move);
        TupleAccounts.Account account = accounts.of(PublicTypeConverter.tupleValue(tuple));
        Space timed = there;
        if (move.variant() % 3 != 0) {
            timed = timed.delayed(move.time());
            account.unseenUntil = run.events.now() + move.time().toNanos();
        }
        if (move.variant() % 3 != 1) {
            Duration life = Duration.ofMillis(1 + move.variant());
            timed = timed.expiring(life);
            account.livesUntil = run.events.now() + life.toNanos();
        }
        timed.within(Duration.ofSeconds(1)).out(tuple);
        account.isAcknowledged = true;
    }

    /** Sends one {@code out} three times under a key, some of them at once, with ever more patience. */
    private void repeatOut(GeneratedAction move, Space there) throws InterruptedException {
        Tuple tuple = next(move);
        Space keyed = there.idempotent(tuple.toString());
        for (int patience : new int[] {1, 2, 8}) {
            onSuccess(
                    keyed.async().out(tuple).orTimeout(patience * move.time().toNanos(), TimeUnit.NANOSECONDS),
                    done -> accounts.acknowledged(PublicTypeConverter.tupleValue(tuple)));
            rest(move.time().multipliedBy(move.variant() % 3));
        }
    }

    /** As {@link #repeatOut}, for an {@code in}. All answers are the same, unless the node has lost its memory. */
    private void repeatTake(GeneratedAction move, Space there, Object[] template, Loc where)
            throws InterruptedException {
        Space keyed = there.idempotent(next(move).toString());
        int emptyings = accounts.emptyings(where);
        Set<Tuple> answers = new HashSet<>();
        for (int patience : new int[] {1, 2, 8}) {
            onSuccess(
                    keyed.async().in(template).orTimeout(patience * move.time().toNanos(), TimeUnit.NANOSECONDS),
                    got -> {
                        if (answers.add(got)) {
                            keep(got);
                        } else {
                            auditor.note("a take that was answered twice");
                        }
                        if (answers.size() > 1 && emptyings == accounts.emptyings(where)) {
                            auditor.complaints.add("one key has taken " + answers.size() + " tuples");
                        }
                    });
            rest(move.time().multipliedBy(move.variant() % 3));
        }
    }

    private void lock(GeneratedAction move, Space there, Loc where) throws InterruptedException {
        Optional<Hold> acquired = there.within(move.time().multipliedBy(1 + move.variant()))
                .holdWhenAbsent(LOCK, LOCK_LEASE, "lock", name, ++count);
        if (acquired.isPresent()) {
            try (Hold hold = acquired.get()) {
                auditor.locks.acquired(where, hold);
                rest(move.time());
            }
        }
    }

    private void watch(Space there, Loc where) {
        if (watcher != null) {
            watcher.cancel();
        }
        watcher = new RebuildingWatcher(auditor, where);
        Template template = Template.of(ANYTHING);
        auditor.watchersByTemplate.put(PublicTypeConverter.pattern(template), watcher);
        there.watch(template).subscribe(watcher);
    }

    private void takeAndCancel(GeneratedAction move, Space there, Object[] template) throws InterruptedException {
        Space.Async async = there.async();
        CompletableFuture<?> take = switch (move.variant() % 5) {
            case 0 -> onSuccess(async.inp(template), found -> found.ifPresent(this::keep));
            case 1 -> onSuccess(async.inAll(ANYTHING), all -> all.forEach(this::keep));
            case 2 -> onSuccess(async.claim(Duration.ofMillis(50), template), Claim::close);
            default -> onSuccess(async.in(template), this::keep);
        };
        try {
            rest(move.time());
        } finally {
            take.cancel(true);
        }
    }

    private void claim(GeneratedAction move, Space there, Object[] template) throws InterruptedException {
        Duration lease = Duration.ofMillis(move.variant() % 3 == 0 ? 1 : 30);
        Claim claim = move.variant() % 2 == 0
                ? there.claim(lease, template)
                : there.within(move.time()).claim(lease, template).orElse(null);
        if (claim == null || move.variant() < 8) {
            return;
        }
        try (claim) {
            rest(move.time().dividedBy(4));
            if (move.variant() % 5 == 0) {
                claim.renew();
            }
            if (move.variant() < 14) {
                claim.release(move.time(), "later");
            } else if (move.variant() >= 20) {
                commit(
                        claim,
                        Stream.generate(() -> next(move))
                                .limit(move.variant() / 20)
                                .toArray(Tuple[]::new));
            }
        }
    }

    private void commit(Claim claim, Tuple... results) throws InterruptedException {
        List<TupleValue> data = Arrays.stream(results)
                .map(result -> PublicTypeConverter.tupleValue(result))
                .toList();
        accounts.committing(PublicTypeConverter.tupleValue(claim.tuple()), data);
        try {
            claim.commit(results);
        } catch (Claim.LapsedException lapsed) {
            data.forEach(accounts::refused);
            throw lapsed;
        }
        data.forEach(accounts::acknowledged);
        if (count % 3 == 0) {
            claim.commit(results);
        }
    }

    private void rest(Duration time) throws InterruptedException {
        if (home instanceof Context here) {
            here.sleep(time);
        } else {
            home.within(time).read("nothing");
        }
    }

    private Locality target(GeneratedAction move) throws InterruptedException {
        if (move.target() != null) {
            return (Locality) PublicTypeConverter.export(move.target());
        }
        if (box == null && home instanceof Context here) {
            box = here.newLocality();
        }
        return box;
    }

    private Loc loc(Locality target) {
        return target == null
                ? self
                : (Loc) PublicTypeConverter.tupleValue(target).get(0);
    }

    private Tuple next(GeneratedAction move) {
        return Tuple.of(move.colour(), name, ++count, "");
    }

    private void keep(Tuple tuple) {
        accounts.kept(PublicTypeConverter.tupleValue(tuple));
    }

    private static Object moves(List<GeneratedAction> moves) {
        return PublicTypeConverter.export(GeneratedAction.values(moves));
    }

    private static <T> CompletableFuture<T> onSuccess(CompletableFuture<T> future, Consumer<T> use) {
        future.thenAccept(use);
        return future;
    }
}
