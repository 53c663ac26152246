package org.klaim.net;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.klaim.Formal.ANY;
import static org.klaim.Formal.INT;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.Claim;
import org.klaim.Hold;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Template;
import org.klaim.Tuple;

/** Claims, holds, watches and times on live hosts, when a link, an agent or a host goes. */
class LeaseFailuresTest {
    private static final Net NET = Net.builder()
            .node("queue")
            .node("worker")
            .attempts("queue", 1)
            .linkAll()
            .build();

    @Test
    void withoutReachRenewAndCommitGiveUpAndChangeNothing() throws Exception {
        try (Host host = Host.start(NET)) {
            Space queue = host.space("worker").at("queue");
            queue.outAll(List.of(Tuple.of("job", 1), Tuple.of("job", 2)));
            Claim first = queue.claim(ofMillis(50), "job", 1);
            Claim second = queue.claim(ofMillis(50), "job", 2);
            host.faults().cut("queue", "worker");

            assertThatThrownBy(first::renew).isInstanceOf(Claim.LapsedException.class);
            assertThatThrownBy(() -> second.commit(Tuple.of("result"))).isInstanceOf(Claim.LapsedException.class);

            host.faults().mend("queue", "worker");
            assertThat(queue.readAll("result")).isEmpty();
            assertThat(queue.readAll("dead letter", ANY, 1, "the lease ran out"))
                    .hasSize(2);
        }
    }

    @Test
    void aHolderThatIsCutOffKnowsBeforeItsRivalGetsTheLock() throws Exception {
        Template lock = Template.of("lock", ANY);
        try (Host host = Host.start(NET)) {
            Hold first = host.space("worker").at("queue").holdWhenAbsent(lock, ofMillis(300), "lock", 1);
            host.faults().cut("queue", "worker");

            Hold second = host.space("queue").holdWhenAbsent(lock, ofMinutes(1), "lock", 2);

            assertThat(first.isHeld()).isFalse();
            assertThat(host.blocked()).extracting(Host.Blocked::action).noneMatch(action -> action.contains("sleep"));
            assertThat(second.fence()).isGreaterThan(first.fence());
            first.lost().get();
        }
    }

    @Test
    void aWatchFailsWhenItsNodeRestarts() throws Exception {
        try (Host host = Host.start(NET);
                WatchedEvents events =
                        new WatchedEvents(host.space("worker").at("queue").watch(INT))) {
            host.space("worker").at("queue").out(1);
            assertThat(events.next(1)).containsExactly("ADDED 1");

            host.faults().crash("queue");
            host.faults().restart("queue");

            assertThat(events.next(1).getFirst()).startsWith("failed").contains("restarted");
        }
    }

    @Test
    void anAgentThatThrowsCanStartAgain() throws Exception {
        Net net = NET.toBuilder()
                .runWithRestarts("worker", here -> {
                    if (here.inp("failed once").isEmpty()) {
                        here.out("failed once");
                        throw new IOException("thrown by the test");
                    }
                    here.out("done");
                })
                .build();
        try (Host host = Host.start(net)) {
            host.space("worker").in("done");

            assertThat(host.errors()).isEmpty();
        }
    }

    @Test
    void aHostThatClosesGivesBackItsClaimsAndHoldsAtNoCost() throws Exception {
        try (Hosts hosts = new Hosts(NET)) {
            Space queue = hosts.add("queue").space("queue");
            Host leaving = hosts.add("worker");
            queue.outAll(List.of(Tuple.of("job", 1), Tuple.of("job", 2)));
            leaving.space("worker").at("queue").claim(ofMinutes(10), "job", 1);
            leaving.space("queue").async().claim(ofMinutes(10), "job", 2).get();
            leaving.space("queue").hold(ofMinutes(10), "present");

            hosts.remove(leaving);

            assertThat(queue.readAll("job", INT)).hasSize(2);
            assertThat(queue.claim(ofMinutes(1), "job", 1).attempt()).isOne();
            assertThat(queue.readAll("present")).isEmpty();
        }
    }

    @Test
    void timesAttemptsHoldsAndKeysOutliveATakeover() throws Exception {
        try (Hosts hosts = new Hosts(Net.builder().replicatedNode("queue").build())) {
            Host leaving = hosts.add("queue");
            hosts.add();
            Space queue = hosts.add().space("queue");
            queue.idempotent("once").out("job");
            queue.claim(ofMinutes(1), "job").close();
            queue.delayed(ofMinutes(10)).out("much later");
            queue.delayed(ofMillis(300)).out("soon");
            queue.expiring(ofMillis(300)).out("brief");
            Hold before = queue.hold(ofMinutes(10), "present");

            hosts.remove(leaving);

            queue.idempotent("once").out("job");
            queue.in("soon");
            Hold after = queue.holdWhenAbsent(Template.of("brief"), ofMinutes(1), "expired");
            assertThat(after.fence()).isGreaterThan(before.fence());
            assertThat(queue.claim(ofMinutes(1), "job").attempt()).isEqualTo(2);
            assertThat(queue.readAll(ANY)).containsExactly(before.tuple(), after.tuple());
        }
    }

    @Test
    void theyOutliveARestartFromDiskWhichCostsNoAttempt(@TempDir Path data) throws Exception {
        Net net = Net.builder().replicatedNode("queue").build();
        long fence;
        try (Host host = Host.builder().data(data).start(net)) {
            Space queue = host.space("queue");
            queue.idempotent("once").out("job");
            queue.claim(ofMinutes(10), "job").close();
            queue.claim(ofMinutes(10), "job");
            queue.delayed(ofMinutes(10)).out("much later");
            queue.delayed(ofMillis(300)).out("soon");
            queue.expiring(ofMillis(300)).out("brief");
            fence = queue.hold(ofMinutes(10), "present").fence();
        }
        try (Host host = Host.builder().data(data).start(net)) {
            Space queue = host.space("queue");
            queue.idempotent("once").out("job");
            queue.in("soon");
            Hold after = queue.holdWhenAbsent(Template.of("brief"), ofMinutes(1), "expired");

            assertThat(after.fence()).isGreaterThan(fence);
            assertThat(queue.readAll(ANY)).containsExactly(Tuple.of("job"), after.tuple());
            assertThat(queue.claim(ofMinutes(1), "job").attempt()).isEqualTo(2);
        }
    }
}
