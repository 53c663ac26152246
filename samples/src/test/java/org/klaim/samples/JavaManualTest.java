package org.klaim.samples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Flow;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.klaim.Claim;
import org.klaim.Formal;
import org.klaim.Hold;
import org.klaim.Locality;
import org.klaim.Net;
import org.klaim.RecordTemplate;
import org.klaim.Space;
import org.klaim.Template;
import org.klaim.Tuple;
import org.klaim.TupleEvent;
import org.klaim.net.Host;
import org.klaim.sim.Simulation;

/** The examples of docs/java.md and docs/faults.md. */
class JavaManualTest {
    private final Host host =
            Host.start(Net.builder().node("client").node("server").linkAll().build());
    private final Space space = host.space("client");

    @AfterEach
    void close() {
        host.close();
    }

    @Test
    void tuplesAndTemplates() throws Exception {
        space.out("price", "tea", 3.5);
        space.out(Tuple.of("price", "cake", 4.0));

        Tuple tea = space.read("price", "tea", Formal.FLOAT);
        List<Tuple> prices = space.readAll(Template.of("price", Formal.STRING, Formal.ANY));
        Optional<Tuple> none = space.inp("price", "cake", 4);

        assertThat(tea.getDouble(2)).isEqualTo(3.5);
        assertThat(prices).hasSize(2);
        assertThat(none).isEmpty();
    }

    @Test
    void givingUp() throws Exception {
        Optional<Tuple> reply = space.within(Duration.ofMillis(50)).in("reply", Formal.ANY);

        CompletableFuture<Tuple> next = space.async().in("reply", Formal.ANY);
        next.cancel(false);

        space.out("reply", 1);
        assertThat(reply).isEmpty();
        assertThat(space.readAll("reply", 1)).hasSize(1);
    }

    @Test
    void claims() throws Exception {
        space.out("job", 7);

        try (Claim job = space.claim(Duration.ofSeconds(30), "job", Formal.INT)) {
            long n = job.tuple().getLong(1);
            job.commit(Tuple.of("done", n, n * n));
        }

        assertThat(space.readp("done", 7, 49)).isPresent();
    }

    @Test
    void records() throws Exception {
        enum Size {
            SMALL,
            LARGE
        }
        record Order(int table, Size size, List<String> items) {}

        space.out(new Order(7, Size.LARGE, List.of("tea")));
        Order order = space.in(RecordTemplate.of(Order.class).where("size", Size.LARGE));

        assertThat(Tuple.of(order)).isEqualTo(Tuple.of("Order", 7, "LARGE", List.of("tea")));
    }

    @Test
    void timesAndKeys() throws Exception {
        space.delayed(Duration.ofMinutes(5)).out("remind", "ada");
        space.expiring(Duration.ofSeconds(30)).out("session", "ada");

        space.idempotent("invoice 42").out("invoice", 42);
        space.idempotent("invoice 42").out("invoice", 42);

        assertThat(space.readAll(Formal.ANY, Formal.ANY))
                .containsExactly(Tuple.of("session", "ada"), Tuple.of("invoice", 42));
    }

    @Test
    void jobsThatFail() throws Exception {
        Net net = Net.builder()
                .node("queue")
                .attempts("queue", 3)
                .tuple("queue", "parse", "twelve")
                .run("queue", here -> {
                    while (true) {
                        try (Claim job = here.claim(Duration.ofSeconds(30), "parse", Formal.STRING)) {
                            try {
                                long number = Long.parseLong(job.tuple().getString(1));
                                job.commit(Tuple.of("number", number));
                            } catch (NumberFormatException e) {
                                job.release("not a number");
                            }
                        }
                    }
                })
                .build();

        assertThat(Simulation.of(net).run(1).state().readAll("queue", "dead letter", Formal.ANY, 3, Formal.ANY))
                .containsExactly(Tuple.of("dead letter", List.of("parse", "twelve"), 3, "not a number"));
    }

    @Test
    void locks() throws Exception {
        Template anyLeader = Template.of("leader", Formal.STRING);
        try (Hold lead = space.holdWhenAbsent(anyLeader, Duration.ofSeconds(5), "leader", "ada")) {
            if (lead.isHeld()) {
                space.out("decree", lead.fence(), "tea at four");
            }
        }

        assertThat(space.readAll("decree", Formal.INT, Formal.STRING)).hasSize(1);
        assertThat(space.readAll(anyLeader)).isEmpty();
    }

    @Test
    void watches() throws Exception {
        Hold ada = space.hold(Duration.ofMinutes(1), "online", "ada");

        Set<Tuple> online = ConcurrentHashMap.newKeySet();
        space.watch("online", Formal.STRING).subscribe(new Flow.Subscriber<>() {
            @Override
            public void onSubscribe(Flow.Subscription subscription) {
                subscription.request(Long.MAX_VALUE);
            }

            @Override
            public void onNext(TupleEvent event) {
                switch (event.kind()) {
                    case PRESENT, ADDED -> online.add(event.tuple());
                    case REMOVED -> online.remove(event.tuple());
                }
            }

            @Override
            public void onError(Throwable failure) {}

            @Override
            public void onComplete() {}
        });
        Hold bob = space.hold(Duration.ofMinutes(1), "online", "bob");
        ada.close();

        await().until(() -> online.equals(Set.of(bob.tuple())));
    }

    @Test
    void agents() throws Exception {
        Net net = Net.builder()
                .node("home")
                .node("away")
                .link("home", "away")
                .agent("greet", here -> {
                    Locality asker = here.arguments().getLocality(0);
                    here.at(asker).out("hello from", here.self());
                })
                .run("home", here -> here.at("away").eval("greet", here.self()))
                .build();

        try (Host other = Host.start(net)) {
            assertThat(other.space("home").in("hello from", Formal.ANY).get(1)).isEqualTo(net.locality("away"));
        }
    }

    @Test
    void faults() throws Exception {
        Space server = space.at("server");

        host.faults().cut("client", "server");
        CompletableFuture<Void> sent = server.async().out("hello");
        assertThat(host.blocked()).extracting(Host.Blocked::why).containsExactly("no link");

        host.faults().mend("client", "server");
        sent.join();

        assertThat(server.readp("hello")).isPresent();
    }
}
