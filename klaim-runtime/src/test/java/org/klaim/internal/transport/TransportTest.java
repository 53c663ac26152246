package org.klaim.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.value.TupleValue;

class TransportTest {
    private final List<Packet> bus = new ArrayList<>();
    private long now;

    private final class End implements Transport.User {
        final Endpoint endpoint;
        final Transport transport;
        final List<Long> received = new ArrayList<>();
        long sent;

        End(int node, int window) {
            endpoint = new Endpoint(node, 1, 1);
            transport = new Transport(endpoint, window, this);
        }

        void send(End to, int bytes) {
            ActionResult payload = new ActionResult.Found(TupleValue.of("x".repeat(bytes)), 0);
            transport.send(to.endpoint, new Message.Reply(sent++, payload, 0));
        }

        @Override
        public long now() {
            return now;
        }

        @Override
        public void transmit(Packet packet) {
            bus.add(packet);
        }

        @Override
        public void deliver(Endpoint from, Message message) {
            received.add(message.call());
        }

        @Override
        public void acknowledged(Endpoint by, Message message) {}

        @Override
        public void roomFreed() {}
    }

    @Property(seed = "1", tries = 300)
    void deliversOnceAndInOrderWhateverTheBusDoes(
            @ForAll long seed,
            @ForAll @IntRange(max = 70) int loss,
            @ForAll @IntRange(min = 1, max = 50_000) int window) {
        Random random = new Random(seed);
        bus.clear();
        List<End> ends = List.of(new End(0, window), new End(1, window));
        for (int step = 0; step < 300 || !ends.stream().allMatch(end -> end.transport.isSettled()); step++) {
            assertThat(step).as("steps until all is acknowledged").isLessThan(200_000);
            int side = random.nextInt(2);
            End end = ends.get(side);
            if (step < 300 && random.nextInt(3) == 0) {
                end.send(ends.get(1 - side), random.nextInt(10) == 0 ? 20_000 : 10);
            }
            if (bus.isEmpty() || random.nextInt(10) == 0) {
                now += random.nextInt(100) * Nanos.MILLISECOND;
                end.transport.tick(now);
            } else {
                int index = random.nextInt(bus.size());
                Packet packet = random.nextInt(5) == 0 ? bus.get(index) : bus.remove(index);
                if (random.nextInt(100) >= loss) {
                    ends.get(packet.to().node()).transport.receive(packet);
                }
            }
            ends.forEach(each -> each.transport.flush());
        }
        for (int side = 0; side < 2; side++) {
            assertThat(ends.get(side).received)
                    .isEqualTo(
                            LongStream.range(0, ends.get(1 - side).sent).boxed().toList());
        }
    }

    @Test
    void aSilentPeerIsProbedRatherThanFlooded() {
        End a = new End(0, 1 << 20);
        End b = new End(1, 1 << 20);
        while (a.transport.hasRoom(b.endpoint)) {
            a.send(b, 100_000);
        }
        a.transport.flush();
        assertThat(a.sent).isEqualTo(11);
        bus.clear();

        while (now < TimeUnit.MINUTES.toNanos(1)) {
            now = a.transport.deadline();
            a.transport.tick(now);
        }

        assertThat(bus)
                .isNotEmpty()
                .allMatch(packet -> packet.probe() && packet.messages().isEmpty());
    }
}
