package org.klaim.benchmarks.internal.micro;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.klaim.Formal;
import org.klaim.Tuple;
import org.klaim.benchmarks.internal.trial.IgnoringSubscriber;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A tuple of three fields goes in and comes out, in one thread. The queue carries the same three fields. */
@State(Scope.Thread)
public class OutInBenchmark {
    /** How many takers wait meanwhile for other tuples of the same shape. */
    @Param("0")
    public int waiters;

    /** How many watch such tuples. */
    @Param("0")
    public int watchers;

    private final BlockingQueue<Object[]> queue = new LinkedBlockingQueue<>();
    private final List<CompletableFuture<Tuple>> waiting = new ArrayList<>();
    private long next = 1_000;

    @Setup
    public void park(SingleNodeHost node) {
        for (int i = 0; i < waiters; i++) {
            waiting.add(node.space.async().in("other " + i, Formal.INT, Formal.STRING));
        }
        for (int i = 0; i < watchers; i++) {
            node.space.watch("other " + i, Formal.INT, Formal.STRING).subscribe(new IgnoringSubscriber());
        }
    }

    @Benchmark
    public Tuple klaim(SingleNodeHost node) throws InterruptedException {
        node.space.out("job", next++, "payload");
        return node.space.in("job", Formal.INT, Formal.STRING);
    }

    @Benchmark
    public Object[] baseline() throws InterruptedException {
        queue.put(new Object[] {"job", next++, "payload"});
        return queue.take();
    }
}
