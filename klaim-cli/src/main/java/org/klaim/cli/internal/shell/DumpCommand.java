package org.klaim.cli.internal.shell;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.ProgressLine;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.json.DumpFormat;
import org.klaim.internal.text.TextEscapes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The command {@code klaim dump}, which copies the gateway's dump of a node to a file or to standard output. */
@Command(
        description = "Write the tuples of a node as JSON Lines, oldest first, for 'klaim load'.",
        footer = {
            "%nExamples:",
            "  klaim dump queue queue.jsonl",
            "  klaim dump queue | gzip > queue.jsonl.gz",
            GatewayCommand.EXIT_STATUS
        })
public final class DumpCommand extends GatewayCommand {
    private static final int LINES_BETWEEN_CHECKS = 10_000;

    @Parameters(index = "0", paramLabel = "NODE", description = "The node. It goes on serving meanwhile.")
    String node = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "FILE",
            description = "Replaced only by a whole dump. Default: standard output.")
    @Nullable
    Path file;

    private final AtomicLong tuples = new AtomicLong();

    public DumpCommand(Terminal terminal) {
        super(terminal);
    }

    @Override
    int perform() throws IOException, GatewayConnection.Unavailable {
        boolean toStandardOutput = file == null || file.toString().equals("-");
        try (ProgressLine progress = ProgressLine.show(terminal, () -> Phrases.count(tuples.get(), "tuple"))) {
            if (file == null || toStandardOutput) {
                copy(terminal.out());
                requireOutput();
            } else {
                save(file);
            }
        }
        if (json && !toStandardOutput) {
            terminal.println("{\"tuples\":" + tuples + "}");
        } else {
            terminal.note(
                    "Dumped " + Phrases.count(tuples.get(), "tuple") + " of " + TextEscapes.printable(node) + ".");
        }
        return ExitStatus.OK;
    }

    private void save(Path target) throws IOException, GatewayConnection.Unavailable {
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            try (Writer pipe = Files.newBufferedWriter(target)) {
                copy(pipe);
            }
            return;
        }
        Path real = Files.exists(target) ? target.toRealPath() : target;
        Path partial = real.resolveSibling(real.getFileName() + ".part");
        try {
            try (Writer out = Files.newBufferedWriter(partial)) {
                copy(out);
            }
            try (FileChannel written = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                written.force(true);
            }
            Files.move(partial, real, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private void copy(Writer out) throws IOException, GatewayConnection.Unavailable {
        try (BufferedReader dump = new BufferedReader(new InputStreamReader(
                remote.stream(GatewayConnection.nodePath(node, "dump"), "application/jsonl"),
                StandardCharsets.UTF_8))) {
            out.write(next(dump));
            for (String line = next(dump); !line.equals(DumpFormat.trailer(tuples.get())); line = next(dump)) {
                out.write(line);
                if (tuples.incrementAndGet() % LINES_BETWEEN_CHECKS == 0) {
                    requireOutput();
                }
            }
            out.write(DumpFormat.trailer(tuples.get()));
        }
    }

    private String next(BufferedReader dump) throws GatewayConnection.Unavailable {
        IOException cause = null;
        try {
            String line = dump.readLine();
            if (line != null) {
                return line + "\n";
            }
        } catch (IOException e) {
            cause = e;
        }
        throw new GatewayConnection.Unavailable(
                "the dump broke off after " + Phrases.count(tuples.get(), "tuple")
                        + ", since its node or host went away; dump again",
                cause);
    }

    /** Standard output keeps its errors to itself, and a backup on a full disk must not look whole. */
    private void requireOutput() throws IOException {
        if (terminal.out().checkError()) {
            throw new IOException("cannot write the dump: the output is closed or the disk is full");
        }
    }
}
