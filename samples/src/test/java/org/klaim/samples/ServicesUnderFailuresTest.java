package org.klaim.samples;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.Formal;
import org.klaim.RecordTemplate;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.cli.internal.Main;
import org.klaim.client.Client;

/**
 * The job service, the election and the presence list as real programs, against three hosts with data directories. Hosts
 * and clients are killed and frozen while jobs flow. {@code -Drounds=N} adds N rounds that strike each host in turn, and
 * then kill all three at once.
 */
class ServicesUnderFailuresTest {
    private static final int ROUNDS = Integer.getInteger("rounds", 0);
    private static final String TOKEN = "secret";

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path directory;

    private final List<ChildJvm> all = new ArrayList<>();
    private final List<ChildJvm> hosts = new ArrayList<>();
    private String urls;
    private Client observer;
    private Space queue;
    private ChildJvm resource;
    private ChildJvm producer;
    private List<ChildJvm> workers;
    private List<ChildJvm> candidates;
    private List<ChildJvm> members;

    @AfterEach
    void stop() {
        all.forEach(ChildJvm::close);
        if (observer != null) {
            observer.close();
        }
    }

    @Test
    @Timeout(3_600)
    void everyJobEndsOnceAndNoOldLeaderWrites() throws Exception {
        startHosts();
        startClients();
        awaitService();

        freezeClients();
        killClients();
        hosts.get(0).kill();
        awaitService();
        hosts.get(0).start();
        freeze(hosts.get(1));
        for (int round = 0; round < ROUNDS; round++) {
            for (ChildJvm host : hosts) {
                host.kill();
                killClients();
                host.start();
                freeze(hosts.get((hosts.indexOf(host) + 1 + round % 2) % 3));
                freezeClients();
            }
            hosts.forEach(ChildJvm::kill);
            for (ChildJvm host : hosts) {
                host.start();
            }
            awaitService();
        }

        assertThat(all).allMatch(ChildJvm::isAlive);
        assertEveryJobEndedOnce();
        assertNoOldLeaderWrote();
    }

    private void startHosts() throws IOException {
        List<Integer> ports = freePorts(6);
        String seeds = ports.stream().limit(3).map(port -> "127.0.0.1:" + port).collect(joining(","));
        urls = ports.stream().skip(3).map(port -> "http://127.0.0.1:" + port).collect(joining(","));
        for (int i = 0; i < 3; i++) {
            hosts.add(start(
                    "host" + i,
                    Main.class,
                    "host",
                    "services/net.klaim",
                    "--port=" + ports.get(i),
                    "--http=" + ports.get(3 + i),
                    "--join=" + seeds,
                    "--data=" + directory.resolve("data" + i),
                    "--failure-timeout=2s",
                    "--limit=key-seconds=3600",
                    i == 0 ? "--nodes=queue,registry" : "--nodes="));
        }
        until(
                "three hosts",
                () -> hosts.stream().noneMatch(host -> host.lines("Serving").isEmpty()));
        observer = Client.connect(urls, TOKEN);
        queue = observer.space("queue");
    }

    private void startClients() throws IOException {
        int port = freePorts(1).getFirst();
        resource = start("resource", FencedResource.class, port);
        producer = start("producer", JobService.class, "produce", Integer.MAX_VALUE);
        workers = List.of(start("worker0", JobService.class, "work"), start("worker1", JobService.class, "work"));
        members = List.of(start("ann", Presence.class, "ann"), start("ben", Presence.class, "ben"));
        until("the resource", () -> !resource.lines("listening").isEmpty());
        candidates = List.of(
                start("candidate0", LeaderElection.class, 0, port), start("candidate1", LeaderElection.class, 1, port));
    }

    /** Freezes a worker, a member and the leader until the others have taken their places. */
    private void freezeClients() throws Exception {
        int leader = leader();
        int refused = resource.lines("refused").size();
        List<ChildJvm> frozen = List.of(workers.get(0), members.get(1), candidates.get(leader));
        for (ChildJvm client : frozen) {
            client.freeze();
        }
        until("a new leader", () -> leader() != leader);
        until("ben to go", () -> shows(members.get(0), "[ann]"));
        awaitJob();
        for (ChildJvm client : frozen) {
            client.thaw();
        }
        awaitService();
        assertThat(resource.lines("refused").stream().skip(refused)).allMatch(line -> line.endsWith(" " + leader));
    }

    private void killClients() throws Exception {
        awaitService();
        int leader = leader();
        List<ChildJvm> killed = List.of(producer, workers.get(1), members.get(0), candidates.get(leader));
        killed.forEach(ChildJvm::kill);
        until("a new leader", () -> leader() != leader);
        until("ann to go", () -> shows(members.get(1), "[ben]"));
        for (ChildJvm client : killed) {
            client.start();
        }
        awaitService();
    }

    private void freeze(ChildJvm host) throws Exception {
        awaitService();
        host.freeze();
        awaitService();
        host.thaw();
        awaitService();
    }

    /** Waits for a job that is new to end, for a write of a leader, and for both members to see each other. */
    private void awaitService() {
        awaitJob();
        int accepted = resource.lines("accepted").size();
        until("a leader's write", () -> resource.lines("accepted").size() > accepted);
        until("both members", () -> members.stream().allMatch(member -> shows(member, "[ann, ben]")));
    }

    private void awaitJob() {
        int[] done = {-1};
        until("a result", () -> {
            int before = done[0];
            done[0] = queue.readAll(JobServiceTest.RESULT).size();
            return before >= 0 && done[0] > before;
        });
    }

    private int leader() {
        return Integer.parseInt(resource.lines("accepted").getLast().split(" ", -1)[2]);
    }

    private static boolean shows(ChildJvm member, String names) {
        List<String> lists = member.lines("online: ");
        return !lists.isEmpty() && lists.getLast().endsWith(names);
    }

    private void assertEveryJobEndedOnce() throws InterruptedException {
        producer.kill();
        // Its work is finished here, up to a number past all that it can have put, so that the total is known.
        int waiting = queue.readAll(RecordTemplate.of(JobService.Job.class)).size();
        int jobs = ended().size() + waiting + 200;
        JobService.produce(queue, jobs);
        until("all jobs to end", () -> ended().size() >= jobs);
        JobServiceTest.assertEachEndedOnce(
                jobs, queue.readAll(JobServiceTest.RESULT), queue.readAll(JobServiceTest.DEAD_LETTER));
        assertThat(queue.readAll(RecordTemplate.of(JobService.Job.class))).isEmpty();
        System.out.printf(
                "%d jobs; the resource accepted %d writes and refused %d%n",
                jobs,
                resource.lines("accepted").size(),
                resource.lines("refused").size());
    }

    private List<Tuple> ended() throws InterruptedException {
        return Stream.concat(
                        queue.readAll(JobServiceTest.RESULT).stream(),
                        queue.readAll("dead letter", Formal.ANY, Formal.ANY, Formal.ANY).stream())
                .toList();
    }

    private void assertNoOldLeaderWrote() {
        List<Long> fences = candidates.stream()
                .flatMap(candidate -> candidate.lines("").stream())
                .filter(line -> line.contains(" leads with fence "))
                .map(line -> Long.valueOf(line.substring(line.lastIndexOf(' ') + 1)))
                .toList();
        assertThat(fences).hasSizeGreaterThan(2).doesNotHaveDuplicates();
        assertThat(resource.lines("accepted").stream().map(line -> Long.valueOf(line.split(" ", -1)[1])))
                .isSorted()
                .isSubsetOf(fences);
    }

    private ChildJvm start(String name, Class<?> main, Object... arguments) throws IOException {
        ChildJvm program = new ChildJvm(
                directory.resolve(name + ".log"), Map.of("KLAIM_URL", urls, "KLAIM_TOKEN", TOKEN), main, arguments);
        all.add(program);
        return program;
    }

    private void until(String what, Callable<Boolean> condition) {
        await(what + "; the logs are in " + directory)
                .atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofMillis(100))
                .until(condition);
    }

    private static List<Integer> freePorts(int count) throws IOException {
        List<ServerSocket> sockets = new ArrayList<>();
        try {
            for (int i = 0; i < count; i++) {
                sockets.add(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
            }
            return sockets.stream().map(ServerSocket::getLocalPort).toList();
        } finally {
            for (ServerSocket socket : sockets) {
                socket.close();
            }
        }
    }
}
