package org.klaim.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.klaim.net.Hosts.patiently;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Tuple;
import org.klaim.Where;

/** Three hosts send while one is killed and another is later frozen for a while. Each node prints what it receives. */
@EnabledOnOs(OS.LINUX)
class SendOrderTest {
    private static final int HOSTS = 2;
    private static final int ROUND = 200;
    private static final Duration TIMEOUT = Duration.ofSeconds(20);
    private static final String GOT = "got ";

    private final List<List<String>> logs = IntStream.rangeClosed(0, HOSTS)
            .<List<String>>mapToObj(host -> Collections.synchronizedList(new ArrayList<>()))
            .toList();

    /** Each host has a node that sends and one that listens, since a node does not get its own messages. */
    private static Net net(Consumer<String> log) {
        Net.Builder net = Net.builder().linkAll();
        for (int host = 0; host <= HOSTS; host++) {
            net.node("s" + host).node("r" + host).run("r" + host, here -> {
                while (true) {
                    Tuple message = here.receive(Where.anyone(), Formal.STRING, Formal.INT);
                    log.accept(message.getString(0) + " " + message.getLong(1));
                }
            });
            net.run("s" + host, here -> {
                here.in("go");
                for (long n = 0; ; n++) {
                    here.send(Where.anyone(), here.self().name(), n);
                    here.sleep(Duration.ofMillis(5));
                }
            });
        }
        return net.build();
    }

    public static void main(String[] args) {
        int number = TestCluster.number().orElseThrow();
        TestCluster.builder()
                .failureTimeout(TIMEOUT)
                .nodes("s" + number, "r" + number)
                .start(net(line -> System.out.println(GOT + line)));
    }

    @Test
    @Timeout(value = 6, unit = TimeUnit.MINUTES)
    void allNodesThatStayUpSeeOneOrderWithNoGapAndNoRepeat() throws InterruptedException {
        List<String> own = logs.get(HOSTS);
        try (TestCluster cluster =
                        TestCluster.start(SendOrderTest.class, HOSTS, "-XX:TieredStopAtLevel=1", "-Xmx256m");
                Host host = cluster.join()
                        .failureTimeout(TIMEOUT)
                        .nodes("s" + HOSTS, "r" + HOSTS)
                        .start(net(own::add))) {
            patiently().until(() -> host.hosts().size() == HOSTS + 1);
            for (int sender = 0; sender <= HOSTS; sender++) {
                host.space("s" + HOSTS).at("s" + sender).out("go");
            }
            awaitMore(own);
            cluster.kill(0);
            patiently().until(() -> host.hosts().size() == HOSTS);
            awaitMore(own);
            cluster.freeze(1);
            Space.Timed impatient = host.space("s" + HOSTS).within(Duration.ofSeconds(1));
            assertThatThrownBy(() -> impatient.send(Where.anyone().negate()))
                    .as("one host of three orders nothing")
                    .isInstanceOf(TimeoutException.class);
            cluster.thaw(1);
            awaitMore(own);

            int seen = own.size();
            patiently().until(() -> collect(cluster, 1).size() >= seen);
            List<String> order = List.copyOf(own).subList(0, seen);
            assertThat(logs.get(1).subList(0, seen)).isEqualTo(order);
            List<String> killed = collect(cluster, 0);
            assertThat(killed).isNotEmpty().isEqualTo(order.subList(0, killed.size()));
            for (int sender = 0; sender <= HOSTS; sender++) {
                String name = "s" + sender + " ";
                List<String> sent =
                        order.stream().filter(line -> line.startsWith(name)).toList();
                assertThat(sent)
                        .isNotEmpty()
                        .isEqualTo(IntStream.range(0, sent.size())
                                .mapToObj(n -> name + n)
                                .toList());
            }
        }
    }

    private static void awaitMore(List<String> log) {
        int enough = log.size() + ROUND;
        patiently().until(() -> log.size() >= enough);
    }

    private List<String> collect(TestCluster cluster, int host) {
        List<String> lines = new ArrayList<>();
        cluster.output(host).drainTo(lines);
        lines.stream()
                .filter(line -> line.startsWith(GOT))
                .forEach(line -> logs.get(host).add(line.substring(GOT.length())));
        return logs.get(host);
    }
}
