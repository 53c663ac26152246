package org.klaim.net;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.klaim.Formal.ANY;
import static org.klaim.Formal.INT;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.klaim.Claim;
import org.klaim.Formal;
import org.klaim.Hold;
import org.klaim.Locality;
import org.klaim.Net;
import org.klaim.Proc;
import org.klaim.RecordTemplate;
import org.klaim.Space;
import org.klaim.Template;
import org.klaim.Tuple;

/**
 * What every {@link Space} promises, wherever its tuples are. A subclass starts {@link #net} and says from where {@code
 * store} is reached. Each test has a key of its own, so that all can share the hosts.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class SpaceContract {
    /** Three linked nodes, of which {@code store} and {@code jobs} may be replicated. */
    public static Net net(boolean replicated) {
        Net.Builder net = Net.builder().node("client");
        return (replicated
                        ? net.replicatedNode("store").replicatedNode("jobs")
                        : net.node("store").node("jobs"))
                .attempts("jobs", 2)
                .linkAll()
                .agent("report", here -> here.out(here.arguments().get(0), here.self()))
                .build();
    }

    private static final AtomicLong KEYS = new AtomicLong();

    private Space space;
    private String key;

    /** The space of {@code store}. */
    protected abstract Space space();

    /** The host whose calls {@link #space} makes. */
    protected abstract Host host();

    @BeforeEach
    final void freshKey() {
        space = space();
        key = "key" + KEYS.incrementAndGet();
    }

    @Test
    void readLeavesAndInRemovesTheOldestMatch() throws Exception {
        space.out(key, 1);
        space.out(Tuple.of(key, 2));

        assertThat(space.read(key, INT)).isEqualTo(Tuple.of(key, 1));
        assertThat(space.in(Template.of(key, INT))).isEqualTo(Tuple.of(key, 1));
        assertThat(space.readp(key, INT)).contains(Tuple.of(key, 2));
        assertThat(space.inp(Tuple.of(key, 2))).contains(Tuple.of(key, 2));
    }

    @Test
    void aMissIsEmpty() throws Exception {
        assertThat(space.inp(key)).isEmpty();
        assertThat(space.readp(key)).isEmpty();
        assertThat(space.inAll(key)).isEmpty();
        assertThat(space.readAll(key)).isEmpty();
        assertThat(space.within(ofMillis(20)).in(key)).isEmpty();
        assertThat(space.within(ofMillis(20)).read(key)).isEmpty();
        assertThat(space.within(ofMillis(20)).claim(ofMinutes(1), key)).isEmpty();
    }

    @Test
    void lengthTypeAndValueAllTakePartInAMatch() throws Exception {
        for (Object value : List.of(1.0, true, "1", List.of(1))) {
            space.out(key, value);
        }
        space.out(key, 1, 1);
        assertThat(space.readp(key, 1)).isEmpty();
        assertThat(space.readp(key, INT)).isEmpty();

        space.out(key, (short) 1);
        assertThat(space.readp(key, 1L)).isPresent();
        assertThat(space.readp(key, 1.0f)).isPresent();
        assertThat(space.readp(key, new int[] {1})).isPresent();
    }

    @Test
    void everyKindOfValueComesBack() throws Exception {
        Locality store = net(false).locality("store");
        Tuple tuple = Tuple.of(
                key,
                Long.MIN_VALUE,
                -1.5,
                false,
                "é😀\0",
                new byte[] {0, -1},
                store,
                List.of(List.of()),
                Proc.of("report", 1));
        space.out(tuple);

        assertThat(space.in(
                        key,
                        INT,
                        Formal.FLOAT,
                        Formal.BOOL,
                        Formal.STRING,
                        Formal.BYTES,
                        Formal.LOCALITY,
                        Formal.LIST,
                        Formal.PROCESS))
                .isEqualTo(tuple);
    }

    @Test
    void bulkActionsGiveEveryMatchOldestFirst() throws Exception {
        String padding = "x".repeat(1000);
        List<Tuple> tuples = IntStream.range(0, 1000)
                .mapToObj(i -> Tuple.of(key, -i, padding))
                .toList();
        tuples.stream().map(space.async()::out).toList().forEach(CompletableFuture::join);

        assertThat(space.readAll(key, INT, ANY)).isEqualTo(tuples);
        assertThat(space.inAll(key, INT, ANY)).isEqualTo(tuples);
        assertThat(space.readAll(key, INT, ANY)).isEmpty();
    }

    @Test
    void aStoredListDoesNotChangeWithTheCallers() throws Exception {
        List<Integer> list = new ArrayList<>(List.of(1));
        byte[] bytes = {1};
        space.out(key, list, bytes);
        list.add(2);
        bytes[0] = 2;
        space.read(key, ANY, ANY).getBytes(2)[0] = 3;

        assertThat(space.in(key, ANY, ANY)).isEqualTo(Tuple.of(key, List.of(1), new byte[] {1}));
    }

    @Test
    void aBlockedTakeDoesNotStallAnOutOnTheSameHandle() throws Exception {
        FutureTask<Tuple> take = new FutureTask<>(() -> space.in(key));
        Thread.startVirtualThread(take);
        awaitWaiting(1);

        space.out(key);

        assertThat(take.get()).isEqualTo(Tuple.of(key));
    }

    @Test
    void waitingTakersAreServedOldestFirstAndReadersAllSeeTheTuple() throws Exception {
        CompletableFuture<Tuple> first = space.async().in(key, INT);
        CompletableFuture<Tuple> second = space.async().in(key, ANY);
        CompletableFuture<Tuple> reader = space.async().read(key, INT);
        awaitWaiting(3);

        space.out(key, 1);
        assertThat(first.get()).isEqualTo(reader.get()).isEqualTo(Tuple.of(key, 1));
        space.out(key, 2);
        assertThat(second.get()).isEqualTo(Tuple.of(key, 2));
    }

    @Test
    void anInterruptedTakeDoesNotSwallowTheNextTuple() throws Exception {
        FutureTask<Tuple> take = new FutureTask<>(() -> space.in(key));
        Thread taker = Thread.startVirtualThread(take);
        awaitWaiting(1);

        taker.interrupt();
        assertThatThrownBy(take::get).hasCauseInstanceOf(InterruptedException.class);
        space.out(key);

        assertThat(space.inp(key)).isPresent();
    }

    @Test
    void aFutureCompletedFromOutsideTakesNothing() throws Exception {
        space.async().in(key).cancel(false);
        assertThatThrownBy(space.async().in(key).orTimeout(10, TimeUnit.MILLISECONDS)::get)
                .hasCauseInstanceOf(TimeoutException.class);

        space.out(key);

        assertThat(space.inp(key)).isPresent();
    }

    @Test
    void takesThatGiveUpAtAnyMomentLoseAndDoubleNothing() throws Exception {
        List<Long> seen = new ArrayList<>();
        for (int i = 0; i < 300; i++) {
            CompletableFuture<Tuple> take = space.async().in(key, INT);
            CompletableFuture<Void> put = space.async().out(key, i);
            space.within(Duration.ofNanos(i * 1000L)).in(key, INT).ifPresent(tuple -> seen.add(tuple.getLong(1)));
            if (!take.cancel(false)) {
                seen.add(take.get().getLong(1));
            }
            put.get();
        }
        while (seen.size() < 300) {
            seen.add(space.in(key, INT).getLong(1));
        }

        assertThat(seen).doesNotHaveDuplicates();
        assertThat(space.readAll(key, INT)).isEmpty();
    }

    @Test
    void threadsThatDrainWithInpNeverGetTheSameTuple() throws Exception {
        IntStream.range(0, 400)
                .mapToObj(i -> space.async().out(key, i))
                .toList()
                .forEach(CompletableFuture::join);
        Callable<List<Tuple>> drain = () -> {
            List<Tuple> got = new ArrayList<>();
            for (var next = space.inp(key, INT); next.isPresent(); next = space.inp(key, INT)) {
                got.add(next.get());
            }
            return got;
        };

        List<Tuple> all = new ArrayList<>();
        try (ExecutorService threads = Executors.newFixedThreadPool(4)) {
            for (var result : threads.invokeAll(Collections.nCopies(4, drain))) {
                all.addAll(result.get());
            }
        }

        assertThat(all).hasSize(400).doesNotHaveDuplicates();
    }

    @Test
    void evalStartsAnAgentWhereItLands() throws Exception {
        space.eval("report", key);

        assertThat(space.in(key, Formal.LOCALITY).getLocality(1).name()).isEqualTo("store");
        assertThatThrownBy(() -> space.eval("reprot", key)).hasMessageContaining("did you mean 'report'");
    }

    @Test
    void aCommitSwapsTheClaimedTupleForItsResults() throws Exception {
        space.out(key, "job");
        try (Claim claim = space.claim(ofMinutes(1), key, "job")) {
            assertThat(claim.tuple()).isEqualTo(Tuple.of(key, "job"));
            assertThat(space.readAll(key, ANY)).isEmpty();
            claim.renew();
            claim.commit(Tuple.of(key, 1), Tuple.of(key, 2));
            claim.commit(Tuple.of(key, 1), Tuple.of(key, 2));
        }

        assertThat(space.readAll(key, ANY)).containsExactly(Tuple.of(key, 1), Tuple.of(key, 2));
    }

    @Test
    void aClosedClaimGoesBackToItsPlaceInLine() throws Exception {
        space.out(key, 1);
        space.out(key, 2);

        space.claim(ofMinutes(1), key, INT).close();

        assertThat(space.readAll(key, INT)).containsExactly(Tuple.of(key, 1), Tuple.of(key, 2));
    }

    @Test
    void aLateCommitFailsAndAddsNothing() throws Exception {
        space.out(key, "job");
        Claim claim = space.claim(ofMillis(30), key, "job");
        space.read(key, "job");

        assertThatThrownBy(() -> claim.commit(Tuple.of(key, "result"))).isInstanceOf(Claim.LapsedException.class);
        assertThat(space.readAll(key, ANY)).containsExactly(Tuple.of(key, "job"));
    }

    @Test
    void aReleasedTupleCountsItsAttemptsAndWaitsWhileLaterOnesGoAhead() throws Exception {
        space.outAll(List.of(Tuple.of(key, 1), Tuple.of(key, 2)));

        space.claim(ofMinutes(1), key, INT).release(ofMillis(20), "not yet");
        Claim second = space.claim(ofMinutes(1), key, 1);
        second.release(ofMinutes(1), "much later");

        assertThat(second.attempt()).isEqualTo(2);
        assertThat(space.inAll(key, INT)).containsExactly(Tuple.of(key, 2));
    }

    @Test
    void aJobThatAlwaysFailsBecomesOneDeadLetter() throws Exception {
        Space jobs = space.at("jobs");
        jobs.out(key, 1);

        jobs.claim(ofMinutes(1), key, INT).close();
        jobs.claim(ofMinutes(1), key, INT).release("no such file");

        assertThat(jobs.in("dead letter", List.of(key, 1), INT, ANY))
                .isEqualTo(Tuple.of("dead letter", List.of(key, 1), 2, "no such file"));
        assertThat(jobs.readAll(key, INT)).isEmpty();
    }

    @Test
    void aWatchTellsWhatIsThereAndThenEachChange() throws Exception {
        space.out(key, "old");
        try (WatchedEvents events = new WatchedEvents(space.watch(key, ANY))) {
            assertThat(events.next(1)).containsExactly("PRESENT old");

            space.out(key, "other", "length");
            space.out(key, "new");
            space.claim(ofMinutes(1), key, "old").commit(Tuple.of(key, "result"));
            space.inAll(key, ANY);

            assertThat(events.next(5))
                    .containsExactly("ADDED new", "REMOVED old", "ADDED result", "REMOVED new", "REMOVED result");
        }
    }

    @Test
    void aDelayedTupleComesAndAnExpiringOneGoes() throws Exception {
        space.delayed(ofMinutes(1)).out(key, "much later");
        space.expiring(ofMinutes(1)).out(key, "lasting");
        try (WatchedEvents events = new WatchedEvents(space.watch(key, ANY))) {
            assertThat(events.next(1)).containsExactly("PRESENT lasting");

            space.expiring(ofMillis(20)).out(key, "brief");
            assertThat(events.next(2)).containsExactly("ADDED brief", "REMOVED brief");
            space.delayed(ofMillis(20)).async().out(key, "soon").get();
            assertThat(events.next(1)).containsExactly("ADDED soon");
        }
    }

    @Test
    void aHeldTupleCannotBeTakenAndKeepsRivalsOutUntilItIsClosed() throws Exception {
        Template lock = Template.of(key, ANY);
        Hold first = space.holdWhenAbsent(lock, ofMinutes(1), key, "first");

        assertThat(space.inp(lock)).isEmpty();
        assertThat(space.readAll(lock)).containsExactly(first.tuple());
        assertThat(space.holdIfAbsent(lock, ofMinutes(1), key, "second")).isEmpty();
        assertThat(space.within(ofMillis(20)).holdWhenAbsent(lock, ofMinutes(1), key, "second"))
                .isEmpty();
        assertThat(first.isHeld()).isTrue();

        first.close();
        try (Hold second = space.holdWhenAbsent(lock, ofMinutes(1), key, "second")) {
            assertThat(second.fence()).isGreaterThan(first.fence());
            assertThat(first.isHeld()).isFalse();
            assertThat(first.lost()).isDone();
        }
    }

    @Test
    void aRepeatUnderAKeyGetsTheFirstAnswerAndHasNoEffect() throws Exception {
        for (int repeat = 0; repeat < 2; repeat++) {
            space.idempotent(key + " put").outAll(List.of(Tuple.of(key, 1), Tuple.of(key, 2), Tuple.of(key, 3)));
            assertThat(space.idempotent(key + " take").in(key, INT)).isEqualTo(Tuple.of(key, 1));
            space.idempotent(key + " work").claim(ofMinutes(1), key, INT).commit();
        }

        assertThatThrownBy(() -> space.idempotent(key + " put").out(key, 4))
                .isInstanceOf(IllegalArgumentException.class);
        assertThat(space.readAll(key, INT)).containsExactly(Tuple.of(key, 3));
    }

    @Test
    void aRecordComesBackTyped() throws Exception {
        record Line(String item, int count) {}
        record Order(String key, UUID id, TimeUnit unit, Duration patience, List<Line> lines) {}
        Order order = new Order(key, new UUID(1, 2), TimeUnit.DAYS, ofMinutes(3), List.of(new Line("tea", 2)));

        space.out(order);

        assertThat(space.in(RecordTemplate.of(Order.class).where("key", key))).isEqualTo(order);
    }

    @Test
    void anUnknownSpaceIsAnErrorWithTheNearestName() {
        assertThatThrownBy(() -> space.at("stor")).hasMessageContaining("did you mean 'store'");
        assertThatThrownBy(() -> host().space("clint")).hasMessageContaining("did you mean 'client'");
    }

    @Test
    void whatIsNoValueOrTooLargeIsRefused() {
        assertThatThrownBy(() -> space.out(key, null)).hasMessageContaining("field 1 is null");
        assertThatThrownBy(() -> space.in(key, 'c')).hasMessageContaining("field 1 is a java.lang.Character");
        assertThatThrownBy(() -> space.out(key, new byte[16 << 20])).hasMessageContaining("tuple-bytes");
    }

    @Test
    void aTupleJustUnderTheLimitFits() throws Exception {
        space.out(key, new byte[(16 << 20) - 100]);

        assertThat(space.in(key, Formal.BYTES).getBytes(1)).hasSize((16 << 20) - 100);
    }

    private void awaitWaiting(int calls) {
        await().pollInterval(ofMillis(5))
                .until(() -> host().blocked().stream()
                                .filter(call -> call.action().contains('"' + key + '"'))
                                .filter(call -> call.why().equals("no match"))
                                .count()
                        == calls);
    }
}
