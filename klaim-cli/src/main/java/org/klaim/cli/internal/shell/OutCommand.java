package org.klaim.cli.internal.shell;

import java.io.IOException;
import org.klaim.cli.internal.console.Terminal;
import picocli.CommandLine.Command;

/** {@code klaim out}. */
@Command(
        description = "Put a tuple at a node of a running net.",
        footer = {
            "%nExamples:",
            "  klaim out '(\"job\", 7)@queue'",
            "  klaim out 'p[0]' '(\"route\", p[2], [1, 2.5])' --url http://127.0.0.1:9000",
            ShellCommand.EXIT_STATUS
        })
public final class OutCommand extends ActionCommand {
    public OutCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    int perform() throws IOException, GatewayConnection.Unavailable {
        post("out", "tuple", millis());
        return done();
    }
}
