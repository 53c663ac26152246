package org.klaim.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Tuple;

/** Three hosts, each behind a proxy that lets 100 Mbit a second in. */
@EnabledOnOs(OS.LINUX)
class SlowLinkTest {
    private static final long NANOS_A_BYTE = 80;
    private static final int TUPLE_BYTES = 15 << 20;

    private final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
    private final AtomicLong traffic = new AtomicLong();

    @AfterEach
    void stopTheProxies() {
        threads.shutdownNow();
    }

    @Test
    void aLargeTupleCrossesEachLinkOnceAndCostsNoHostItsPlace() throws Exception {
        try (Hosts hosts = new Hosts(Net.builder().replicatedNode("queue").build())) {
            Host owner = hosts.add(behindProxy(hosts).nodes("queue"));
            hosts.add(behindProxy(hosts));
            Host caller = hosts.add(behindProxy(hosts));
            Map<String, List<String>> before = owner.hosts();
            String text = "x".repeat(TUPLE_BYTES);

            caller.space("queue").out(text);
            assertThat(owner.space("queue").readp(Formal.ANY).orElseThrow().equals(Tuple.of(text)))
                    .isTrue();
            assertThat(traffic.get())
                    .as("to the owner, and to two copies")
                    .isBetween(3L * TUPLE_BYTES, 4L * TUPLE_BYTES);
            assertThat(caller.hosts()).isEqualTo(before);
        }
    }

    private Host.Builder behindProxy(Hosts hosts) throws IOException {
        ServerSocket front = new ServerSocket(0, 50, InetAddress.getByName("127.0.0.3"));
        AtomicLong busyUntil = new AtomicLong(System.nanoTime());
        fork(front, () -> {
            while (true) {
                Socket caller = front.accept();
                fork(caller, () -> {
                    try (Socket host = new Socket("127.0.0.2", front.getLocalPort())) {
                        fork(host, () -> host.getInputStream().transferTo(caller.getOutputStream()));
                        return throttle(caller, host, busyUntil);
                    }
                });
            }
        });
        return hosts.builder()
                .failureTimeout(Duration.ofSeconds(5))
                .bind("127.0.0.2")
                .advertise("127.0.0.3")
                .port(front.getLocalPort());
    }

    private int throttle(Socket from, Socket to, AtomicLong busyUntil) throws IOException {
        byte[] buffer = new byte[64 << 10];
        int read;
        while ((read = from.getInputStream().read(buffer)) >= 0) {
            traffic.addAndGet(read);
            long nanos = read * NANOS_A_BYTE;
            LockSupport.parkNanos(
                    busyUntil.updateAndGet(until -> Math.max(until, System.nanoTime()) + nanos) - System.nanoTime());
            to.getOutputStream().write(buffer, 0, read);
        }
        return read;
    }

    private void fork(AutoCloseable socket, Callable<?> work) {
        threads.execute(() -> {
            try (socket) {
                work.call();
            } catch (Exception expected) {
                // That is how connections end.
            }
        });
    }
}
