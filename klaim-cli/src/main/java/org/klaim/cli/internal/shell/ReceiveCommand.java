package org.klaim.cli.internal.shell;

import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.value.TupleValue;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command {@code klaim receive}, which prints the messages that it gets at a node. */
@Command(
        description = "Receive matching messages at a node of a running net, until Ctrl-C.",
        footer = {
            "%nExamples:",
            "  klaim receive '(\"alarm\", _)@base'",
            "  klaim receive base '(\"done\", _)' --from 'their.zone == this.zone' --count 1",
            GatewayCommand.EXIT_STATUS
        })
public final class ReceiveCommand extends StreamCommand {
    @Option(names = "--from", paramLabel = "PREDICATE", description = "Whom to listen to. Default: everyone.")
    @Nullable
    String from;

    public ReceiveCommand(Terminal terminal) {
        super(terminal, "messages");
    }

    @Override
    String moreQuery() {
        return from == null ? "" : "&from=" + GatewayConnection.encode(from);
    }

    @Override
    String line(String kind, TupleValue tuple) {
        return tuple.toString();
    }
}
