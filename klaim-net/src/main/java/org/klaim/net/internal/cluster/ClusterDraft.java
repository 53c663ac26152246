package org.klaim.net.internal.cluster;

import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.bus.MutualTls;
import org.klaim.net.internal.bus.NetworkSettings;

/** {@link ClusterSettings} as users give them, through the builder or the command. Not thread-safe. */
public final class ClusterDraft {
    private static final Duration SHORTEST_TIMEOUT = Duration.ofSeconds(2);
    private static final Duration LONGEST_TIMEOUT = Duration.ofHours(1);

    static final Duration FAILURE_TIMEOUT = Duration.ofSeconds(5);
    static final Duration JOIN_TIMEOUT = Duration.ofMinutes(1);

    private final List<HostAddress> seeds = new ArrayList<>();
    private @Nullable List<String> nodes;
    private String bind = "127.0.0.1";
    private @Nullable String advertised;
    private int port;
    private int memberPort;
    private @Nullable MutualTls tls;
    private boolean trusted;
    private Duration failureTimeout = FAILURE_TIMEOUT;
    private Duration joinTimeout = JOIN_TIMEOUT;

    public void join(List<String> addresses) {
        addresses.forEach(address -> seeds.add(HostAddress.parse(address.strip())));
    }

    public void nodes(List<String> names) {
        nodes = Stream.concat(Objects.requireNonNullElse(nodes, List.<String>of()).stream(), names.stream())
                .toList();
    }

    public void bind(String address) {
        bind = address;
    }

    public void advertise(String address) {
        advertised = address;
    }

    public void port(int number) {
        port = checked(number);
    }

    public void memberPort(int number) {
        memberPort = checked(number);
    }

    public void tls(Path certificate, Path key, Path trust) {
        tls = new MutualTls(certificate, key, trust);
    }

    public void trustNetwork() {
        trusted = true;
    }

    public void failureTimeout(Duration timeout) {
        if (timeout.compareTo(SHORTEST_TIMEOUT) < 0 || timeout.compareTo(LONGEST_TIMEOUT) > 0) {
            throw new IllegalArgumentException(
                    "the failure timeout must be from 2s to 1h, not " + Nanos.show(Nanos.of(timeout)));
        }
        failureTimeout = timeout;
    }

    public void joinTimeout(Duration timeout) {
        joinTimeout = timeout;
    }

    /**
     * The settings for a net.
     *
     * @throws IllegalArgumentException if they are unsafe, or do not fit it
     */
    public ClusterSettings finish(NetSpec net) {
        InetAddress local = NetworkSettings.lookUp(bind);
        if (!local.isLoopbackAddress() && tls == null && !trusted) {
            throw new IllegalArgumentException("on " + bind + " anyone on the network could join; use mutual TLS"
                    + " (--tls-cert, or Host.Builder.tls), or declare the network trusted (--trust-network, or"
                    + " Host.Builder.trustNetwork)");
        }
        InetAddress known = advertised == null ? local : NetworkSettings.lookUp(advertised);
        NetworkSettings network = new NetworkSettings(local, known, port, memberPort, tls, failureTimeout);
        List<Loc> own = nodes != null ? named(net, nodes) : seeds.isEmpty() ? net.localities() : List.of();
        return new ClusterSettings(network, trusted, List.copyOf(seeds), own, joinTimeout);
    }

    /** Holds for the nodes that are not named; for none if there are no names. */
    public static Predicate<Loc> allBut(NetSpec net, List<String> names) {
        Set<Loc> excepted = Set.copyOf(names.isEmpty() ? net.localities() : named(net, names));
        return node -> !excepted.contains(node);
    }

    /** The declared nodes with these names, where {@code p} stands for all of {@code p[0]}, {@code p[1]} and so on. */
    private static List<Loc> named(NetSpec net, List<String> names) {
        Map<String, List<Loc>> families = net.localities().stream()
                .collect(Collectors.groupingBy(node -> node.toString().replaceFirst("\\[\\d+]$", "")));
        Set<Loc> nodes = new TreeSet<>();
        for (String name : names) {
            List<Loc> family = families.get(name);
            nodes.addAll(family != null ? family : List.of(net.locality(name).home()));
        }
        return List.copyOf(nodes);
    }

    private static int checked(int port) {
        if (port < 0 || port > HostAddress.HIGHEST_PORT) {
            throw new IllegalArgumentException(
                    "a port must be from 0 to " + HostAddress.HIGHEST_PORT + ", not " + port);
        }
        return port;
    }
}
