package org.klaim.net.internal.live;

import java.security.SecureRandom;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.fabric.LinkConditions;
import org.klaim.internal.node.NodeDriver;
import org.klaim.internal.node.NodeObserver;
import org.klaim.internal.node.process.AgentProcess;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.transport.Packet;

/** Gives one live node the real clock, threads, network and storage. */
final class LiveDriver implements NodeDriver {
    private final LiveEngine engine;
    private final LiveNode liveNode;
    private final Endpoint endpoint;
    private final SplittableRandom random;
    private final boolean acceptsCode;

    /** Apart, so that a net that never calls {@code new} does not wait for it at start-up. */
    private static final class Secrets {
        static final SecureRandom SOURCE = new SecureRandom();
    }

    LiveDriver(LiveEngine engine, LiveNode liveNode, Endpoint endpoint) {
        this.engine = engine;
        this.liveNode = liveNode;
        this.endpoint = endpoint;
        random = new SplittableRandom(new SplittableRandom(engine.settings.seed()).nextLong() + endpoint.node());
        acceptsCode =
                engine.settings.acceptsCode().test(engine.net().localities().get(endpoint.node()));
    }

    @Override
    public long now() {
        return engine.now();
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public long secret() {
        long secret = Secrets.SOURCE.nextLong();
        return secret != 0 ? secret : secret();
    }

    @Override
    public void send(Packet packet) {
        LinkConditions conditions = engine.fabric()
                .snapshot()
                .conditions(endpoint.node(), packet.to().node());
        if (conditions.isFair()) {
            engine.route(packet);
            return;
        }
        // Packets depend on timing, so they must not use up the seeded source.
        RandomGenerator chance = ThreadLocalRandom.current();
        for (int copies = conditions.copies(chance); copies > 0; copies--) {
            engine.after(conditions.delay(chance), () -> engine.route(packet));
        }
    }

    @Override
    public void propose(FabricChange change, Consumer<Boolean> applied) {
        if (change instanceof FabricChange.OfSends && engine.services instanceof SingleHostServices) {
            liveNode.applyLater(change, applied);
            return;
        }
        engine.services
                .propose(change)
                .whenComplete((result, failure) -> liveNode.post(node -> applied.accept(Boolean.TRUE.equals(result))));
    }

    @Override
    public void persist(List<JournalRecord> batch, Runnable confirmed) {
        engine.services.persist(endpoint, batch, () -> liveNode.post(node -> confirmed.run()));
    }

    @Override
    public AgentProcess.Body launch(AgentProcess process) {
        return engine.threads.launch(liveNode, process, random.nextLong());
    }

    @Override
    public long countProcesses(int delta) {
        return engine.processes.addAndGet(delta);
    }

    @Override
    public void wake() {
        liveNode.verticle.wake();
    }

    @Override
    public boolean acceptsCode() {
        return acceptsCode;
    }

    @Override
    public NodeObserver observer() {
        return engine.listeners;
    }
}
