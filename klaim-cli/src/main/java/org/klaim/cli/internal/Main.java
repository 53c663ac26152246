package org.klaim.cli.internal;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.klaim.cli.internal.calculi.EncodeCommand;
import org.klaim.cli.internal.calculi.GraphCommand;
import org.klaim.cli.internal.calculi.StepCommand;
import org.klaim.cli.internal.check.CheckCommand;
import org.klaim.cli.internal.check.EquivCommand;
import org.klaim.cli.internal.console.ErrorReporter;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.console.UncaughtErrorHandler;
import org.klaim.cli.internal.options.OptionSources;
import org.klaim.cli.internal.run.HostCommand;
import org.klaim.cli.internal.run.RunCommand;
import org.klaim.cli.internal.run.WorkerMain;
import org.klaim.cli.internal.shell.AttributesCommand;
import org.klaim.cli.internal.shell.ClaimCommand;
import org.klaim.cli.internal.shell.CompletionCommand;
import org.klaim.cli.internal.shell.DumpCommand;
import org.klaim.cli.internal.shell.EvalCommand;
import org.klaim.cli.internal.shell.FaultCommand;
import org.klaim.cli.internal.shell.LoadCommand;
import org.klaim.cli.internal.shell.OutCommand;
import org.klaim.cli.internal.shell.QueryCommand;
import org.klaim.cli.internal.shell.ReceiveCommand;
import org.klaim.cli.internal.shell.RecoverCommand;
import org.klaim.cli.internal.shell.SendCommand;
import org.klaim.cli.internal.shell.StatusCommand;
import org.klaim.cli.internal.shell.WatchCommand;
import org.klaim.cli.internal.sim.SimCommand;
import org.klaim.internal.model.Action;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.text.TextEscapes;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * The entry point of the command.
 *
 * <p>A subcommand is a picocli {@code @Command} that returns an {@link ExitStatus} status, prints through the
 * {@link Terminal} it is given, and throws on bad input: {@link ErrorReporter} turns that into a message. Only the subcommand
 * that is asked for is loaded, since reflecting on all of them would slow every start.
 */
public final class Main {
    private static final int HELP_WIDTH = 100;

    private Main() {}

    /** In the order of the help. Lambdas, because a constructor reference would load its class at once. */
    private static Map<String, Function<Terminal, Callable<Integer>>> subcommands() {
        Map<String, Function<Terminal, Callable<Integer>>> all = new LinkedHashMap<>();
        all.put("run", terminal -> new RunCommand(terminal));
        all.put("sim", terminal -> new SimCommand(terminal));
        all.put("check", terminal -> new CheckCommand(terminal));
        all.put("equiv", terminal -> new EquivCommand(terminal));
        all.put("step", terminal -> new StepCommand(terminal));
        all.put("graph", terminal -> new GraphCommand(terminal));
        all.put("encode", terminal -> new EncodeCommand(terminal));
        all.put("host", terminal -> new HostCommand(terminal));
        all.put("out", terminal -> new OutCommand(terminal));
        for (Action.Verb verb : Action.Verb.values()) {
            all.put(verb.toString(), terminal -> new QueryCommand(terminal, verb));
        }
        all.put("claim", terminal -> new ClaimCommand(terminal));
        all.put("watch", terminal -> new WatchCommand(terminal));
        all.put("send", terminal -> new SendCommand(terminal));
        all.put("receive", terminal -> new ReceiveCommand(terminal));
        all.put("attributes", terminal -> new AttributesCommand(terminal));
        all.put("dump", terminal -> new DumpCommand(terminal));
        all.put("load", terminal -> new LoadCommand(terminal));
        all.put("eval", terminal -> new EvalCommand(terminal));
        all.put("fault", terminal -> new FaultCommand(terminal));
        all.put("status", terminal -> new StatusCommand(terminal));
        all.put("recover", terminal -> new RecoverCommand(terminal));
        all.put("completion", terminal -> new CompletionCommand(terminal));
        return all;
    }

    public static void main(String[] args) throws InterruptedException {
        Terminal terminal = Terminal.system();
        Thread.setDefaultUncaughtExceptionHandler(new UncaughtErrorHandler(terminal));
        if (Boolean.getBoolean(WorkerMain.PROPERTY)) {
            WorkerMain.run(terminal, args);
        }
        System.exit(execute(terminal, args));
    }

    /** Runs one command line to its end, and gives its exit status. */
    public static int execute(Terminal terminal, String... args) {
        try {
            CommandLine command = commandLine(terminal, args);
            if (args.length == 0 || args[0].equals("--")) {
                command.usage(terminal.err(), Ansi.OFF);
                return ExitStatus.BAD_INPUT;
            }
            return command.execute(withOptionSources(terminal, args));
        } catch (RuntimeException | Error e) {
            return ErrorReporter.report(terminal, e);
        } finally {
            terminal.out().flush();
            terminal.err().flush();
        }
    }

    /** A host also takes its options from variables and from a file. */
    private static String[] withOptionSources(Terminal terminal, String[] args) {
        if (!args[0].equals("host")) {
            return args;
        }
        CommandLine probe = new CommandLine(new HostCommand(terminal));
        withHelp(probe.getCommandSpec());
        List<String> options =
                OptionSources.complete(terminal, probe, List.of(args).subList(1, args.length));
        return Stream.concat(Stream.of(args[0]), options.stream()).toArray(String[]::new);
    }

    private static CommandLine commandLine(Terminal terminal, String[] args) {
        CommandLine root = new CommandLine(overview());
        Map<String, Function<Terminal, Callable<Integer>>> all = subcommands();
        boolean onlyOne = args.length > 0 && all.containsKey(args[0]) && !args[0].equals("completion");
        all.forEach((name, factory) -> {
            if (!onlyOne || name.equals(args[0])) {
                CommandLine subcommand = new CommandLine(factory.apply(terminal));
                withHelp(subcommand.getCommandSpec());
                root.addSubcommand(name, subcommand);
            }
        });
        return root.setOut(terminal.out())
                .setErr(terminal.err())
                .setColorScheme(CommandLine.Help.defaultColorScheme(terminal.hasColour() ? Ansi.ON : Ansi.OFF))
                .setExpandAtFiles(false)
                .setUsageHelpLongOptionsMaxWidth(26)
                .setParameterExceptionHandler((error, arguments) -> badUsage(terminal, error))
                .setExecutionExceptionHandler((error, command, parsed) -> ErrorReporter.report(terminal, error));
    }

    private static CommandSpec overview() {
        CommandSpec spec = CommandSpec.create().name("klaim");
        spec.version("klaim "
                + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)"));
        spec.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Show the version.")
                .build());
        spec.usageMessage()
                .description("Runs, simulates and checks nets of processes that coordinate through tuple spaces.")
                .customSynopsis("klaim COMMAND [OPTIONS]")
                .optionListHeading("%n")
                .footer(
                        "%n'klaim COMMAND --help' shows the options of a command, with examples.",
                        "%nExit status:",
                        "  0  all is well",
                        "  1  a property, an assertion or a process failed, or the nets differ",
                        "  2  bad usage or input",
                        "  3  a limit stopped the work before an answer");
        return withHelp(spec);
    }

    private static CommandSpec withHelp(CommandSpec spec) {
        if (spec.findOption("--help") == null) {
            spec.addOption(OptionSpec.builder("-h", "--help")
                    .usageHelp(true)
                    .description("Show this help.")
                    .build());
        }
        spec.usageMessage()
                .width(HELP_WIDTH)
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .descriptionHeading("%n")
                .parameterListHeading("%n")
                .commandListHeading("%nCommands:%n");
        return spec;
    }

    private static int badUsage(Terminal terminal, ParameterException error) {
        CommandLine command = error.getCommandLine();
        String name = command.getCommandSpec().qualifiedName();
        PrintWriter err = terminal.err();
        String problem = error instanceof UnmatchedArgumentException unmatched
                ? unknown(unmatched.getUnmatched().getFirst(), command.getCommandSpec())
                : String.valueOf(error.getMessage())
                        .replaceFirst("^Error: ", "")
                        .replaceFirst("^positional parameter .*\\((\\w+)\\) requires at least (\\d+) .*", "give $2 $1s")
                        .replaceFirst("is not (a long|an int)$", "is not a whole number, or is too large");
        err.println(name + ": " + TextEscapes.printable(problem));
        err.println("'" + name + " --help' shows how to use it.");
        return ExitStatus.BAD_INPUT;
    }

    private static String unknown(String word, CommandSpec command) {
        if (word.startsWith("-")) {
            String option = word.replaceFirst("=.*", "");
            return "unknown option '" + option + "'"
                    + SpellingSuggestions.hint(option, command.optionsMap().keySet());
        } else if (command.parent() != null) {
            return "unexpected argument '" + word + "'; put an argument that has spaces in quotes";
        } else if (word.endsWith(".klaim")) {
            return "say what to do with the file, as in 'klaim run " + word + "'";
        }
        return "unknown command '" + word + "'"
                + SpellingSuggestions.hint(word, command.subcommands().keySet());
    }
}
