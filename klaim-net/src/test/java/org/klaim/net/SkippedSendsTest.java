package org.klaim.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.net.Hosts.patiently;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.klaim.Net;
import org.klaim.Where;
import org.klaim.internal.api.PublicTypeConverter;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.SendOrder;
import org.klaim.internal.model.NetSpec;
import org.klaim.net.internal.live.EngineSettings;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.live.SingleHostServices;

/** A host that catches up from a snapshot of the cluster's log does not get the messages in it. */
class SkippedSendsTest {
    @Test
    void aReceiverFailsRatherThanMissAMessageUnawares() {
        NetSpec net = PublicTypeConverter.spec(Net.builder()
                .node("a")
                .run("a", here -> here.receive(Where.anyone()))
                .build());
        try (LiveEngine engine = SingleHostServices.start(net, null, new EngineSettings(0, node -> true))) {
            engine.begin();
            patiently().until(() -> engine.blocked(1).size() == 1);
            Fabric.State now = engine.fabric().state();

            engine.restore(new Fabric.State(
                    now.snapshot(), now.extraLinks(), new SendOrder.State(5, 5, List.of(), List.of(), List.of())));

            patiently()
                    .untilAsserted(() -> assertThat(engine.failures())
                            .singleElement()
                            .asString()
                            .contains("missed messages"));
        }
    }
}
