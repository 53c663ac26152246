package org.klaim.cli.internal.shell;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.text.TextEscapes;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The base of the commands that talk to a gateway: their common options, and the exit status when none answers. */
abstract class GatewayCommand implements Callable<Integer> {
    static final String EXIT_STATUS = """
            %nExit status:
              0  done
              1  no tuple matched in time
              2  bad usage or input, or the host refused
              3  the host or the node could not be reached""";

    final Terminal terminal;

    @Option(names = "--json", description = "Print the answer as one JSON object.")
    boolean json;

    @Mixin
    GatewayConnection remote;

    GatewayCommand(Terminal terminal) {
        this.terminal = terminal;
        remote = new GatewayConnection(terminal);
    }

    /** Gives the exit status. */
    abstract int perform() throws IOException, GatewayConnection.Unavailable, InterruptedException;

    @Override
    public final Integer call() throws IOException, InterruptedException {
        try {
            return perform();
        } catch (GatewayConnection.Unavailable e) {
            terminal.note("klaim: " + TextEscapes.printable(String.valueOf(e.getMessage())));
            return ExitStatus.LIMIT;
        }
    }

    /** Ends a command that has no result to print. */
    final int done() {
        if (json) {
            terminal.println("{}");
        }
        return ExitStatus.OK;
    }
}
