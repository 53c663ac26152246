package org.klaim.net.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Iterator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.klaim.Net;
import org.klaim.net.Host;
import org.klaim.net.Http;

/** Sending, receiving and attributes over HTTP, at a node that is reached as one on another host would be. */
class AttributeRoutesTest {
    private final GatewayFixture gateway = new GatewayFixture(Host.builder()
            .http(Http.on(0, GatewayFixture.TOKEN))
            .start(Net.builder()
                    .node("a")
                    .replicatedNode("b")
                    .linkAll()
                    .attribute("a", "zone", 1)
                    .attribute("b", "zone", 2)
                    .privateAttribute("b", "battery", 9)
                    .build()));

    @AfterEach
    void stop() {
        gateway.close();
    }

    @Test
    void attributesAreSetInOneStepAndShown() {
        assertThat(gateway.post("nodes/b/attributes", "{'attributes':{'zone':[1.0],'role':'x'}}")
                        .status())
                .isEqualTo(204);
        assertThat(gateway.post("nodes/b/attributes", "{'attributes':'battery = this.battery + 1'}")
                        .status())
                .isEqualTo(204);
        assertThat(gateway.post("nodes/b/attributes", "{'attributes':'role = 1, zone = this.nothing'}")
                        .body())
                .contains("no attribute 'nothing'");

        String shown = "\"attributes\":{\"battery\":10,\"role\":\"x\",\"zone\":[1.0]},\"private\":[\"battery\"]";
        assertThat(gateway.get("/v1/nodes/b/attributes").body()).isEqualTo("{" + shown + "}");
        assertThat(gateway.get("/v1/net").body()).contains(shown);
    }

    @Test
    void aStreamGetsWhatIsMeantForItUntilItsNodeCrashes() throws Exception {
        try (Stream<String> lines = gateway.lines("/v1/nodes/b/messages?template=(_)&from=their.zone==1")) {
            Iterator<String> data =
                    lines.filter(line -> line.startsWith("data: ")).iterator();
            gateway.post("nodes/a/send", "{'tuple':['other'],'to':'their.zone == this.zone'}");
            gateway.post("nodes/a/send", "{'tuple':['too','long']}");
            gateway.post("nodes/a/send", "{'tuple':[1],'to':'their.zone > this.zone'}");
            gateway.post("nodes/a/send", "{'tuple':'(2)'}");

            assertThat(data.next()).isEqualTo("data: {\"kind\":\"received\",\"tuple\":[1]}");
            assertThat(data.next()).contains("[2]");
            gateway.host.faults().crash("b");
            assertThat(data.next()).contains("error", "restarted");
        }
    }

    @Test
    void badInputIsRefusedAndACostlyPredicateIsCode() {
        assertThat(gateway.post("nodes/a/send", "{'tuple':[],'to':'their.zone =='}")
                        .status())
                .isEqualTo(400);
        assertThat(gateway.post("nodes/a/send", "{'tuple':[],'to':'true set zone = 5'}")
                        .status())
                .isEqualTo(400);
        assertThat(gateway.post("nodes/a/attributes", "{'attributes':'zone = 5; out(1)'}")
                        .status())
                .isEqualTo(400);
        assertThat(gateway.post("nodes/a/attributes", "{'attributes':{'a b':1}}")
                        .body())
                .contains("cannot name an attribute");
        assertThat(gateway.post("nodes/a/send", "{'tuple':[],'to':'len(range(9)) > 0'}")
                        .body())
                .contains("--allow eval");
        assertThat(gateway.post("nodes/a/send", "{'tuple':[],'to':'not (contains([1], their.zone) and (true))'}")
                        .status())
                .isEqualTo(204);
        assertThat(gateway.get("/v1/nodes/a/attributes").body()).contains("\"zone\":1");
    }
}
