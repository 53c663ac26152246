package org.klaim.cli.internal.options;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.DecodingOptions;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The mixin for {@code --encoding}, for commands that read users' text files. */
public final class EncodingOption {
    /** To the JDK these names mean IBM's code pages, which differ from those that Windows users mean by them. */
    private static final Map<String, String> WINDOWS_NAMES = Map.of(
            "cp874", "x-windows-874", "cp932", "windows-31j", "cp949", "x-windows-949", "cp950", "x-windows-950");

    /** A sweep loads the same files many times. */
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    @Spec(Spec.Target.MIXEE)
    private @Nullable CommandSpec command;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The encoding of files that are not Unicode, such as windows-1251 or GBK.")
    private @Nullable String name;

    public DecodingOptions decoding() {
        return decoding(name());
    }

    /** The decoding for the name of an encoding, or for an empty one. */
    DecodingOptions decoding(String encoding) {
        return new DecodingOptions(encoding.isEmpty() ? null : charset(encoding), this::warn);
    }

    /** Empty if the option was not given. */
    String name() {
        return name == null ? "" : name;
    }

    /** The arguments that give another command the same encoding. */
    public List<String> arguments() {
        return name == null ? List.of() : List.of("--encoding", name);
    }

    private void warn(String warning) {
        if (command != null && warned.add(warning)) {
            command.commandLine().getErr().println("klaim: warning: " + warning);
            command.commandLine().getErr().flush();
        }
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(WINDOWS_NAMES.getOrDefault(name.toLowerCase(Locale.ROOT), name));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "--encoding: '" + name + "' is unknown; names look like windows-1251, GBK, cp932 or ISO-8859-2", e);
        }
    }
}
