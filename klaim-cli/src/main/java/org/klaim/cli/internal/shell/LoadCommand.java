package org.klaim.cli.internal.shell;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.ErrorReporter;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.ProgressLine;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.options.EncodingOption;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * The command {@code klaim load}, which posts a dump to the gateway in batches.
 *
 * <p>Each batch goes in all or none, and the next is sent only after it. So whatever stops a load, the node has received
 * exactly the first so many tuples, and the command says how many.
 */
@Command(
        description = {
            "Add the tuples of a dump to a node, behind those that it has.",
            "A FILE is checked first, and nothing of a damaged one is loaded. Standard input is loaded up to the damage."
        },
        footer = {
            "%nExamples:",
            "  klaim load queue queue.jsonl",
            "  zcat queue.jsonl.gz | klaim load queue",
            GatewayCommand.EXIT_STATUS
        })
public final class LoadCommand extends GatewayCommand {
    private static final int BATCH_CHARS = 512 << 10;
    private static final long ANSWER_MILLIS = 45_000;
    private static final Duration RETRY_FOR = Duration.ofSeconds(30);
    private static final Pattern AT_LINE = Pattern.compile("line \\d+: ");

    @Parameters(index = "0", paramLabel = "NODE", description = "The node, which need not be the one that was dumped.")
    String node = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "FILE", description = "The dump. Default: standard input.")
    @Nullable
    Path file;

    @Option(
            names = "--skip",
            paramLabel = "N",
            description = "Pass over the first N tuples, to go on after a load that stopped.")
    long skip;

    @Mixin
    EncodingOption encoding = new EncodingOption();

    private final List<Line> batch = new ArrayList<>();
    private volatile String progress = "checking";
    private long loaded;
    private int batchChars;
    private int unconfirmed;

    private record Line(long number, String text) {}

    public LoadCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    int perform() throws IOException, InterruptedException {
        Path source = file == null || file.toString().equals("-") ? null : file;
        if (source != null && Files.isDirectory(source)) {
            throw new InputException(SourcePosition.of(source.toString()), "this is a directory; name a file in it");
        }
        String name = source == null ? "standard input" : source.toString();
        int status = ExitStatus.OK;
        try (ProgressLine shown = ProgressLine.show(terminal, () -> progress)) {
            if (source != null && Files.isRegularFile(source)) {
                check(name, source);
            }
            progress = "loading";
            try (InputStream in = source == null ? System.in : Files.newInputStream(source)) {
                load(name, new DumpReader(name, in, encoding.decoding()));
            }
        } catch (GatewayConnection.Unavailable e) {
            terminal.note("klaim: " + TextEscapes.printable(String.valueOf(e.getMessage())));
            status = ExitStatus.LIMIT;
        } catch (IllegalArgumentException | IOException e) {
            status = ErrorReporter.report(terminal, e);
        }
        report(status == ExitStatus.OK);
        return status;
    }

    private void check(String name, Path source) throws IOException {
        try (InputStream in = Files.newInputStream(source)) {
            DumpReader dump = new DumpReader(name, in, encoding.decoding());
            while (dump.next() != null) {}
        }
    }

    private void load(String name, DumpReader dump)
            throws IOException, GatewayConnection.Unavailable, InterruptedException {
        // An empty batch finds a wrong node or token before anything is in doubt, and also for an empty dump.
        remote.postWithRetries(GatewayConnection.nodePath(node, "load"), "\n", ANSWER_MILLIS, RETRY_FOR);
        for (String text = next(name, dump); text != null; text = next(name, dump)) {
            if (dump.tuples() > skip) {
                batch.add(new Line(dump.line(), text));
                batchChars += text.length();
            }
            if (batchChars >= BATCH_CHARS) {
                flush(name);
            }
        }
        flush(name);
    }

    /** Before it reports damage, it loads the tuples that came before. */
    private @Nullable String next(String name, DumpReader dump)
            throws IOException, GatewayConnection.Unavailable, InterruptedException {
        try {
            return dump.next();
        } catch (InputException damage) {
            flush(name);
            throw damage;
        }
    }

    private void flush(String name) throws IOException, GatewayConnection.Unavailable, InterruptedException {
        if (!batch.isEmpty()) {
            post(name, batch);
        }
        batch.clear();
        batchChars = 0;
    }

    /** A refused batch is halved, which gets past a limit on its size, or else finds the line at fault. */
    private void post(String name, List<Line> lines)
            throws IOException, GatewayConnection.Unavailable, InterruptedException {
        StringBuilder body = new StringBuilder();
        lines.forEach(line -> body.append(line.text()).append('\n'));
        try {
            unconfirmed = lines.size();
            remote.postWithRetries(GatewayConnection.nodePath(node, "load"), body.toString(), ANSWER_MILLIS, RETRY_FOR);
            loaded += lines.size();
            progress = Phrases.count(loaded, "tuple");
            unconfirmed = 0;
        } catch (GatewayConnection.Refused refused) {
            unconfirmed = 0;
            if (refused.status == HttpURLConnection.HTTP_UNAUTHORIZED) {
                throw refused;
            } else if (lines.size() == 1) {
                Matcher prefix = AT_LINE.matcher(String.valueOf(refused.getMessage()));
                int line = (int) Math.min(lines.getFirst().number(), Integer.MAX_VALUE);
                throw new InputException(new SourcePosition(name, line, 0, ""), prefix.replaceFirst(""));
            }
            post(name, lines.subList(0, lines.size() / 2));
            post(name, lines.subList(lines.size() / 2, lines.size()));
        }
    }

    private void report(boolean whole) {
        String into = " into " + TextEscapes.printable(node);
        if (json) {
            terminal.println("{\"loaded\":" + loaded + ",\"in_doubt\":" + unconfirmed + ",\"complete\":" + whole + "}");
        } else if (whole) {
            terminal.note("Loaded " + Phrases.count(loaded, "tuple") + into + ".");
        } else if (unconfirmed > 0) {
            terminal.note("Loaded " + Phrases.count(loaded, "tuple") + into + ". Of the next "
                    + Phrases.number(unconfirmed) + ", all or none were loaded.");
        } else if (loaded == 0) {
            terminal.note("Nothing was loaded.");
        } else {
            terminal.note("Loaded the " + Phrases.count(loaded, "tuple") + " before that" + into + ". --skip "
                    + (skip + loaded) + " goes on from there.");
        }
    }
}
