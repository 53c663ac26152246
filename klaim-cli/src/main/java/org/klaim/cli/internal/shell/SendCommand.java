package org.klaim.cli.internal.shell;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command {@code klaim send}, which sends a message in the name of a node. */
@Command(
        description = "Send a message from a node to all others that satisfy a predicate.",
        footer = {
            "%nExamples:",
            "  klaim send '(\"alarm\", 3)@base' --to 'their.role == \"rescuer\"'",
            "  klaim send base '(\"stop\")'",
            GatewayCommand.EXIT_STATUS
        })
public final class SendCommand extends ActionCommand {
    @Option(names = "--to", paramLabel = "PREDICATE", description = "Who is meant. Default: every node in reach.")
    @Nullable
    String to;

    public SendCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    void writeOptions(JsonGenerator body) throws IOException {
        if (to != null) {
            body.writeStringField("to", to);
        }
    }

    @Override
    int perform() throws IOException, GatewayConnection.Unavailable {
        post("send", "tuple", millis());
        return done();
    }
}
