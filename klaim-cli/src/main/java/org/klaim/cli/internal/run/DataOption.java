package org.klaim.cli.internal.run;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NodeSpec;
import org.klaim.net.internal.storage.DataDirectory;
import picocli.CommandLine.Option;

/** Where replicated nodes are kept on disk. The hosts of {@code run --hosts} each get a directory of their own inside. */
final class DataOption {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Keep the replicated nodes in this directory, so that they survive a restart.")
    private @Nullable Path directory;

    @Nullable
    Path directory() {
        return directory;
    }

    @Nullable
    Path directoryOfHost(int position) {
        return directory == null ? null : directory.resolve("host-" + (position + 1));
    }

    /** This option, for another JVM. */
    List<String> arguments() {
        return directory == null ? List.of() : List.of("--data=" + directory);
    }

    /** Refuses a directory that a run with another number of hosts has filled, whose tuples this run would not see. */
    void requireLayoutFor(int hosts) {
        if (directory == null) {
            return;
        }
        int before = DataDirectory.exists(directory) ? 1 : 0;
        for (int position = 0; position < RunCommand.MOST_HOSTS; position++) {
            before = DataDirectory.exists(requireNonNull(directoryOfHost(position)))
                    ? Math.max(2, position + 1)
                    : before;
        }
        if (before > hosts || (before == 1 && hosts > 1)) {
            throw new IllegalArgumentException(
                    "cannot use the data directory " + directory + ": it is from a run with --hosts " + before);
        }
    }

    void warnIfUnused(NetSpec net, Terminal terminal) {
        if (directory != null && net.nodes().stream().noneMatch(NodeSpec::replicated)) {
            terminal.note("warning: --data keeps only replicated nodes, and this net has none");
        }
    }
}
