package org.klaim.net;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.klaim.net.internal.bus.NetworkSettings;
import org.klaim.net.internal.harness.NetworkSplit;
import org.klaim.net.internal.harness.PartitionProxy;
import org.klaim.net.internal.harness.RestartableJvm;

/**
 * Real JVMs on this machine to kill, freeze, cut off and restart, for testing an application against real failures.
 * Thread-safe.
 *
 * <p>Each JVM runs your main class, which starts its host from {@link #builder}. Hosts are numbered from 0.
 *
 * <pre>{@code
 * try (TestCluster cluster = TestCluster.start(Worker.class, 3);
 *         Host host = cluster.join().start(net)) {
 *     cluster.kill(0);
 * }
 * }</pre>
 *
 * <p>Hosts talk through proxies, each on a loopback address of its own. That needs no privileges, but a system that
 * treats all of 127.0.0.0/8 as loopback, as Linux does.
 */
public final class TestCluster implements AutoCloseable {
    private static final String SUBNET = "klaim.test.subnet";
    private static final String HOSTS = "klaim.test.hosts";
    private static final String NUMBER = "klaim.test.number";
    private static final int MOST_HOSTS = 32;
    private static final int PORT = 15_701;
    private static final int MEMBER_PORT = 15_702;
    private static final int FIRST_PROXY = 101;

    private final String subnet;
    private final List<RestartableJvm> jvms = new ArrayList<>();
    private final List<PartitionProxy> proxies = new ArrayList<>();
    private final NetworkSplit split = new NetworkSplit();
    private final Thread atExit = new Thread(this::killAll, "klaim-test-cluster");

    private TestCluster(String subnet) {
        this.subnet = subnet;
    }

    /**
     * Starts JVMs with this one's class path, and returns without waiting for them. None outlives this JVM, unless it is
     * frozen when this one is killed.
     *
     * @param main has the {@code main} method that each of them runs
     * @param options for those JVMs, such as {@code -Xmx256m} or system properties
     * @throws UnsupportedOperationException on a system with only one loopback address
     */
    public static TestCluster start(Class<?> main, int hosts, String... options) {
        if (hosts < 1 || hosts > MOST_HOSTS) {
            throw new IllegalArgumentException("a test cluster has 1 to " + MOST_HOSTS + " hosts, not " + hosts);
        }
        RandomGenerator random = ThreadLocalRandom.current();
        TestCluster cluster = new TestCluster("127." + random.nextInt(1, 255) + "." + random.nextInt(256) + ".");
        try {
            new ServerSocket(0, 1, own(cluster.subnet, 0)).close();
        } catch (IOException e) {
            throw new UnsupportedOperationException("a test cluster needs all of 127.0.0.0/8 to be loopback", e);
        }
        for (int host = 0; host <= hosts; host++) {
            for (int port : List.of(PORT, MEMBER_PORT)) {
                cluster.proxies.add(new PartitionProxy(
                        proxy(cluster.subnet, host), own(cluster.subnet, host), port, cluster.split));
            }
        }
        for (int host = 0; host < hosts; host++) {
            List<String> all = new ArrayList<>(List.of(options));
            all.addAll(List.of(
                    "-D" + SUBNET + "=" + cluster.subnet, "-D" + HOSTS + "=" + hosts, "-D" + NUMBER + "=" + host));
            cluster.jvms.add(new RestartableJvm(main, all));
        }
        Runtime.getRuntime().addShutdownHook(cluster.atExit);
        cluster.jvms.forEach(RestartableJvm::start);
        return cluster;
    }

    /** {@return the number of this JVM's host, if a test cluster has started it} */
    public static OptionalInt number() {
        Integer number = Integer.getInteger(NUMBER);
        return number == null ? OptionalInt.empty() : OptionalInt.of(number);
    }

    /**
     * {@return a builder for the host of a JVM that a test cluster has started} It has no nodes until you name some.
     *
     * @throws IllegalStateException in any other JVM
     */
    public static Host.Builder builder() {
        int number = number().orElseThrow(() -> new IllegalStateException("no test cluster has started this JVM"));
        Thread.ofPlatform().name("klaim-orphan-watch").daemon().start(() -> {
            try {
                System.in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException expected) {
                // Either way the parent is gone.
            }
            Runtime.getRuntime().halt(0);
        });
        return builder(System.getProperty(SUBNET), Integer.getInteger(HOSTS), number);
    }

    /** {@return a builder for one more host, in this JVM} Its number is the number of the others. */
    public Host.Builder join() {
        return builder(subnet, jvms.size(), jvms.size());
    }

    private static Host.Builder builder(String subnet, int hosts, int number) {
        return Host.builder()
                .bind(own(subnet, number).getHostAddress())
                .advertise(proxy(subnet, number).getHostAddress())
                .port(PORT)
                .memberPort(MEMBER_PORT)
                .join(IntStream.rangeClosed(0, hosts)
                        .mapToObj(host -> address(subnet, host))
                        .toArray(String[]::new));
    }

    /** {@return the address of a host, as {@link Host#hosts} lists it} */
    public String address(int host) {
        return address(subnet, checked(host));
    }

    /** {@return the lines that a JVM prints on either stream, in all its lives} Take them as they come. */
    public BlockingQueue<String> output(int host) {
        return jvms.get(host).output();
    }

    /** Kills a JVM as {@code kill -9} does, and waits until it is dead. */
    public void kill(int host) throws InterruptedException {
        jvms.get(host).kill();
    }

    /** Starts a dead JVM again, at the same address. */
    public void restart(int host) {
        jvms.get(host).start();
    }

    /** Stops a JVM in its tracks, with SIGSTOP. */
    public void freeze(int host) throws InterruptedException {
        jvms.get(host).signal("STOP");
    }

    /** Lets a frozen JVM go on. */
    public void thaw(int host) throws InterruptedException {
        jvms.get(host).signal("CONT");
    }

    /** Splits the network between these hosts and all others. Replaces any earlier split and cuts. */
    public void split(int... side) {
        Set<Integer> inside = Arrays.stream(side).mapToObj(this::checked).collect(Collectors.toSet());
        List<NetworkSplit.Direction> cuts = new ArrayList<>();
        for (int host : inside) {
            for (int other = 0; other <= jvms.size(); other++) {
                if (!inside.contains(other)) {
                    cuts.addAll(directions(host, other));
                    cuts.addAll(directions(other, host));
                }
            }
        }
        split.replace(cuts);
    }

    /** Lets nothing pass from one host to another, beside any earlier cuts. Cuts make any split, one-way and partial too. */
    public void cut(int from, int to) {
        split.add(directions(checked(from), checked(to)));
    }

    /** Ends the split and all cuts. */
    public void heal() {
        split();
    }

    /** Kills all JVMs. */
    @Override
    public void close() {
        killAll();
        proxies.forEach(PartitionProxy::close);
        try {
            Runtime.getRuntime().removeShutdownHook(atExit);
        } catch (IllegalStateException expected) {
            // This JVM is exiting.
        }
    }

    private int checked(int host) {
        return Objects.checkIndex(host, jvms.size() + 1);
    }

    /** The bus connects from a host's own address, and Hazelcast from the one that it advertises. */
    private List<NetworkSplit.Direction> directions(int from, int to) {
        return Stream.of(own(subnet, from), proxy(subnet, from))
                .flatMap(source -> Stream.of(own(subnet, to), proxy(subnet, to))
                        .map(target -> new NetworkSplit.Direction(source, target)))
                .toList();
    }

    private void killAll() {
        boolean interrupted = Thread.interrupted();
        for (RestartableJvm jvm : jvms) {
            try {
                jvm.kill();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private static String address(String subnet, int host) {
        return proxy(subnet, host).getHostAddress() + ":" + PORT;
    }

    private static InetAddress own(String subnet, int host) {
        return NetworkSettings.lookUp(subnet + (1 + host));
    }

    private static InetAddress proxy(String subnet, int host) {
        return NetworkSettings.lookUp(subnet + (FIRST_PROXY + host));
    }
}
