package org.klaim.net.internal.metrics;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.TimeGauge;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.NodeSpec;
import org.klaim.internal.node.NodeCounters;
import org.klaim.net.internal.live.HostListener;
import org.klaim.net.internal.live.LiveEngine;

/** The meters of one host in one registry. They read the nodes' own counts when asked, so an action pays nothing. */
public final class HostMeters implements AutoCloseable {
    /** A larger net has one series for all its nodes, since a monitoring system pays for each. */
    private static final int MOST_TAGGED_NODES = 1_000;

    private static final List<String> FAULTS = List.of(
            "crash",
            "restart",
            "wipe",
            "kill",
            "pause",
            "resume",
            "lose",
            "cut",
            "mend",
            "partition",
            "heal",
            "slow",
            "flaky");

    private final LiveEngine engine;
    private final MeterRegistry registry;
    private final List<Meter> meters = new ArrayList<>();
    private final Runnable stopWatching;

    public HostMeters(LiveEngine engine, MeterRegistry registry) {
        this.engine = engine;
        this.registry = registry;
        if (engine.net().nodes().size() <= MOST_TAGGED_NODES) {
            engine.net().localities().forEach(node -> addNode(node.toString(), () -> engine.counts(node)));
            engine.net().nodes().stream()
                    .filter(NodeSpec::replicated)
                    .forEach(node -> addReplication(
                            node.loc().toString(),
                            () -> engine.fabric().snapshot().of(node.loc()).livesOn(engine.host())));
        } else {
            addNode("*", engine::counts);
            addReplication(
                    "*",
                    () -> engine.nodesOn(engine.host()).stream()
                            .anyMatch(node -> engine.net().node(node).replicated()));
        }
        Map<String, Counter> faults = new HashMap<>();
        for (String kind : FAULTS) {
            faults.put(
                    kind,
                    Counter.builder("klaim.faults")
                            .description("Injected faults that applied")
                            .tag("kind", kind)
                            .register(registry));
        }
        Counter errors = Counter.builder("klaim.errors")
                .description("Errors that ended a process")
                .register(registry);
        meters.addAll(faults.values());
        meters.add(errors);
        meters.add(Gauge.builder("klaim.hosts", () -> engine.hosts().size())
                .description("Hosts in the cluster; replicated nodes are protected from three")
                .register(registry));
        meters.add(Gauge.builder("klaim.ready", () -> engine.health().problem() == null ? 1 : 0)
                .description("1 while this host can serve every replicated node")
                .register(registry));
        meters.add(FunctionCounter.builder("klaim.frames.dropped", engine, LiveEngine::droppedFrames)
                .description("Malformed or oversized frames from the network")
                .register(registry));
        stopWatching = engine.watch(new HostListener() {
            @Override
            public void changed(FabricChange change) {
                if (change instanceof FabricChange.Inject(Fault fault)) {
                    String firstWord = fault.toString().split(" ", 2)[0];
                    requireNonNull(faults.get(firstWord)).increment();
                }
            }

            @Override
            public void failed(Failure failure) {
                errors.increment();
            }
        });
    }

    private void addNode(String node, Supplier<NodeCounters> counts) {
        counter("klaim.actions", "Actions begun", node, () -> counts.get().actions());
        counter(
                "klaim.waits",
                "Actions that found no match or no room",
                node,
                () -> counts.get().waits());
        counter(
                "klaim.messages",
                "Messages to other nodes",
                node,
                () -> counts.get().sent());
        counter("klaim.resends", "Messages sent again", node, () -> counts.get().resent());
        gauge("klaim.tuples", "Tuples in sight", node, () -> counts.get().tuples());
        gauge(
                "klaim.tuples.claimed",
                "Tuples out on a claim",
                node,
                () -> counts.get().claimed());
        gauge(
                "klaim.tuples.delayed",
                "Tuples that wait out a delay or a backoff",
                node,
                () -> counts.get().delayed());
        gauge("klaim.tuples.dead", "Dead letters", node, () -> counts.get().dead());
        meters.add(TimeGauge.builder("klaim.tuples.oldest", () -> counts.get().oldestNanos(), TimeUnit.NANOSECONDS)
                .description("The age of the oldest tuple in sight")
                .tag("node", node)
                .register(registry));
        gauge(
                "klaim.processes",
                "Processes that have not ended",
                node,
                () -> counts.get().processes());
    }

    private void addReplication(String node, BooleanSupplier livesHere) {
        gauge(
                "klaim.replication.owner",
                "1 while the node lives on this host",
                node,
                () -> livesHere.getAsBoolean() ? 1 : 0);
        gauge(
                "klaim.replication.copies",
                "Hosts that answer and hold a current copy",
                node,
                () -> engine.health().copies());
        gauge(
                "klaim.replication.majority",
                "1 while this host is with a majority",
                node,
                () -> engine.health().hasMajority() ? 1 : 0);
    }

    private void counter(String name, String description, String node, LongSupplier count) {
        meters.add(FunctionCounter.builder(name, engine, unused -> (double) count.getAsLong())
                .description(description)
                .tag("node", node)
                .register(registry));
    }

    private void gauge(String name, String description, String node, Supplier<Number> value) {
        meters.add(Gauge.builder(name, value)
                .description(description)
                .tag("node", node)
                .register(registry));
    }

    @Override
    public void close() {
        stopWatching.run();
        meters.forEach(registry::remove);
    }
}
