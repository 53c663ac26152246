package org.klaim.net.internal.live.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class NodeLockTest {
    private final NodeLock lock = new NodeLock();

    @Test
    void isHeldUntilEveryEntryIsLeft() throws InterruptedException {
        lock.lock();
        lock.lock();
        lock.unlock();
        AtomicBoolean keptItsInterrupt = new AtomicBoolean();
        Thread other = Thread.ofPlatform().start(() -> {
            Thread.currentThread().interrupt();
            visit();
            keptItsInterrupt.set(Thread.interrupted());
        });
        await().until(() -> lock.isQueued(other));

        lock.unlock();

        other.join();
        assertThat(keptItsInterrupt).isTrue();
    }

    @Test
    void anEventLoopOvertakesAVirtualThreadThatFindsNoCarrier() {
        lock.lock();
        Thread agent = Thread.ofVirtual().start(this::visit);
        await().until(() -> agent.getState() == Thread.State.WAITING);
        Thread loop = Thread.ofPlatform().start(this::visit);
        await().until(() -> lock.isQueued(loop));
        AtomicBoolean computing = new AtomicBoolean(true);
        try {
            occupyCarriers(computing);

            lock.unlock();

            await().until(() -> !loop.isAlive());
        } finally {
            computing.set(false);
        }
        await().until(() -> !agent.isAlive());
    }

    private void visit() {
        lock.lock();
        lock.unlock();
    }

    private static void occupyCarriers(AtomicBoolean computing) {
        int carriers = Runtime.getRuntime().availableProcessors();
        AtomicInteger occupied = new AtomicInteger();
        for (int i = 0; i < carriers; i++) {
            Thread.ofVirtual().start(() -> {
                occupied.incrementAndGet();
                while (computing.get()) {
                    Thread.onSpinWait();
                }
            });
        }
        await().until(() -> occupied.get() == carriers);
    }
}
