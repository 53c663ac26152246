package org.klaim.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.Net;
import org.klaim.cli.Browser;
import org.klaim.net.Host;
import org.klaim.net.Http;

class DashboardTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)><b>";

    @RegisterExtension
    static final Browser browser = new Browser();

    private static Host serve(Net net, Http http, String fragment) {
        Host host = Host.builder().http(http).start(net);
        browser.open("about:blank");
        browser.problems();
        browser.open(host.httpAddress().orElseThrow() + "/" + fragment);
        return host;
    }

    private static void see(String selector, String... texts) {
        await().atMost(Duration.ofSeconds(30))
                .untilAsserted(() ->
                        assertThat(String.join("\n", browser.texts(selector))).contains(texts));
    }

    @Test
    void aReplicatedNodeShowsItsCopiesAndAHostSaysWhyItIsNotReady(@TempDir Path data) throws Exception {
        Net net = Net.builder().replicatedNode("queue").replicatedNode("spare").build();
        try (Host host = Host.builder()
                .nodes("queue")
                .data(data)
                .http(Http.on(0, "secret"))
                .start(net)) {
            browser.open("about:blank");
            browser.open(host.httpAddress().orElseThrow() + "/#token=secret");
            see("#replication", "1 copy on disk");
            see("#problem", "not ready: no host has started node spare");
            browser.screenshot("replication");
        }
    }

    @Test
    void aCutLinkBlocksAProcessUntilItIsMended(@TempDir Path directory) throws Exception {
        Path file = Files.writeString(directory.resolve("relay.klaim"), """
                node a, b
                link a -- b
                tuple ("price", 9007199254740993, 1.0)@a
                tuple ("other")@a
                run { in("go"); out("arrived")@b }@a
                """);
        try (Host host = serve(Net.parse(file), Http.on(0, "secret").allowFaults(), "#token=secret")) {
            see("#tuples", "(\"other\")");
            browser.find("#template").sendKeys("(\"price\", _, _)");
            await().untilAsserted(() ->
                    assertThat(browser.texts("#tuples div")).containsExactly("(\"price\", 9007199254740993, 1.0)"));
            browser.find("#template").clear();
            browser.problems(); // Half a template is a bad request.

            browser.click("[data-link='a -- b']");
            browser.click("#cut");
            browser.click("#inject");
            see(".link.cut", "a -- b");
            host.space("a").out("go");
            see("#blocked", "out(\"arrived\")@b", "line 5", "no link");
            browser.screenshot("blocked");

            browser.click("#mend");
            browser.click("#inject");
            browser.click("[data-node='b'] circle");
            see("#tuples", "(\"arrived\")");
            see("#events", "mend a -- b", "out(\"arrived\")@b");
            await().until(() -> browser.texts("#blocked tr").isEmpty());

            browser.click("#crash");
            browser.click("#inject");
            see(".node.down", "b");
            browser.click("#restart");
            browser.click("#inject");
            see("#totals", "2/2");
            assertThat(browser.problems()).isEmpty();
        }
    }

    @Test
    void markupStaysTextAndFaultsAreOfferedOnlyWhereAllowed() throws InterruptedException {
        Net net = Net.builder()
                .node(MARKUP)
                .tuple(MARKUP, MARKUP)
                .run(MARKUP, here -> here.in(MARKUP, 1))
                .build();
        try (Host host = serve(net, Http.on(0, "secret"), "#token=wrong")) {
            await().until(() -> browser.find("#refused").isDisplayed());
            browser.find("#token").sendKeys("secret\n");

            for (String part : List.of("#map", "#choice", "#node", "#tuples", "#blocked")) {
                see(part, MARKUP);
            }
            await().until(() -> host.space(MARKUP).readp(MARKUP).isPresent()
                    && browser.texts("#events").toString().contains(MARKUP));
            assertThat(browser.texts("img, b, #faults button")).isEmpty();
        }
    }

    @Test
    void anAttributeColoursTheMap() {
        Net net = Net.parse(Checkout.SAMPLES.resolve("attributes/colouring.klaim"));
        try (Host host = serve(net, Http.on(0, "secret"), "#token=secret")) {
            String fills =
                    "[...document.querySelectorAll('.node circle')].map((circle) => circle.getAttribute('fill'))";
            see("#attributes", "id = 0", "private neighbours = [");
            await().until(() -> host.blocked().size() == net.nodes().size()
                    && !browser.texts("#values span").contains("0"));

            List<?> colours = (List<?>) browser.run("return " + fills);
            assertThat(Set.copyOf(colours)).hasSameSizeAs(browser.texts("#values span"));
            assertThat(colours.get(0)).isNotEqualTo(colours.get(1));
            assertThat(browser.problems()).isEmpty();
        }
    }

    @Test
    void tenPagesAtOnceAllStayLive() throws InterruptedException {
        try (Host host = serve(Net.builder().node("a").build(), Http.on(0, "secret"), "#token=secret")) {
            see("#connection", "live");
            // A hidden tab rests, so these pretend to be in view, as windows side by side are.
            browser.run("window.pages = Array.from({length: 9}, () => open(location.href))");
            String unhide =
                    "[window, ...pages].forEach((page) => Object.defineProperty(page.document, 'hidden', {value: false, configurable: true}));";
            String seen =
                    "return [window, ...pages].filter((page) => page.document.querySelector('#events')?.textContent.includes('ping')).length";

            await().atMost(Duration.ofSeconds(90))
                    .pollInterval(Duration.ofMillis(300))
                    .until(() -> {
                        host.space("a").readp("ping");
                        return browser.run(unhide + seen).equals(10L);
                    });
            browser.run("pages.forEach((page) => page.close())");
        }
    }

    @Test
    void aLongTupleIsShortenedAndAFaultCanBeCalledOff() throws IOException {
        String text = "x".repeat(2_000);
        Net net = Net.builder().node("a").tuple("a", text, "last").build();
        try (Host host = serve(net, Http.on(0, "secret").allowFaults(), "#token=secret")) {
            see("#tuples", "1,922 more, \"last\")");
            browser.click("#crash");
            see("#confirmation", "crash \"a\"");
            browser.screenshot("confirmation");
            browser.click("#confirmation button");

            browser.click("#tuples div");
            see("#tuples", text);
            see("#totals", "1/1");
        }
    }

    @Test
    void claimedHeldAndDelayedTuplesAreListedAsSuch() throws Exception {
        Net net = Net.builder()
                .node("a")
                .attempts("a", 5)
                .tuple("a", "job", 1)
                .tuple("a", "job", 2)
                .build();
        try (Host host = serve(net, Http.on(0, "secret"), "#token=secret")) {
            host.space("a").claim(Duration.ofMinutes(5), "job", 1).close();
            host.space("a").claim(Duration.ofMinutes(5), "job", 1);
            host.space("a").delayed(Duration.ofMinutes(5)).out("job", 3);
            host.space("a").hold(Duration.ofMinutes(5), "lock", "ann");
            host.space("a").out("dead letter", List.of("job", 4), 5, "no disk");

            see("#tuples .claimed", "(\"job\", 1) claimed, attempt 2");
            see("#tuples .held", "(\"lock\", \"ann\") held");
            see("#tuples .delayed", "(\"job\", 3) delayed for ");
            see("#totals", "1 claimed", "1 delayed", "1 dead");
            assertThat(browser.texts("#tuples div")).hasSize(5);
            browser.screenshot("claimed");
        }
    }

    @Test
    void aLargeMapStaysUsable(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("map.klaim"), """
                param map = ""
                topology net = file(map)
                run { while true { eval({})@(neighbours(self)[0]); sleep(500ms) } }@x for x in net
                """);
        Net net = Net.parse(
                file, Map.of("map", Checkout.realMap("Cogentco.graphml").toString()));
        try (Host host = serve(net, Http.on(0, "secret").allowFaults(), "#token=secret")) {
            see("#totals", "197/197");
            see(".link.busy", "net[0]");

            browser.click("[data-node='net[100]'] circle");
            see("#choice", "net[100]");
            browser.click("#crash");
            browser.click("#inject");

            see("#totals", "196/197");
            see(".node.down", "net[100]");
            browser.screenshot("cogentco");
        }
    }
}
