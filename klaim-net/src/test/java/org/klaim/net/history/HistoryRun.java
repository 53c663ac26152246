package org.klaim.net.history;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.klaim.Formal;
import org.klaim.Space;
import org.klaim.net.Host;
import org.klaim.net.TestCluster;

/** JVMs that each run a {@link Client}, the faults that can strike them, and the {@link History} of it all. */
final class HistoryRun implements AutoCloseable {
    /** How many operations a host must complete to count as working. */
    private static final int PROGRESS = Integer.getInteger("work", 50);

    final int size;
    final boolean isDurable;

    private final History history;
    private final TestCluster cluster;
    private final Set<Integer> dead = new TreeSet<>();
    private final Set<Integer> frozen = new TreeSet<>();
    private int faults;

    /** @param data null for hosts without data directories */
    HistoryRun(int size, Path data) {
        this.size = size;
        isDurable = data != null;
        history = new History(size);
        List<String> options = new ArrayList<>(List.of(
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx256m",
                "-Dtimeout=" + Client.FAILURE_TIMEOUT.toSeconds()));
        if (isDurable) {
            options.add("-D" + Client.DATA + "=" + data);
            // SQLite unpacks its library for each JVM, and one that is killed leaves it behind.
            options.add("-Dorg.sqlite.tmpdir=" + data);
        }
        cluster = TestCluster.start(Client.class, size, options.toArray(String[]::new));
    }

    int faults() {
        return faults;
    }

    /** The host on which the node lived at the last look. */
    int owner() {
        return IntStream.range(0, size)
                .filter(host -> history.views.get(host).serves)
                .findFirst()
                .orElse(0);
    }

    /** Kills these hosts at one moment: none of them sees another die. */
    void kill(List<Integer> hosts) throws InterruptedException {
        List<Integer> alive =
                hosts.stream().filter(host -> !dead.contains(host)).toList();
        note("kill " + alive);
        for (int host : alive) {
            cluster.freeze(host);
        }
        for (int host : alive) {
            cluster.kill(host);
            listen();
            history.died(host);
            frozen.remove(host);
            dead.add(host);
        }
    }

    void freeze(int host) throws InterruptedException {
        if (!dead.contains(host) && frozen.add(host)) {
            note("freeze " + host);
            cluster.freeze(host);
        }
    }

    /** Cuts some hosts off from some others, in one direction or both. */
    void cut(List<Integer> from, List<Integer> to, boolean bothWays) {
        note("cut " + from + (bothWays ? " -- " : " -> ") + to);
        for (int a : from) {
            for (int b : to) {
                cluster.cut(a, b);
                if (bothWays) {
                    cluster.cut(b, a);
                }
            }
        }
    }

    /** Ends all faults, and waits until every host works again. */
    void mend() throws InterruptedException {
        history.remark("mend");
        cluster.heal();
        for (int host : frozen) {
            cluster.thaw(host);
        }
        dead.forEach(cluster::restart);
        frozen.clear();
        dead.clear();
        awaitWork(IntStream.range(0, size).boxed().toList());
    }

    /** Waits until these hosts see each other and no more, and each has got some work done since. */
    void awaitWork(List<Integer> hosts) {
        List<History.View> views = hosts.stream().map(history.views::get).toList();
        Map<History.View, Long> since = new HashMap<>();
        until("hosts " + hosts + " work", () -> {
            if (views.stream().anyMatch(view -> view.hosts != hosts.size())) {
                since.clear();
                return false;
            }
            views.forEach(view -> since.putIfAbsent(view, view.acknowledged));
            return views.stream().allMatch(view -> view.acknowledged >= since.get(view) + PROGRESS);
        });
    }

    void awaitNoneReady() {
        until("no host is ready", () -> history.views.stream().allMatch(view -> view.hosts == 0));
    }

    /** Lets the faults last. */
    void last(Duration duration) {
        long end = System.nanoTime() + duration.toNanos();
        until("the time is up", () -> System.nanoTime() > end);
    }

    long acknowledged() {
        return history.acknowledged();
    }

    /** Stops the clients, accounts for every tuple, and gives the figures. */
    String check() throws InterruptedException {
        try (Host host = cluster.join().failureTimeout(Client.FAILURE_TIMEOUT).start(Client.NET)) {
            Space queue = host.space("queue");
            queue.out("stop");
            until("the clients finish", () -> history.views.stream().allMatch(view -> view.finished));
            // The last leases, delays and times to live have to run out.
            AtomicReference<String> figures = new AtomicReference<>();
            await().atMost(Duration.ofMinutes(1)).pollInSameThread().untilAsserted(() -> {
                listen();
                String takes = history.check(
                        queue.readAll("plain", Formal.INT),
                        queue.readAll("job", Formal.INT),
                        queue.readAll("done", Formal.INT, Formal.INT));
                figures.set(takes + "; " + history.leases.check(queue.readAll(LeaseWorkload.WATCHED)));
            });
            return name() + ", " + faults + " faults: " + figures.get();
        }
    }

    /** Kills the JVMs, and saves the faults and all that the hosts logged. */
    @Override
    public void close() throws IOException {
        cluster.close();
        listen();
        Files.write(Files.createDirectories(Path.of("target")).resolve("history-" + name() + ".log"), history.remarks);
    }

    private String name() {
        return size + (isDurable ? "-on-disk" : "-in-memory");
    }

    private void note(String fault) {
        faults++;
        history.remark(fault);
    }

    private void until(String what, BooleanSupplier condition) {
        await(what)
                .atMost(Duration.ofMinutes(3))
                .pollInterval(Duration.ofMillis(20))
                .pollInSameThread()
                .until(() -> {
                    listen();
                    return condition.getAsBoolean();
                });
    }

    private void listen() {
        for (int host = 0; host < size; host++) {
            for (String line = cluster.output(host).poll();
                    line != null;
                    line = cluster.output(host).poll()) {
                history.record(host, line);
            }
        }
    }
}
