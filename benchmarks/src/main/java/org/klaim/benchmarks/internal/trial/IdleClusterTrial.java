package org.klaim.benchmarks.internal.trial;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.klaim.Net;
import org.klaim.net.Host;

/** Three idle JVMs that share replicated nodes. Takes the number of nodes; prints the largest share of a core that one uses. */
public final class IdleClusterTrial {
    private static final Duration SETTLING = Duration.ofSeconds(40);
    private static final Duration MEASURED = Duration.ofSeconds(20);
    private static final int HOSTS = 3;

    private IdleClusterTrial() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> names = IntStream.range(0, Integer.parseInt(arguments[0]))
                .mapToObj(i -> "n" + i)
                .toList();
        Net.Builder net = Net.builder();
        names.forEach(net::replicatedNode);
        int position = arguments.length == 1 ? 0 : Integer.parseInt(arguments[1]);
        Host.Builder builder = Host.builder()
                .nodes(IntStream.range(0, names.size())
                        .filter(i -> i % HOSTS == position)
                        .mapToObj(names::get)
                        .toArray(String[]::new));
        if (position > 0) {
            PeerJvm.serve(
                    builder.join(arguments[2]).start(net.build()).address().orElseThrow());
        }
        Host host = builder.start(net.build());
        String address = host.address().orElseThrow();
        try (PeerJvm second = new PeerJvm(IdleClusterTrial.class, arguments[0], "1", address);
                PeerJvm third = new PeerJvm(IdleClusterTrial.class, arguments[0], "2", address)) {
            for (String name : names) {
                host.space(name).out("job");
            }
            List<ProcessHandle> jvms = Stream.concat(
                            Stream.of(ProcessHandle.current()),
                            ProcessHandle.current().children())
                    .toList();
            Thread.sleep(SETTLING);
            List<Duration> before = cpu(jvms);
            Thread.sleep(MEASURED);
            List<Duration> after = cpu(jvms);
            System.out.println(IntStream.range(0, HOSTS)
                    .mapToDouble(
                            i -> (double) after.get(i).minus(before.get(i)).toNanos() / (double) MEASURED.toNanos())
                    .max()
                    .orElseThrow());
        }
        Runtime.getRuntime().halt(0);
    }

    private static List<Duration> cpu(List<ProcessHandle> jvms) {
        return jvms.stream()
                .map(jvm -> jvm.info().totalCpuDuration().orElseThrow())
                .toList();
    }
}
