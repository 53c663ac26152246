package org.klaim.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.klaim.net.Hosts.patiently;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.Where;

/** The Java API for attributes, on live hosts. */
class AttributesTest {
    private static Net.Builder nodes() {
        return Net.builder()
                .node("a")
                .node("b")
                .linkAll()
                .attribute("b", "role", "rescuer")
                .privateAttribute("b", "battery", 100);
    }

    @Test
    void predicatesMeanWhatTheLanguageMeans() throws InterruptedException {
        Where.Attribute level = Where.attribute("level");
        Where never = level.is(0);
        List<Where> holding = List.of(
                level.is(5),
                level.isNot(5.0),
                level.isAtLeast(5),
                level.isAtMost(5),
                level.isAbove(4.5),
                level.isBelow(6),
                level.isIn(List.of(4, 5)),
                Where.attribute("tags").contains("x"),
                Where.attribute("battery").isNot(100),
                never.negate(),
                never.or(level.is(5)),
                never.and(never).or(Where.parse("their.level > this.level # a comment")));
        List<Where> failing = List.of(
                level.is("5"),
                level.isAbove(5),
                level.isBelow(5),
                Where.attribute("battery").is(100),
                Where.anyone().negate(),
                never.and(never.or(Where.anyone())),
                Where.parse("true or true").and(never),
                Where.parse("self == b"));
        Net net = nodes().attribute("a", "level", 1)
                .attribute("b", "level", 5)
                .attribute("b", "tags", List.of("x"))
                .run("b", here -> {
                    List<Object> got = new ArrayList<>();
                    while (got.size() < holding.size()) {
                        got.add(here.receive(Where.attribute("level").is(1), Formal.STRING)
                                .get(0));
                    }
                    here.out(got);
                })
                .build();

        try (Host host = Host.start(net)) {
            for (Where where : Stream.concat(failing.stream(), holding.stream()).toList()) {
                host.space("a").send(where, where.toString());
            }
            assertThat(host.space("b").in(Formal.LIST).get(0))
                    .isEqualTo(holding.stream().map(Where::toString).toList());
        }
    }

    @Test
    void mistakesAreRefusedWithTheirCause() {
        assertThatThrownBy(() -> Where.attribute("a b")).hasMessageContaining("cannot name an attribute");
        assertThatThrownBy(() -> Where.parse("true set x = 1")).isInstanceOf(IllegalArgumentException.class);
        try (Host host = Host.start(nodes().limit("tuple-bytes", 200).build())) {
            Space a = host.space("a");
            assertThatThrownBy(() -> a.send(Where.parse("nobody == 1"))).hasMessageContaining("nobody");
            assertThatThrownBy(() -> a.await(Where.parse("their.role == 1"))).hasMessageContaining("'their'");
            assertThatThrownBy(() -> a.at("b").send(Where.anyone())).hasMessageContaining("the node that acts");
            assertThatThrownBy(() -> a.set(Map.of("x", "x".repeat(150), "y", "y".repeat(150))))
                    .hasMessageContaining("tuple-bytes");
        }
    }

    @Test
    void aCallerOnAnotherHostSendsReceivesSetsAndAwaits() throws Exception {
        try (Hosts hosts = new Hosts(nodes().build())) {
            Host first = hosts.add("a");
            Host second = hosts.add("b");
            Space a = second.space("a");
            Space b = first.space("b");
            CompletableFuture<?> low =
                    b.async().await(Where.attribute("battery").isBelow(20));
            CompletableFuture<Tuple> message = b.async().receive(Where.anyone(), "victim", Formal.INT);
            patiently()
                    .untilAsserted(() -> assertThat(first.blocked())
                            .extracting(Host.Blocked::why)
                            .containsExactly("condition false", "no message"));

            a.send(Where.attribute("role").is("rescuer"), "victim", 3);
            b.set(Map.of("battery", 10));

            assertThat(message.get()).isEqualTo(Tuple.of("victim", 3));
            low.get();
            assertThat(b.attributes()).isEqualTo(Map.of("battery", 10L, "role", "rescuer"));
            assertThat(b.within(Duration.ofMillis(20)).receive(Where.anyone(), Formal.ANY))
                    .isEmpty();
            assertThat(b.within(Duration.ofMillis(20))
                            .await(Where.attribute("battery").is(0)))
                    .isFalse();
        }
    }

    @Test
    void aMessageThatComesTooLateForItsCallerLeavesNoTuple() throws Exception {
        try (Host host = Host.start(nodes().replicatedNode("c").build())) {
            Space c = host.space("c");
            CompletableFuture<Tuple> message = c.async().receive(Where.anyone(), "m");
            c.attributes();
            host.faults().slow("c", "c", Duration.ofMillis(100), Duration.ZERO);
            host.space("a").send(Where.anyone(), "m");
            message.cancel(false);

            // The first look is answered after the late reply, and the second after whatever that has set off.
            c.readAll("m");
            assertThat(c.readAll("m")).isEmpty();
        }
    }

    @Test
    void aReplicatedNodeTakesItsAttributesToAnotherHost() throws InterruptedException {
        try (Hosts hosts = new Hosts(
                nodes().replicatedNode("kept").attribute("kept", "n", 0).build())) {
            Host first = hosts.add("kept");
            Space kept = hosts.add("a").space("kept");
            hosts.add("b");
            kept.set(Map.of("n", 7));

            hosts.remove(first);

            assertThat(kept.attributes()).isEqualTo(Map.of("n", 7L));
        }
    }

    @Test
    void aSlowReceiverHoldsTheSenderBackAndMissesNothing() throws InterruptedException {
        int messages = 5_000;
        CountDownLatch slow = new CountDownLatch(1);
        AtomicLong sent = new AtomicLong();
        Net net = nodes().limit("bytes-in-flight", 2_000)
                .run("a", here -> {
                    while (sent.get() < messages) {
                        here.send(Where.anyone(), sent.getAndIncrement());
                    }
                })
                .run("b", here -> {
                    for (int n = 0; n < messages; n++) {
                        here.receive(Where.anyone(), n);
                        slow.await();
                    }
                    here.out("all");
                })
                .build();

        try (Host host = Host.start(net)) {
            patiently()
                    .untilAsserted(() -> assertThat(host.blocked())
                            .extracting(Host.Blocked::why)
                            .containsExactly("slow receiver"));
            assertThat(sent.get()).isLessThan(messages / 2);
            slow.countDown();
            assertThat(host.space("b").within(Duration.ofMinutes(1)).in("all")).isPresent();
        }
    }

    @Test
    void callbacksThatReceiveAgainMissNothingBesideAnAgentThatNeverComesBack() throws InterruptedException {
        int messages = 1_000;
        CountDownLatch missing = new CountDownLatch(messages);
        Net net = nodes().run("a", here -> {
                    here.send(Where.anyone(), "for nobody");
                    for (int n = 0; n < messages; n++) {
                        CompletableFuture<?> unused = here.async().send(Where.anyone(), n);
                    }
                })
                .run("b", here -> receiveFrom(0, here, missing))
                .run("b", here -> new CountDownLatch(1).await())
                .build();

        try (Host host = Host.start(net)) {
            assertThat(missing.await(1, TimeUnit.MINUTES)).isTrue();
            assertThat(host.errors()).isEmpty();
        }
    }

    private static void receiveFrom(int n, Space here, CountDownLatch missing) {
        CompletableFuture<?> unused = here.async().receive(Where.anyone(), n).thenRun(() -> {
            missing.countDown();
            receiveFrom(n + 1, here, missing);
        });
    }
}
