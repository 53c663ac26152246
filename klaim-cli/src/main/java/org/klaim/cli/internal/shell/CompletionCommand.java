package org.klaim.cli.internal.shell;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.logging.LogOptions;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** The command {@code klaim completion}, which prints a completion script for bash and zsh. */
@Command(
        description = "Print a script that makes Tab complete commands and options, in bash and zsh.",
        footer = {"%nExample, for ~/.bashrc or ~/.zshrc:", "  source <(klaim completion)"})
public final class CompletionCommand implements Callable<Integer> {
    /** Options that take one of a few words, for which the shell would otherwise offer files. */
    private static final Map<String, List<String>> CHOICES = Map.of(
            "--relation",
            List.of("barbed", "reachable"),
            "--allow",
            List.of("eval", "faults", "eval,faults"),
            "--log-format",
            LogOptions.FORMATS,
            "--log-level",
            LogOptions.LEVELS);

    private final Terminal terminal;

    @Spec
    @Nullable
    CommandSpec spec;

    public CompletionCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        CommandSpec root = requireNonNull(spec).root();
        for (CommandLine command : root.subcommands().values()) {
            CHOICES.forEach((name, words) -> offer(command.getCommandSpec(), name, words));
        }
        terminal.println(AutoComplete.bash(root.name(), root.commandLine()));
        return ExitStatus.OK;
    }

    private static void offer(CommandSpec command, String name, List<String> words) {
        OptionSpec option = command.findOption(name);
        if (option != null) {
            command.remove(option);
            command.addOption(option.toBuilder().completionCandidates(words).build());
        }
    }
}
