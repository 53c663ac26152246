package org.klaim.net.internal.replicas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.klaim.Net;
import org.klaim.internal.api.PublicTypeConverter;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.wire.WireCodec;
import org.klaim.net.internal.bus.Network;
import org.klaim.net.internal.grid.Cell;
import org.klaim.net.internal.grid.Grid;
import org.klaim.net.internal.grid.Key;
import org.klaim.net.internal.grid.Patience;
import org.klaim.net.internal.grid.Quorum;

/** Lives of a node that do not know of each other, on one real member. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ReplicasTest {
    private final NetSpec net = PublicTypeConverter.spec(Net.builder()
            .replicatedNode("a")
            .replicatedNode("b")
            .replicatedNode("c")
            .build());
    private final InetAddress loopback = InetAddress.getLoopbackAddress();
    private final Grid grid =
            new Grid(new Network(loopback, loopback, 0, 0, null, Duration.ofSeconds(5)), "test", null, () -> {});
    private final Replicas replicas = new Replicas(new WireCodec(net), () -> Quorum.majorityOf(1), endpoint -> true);

    @AfterAll
    void close() {
        grid.abandon();
        replicas.close();
    }

    private List<JournalRecord> recover(Endpoint life) {
        return replicas.recover(grid, life)
                .toCompletableFuture()
                .join()
                .map(ReplicaState::notes)
                .orElse(List.of());
    }

    private CompletableFuture<Void> persist(Endpoint life, JournalRecord... batch) {
        CompletableFuture<Void> confirmed = new CompletableFuture<>();
        replicas.persist(life, List.of(batch), () -> confirmed.complete(null));
        return confirmed;
    }

    private JournalRecord stored(Endpoint life, long age, Object field) {
        return new JournalRecord.Stored(net.localities().get(life.node()), age, TupleValue.of(field));
    }

    @Test
    void anOldLifeIsFencedEvenOnceTheNewOneHasCompactedTheLog() throws Exception {
        Endpoint old = new Endpoint(0, 1, 1);
        Endpoint heir = new Endpoint(0, 2, 2);
        assertThat(recover(old)).isEmpty();
        persist(old, stored(old, 1, "kept")).get();
        assertThat(recover(heir)).contains(stored(old, 1, "kept"));
        for (int age = 2; age < 20; age++) {
            persist(heir, stored(heir, age, "x".repeat(100_000)), new JournalRecord.Removed(age))
                    .get();
        }
        await().atMost(Duration.ofMinutes(1))
                .until(() -> grid.read(Set.of(new Key(0, 1, 0))).isEmpty());

        CompletableFuture<Void> late = persist(old, stored(old, 99, "late"));

        assertThatThrownBy(() -> late.get(300, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
        assertThat(recover(new Endpoint(0, 3, 3)))
                .containsExactly(new JournalRecord.Cleared(0), stored(old, 1, "kept"));
    }

    @Test
    void aLifeThatRecoversAfterALaterOneGetsNothing() {
        recover(new Endpoint(1, 2, 2));

        assertThatThrownBy(() -> recover(new Endpoint(1, 1, 1))).hasMessageContaining("later life");
    }

    @Test
    void aWriteWithoutItsBackupIsNotConfirmed() {
        Cell cell = new Cell(0, new byte[] {1});

        assertThatThrownBy(() -> grid.offer(new Key(2, 0, 0), cell, new Quorum(2, 1), new Patience()))
                .isInstanceOf(Grid.Unconfirmed.class);
    }
}
