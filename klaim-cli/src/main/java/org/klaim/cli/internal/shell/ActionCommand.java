package org.klaim.cli.internal.shell;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.options.DurationConverter;
import org.klaim.internal.json.JsonStreams;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that performs one action at a node. The host reads its text, since only the host knows the net's names. */
abstract class ActionCommand extends ShellCommand {
    private static final Pattern ADDRESSED = Pattern.compile("(.*[)}])\\s*@\\s*([^)}\"]+)", Pattern.DOTALL);
    private static final long DEFAULT_MILLIS = 10_000;

    @Parameters(
            arity = "1..2",
            paramLabel = "WHAT@NODE",
            hideParamSyntax = true,
            description = "What and where, as the language writes it. Two arguments, NODE WHAT, say the same.")
    List<String> words = new ArrayList<>();

    @Option(
            names = "--timeout",
            paramLabel = "DURATION",
            converter = DurationConverter.class,
            description = "Give up after this long, as in 500ms or 2s. Default: never for in and read, else 10s.")
    @Nullable
    Duration timeout;

    ActionCommand(Terminal terminal) {
        super(terminal);
    }

    /** Posts the text under a key to a route of the node, and returns the answer, if it has a body. */
    final Optional<String> post(String route, String key, long timeoutMillis)
            throws IOException, GatewayConnection.Unavailable {
        List<String> nodeAndText =
                words.size() == 2 ? words : split(words.getFirst().strip());
        String node = URLEncoder.encode(nodeAndText.getFirst(), StandardCharsets.UTF_8)
                .replace("+", "%20");
        JsonStreams.Content body = out -> {
            out.writeStartObject();
            out.writeStringField(key, nodeAndText.getLast());
            out.writeNumberField("timeout_ms", timeoutMillis);
            out.writeEndObject();
        };
        return remote.call(terminal, "/v1/nodes/" + node + "/" + route, body, timeoutMillis);
    }

    final long millis() {
        return timeout == null ? DEFAULT_MILLIS : timeout.toMillis();
    }

    private static List<String> split(String word) {
        Matcher parts = ADDRESSED.matcher(word);
        if (!parts.matches()) {
            throw new IllegalArgumentException("say at which node, as in '" + word + "@NODE', or put NODE first");
        }
        return List.of(parts.group(2), parts.group(1));
    }
}
