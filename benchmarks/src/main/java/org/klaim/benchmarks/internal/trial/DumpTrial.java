package org.klaim.benchmarks.internal.trial;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.klaim.Net;
import org.klaim.Tuple;
import org.klaim.cli.internal.Main;
import org.klaim.net.Host;
import org.klaim.net.Http;

/**
 * Prints the nanoseconds that {@code klaim dump} and {@code klaim load} take from start to exit, each in a 256 MB heap. Takes
 * the number of tuples. Both nodes are replicated, and on disk.
 */
public final class DumpTrial {
    private static final int BATCH = 10_000;

    private DumpTrial() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        int tuples = Integer.parseInt(arguments[0]);
        Net net = Net.builder().replicatedNode("from").replicatedNode("to").build();
        try (ScratchDirectory scratch = new ScratchDirectory();
                Host host = Host.builder()
                        .data(scratch.path().resolve("data"))
                        .http(Http.on(0, GatewayPeer.TOKEN))
                        .start(net)) {
            for (int from = 0; from < tuples; from += BATCH) {
                host.space("from")
                        .outAll(IntStream.range(from, Math.min(tuples, from + BATCH))
                                .mapToObj(id -> Tuple.of("job", id, "the payload of job " + id))
                                .toList());
            }
            Path dump = scratch.path().resolve("from.jsonl");
            Path copy = scratch.path().resolve("to.jsonl");
            long dumpNanos = klaim(host, "dump", "from", dump);
            long loadNanos = klaim(host, "load", "to", dump);
            klaim(host, "dump", "to", copy);
            List<String> lines = linesAfterHeader(copy);
            if (lines.size() != tuples + 1 || !lines.equals(linesAfterHeader(dump))) {
                throw new IllegalStateException("the copy differs");
            }
            System.out.println(dumpNanos + " " + loadNanos);
        }
    }

    private static List<String> linesAfterHeader(Path dump) throws IOException {
        List<String> lines = Files.readAllLines(dump);
        return lines.subList(1, lines.size());
    }

    private static long klaim(Host host, String command, String node, Path file)
            throws IOException, InterruptedException {
        ProcessBuilder process = new ProcessBuilder(
                        ProcessHandle.current().info().command().orElseThrow(),
                        "-Xmx256m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        command,
                        node,
                        file.toString(),
                        "--json",
                        "--url=" + host.httpAddress().orElseThrow())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        process.environment().put("KLAIM_TOKEN", GatewayPeer.TOKEN);
        long start = System.nanoTime();
        if (process.start().waitFor() != 0) {
            throw new IOException("klaim " + command + " failed");
        }
        return System.nanoTime() - start;
    }
}
