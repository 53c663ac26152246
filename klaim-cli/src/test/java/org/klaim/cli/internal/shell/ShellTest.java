package org.klaim.cli.internal.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.Writer;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.cli.internal.Invocation;
import org.klaim.net.Host;
import org.klaim.net.Http;

class ShellTest {
    private static final String ODD_NAME = "a b/+%é\u001b[2J";

    private final Host host = Host.builder()
            .http(Http.on(0, "secret").allowEval().allowFaults())
            .start(Net.builder()
                    .node("a")
                    .node("b")
                    .node(ODD_NAME)
                    .link("a", "b")
                    .build());
    private final URI url = host.httpAddress().orElseThrow();

    @AfterEach
    void stop() {
        host.close();
    }

    private Invocation klaim(Object... args) {
        return Invocation.klaimWith(Map.of("KLAIM_URL", url.toString(), "KLAIM_TOKEN", "secret"), args);
    }

    private static Invocation prints(int status, String out) {
        return new Invocation(status, out, "");
    }

    @Test
    void whatIsPrintedCanBePutAgain() {
        String tuple = "(\"é)@\\n\", -9223372036854775807, 1.0, true, b, [0x01ff, []])";

        assertThat(klaim("out", tuple + "@a")).isEqualTo(prints(0, ""));
        assertThat(klaim("read", "(_, _, !x: float, _, b, _)@a")).isEqualTo(prints(0, tuple + "\n"));
        assertThat(klaim("in", "a", tuple)).isEqualTo(prints(0, tuple + "\n"));
        assertThat(klaim("readp", "a", tuple)).isEqualTo(prints(1, ""));
    }

    @Test
    void probesAndBulkQueriesSuitAScript() {
        klaim("out", "(1)@a");
        klaim("out", "(2)@a");
        klaim("out", "(3)@a");

        assertThat(klaim("readall", "(_)@a")).isEqualTo(prints(0, "(1)\n(2)\n(3)\n"));
        assertThat(klaim("inp", "(_)@a", "--json")).isEqualTo(prints(0, "{\"tuple\":[1]}\n"));
        assertThat(klaim("inall", "(_)@a", "--json")).isEqualTo(prints(0, "{\"tuples\":[[2],[3]]}\n"));
        assertThat(klaim("inp", "(_)@a", "--json")).isEqualTo(prints(1, "{\"tuple\":null}\n"));
        assertThat(klaim("in", "(_)@a", "--timeout", "10ms")).isEqualTo(prints(1, ""));
    }

    @Test
    void aTakeWaitsForWhatAProcessPutsLater() {
        CompletableFuture<Invocation> taker = CompletableFuture.supplyAsync(() -> klaim("in", "(\"square\", _)@b"));
        await().until(() -> !host.blocked().isEmpty());

        klaim("eval", "{ out(\"square\", 7 * 7)@b }@a");

        assertThat(taker.join()).isEqualTo(prints(0, "(\"square\", 49)\n"));
    }

    @Test
    void statusShowsWhatFaultsDid() {
        assertThat(klaim("fault", "cut", "a", "--", "b")).isEqualTo(prints(0, ""));
        klaim("eval", "{ out(1)@b }@a");
        await().until(() -> !host.blocked().isEmpty());

        assertThat(klaim("status").out()).contains("3 nodes on 1 host", "a -- b  cut", "out(1)@b  no link");

        klaim("fault", "crash b");

        assertThat(klaim("status", "--json").out()).contains("\"state\":\"down\"");
        assertThat(klaim("out", "(1)@b", "--timeout", "10ms"))
                .isEqualTo(new Invocation(3, "", "klaim: node b is down\n"));
    }

    @Test
    void controlCharactersStayHarmless() throws InterruptedException {
        host.space(ODD_NAME).out("\u001b]0;title\u0007\u009b2J\u202e");
        host.space("a").async().in("\u001b[31m", Formal.ANY).isDone();

        for (Invocation shown : List.of(
                klaim("read", ODD_NAME, "(_)"),
                klaim("read", ODD_NAME, "(_)", "--json"),
                klaim("status"),
                klaim("status", "--json"),
                klaim("out", ODD_NAME + "x", "(1)"))) {
            assertThat(shown.out() + shown.err())
                    .containsIgnoringCase("\\u001b")
                    .doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\\n]]");
        }
    }

    @Test
    void mistakesAreExplained() {
        assertRefused(klaim("out", "(1)"), 2, "'(1)@NODE'");
        assertRefused(klaim("out", "(1)@c"), 2, "unknown node 'c'");
        assertRefused(klaim("out", "(job)@a"), 2, "'job'");
        assertRefused(klaim("fault", "explode a"), 2, "explode");
        assertRefused(klaim("status", "--url", "ftp://127.0.0.1"), 2, "not the URL of a gateway");
        assertRefused(Invocation.klaim("status", "--url", url), 2, "set KLAIM_TOKEN");
        assertRefused(
                Invocation.klaimWith(Map.of("KLAIM_TOKEN", "wrong"), "out", "(1)@a", "--url", url),
                2,
                "refused the token");
        host.close();
        assertRefused(klaim("status"), 3, "cannot reach " + url);
    }

    private static void assertRefused(Invocation invocation, int status, String message) {
        assertThat(invocation.status()).as(invocation.err()).isEqualTo(status);
        assertThat(invocation.err()).contains(message);
    }

    @Test
    void helpAndCompletionKnowTheCommands() {
        assertThat(klaim("readp", "--help").out())
                .contains("klaim readp '(\"job\", _)@queue'", "if there is one now", "Exit status:");
        assertThat(klaim("completion").out()).contains("_picocli_klaim_readall", "--timeout", "complete -F");
        assertThat(klaim("completion").out()).contains("reachable", "eval,faults");
    }

    @ParameterizedTest
    @CsvSource({
        "cl, claim",
        "wat, watch",
        "du, dump",
        "claim --lo, --loop",
        "load --sk, --skip",
        "out --tt, --ttl",
        "host --tok, --tokens",
        "host --log-format j, json"
    })
    void bashCompletes(String typed, String offered) throws IOException {
        Process bash = new ProcessBuilder("bash").start();
        try (Writer input = bash.outputWriter(StandardCharsets.UTF_8)) {
            input.write(klaim("completion").out() + """
                    COMP_LINE='klaim %s'; COMP_WORDS=($COMP_LINE); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                    _complete_klaim 2>/dev/null; echo "${COMPREPLY[@]}"
                    """.formatted(typed));
        }

        assertThat(bash.inputReader(StandardCharsets.UTF_8).lines()).containsExactly(offered);
    }
}
