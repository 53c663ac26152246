package org.klaim.cli.internal.options;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.text.TextFile;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * Completes a command line with options from {@code KLAIM_...} variables and from the file of {@code --config}.
 *
 * <p>For each option the command line wins over its variable, and that over the file. The settings become arguments, so
 * an option that a command gains can be set in all three ways at once.
 */
public final class OptionSources {
    private static final String CONFIG = "--config";

    /** The name of the command's one positional parameter. */
    private static final String FILE = "file";

    private static final int MOST_FILE_BYTES = 1 << 20;
    private static final Pattern SETTING = Pattern.compile("(?:--)?([\\w-]+)\\s*(?:[=:\\s]\\s*(.*))?");
    private static final Set<String> YES = Set.of("", "true", "yes", "on", "1");
    private static final Set<String> NO = Set.of("false", "no", "off", "0");

    private final Terminal terminal;
    private final CommandLine probe;
    private final Map<String, ArgSpec> byName = new LinkedHashMap<>();

    /** The mixin that declares {@code --config}. */
    public static final class ConfigOption {
        @Option(
                names = CONFIG,
                paramLabel = "FILE",
                description =
                        "Read options from lines such as 'http = 8080'. Each also has a variable, such as KLAIM_HTTP.")
        @Nullable
        Path file;
    }

    private record Setting(String value, SourcePosition origin) {}

    private OptionSources(Terminal terminal, CommandLine probe) {
        this.terminal = terminal;
        this.probe = probe;
        probe.setExpandAtFiles(false).getCommandSpec().parser().collectErrors(true);
        for (OptionSpec option : probe.getCommandSpec().options()) {
            if (!option.usageHelp() && !option.longestName().equals(CONFIG)) {
                byName.put(option.longestName().substring(2), option);
            }
        }
        probe.getCommandSpec().positionalParameters().forEach(file -> byName.put(FILE, file));
    }

    /**
     * The arguments with those that variables and the file add.
     *
     * @param probe a spare instance of the command, which is parsed into but never run
     * @throws InputException for a bad setting, naming its variable or line
     */
    public static List<String> complete(Terminal terminal, CommandLine probe, List<String> arguments) {
        return new OptionSources(terminal, probe).complete(arguments);
    }

    private List<String> complete(List<String> arguments) {
        ParseResult given = probe.parseArgs(arguments.toArray(String[]::new));
        if (given.isUsageHelpRequested()) {
            return arguments;
        }
        Set<ArgSpec> matched = Set.copyOf(given.matchedArgs());
        Map<String, List<Setting>> settings = Optional.<Path>ofNullable(given.matchedOptionValue(CONFIG, null))
                .or(() -> terminal.variable("KLAIM_CONFIG").map(Path::of))
                .map(this::read)
                .orElseGet(LinkedHashMap::new);
        List<String> all = new ArrayList<>();
        byName.forEach((name, option) -> {
            if (!matched.contains(option)) {
                fromVariable(name, option)
                        .orElse(settings.getOrDefault(name, List.of()))
                        .forEach(setting -> argument(name, option, setting).ifPresent(all::add));
            }
        });
        // An option whose value is optional must not swallow the file, so an added file stands first and added options
        // last.
        List<String> complete = new ArrayList<>(arguments);
        int end = complete.indexOf("--");
        for (String argument : all) {
            complete.add(!argument.startsWith("--") ? 0 : end < 0 ? complete.size() : complete.indexOf("--"), argument);
        }
        return complete;
    }

    private Optional<List<Setting>> fromVariable(String name, ArgSpec option) {
        String variable = "KLAIM_" + name.toUpperCase(Locale.ROOT).replace('-', '_');
        return terminal.variable(variable)
                .map(text -> (option.isMultiValue() ? List.of(text.split("[;\\n]", -1)) : List.of(text))
                        .stream()
                                .filter(value -> !value.isBlank())
                                .map(value -> new Setting(value.strip(), SourcePosition.of(variable)))
                                .toList());
    }

    private Map<String, List<Setting>> read(Path file) {
        Map<String, List<Setting>> settings = new LinkedHashMap<>();
        List<String> lines = TextFile.read(file, MOST_FILE_BYTES).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).replace('\u00A0', ' ').strip();
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            SourcePosition origin = new SourcePosition(file.toString(), i + 1, 0, "");
            Matcher parts = SETTING.matcher(line);
            if (!parts.matches()) {
                throw new InputException(origin, "expected an option and its value, as in 'http = 8080'");
            }
            String name = parts.group(1).toLowerCase(Locale.ROOT).replace('_', '-');
            ArgSpec option = byName.get(name);
            if (option == null) {
                throw new InputException(
                        origin, "unknown option '" + name + "'" + SpellingSuggestions.hint(name, byName.keySet()));
            }
            List<Setting> earlier = settings.computeIfAbsent(name, unused -> new ArrayList<>());
            if (!earlier.isEmpty() && !option.isMultiValue()) {
                throw new InputException(
                        origin,
                        "'" + name + "' is set on line "
                                + earlier.getFirst().origin().line() + " already");
            }
            String value = value(parts.group(2));
            boolean isPath = option.auxiliaryTypes()[0].equals(Path.class) && !value.isEmpty();
            earlier.add(new Setting(isPath ? beside(file, value, origin) : value, origin));
        }
        return settings;
    }

    /** Without quotes around it, and without a comment after it. */
    private static String value(@Nullable String text) {
        if (text == null) {
            return "";
        }
        Matcher quoted = Pattern.compile("([\"'])(.*?)\\1(\\s+#.*)?").matcher(text);
        return quoted.matches() ? quoted.group(2) : text.replaceFirst("(^|\\s+)#.*", "");
    }

    private static String beside(Path file, String path, SourcePosition origin) {
        try {
            return file.resolveSibling(path).toString();
        } catch (InvalidPathException e) {
            throw new InputException(origin, "this is no path: " + e.getReason());
        }
    }

    private Optional<String> argument(String name, ArgSpec option, Setting setting) {
        String word = setting.value().toLowerCase(Locale.ROOT);
        if (option.isOption() && option.arity().min() == 0) {
            if (YES.contains(word) || NO.contains(word)) {
                return YES.contains(word) ? Optional.of("--" + name) : Optional.empty();
            } else if (option.arity().max() == 0) {
                throw new InputException(
                        setting.origin(), "'" + name + "' is true or false, not '" + setting.value() + "'");
            }
        }
        if (word.isEmpty()) {
            throw new InputException(setting.origin(), "'" + name + "' needs a value");
        }
        String argument = option.isOption() ? "--" + name + "=" + setting.value() : setting.value();
        for (Exception error : probe.parseArgs(argument).errors()) {
            if (error instanceof ParameterException bad && option.equals(bad.getArgSpec())) {
                throw new InputException(
                        setting.origin(),
                        String.valueOf(bad.getMessage())
                                .replaceFirst("is not (a long|an int)$", "is not a whole number, or is too large"));
            }
        }
        return Optional.of(argument);
    }
}
