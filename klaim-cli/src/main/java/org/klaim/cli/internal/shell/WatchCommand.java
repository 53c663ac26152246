package org.klaim.cli.internal.shell;

import java.util.Locale;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.value.TupleValue;
import picocli.CommandLine.Command;

/** The command {@code klaim watch}, which prints the events of the gateway's watch route. */
@Command(
        description = "Show the matching tuples of a running net, and then each change, until Ctrl-C.",
        footer = {
            "%nExamples:",
            "  klaim watch '(\"online\", _)@room'",
            "  klaim watch queue '(\"done\", _)' --json",
            GatewayCommand.EXIT_STATUS
        })
public final class WatchCommand extends StreamCommand {
    public WatchCommand(Terminal terminal) {
        super(terminal, "watch");
    }

    @Override
    String line(String kind, TupleValue tuple) {
        return String.format(Locale.ROOT, "%-7s %s", kind, tuple);
    }
}
