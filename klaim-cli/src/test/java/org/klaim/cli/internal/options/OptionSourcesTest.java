package org.klaim.cli.internal.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.klaim.cli.internal.Checkout;
import org.klaim.cli.internal.Child;
import org.klaim.cli.internal.Invocation;
import org.klaim.cli.internal.JsonTrees;
import org.klaim.cli.internal.Main;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.run.HostCommand;
import picocli.CommandLine;

class OptionSourcesTest {
    @TempDir
    Path folder;

    private static List<String> complete(Map<String, String> environment, String... arguments) {
        PrintWriter silent = new PrintWriter(Writer.nullWriter());
        Terminal terminal = Terminal.plain(silent, silent, environment);
        return OptionSources.complete(terminal, new CommandLine(new HostCommand(terminal)), List.of(arguments));
    }

    @Test
    void theCommandLineWinsOverVariablesAndThoseOverTheFile() throws IOException {
        Path config =
                Files.writeString(folder.resolve("host.conf"), """
                # Saved on Windows.
                file = net.klaim
                port = 1
                http = 2
                HTTP_MAX_BODY: 3   # bytes
                param = "a=x # y"
                param = b=2
                trust-network
                trace = no
                """.replace("\n", "\r\n"), StandardCharsets.UTF_16);
        Map<String, String> environment = Map.of(
                "KLAIM_CONFIG",
                config.toString(),
                "KLAIM_PORT",
                "10",
                "KLAIM_HTTP",
                "20",
                "KLAIM_LIMIT",
                "nesting=5; tuples=9");

        assertThat(complete(environment, "--port", "100"))
                .startsWith(folder.resolve("net.klaim").toString(), "--port", "100")
                .hasSize(10)
                .contains("--http=20", "--http-max-body=3", "--trust-network")
                .containsSequence("--param=a=x # y", "--param=b=2")
                .containsSequence("--limit=nesting=5", "--limit=tuples=9");
    }

    @Test
    void theManualsFileIsUnderstood() throws IOException {
        String page = Files.readString(Checkout.ROOT.resolve("docs/production.md"));
        Path config = Files.writeString(folder.resolve("host.conf"), page.split("```(ini)?\n", -1)[1]);

        assertThat(complete(Map.of(), "--config", config.toString()))
                .contains("--data=/var/lib/klaim", "--tokens=" + folder.resolve("tokens.json"), "--log-format=json");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            prot = 1          | host.conf:2: unknown option 'prot'; did you mean 'port'?
            port = many       | host.conf:2: Invalid value for option '--port'
            port =            | host.conf:2: 'port' needs a value
            trace = perhaps   | host.conf:2: 'trace' is true or false
            seed = 2          | host.conf:2: 'seed' is set on line 1 already
            [host]            | host.conf:2: expected an option and its value
            """)
    void aBadSettingIsRefusedWithItsLine(String line, String message) throws IOException {
        Path config = Files.writeString(folder.resolve("host.conf"), "seed = 1\n" + line);

        Invocation host = Invocation.klaim("host", "net.klaim", "--config", config);

        assertThat(host.status()).isEqualTo(2);
        assertThat(host.err()).contains(message);
    }

    @Test
    void aBadVariableIsNamed() {
        assertThat(Invocation.klaimWith(Map.of("KLAIM_JOIN_TIMEOUT", "5"), "host", "net.klaim")
                        .err())
                .startsWith("KLAIM_JOIN_TIMEOUT: ")
                .contains("not a duration");
    }

    @Test
    void aHostStartsFromVariablesAloneAndLogsJson() throws IOException {
        Files.writeString(folder.resolve("net.klaim"), "node a\nrun { out(1 / 0) }@a");
        Map<String, String> environment =
                Map.of("KLAIM_FILE", "net.klaim", "KLAIM_PORT", "0", "KLAIM_LOG_FORMAT", "json");
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");

        try (Child host = new Child(
                folder,
                environment,
                java,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "host")) {
            await().atMost(Duration.ofSeconds(45)).until(() -> host.err().matches("(?s).*\"level\":\"error\".*\n"));

            Map<String, Object> line = JsonTrees.object(host.err()
                    .lines()
                    .filter(text -> text.contains("\"level\":\"error\""))
                    .findFirst()
                    .orElseThrow());
            assertThat(Instant.parse((String) line.get("time"))).isBefore(Instant.now());
            assertThat((String) line.get("message")).contains("net.klaim:2", "(at node a)");
        }
    }
}
