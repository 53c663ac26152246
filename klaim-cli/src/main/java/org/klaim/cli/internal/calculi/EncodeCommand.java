package org.klaim.cli.internal.calculi;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.explore.TermFileWriter;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code klaim encode}. */
@Command(
        description = "Print an encoded term as a file of its calculus, or as a .klaim net.",
        footer = {
            "%nExamples:",
            "  klaim encode server.pi 'to_core(Server)' > server.kcalc",
            "  klaim encode race.kcalc Race --to klaim > race.klaim"
        })
public final class EncodeCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Mixin
    private TermArguments arguments = new TermArguments();

    @Option(names = "--to", paramLabel = "klaim", description = "Print a .klaim net, for run, sim and check.")
    private @Nullable String to;

    public EncodeCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        if (to != null && !to.equals("klaim")) {
            throw new IllegalArgumentException("--to takes only 'klaim', not '" + to
                    + "'; for another calculus, call its encoding in TERM, as in 'to_core(P)'");
        }
        return arguments.run(terminal, (file, term) -> {
            terminal.out().print(to == null ? TermFileWriter.ofCalculus(term) : TermFileWriter.ofKlaim(term));
            return ExitStatus.OK;
        });
    }
}
