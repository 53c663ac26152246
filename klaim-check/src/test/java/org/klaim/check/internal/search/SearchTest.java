package org.klaim.check.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The search on a system that is no net: numbers, with a function for the successors. */
class SearchTest {
    private static TransitionSystem<Integer> numbers(IntFunction<List<Integer>> next) {
        return new TransitionSystem<>() {
            @Override
            public Integer initial() {
                return 0;
            }

            @Override
            public Expansion<Integer> expandFully(Integer state) {
                List<Integer> steps = next.apply(state);
                return new Expansion<>(steps, List.of(), List.of(state), steps.isEmpty(), false);
            }

            @Override
            public byte[] encode(Integer state) {
                return ByteBuffer.allocate(4 + state % 11).putInt(state).array();
            }

            @Override
            public Integer decode(byte[] encoded) {
                return ByteBuffer.wrap(encoded).getInt();
            }
        };
    }

    @Test
    void visitsEachStateOnceByAShortestPath() {
        Search<Integer> search = new Search<>(numbers(n -> List.of(2 * n % 50_000, (2 * n + 1) % 50_000)), 50_000);
        List<Object> seen = new ArrayList<>();

        assertThat(search.run((state, value) -> seen.add(value), () -> false)).isEqualTo(SearchEndReason.COMPLETE);
        assertThat(seen.equals(IntStream.range(0, 50_000).boxed().toList())).isTrue();
        assertThat(search.pathTo(11)).containsExactly(0, 1, 2, 5, 11);
    }

    @Test
    void runningOutOfMemoryIsALimit() {
        Search<Integer> search = new Search<>(
                numbers(n -> {
                    if (n == 3) {
                        throw new OutOfMemoryError("simulated");
                    }
                    return List.of(n + 1);
                }),
                100);

        assertThat(search.run((state, value) -> {}, () -> false)).isEqualTo(SearchEndReason.MEMORY_LIMIT);
        assertThat(search.pathTo(2)).containsExactly(0, 1, 2);
    }

    @Test
    void componentsAreTheStatesThatReachEachOther() {
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            List<List<Integer>> edges = Stream.generate(
                            () -> random.ints(random.nextInt(4), 0, 12).boxed().toList())
                    .limit(12)
                    .toList();
            Search<Integer> search = new Search<>(numbers(edges::get), 100);
            search.run((state, value) -> {}, () -> false);
            StronglyConnectedComponents components = new StronglyConnectedComponents(search.graph(), 0, false);
            boolean canAlwaysRest = true;
            for (int a = 0; a < search.states(); a++) {
                Set<Integer> reached = reachable(search.state(a), edges, new HashSet<>());
                canAlwaysRest &= reached.stream().anyMatch(n -> edges.get(n).isEmpty());
                for (int b = 0; b < search.states(); b++) {
                    if (reached.contains(search.state(b))) {
                        boolean back = reachable(search.state(b), edges, new HashSet<>())
                                .contains(search.state(a));
                        assertThat(Integer.compare(components.of(a), components.of(b)))
                                .isEqualTo(back ? 0 : 1);
                    }
                }
            }
            assertThat(search.livelock().isEmpty()).isEqualTo(canAlwaysRest);
        }
    }

    private static Set<Integer> reachable(int from, List<List<Integer>> edges, Set<Integer> reached) {
        if (reached.add(from)) {
            edges.get(from).forEach(next -> reachable(next, edges, reached));
        }
        return reached;
    }
}
