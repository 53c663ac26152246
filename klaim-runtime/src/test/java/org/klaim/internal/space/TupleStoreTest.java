package org.klaim.internal.space;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.value.Bytes;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Wildcard;

class TupleStoreTest {
    private static final List<Object> VALUES = List.of(
            0L, 1L, 1.0, true, "1", "a", List.of(1L), Bytes.copyOf(new byte[] {1}), new AgentCall("p", List.of()));
    private static final List<Wildcard> WILDCARDS = List.of(Wildcard.values());

    private record Parked(TemplateValue pattern, boolean takes, long age, Waiter<Long> waiter) {}

    /** Enough shapes are drawn that indexes are built late, dropped and built again. */
    @Property(seed = "1", tries = 150)
    void behavesAsAPlainList(@ForAll long seed) {
        Random random = new Random(seed);
        TupleStore<Long> store = new TupleStore<>();
        List<StoredTuple> tuples = new ArrayList<>();
        List<StoredTuple> taken = new ArrayList<>();
        List<Parked> waiters = new ArrayList<>();
        for (long age = 1; age <= 600; age++) {
            TemplateValue pattern = pattern(random);
            List<StoredTuple> matches =
                    tuples.stream().filter(e -> pattern.matches(e.tupleValue())).toList();
            assertThat(store.oldest(pattern)).isEqualTo(matches.isEmpty() ? null : matches.getFirst());
            if (random.nextBoolean()) {
                assertThat(store.matching(pattern)).isEqualTo(matches);
            }
            switch (random.nextInt(8)) {
                case 0, 1, 2 -> {
                    StoredTuple entry = store.add(tupleValue(random), age);
                    tuples.add(entry);
                    assertOldestWaiter(store, waiters, entry, true);
                    assertOldestWaiter(store, waiters, entry, false);
                }
                case 3, 4 ->
                    pick(tuples, random).ifPresent(entry -> {
                        store.remove(entry);
                        taken.add(entry);
                    });
                case 5 ->
                    pick(taken, random).ifPresent(entry -> {
                        tuples.add(store.add(entry.tupleValue(), entry.age()));
                        tuples.sort(Comparator.comparingLong(StoredTuple::age));
                    });
                case 6 -> {
                    boolean takes = random.nextBoolean();
                    long since = random.nextInt(1000) * 1000L + age;
                    waiters.add(new Parked(pattern, takes, since, store.park(pattern, takes, since, since)));
                }
                default -> pick(waiters, random).ifPresent(parked -> store.unpark(parked.waiter()));
            }
            assertThat(store.size()).isEqualTo(tuples.size());
        }
        assertThat(store.all()).isEqualTo(tuples);
    }

    @Test
    void aKeyedLookUpTouchesNoOtherTuple() {
        AtomicLong touches = new AtomicLong();
        record Key(long id, AtomicLong touches) {
            @Override
            public int hashCode() {
                touches.incrementAndGet();
                return Long.hashCode(id);
            }

            @Override
            public boolean equals(Object other) {
                touches.incrementAndGet();
                return other instanceof Key key && key.id == id;
            }
        }
        TupleStore<Long> store = new TupleStore<>();
        store.add(TupleValue.of("row", 0L, new Key(0, touches)), 0);
        assertThat(store.matching(TemplateValue.of(Wildcard.ANY, Wildcard.INT, new Key(0, touches))))
                .hasSize(1);
        for (long id = 1; id < 1_000_000; id++) {
            store.add(TupleValue.of("row", id, new Key(id, touches)), id);
        }
        touches.set(0);

        StoredTuple found = store.oldest(TemplateValue.of(Wildcard.ANY, Wildcard.INT, new Key(765_432, touches)));

        assertThat(found.age()).isEqualTo(765_432);
        assertThat(touches).hasValue(2);
    }

    @Test
    void aReservedTupleIsPassedOverButSeen() {
        TupleStore<Long> store = new TupleStore<>();
        StoredTuple first = store.add(TupleValue.of("t"), 1);
        StoredTuple second = store.add(TupleValue.of("t"), 2);
        first.setReserved(true);

        assertThat(store.oldest(TemplateValue.of("t"))).isSameAs(first);
        assertThat(store.oldestTakeable(TemplateValue.of("t"), false)).isSameAs(second);
    }

    private static void assertOldestWaiter(
            TupleStore<Long> store, List<Parked> waiters, StoredTuple entry, boolean takes) {
        Waiter<Long> expected = waiters.stream()
                .filter(parked -> parked.takes() == takes && parked.pattern().matches(entry.tupleValue()))
                .min(Comparator.comparingLong(Parked::age))
                .map(Parked::waiter)
                .orElse(null);
        assertThat(store.oldestWaiter(entry, takes)).isSameAs(expected);
    }

    private static <T> Optional<T> pick(List<T> from, Random random) {
        return from.isEmpty() ? Optional.empty() : Optional.of(from.remove(random.nextInt(from.size())));
    }

    private static TupleValue tupleValue(Random random) {
        return TupleValue.of(Stream.generate(() -> VALUES.get(random.nextInt(VALUES.size())))
                .limit(random.nextInt(3))
                .toArray());
    }

    private static TemplateValue pattern(Random random) {
        return TemplateValue.of(Stream.<List<?>>generate(() -> random.nextBoolean() ? VALUES : WILDCARDS)
                .map(options -> options.get(random.nextInt(options.size())))
                .limit(random.nextInt(3))
                .toArray());
    }
}
