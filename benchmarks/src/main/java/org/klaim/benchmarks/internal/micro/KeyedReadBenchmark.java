package org.klaim.benchmarks.internal.micro;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import org.klaim.Formal;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Looks up a random key among many rows of three fields, and uses a field of the row. */
@State(Scope.Thread)
public class KeyedReadBenchmark {
    @Param("1000000")
    public int size;

    /** Where the key stands. */
    @Param("0")
    public int position;

    private final Map<Long, Object[]> map = new ConcurrentHashMap<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private int zero;

    @Setup
    public void fill(SingleNodeHost node) throws InterruptedException {
        for (long key = 0; key < size; key++) {
            node.space.out(row(key, "row", "row"));
        }
        for (long key = 0; key < size; key++) {
            Object[] row = row(key, "row", "row");
            map.put((Long) row[position], row);
        }
    }

    @Benchmark
    public Object klaim(SingleNodeHost node) throws InterruptedException {
        return node.space
                .read(row(random.nextLong(size), Formal.ANY, Formal.ANY))
                .get((position + 1) % 3);
    }

    @Benchmark
    public Object baseline() {
        return requireNonNull(map.get(random.nextLong(size)))[(position + 1) % 3];
    }

    /** The baseline, with each key made to depend on the last row, so that look-ups cannot overlap their cache misses. */
    @Benchmark
    public Object serial() {
        Object[] row = requireNonNull(map.get(random.nextLong(size) + zero));
        zero = row.length - 3;
        return row[(position + 1) % 3];
    }

    private Object[] row(long key, Object one, Object other) {
        return switch (position) {
            case 0 -> new Object[] {key, one, other};
            case 1 -> new Object[] {one, key, other};
            default -> new Object[] {one, other, key};
        };
    }
}
