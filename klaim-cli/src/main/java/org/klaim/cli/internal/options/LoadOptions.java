package org.klaim.cli.internal.options;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.klaim.calculi.internal.Calculi;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.story.saved.LoadSettings;
import org.klaim.internal.text.DecodingOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The mixin for commands that load nets. Most want {@link NetOptions}, which adds the one FILE. */
public class LoadOptions {
    @Option(names = "--param", paramLabel = "NAME=VALUE", description = "Set a param of the net. May be repeated.")
    private List<String> params = new ArrayList<>();

    @Option(
            names = "--fault",
            paramLabel = "FAULT",
            description = "Add a fault, such as 'at 1s crash a' or 'may cut 2'. May be repeated.")
    private List<String> faults = new ArrayList<>();

    @Option(
            names = "--limit",
            paramLabel = "NAME=VALUE",
            description =
                    "Set a limit: tuple-bytes, nesting, source-bytes, call-depth, processes, tuples, bytes-in-flight,"
                            + " watch-bytes, keys or key-seconds.")
    private List<String> limits = new ArrayList<>();

    @Mixin
    private EncodingOption encoding = new EncodingOption();

    @Option(names = "--json", description = "Print the result as one JSON object.")
    private boolean json;

    public NetSpec load(Path file) {
        return load(file, Map.of());
    }

    /** The net with further params, which win over those of the command line. */
    public NetSpec load(Path file, Map<String, String> moreParams) {
        if (Calculi.knows(file)) {
            throw new IllegalArgumentException(
                    file
                            + " holds terms of a calculus, not a net; use check, step or graph on it, or make a net by 'klaim encode --to klaim'");
        }
        Map<String, String> all = params();
        all.putAll(moreParams);
        return load(file, settings(all));
    }

    /** What the command line says about loading, with the given params. */
    public LoadSettings settings(Map<String, String> allParams) {
        return new LoadSettings(allParams, faults(), limits(), encoding.name());
    }

    /** The settings of a saved failure, where the command line has none of its own. */
    public LoadSettings over(LoadSettings saved, Path file) {
        String name = encoding.name().isEmpty() ? saved.encoding() : encoding.name();
        Limits bounds = limitsOver(saved.limits());
        Map<String, String> all = new LinkedHashMap<>(saved.params());
        // An edited net may have lost a param.
        all.keySet().retainAll(NetLoader.params(file, bounds, encoding.decoding(name)));
        all.putAll(params());
        return new LoadSettings(all, faults.isEmpty() ? saved.faults() : faults(), bounds, name);
    }

    public NetSpec load(Path file, LoadSettings settings) {
        return NetLoader.load(
                file, settings.params(), settings.faults(), settings.limits(), encoding.decoding(settings.encoding()));
    }

    public Map<String, String> params() {
        return pairs("--param", params);
    }

    public List<String> faults() {
        return List.copyOf(faults);
    }

    public Limits limits() {
        return limitsOver(Limits.DEFAULT);
    }

    private Limits limitsOver(Limits base) {
        Limits result = base;
        for (Map.Entry<String, String> limit : pairs("--limit", limits).entrySet()) {
            result = result.with(limit.getKey(), amount(limit.getKey(), limit.getValue()));
        }
        return result;
    }

    public DecodingOptions decoding() {
        return encoding.decoding();
    }

    public boolean json() {
        return json;
    }

    /** The arguments that make another command load the same net from the same file. */
    public List<String> arguments() {
        List<String> arguments = new ArrayList<>();
        params.forEach(param -> arguments.addAll(List.of("--param", param)));
        faults.forEach(fault -> arguments.addAll(List.of("--fault", fault)));
        limits.forEach(limit -> arguments.addAll(List.of("--limit", limit)));
        arguments.addAll(encoding.arguments());
        return arguments;
    }

    /** A name that is given twice keeps its last value. */
    private static Map<String, String> pairs(String option, List<String> settings) {
        Map<String, String> pairs = new LinkedHashMap<>();
        for (String setting : settings) {
            int equals = setting.indexOf('=');
            if (equals < 1) {
                throw new IllegalArgumentException(option + " takes NAME=VALUE, not '" + setting + "'");
            }
            pairs.put(setting.substring(0, equals).strip(), setting.substring(equals + 1));
        }
        return pairs;
    }

    private static int amount(String limit, String text) {
        try {
            return Integer.parseInt(text.strip().replace("_", ""));
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(
                    "the limit " + limit + " takes a whole number up to " + Integer.MAX_VALUE + ", not '" + text + "'",
                    e);
        }
    }
}
