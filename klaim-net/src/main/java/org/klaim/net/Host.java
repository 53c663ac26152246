package org.klaim.net;

import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Vertx;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.klaim.Faults;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.internal.api.FaultsHandle;
import org.klaim.internal.api.PublicTypeConverter;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;
import org.klaim.net.internal.cluster.ClusterDraft;
import org.klaim.net.internal.hosting.RunningHost;
import org.klaim.net.internal.live.EngineSettings;
import org.klaim.net.internal.live.HostListener;
import org.klaim.net.internal.live.LiveEngine;
import org.klaim.net.internal.live.outcome.FinalState;
import org.klaim.net.internal.metrics.HostMeters;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs nodes of a {@link Net}, each as a Vert.x verticle. Thread-safe.
 *
 * <p>A host keeps its JVM alive until it is closed.
 */
public final class Host implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Host.class);

    private final LiveEngine engine;
    private final RunningHost hosting;
    private final @Nullable HostMeters meters;
    private final Map<Loc, Space> spaces = new ConcurrentHashMap<>();

    /**
     * A call that waits.
     *
     * @param node where the process runs
     * @param place its file and line, as far as they are known
     * @param action what it tries to do
     * @param why {@code no match}, {@code no link}, {@code node down}, {@code partition}, {@code node paused}, {@code
     *     space full}, {@code link full}, {@code in flight} or {@code sleeping}
     */
    public record Blocked(String node, String place, String action, String why) {}

    private Host(RunningHost hosting, @Nullable HostMeters meters) {
        this.hosting = hosting;
        engine = hosting.engine();
        this.meters = meters;
    }

    /** {@return a host that runs the whole net in this JVM, and opens no port} */
    public static Host start(Net net) {
        return builder().start(net);
    }

    /** {@return a builder for a host with other settings} */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * {@return a space that acts as a process at the node would}
     *
     * <p>Unlike a process it outlives the node's crashes: while the node is down, its calls wait.
     *
     * @throws IllegalArgumentException if the net has no such node, suggesting the nearest
     */
    public Space space(String node) {
        Loc loc = engine.net().locality(node);
        Space known = spaces.get(loc);
        if (known != null) {
            return known;
        }
        // Made outside the map's monitor, since it waits for the node.
        Space space = engine.caller(loc).space();
        return loc.isFresh() ? space : spaces.computeIfAbsent(loc, unused -> space);
    }

    /** {@return the way to inject faults} */
    public Faults faults() {
        return new FaultsHandle(engine.net(), engine::inject);
    }

    /** {@return the calls that wait on this host, up to 10,000, each with its place and reason} */
    public List<Blocked> blocked() {
        return engine.blocked(FinalState.MOST_BLOCKED).stream()
                .map(call -> new Blocked(
                        call.node().toString(),
                        call.place().toString(),
                        call.action(),
                        call.why().toString()))
                .toList();
    }

    /** {@return the first 100 errors that ended processes on this host, with their places; all are logged} */
    public List<String> errors() {
        return engine.failures().stream().map(Failure::toString).toList();
    }

    /** {@return the address of the HTTP gateway and the dashboard, if {@link Builder#http} asked for them} */
    public Optional<URI> httpAddress() {
        return hosting.httpAddress();
    }

    /** {@return the address that other hosts {@link Builder#join}, if this one is in a cluster} */
    public Optional<String> address() {
        return hosting.address();
    }

    /**
     * {@return the hosts of the cluster by address, each with the nodes that live on it now}
     *
     * <p>Replicated nodes are protected while there are three or more. A host that is in no cluster is called {@code
     * local}.
     */
    public Map<String, List<String>> hosts() {
        Map<String, List<String>> hosts = new LinkedHashMap<>();
        engine.hosts()
                .forEach((host, address) -> hosts.put(
                        address,
                        engine.nodesOn(host).stream().map(Loc::toString).toList()));
        return Collections.unmodifiableMap(hosts);
    }

    /**
     * {@return why this host cannot serve every replicated node at the moment, or nothing if it can}
     *
     * <p>Calls on those nodes then wait, and a timed one that comes back empty has not looked.
     */
    public Optional<String> whyNotReady() {
        return Optional.ofNullable(engine.health().problem());
    }

    /**
     * Lets the cluster go on from this host's copy of the replicated nodes, when a majority of its hosts is gone for good.
     * What the others acknowledged without this host is lost. If they come back, they give up their copies.
     *
     * @return false if the cluster has a majority, in which case nothing is done
     */
    public boolean recover() {
        LiveEngine.refuseEventLoop("recovering blocks; use executeBlocking");
        return engine.recoverCluster();
    }

    /**
     * Interrupts the processes of this host, fails its pending and later calls at once, and frees its threads and
     * ports. In a cluster it first lets tuples on their way go back, and hands its replicated nodes on. Closing it again
     * does nothing.
     */
    @Override
    public void close() {
        if (meters != null) {
            meters.close();
        }
        hosting.close();
    }

    /**
     * The settings of a {@link Host}. Not thread-safe.
     *
     * <p>{@link #port}, {@link #join} and the settings after them each make the host one of a cluster, whose hosts all get
     * the same net.
     *
     * <pre>{@code
     * Host first = Host.builder().port(5701).nodes("server").start(net);
     * Host second = Host.builder().join("127.0.0.1:5701").nodes("client").start(net);
     * }</pre>
     */
    public static final class Builder {
        private @Nullable Vertx vertx;
        private @Nullable Http http;
        private @Nullable Path data;
        private @Nullable ClusterDraft cluster;
        private @Nullable List<String> refusingCode;
        private @Nullable MeterRegistry registry;
        private long seed = ThreadLocalRandom.current().nextLong();

        private Builder() {}

        /** Deploys the nodes on your own Vert.x instance, which closing the host leaves running. */
        public Builder vertx(Vertx vertx) {
            this.vertx = vertx;
            return this;
        }

        /**
         * Seeds {@code choose}, {@code Context.random} and the fault budgets. The order of steps stays up to chance. A
         * cluster has the seed of its first host.
         */
        public Builder seed(long seed) {
            this.seed = seed;
            return this;
        }

        /**
         * Keeps the replicated nodes in this directory, which is made if it is not there. A change is then acknowledged once
         * a majority of the hosts that have a directory has it on disk. A host that is in no cluster becomes a durable tuple
         * space, and still opens no port.
         */
        public Builder data(Path directory) {
            data = directory;
            return this;
        }

        /** Serves the HTTP gateway and the dashboard, for all nodes of the net. */
        public Builder http(Http http) {
            this.http = http;
            return this;
        }

        /** Keeps this host's meters in your own registry, until the host closes. */
        public Builder metrics(MeterRegistry registry) {
            this.registry = registry;
            return this;
        }

        /**
         * Makes these nodes, or all if none is named, refuse code from other nodes while they live on this host: {@code
         * eval}, and tuples that hold a process.
         */
        public Builder refuseCode(String... nodes) {
            refusingCode = List.of(nodes);
            return this;
        }

        /** Listens for other hosts on this port. The default is 0, for any free one; {@link Host#address} tells which. */
        public Builder port(int port) {
            cluster().port(port);
            return this;
        }

        /**
         * Joins the cluster of the hosts at these addresses, each written {@code HOST:PORT}. The host waits for one of
         * them, unless it is itself the first in the list.
         */
        public Builder join(String... addresses) {
            cluster().join(List.of(addresses));
            return this;
        }

        /**
         * Starts these nodes here, where {@code p} stands for all of {@code p[0]}, {@code p[1]} and so on. The default is
         * all nodes, or none for a host that {@link #join}s.
         */
        public Builder nodes(String... names) {
            cluster().nodes(List.of(names));
            return this;
        }

        /** Listens on this address instead of loopback. That needs {@link #tls} or {@link #trustNetwork}. */
        public Builder bind(String address) {
            cluster().bind(address);
            return this;
        }

        /** Tells other hosts to reach this one at another address than it binds to, on the same ports. */
        public Builder advertise(String address) {
            cluster().advertise(address);
            return this;
        }

        /** Fixes Hazelcast's port, as a firewall may need. The default is 0, for any free one. */
        public Builder memberPort(int port) {
            cluster().memberPort(port);
            return this;
        }

        /**
         * Uses mutual TLS between hosts, from PEM files. It covers every tuple, but not the {@link #memberPort}, which
         * carries none and should be kept private.
         *
         * @param key unencrypted
         * @param trust the certificates of the other hosts, or of the authority that signed them
         */
        public Builder tls(Path certificate, Path key, Path trust) {
            cluster().tls(certificate, key, trust);
            return this;
        }

        /** Declares that only friends can reach the {@link #bind} address, so that hosts and HTTP need no TLS. */
        public Builder trustNetwork() {
            cluster().trustNetwork();
            return this;
        }

        /** Drops a host that is silent for this long: from 2 s to an hour, and 5 s by default. Give all hosts the same. */
        public Builder failureTimeout(Duration timeout) {
            cluster().failureTimeout(timeout);
            return this;
        }

        /** Gives up waiting for a cluster to {@link #join} after this long, which is a minute by default. */
        public Builder joinTimeout(Duration timeout) {
            cluster().joinTimeout(timeout);
            return this;
        }

        private ClusterDraft cluster() {
            if (cluster == null) {
                cluster = new ClusterDraft();
            }
            return cluster;
        }

        /**
         * {@return a running host, once its nodes are up} It blocks, so call it off the event loop. If the cluster has no
         * majority, it returns after a few seconds, and the nodes come up when there is one.
         *
         * @throws IllegalArgumentException if the settings are unsafe, a port is taken, no cluster is found in time, or
         *     the cluster refuses: it runs another net or version, has one of the nodes already, or distrusts the
         *     certificate; or if the data directory is in use, damaged, from a newer version or another cluster, or
         *     holds tuples that this net cannot take
         */
        public Host start(Net net) {
            NetSpec spec = PublicTypeConverter.spec(net);
            RunningHost hosting = RunningHost.start(
                    spec,
                    new EngineSettings(
                            seed, refusingCode == null ? node -> true : ClusterDraft.allBut(spec, refusingCode)),
                    cluster == null ? null : cluster.finish(spec),
                    data,
                    vertx,
                    http == null ? null : http.settings);
            LiveEngine engine = hosting.engine();
            engine.watch(new HostListener() {
                @Override
                public void failed(Failure failure) {
                    LOG.error("{}", TextEscapes.printable(failure.toString()), failure.cause());
                }

                @Override
                public void restarting(Failure failure, long backoff) {
                    LOG.warn(
                            "{}; it restarts in {}",
                            TextEscapes.printable(failure.toString()),
                            Nanos.show(backoff),
                            failure.cause());
                }

                @Override
                public void printed(LocalProcess process, String text) {
                    System.out.println(TextEscapes.printable(text));
                }
            });
            try {
                HostMeters meters = registry == null ? null : new HostMeters(engine, registry);
                engine.begin();
                return new Host(hosting, meters);
            } catch (RuntimeException e) {
                hosting.close();
                throw e;
            }
        }
    }
}
