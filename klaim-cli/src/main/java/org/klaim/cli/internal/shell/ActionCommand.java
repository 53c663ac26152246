package org.klaim.cli.internal.shell;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.options.DurationConverter;
import org.klaim.internal.json.JsonStreams;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that performs one action at a node. The host reads its text, since only the host knows the net's names. */
abstract class ActionCommand extends GatewayCommand {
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
        ActionArguments what = ActionArguments.of(words);
        JsonStreams.Content body = out -> {
            out.writeStartObject();
            out.writeStringField(key, what.text());
            out.writeNumberField("timeout_ms", timeoutMillis);
            writeOptions(out);
            out.writeEndObject();
        };
        return remote.call(what.path(route), body, timeoutMillis);
    }

    /** Adds the keys for the options of one command to the request. */
    void writeOptions(JsonGenerator body) throws IOException {}

    final long millis() {
        return timeout == null ? DEFAULT_MILLIS : timeout.toMillis();
    }
}
