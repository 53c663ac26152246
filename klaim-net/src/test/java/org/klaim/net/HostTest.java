package org.klaim.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.vertx.core.Deployable;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.Agent;
import org.klaim.Formal;
import org.klaim.Locality;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Tuple;

class HostTest {
    private static final Net PAIR =
            Net.builder().node("a").node("b").link("a", "b").build();

    @Test
    void closeFailsPendingAndLaterCalls() throws Exception {
        Host host = Host.start(PAIR);
        Space a = host.space("a");
        FutureTask<Tuple> blocking = new FutureTask<>(() -> a.at("b").in("never"));
        Thread.startVirtualThread(blocking);
        CompletableFuture<Tuple> future = a.async().in("never");
        await().until(() -> host.blocked().size() == 2);

        host.close();
        host.close();

        assertThatThrownBy(blocking::get)
                .cause()
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("closed");
        assertThatThrownBy(future::get).hasCauseInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> a.out(1)).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(a.async().out(1)::get).hasCauseInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> host.space("b")).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> host.faults().heal()).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void closeLeavesNoThreadThatWouldKeepTheJvmAlive() throws Exception {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        CompletableFuture<Thread> agent = new CompletableFuture<>();
        Host host = Host.start(PAIR.toBuilder()
                .run("a", here -> {
                    agent.complete(Thread.currentThread());
                    here.at("b").in("never");
                })
                .build());
        agent.get();

        host.close();

        assertThat(agent.get().isAlive()).isFalse();
        assertThat(host.errors()).isEmpty();
        await().pollInSameThread()
                .untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet())
                        .filteredOn(thread -> !thread.isDaemon() && !before.contains(thread))
                        .isEmpty());
    }

    @Test
    void runsOnYourVertxAndRefusesToBlockItsEventLoop() throws Exception {
        Vertx vertx = Vertx.vertx();
        try {
            try (Host host = Host.builder().vertx(vertx).start(PAIR)) {
                assertThat(vertx.deploymentIDs()).hasSize(2);
                FutureTask<Tuple> onLoop =
                        new FutureTask<>(() -> host.space("a").in(1));
                vertx.runOnContext(unused -> onLoop.run());
                assertThatThrownBy(onLoop::get).cause().hasMessageContaining("async()");
            }
            assertThat(vertx.deploymentIDs()).isEmpty();
            assertThat(vertx.executeBlocking(() -> "alive").await()).isEqualTo("alive");
        } finally {
            vertx.close().await();
        }
    }

    @Test
    void outlivesTheWorkerVerticleThatStartedIt() throws Exception {
        Vertx vertx = Vertx.vertx();
        CompletableFuture<Host> started = new CompletableFuture<>();
        Deployable starter = context -> {
            Host host = Host.builder().vertx(vertx).start(PAIR);
            host.faults().mend("a", "b");
            return Future.succeededFuture(started.complete(host));
        };
        DeploymentOptions worker = new DeploymentOptions().setThreadingModel(ThreadingModel.WORKER);
        vertx.deployVerticle(starter, worker).compose(vertx::undeploy).await();
        try (Host host = started.get()) {
            host.space("a").at("b").out(1);

            assertThat(host.space("b").readp(1)).isPresent();
        } finally {
            vertx.close().await();
        }
    }

    @Test
    void callbacksNeverRunOnTheThreadThatCloses() throws Exception {
        Host host = Host.start(PAIR);
        CompletableFuture<Thread> callback =
                host.space("a").async().in("never").handle((tuple, failure) -> Thread.currentThread());

        host.close();

        assertThat(callback.get()).isNotEqualTo(Thread.currentThread());
        assertThat(host.errors()).isEmpty();
    }

    @Test
    void anAgentThatThrowsIsReportedWithItsPlace() {
        Agent broken = here -> Tuple.of("text").getLong(0);
        try (Host host = Host.start(PAIR.toBuilder().run("b", broken).build())) {
            await().untilAsserted(() -> assertThat(host.errors())
                    .singleElement()
                    .asString()
                    .contains("HostTest.java:", "is of type str, not int", "node b"));
        }
    }

    @Test
    void aPrivateLocalityIsReachedByWhoeverLearnsItsName() throws Exception {
        Net net = Net.builder()
                .node("a")
                .node("b")
                .run("a", here -> {
                    Locality box = here.newLocality();
                    here.login("b");
                    here.at("b").out("box", box);
                    here.logout("b");
                    here.out("unlinked");
                    here.out("got", here.at(box).in(Formal.INT).get(0));
                })
                .build();
        try (Host host = Host.start(net)) {
            Locality box = host.space("b").in("box", Formal.LOCALITY).getLocality(1);
            host.space("a").in("unlinked");
            host.space("b").at(box).out(7);

            assertThat(host.space("a").in("got", Formal.INT).getInt(1)).isEqualTo(7);
            assertThatThrownBy(() -> host.space("b")
                            .at("a")
                            .within(Duration.ofMillis(20))
                            .out(1))
                    .isInstanceOf(TimeoutException.class);
        }
    }

    @Test
    void javaAndKlaimProcessesShareANet(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("net.klaim"), """
                param factor = 2
                node a, b
                link a -- b
                bind peer = b@a
                proc Scale(n) { out("scaled", n * factor, { out("ran at", self) })@a }
                """);
        Net net = Net.parse(file, Map.of("factor", 3)).toBuilder()
                .run("a", here -> here.at("peer").eval("Scale", 5))
                .build();
        try (Host host = Host.start(net)) {
            Space a = host.space("a");
            Tuple scaled = a.in("scaled", 15, Formal.PROCESS);
            a.eval(scaled.getProc(2));

            assertThat(a.in("ran at", Formal.ANY).get(1)).isEqualTo(net.locality("b"));
        }
    }

    @Test
    void busyLoopsStarveNobody(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("busy.klaim"), """
                node n[4]
                link all
                run { while true {} }@x for x in n
                run { in("ping"); sleep(5ms); out("pong")@n[1] }@n[0]
                """);
        Net.Builder net = Net.parse(file).toBuilder();
        for (int i = 0; i < 2 * Runtime.getRuntime().availableProcessors(); i++) {
            net.run("n[2]", here -> {
                while (here.inp("never").isEmpty()) {
                    Thread.onSpinWait();
                }
            });
        }
        net.run("n[1]", here -> here.out("heard", here.in("pong").get(0)));
        try (Host host = Host.start(net.build())) {
            host.space("n[0]").out("ping");

            assertThat(host.space("n[1]").in("heard", Formal.ANY).getString(1)).isEqualTo("pong");
        }
    }

    /** So many hand-overs make both agents poll for their tuples. */
    @Test
    void aQuickExchangeLosesNothingAndOvertakesNoWaiter() throws Exception {
        Net net = Net.builder()
                .node("a")
                .run("a", here -> {
                    while (true) {
                        here.out("pong", here.in("ping", Formal.INT).get(1));
                    }
                })
                .run("a", here -> {
                    for (long i = 0; i < 20_000; i++) {
                        here.out("ping", i);
                        assertThat(here.in("pong", Formal.INT).getLong(1)).isEqualTo(i);
                    }
                    CompletableFuture<Tuple> earlier = here.async().in("pong", Formal.INT);
                    here.out("ping", -1);
                    here.out("ping", -2);
                    here.out(
                            "got",
                            here.in("pong", Formal.INT).get(1),
                            earlier.get().get(1));
                })
                .build();
        try (Host host = Host.start(net)) {
            assertThat(host.space("a").in("got", Formal.INT, Formal.INT)).isEqualTo(Tuple.of("got", -2, -1));
            await().until(() -> host.blocked().size() == 1);
        }
    }

    @Test
    void aFullNodeMakesOutWait() throws Exception {
        try (Host host = Host.start(PAIR.toBuilder().capacity("b", 1).build())) {
            Space b = host.space("a").at("b");
            b.out(1);
            CompletableFuture<Void> second = b.async().out(2);
            await().untilAsserted(() ->
                    assertThat(host.blocked()).extracting(Host.Blocked::why).containsExactly("space full"));

            assertThat(b.in(Formal.INT).getInt(0)).isEqualTo(1);
            second.get();
            assertThat(b.readAll(Formal.INT)).containsExactly(Tuple.of(2));
        }
    }
}
