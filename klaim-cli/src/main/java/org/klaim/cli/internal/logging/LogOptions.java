package org.klaim.cli.internal.logging;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that set the format and the level of the log, which goes to standard error. */
public final class LogOptions {
    public static final List<String> FORMATS = List.of("text", "json");
    public static final List<String> LEVELS = List.of("error", "warn", "info", "debug");

    @Option(
            names = "--log-format",
            paramLabel = "text|json",
            description = "Log lines of text, or one JSON object a line. Default: text.")
    String format = "text";

    @Option(
            names = "--log-level",
            paramLabel = "LEVEL",
            description = "The least that Klaim logs: error, warn, info or debug. Default: info.")
    @Nullable
    String level;

    /** Takes effect only before the JVM makes its first logger, so call this first. */
    public void apply() {
        if (choice("--log-format", format, FORMATS).equals("json")) {
            System.setProperty("slf4j.internal.verbosity", "WARN");
            System.setProperty("slf4j.provider", JsonLogProvider.class.getName());
        }
        String property = "org.slf4j.simpleLogger.log.org.klaim";
        System.setProperty(
                property, level == null ? System.getProperty(property, "info") : choice("--log-level", level, LEVELS));
    }

    private static String choice(String option, String given, List<String> words) {
        return words.stream()
                .filter(given::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        option + " takes one of " + String.join(", ", words) + ", not '" + given + "'"));
    }
}
