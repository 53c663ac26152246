package org.klaim.net.internal.presence;

import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import java.io.IOException;
import java.net.ServerSocket;
import java.security.SecureRandom;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.bus.NetworkSettings;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a Hazelcast member running beside a host, and tells the cluster manager which hosts it sees. Thread-safe.
 *
 * <p>The member holds no data and decides nothing, so it starts in the background, and is simply started again if it ends,
 * as at an application's {@code Hazelcast.shutdownAll()}. The senior host starts the first member, and invites over the bus
 * each host that this member does not see. That mends a split too.
 */
public final class HazelcastPresence implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(HazelcastPresence.class);
    private static final long ROUND_MILLIS = 250;
    private static final int MOST_ROUNDS_BETWEEN_STARTS = 2_400;

    /** A start takes seconds of processor time, which the host's own start and a short run are spared. */
    private static final long FIRST_ROUND_MILLIS = 3_000;

    /** The host around the member. Its methods are called on the member's own thread. */
    public interface Surroundings {
        /** The hosts that the cluster has admitted, by seniority. */
        List<HostAddress> hosts();

        /** Has {@link #invited} called on another host. It may be lost. */
        void invite(HostAddress host, Invitation invitation);

        /** These are the hosts that the member sees now. */
        void seen(Set<HostAddress> hosts);
    }

    /** A member to join, and the random name of its cluster, which is all that keeps others out. */
    public record Invitation(HostAddress member, long secret) {
        public void write(WireEncoder out) {
            member.write(out);
            out.number(secret);
        }

        public static Invitation read(WireDecoder in) {
            return new Invitation(HostAddress.read(in), in.number());
        }
    }

    private final NetworkSettings network;
    private final HostAddress self;
    private final Surroundings surroundings;
    private final AtomicReference<@Nullable Invitation> invitation = new AtomicReference<>();
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(
            Thread.ofPlatform().name("klaim-presence").daemon().factory());

    // Only that thread uses the rest.
    private @Nullable HazelcastInstance member;
    private long secret;
    private int pause = 2;
    private int roundsToWait;
    private boolean hasWarned;

    public HazelcastPresence(NetworkSettings network, HostAddress self, Surroundings surroundings) {
        this.network = network;
        this.self = self;
        this.surroundings = surroundings;
    }

    /** Starts the rounds. A fixed port that is taken is refused now, with an {@link IllegalArgumentException}. */
    @SuppressWarnings("FutureReturnValueIgnored") // It ends with the thread.
    public void start() {
        try {
            new ServerSocket(network.memberPort(), 1, network.bind()).close();
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    "cannot listen on " + new HostAddress(network.bind().getHostAddress(), network.memberPort())
                            + ", the member port: " + e.getMessage(),
                    e);
        }
        thread.scheduleWithFixedDelay(this::review, FIRST_ROUND_MILLIS, ROUND_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** The senior host's member does not see this host's. */
    public void invited(Invitation next) {
        invitation.set(next);
    }

    /** Begins to end the member, which {@link #close} then waits for. */
    public synchronized void leave() {
        if (!thread.isShutdown()) {
            thread.execute(this::stopMember);
            thread.shutdown();
        }
    }

    @Override
    public void close() {
        leave();
        thread.close();
    }

    private void review() {
        try {
            if (member != null && !member.getLifecycleService().isRunning()) {
                member = null;
            }
            List<HostAddress> hosts = surroundings.hosts();
            boolean isSenior = hosts.size() > 1 && hosts.getFirst().equals(self);
            Invitation invited = invitation.getAndSet(null);
            if (isSenior ? member == null : invited != null && !follows(invited)) {
                restartUnlessTooSoon(isSenior ? null : invited);
            }
            Set<HostAddress> seen = seen();
            surroundings.seen(seen);
            if (member != null && seen.containsAll(hosts)) {
                pause = 2;
                roundsToWait = 0;
            } else if (member != null && isSenior) {
                Invitation own = new Invitation(addressOf(member.getCluster().getLocalMember()), secret);
                hosts.stream().filter(host -> !seen.contains(host)).forEach(host -> surroundings.invite(host, own));
            }
        } catch (RuntimeException | LinkageError e) {
            if (!hasWarned) {
                LOG.warn("Hazelcast's member is not running, which no tuple depends on: {}", e.toString());
            }
            hasWarned = true;
        }
    }

    private boolean follows(Invitation invited) {
        return member != null
                && member.getCluster().getMembers().stream()
                        .anyMatch(other -> addressOf(other).equals(invited.member()));
    }

    /** Where a firewall blocks the member port, no start helps, so they become ever rarer. */
    private void restartUnlessTooSoon(@Nullable Invitation invited) {
        if (roundsToWait-- > 0) {
            return;
        }
        pause = Math.min(4 * pause, MOST_ROUNDS_BETWEEN_STARTS);
        roundsToWait = pause;
        stopMember();
        secret = invited == null ? new SecureRandom().nextLong() : invited.secret();
        member = Hazelcast.newHazelcastInstance(MemberConfig.of(
                network, self, "klaim-" + Long.toHexString(secret), invited == null ? null : invited.member()));
    }

    private Set<HostAddress> seen() {
        return member == null
                ? Set.of(self)
                : member.getCluster().getMembers().stream()
                        .map(other -> HostAddress.parse(other.getAttribute(MemberConfig.HOST)))
                        .collect(Collectors.toSet());
    }

    private static HostAddress addressOf(com.hazelcast.cluster.Member member) {
        return new HostAddress(
                member.getAddress().getHost(), member.getAddress().getPort());
    }

    private void stopMember() {
        if (member != null) {
            member.shutdown();
            member = null;
        }
    }
}
