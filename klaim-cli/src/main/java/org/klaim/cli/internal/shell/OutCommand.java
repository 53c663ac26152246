package org.klaim.cli.internal.shell;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.options.DurationConverter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command {@code klaim out}, which puts a tuple. */
@Command(
        description = "Put a tuple at a node of a running net.",
        footer = {
            "%nExamples:",
            "  klaim out '(\"job\", 7)@queue'",
            "  klaim out 'p[0]' '(\"route\", p[2], [1, 2.5])' --url http://127.0.0.1:9000",
            GatewayCommand.EXIT_STATUS
        })
public final class OutCommand extends ActionCommand {
    @Option(
            names = "--ttl",
            paramLabel = "DURATION",
            converter = DurationConverter.class,
            description = "Remove the tuple after this long.")
    @Nullable
    Duration timeToLive;

    @Option(
            names = "--delay",
            paramLabel = "DURATION",
            converter = DurationConverter.class,
            description = "Keep the tuple out of sight for this long.")
    @Nullable
    Duration delay;

    public OutCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    void writeOptions(JsonGenerator body) throws IOException {
        if (timeToLive != null) {
            body.writeNumberField("ttl_ms", timeToLive.toMillis());
        }
        if (delay != null) {
            body.writeNumberField("delay_ms", delay.toMillis());
        }
    }

    @Override
    int perform() throws IOException, GatewayConnection.Unavailable {
        post("out", "tuple", millis());
        return done();
    }
}
