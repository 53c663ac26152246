package org.klaim.cli.internal.shell;

import java.io.IOException;
import org.klaim.cli.internal.console.Terminal;
import picocli.CommandLine.Command;

/** The command {@code klaim eval}, which starts a process at a node. */
@Command(
        description = "Start a process at a node of a running net, whose host has --allow eval.",
        footer = {
            "%nExamples:",
            "  klaim eval '{ in(\"job\", !n); out(\"done\", n * n) }@queue'",
            "  klaim eval 'Worker(3)@queue'",
            GatewayCommand.EXIT_STATUS
        })
public final class EvalCommand extends ActionCommand {
    public EvalCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    int perform() throws IOException, GatewayConnection.Unavailable {
        post("eval", "code", millis());
        return done();
    }
}
