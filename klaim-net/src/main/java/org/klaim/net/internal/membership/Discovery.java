package org.klaim.net.internal.membership;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.net.internal.bus.HostAddress;

/**
 * Decides, for a host that is in no group, which to join or whether to found one. Hosts may start in any order. Not
 * thread-safe.
 *
 * <p>Nobody founds a cluster while it hears of a copy of one. Otherwise a host founds if it has no seeds, or is its own
 * first seed. One that names others waits for them, since a second cluster beside an unreachable one would be a split. Of
 * hosts that name only each other, the first by address founds.
 */
final class Discovery {
    /** Long enough to hear from a cluster that remembers this address. */
    private static final long LISTENING = 6 * FailureDetector.HEARTBEAT_PERIOD;

    private final MemberSettings settings;
    private final MemberEnvironment environment;
    private final FailureDetector detector;
    private List<HostAddress> seeds = List.of();
    private boolean isFirst;
    private long metAt;

    Discovery(MemberSettings settings, MemberEnvironment environment, FailureDetector detector) {
        this.settings = settings;
        this.environment = environment;
        this.detector = detector;
    }

    void setSeeds(List<HostAddress> seeds, boolean isFirst) {
        this.seeds = seeds;
        this.isFirst = isFirst;
    }

    List<HostAddress> seeds() {
        return seeds;
    }

    /** Whether this host waits for a founder among those that it has met. */
    boolean hasMetOthers() {
        return metAt != 0;
    }

    /** @param hasDisk such a host may have lost its data, so it gives seeds that may hold a copy time to start */
    boolean shouldFound(boolean hasDisk) {
        List<Peer> kin = kin();
        if (kin.stream().anyMatch(peer -> peer.heartbeat().copy() != null)) {
            metAt = 0;
            return false;
        }
        if (hasDisk
                && detector.now() < 2 * settings.failureTimeout()
                && !seeds.stream().allMatch(seed -> detector.hasAnsweredSince(seed, 0))) {
            return false;
        }
        if (isFirst) {
            return hasListened(seeds, settings.joinTimeout());
        }
        if (seeds.contains(settings.address()) || kin.stream().noneMatch(peer -> seeds.contains(peer.address()))) {
            metAt = 0;
            return false;
        }
        metAt = metAt == 0 ? detector.now() : metAt;
        return detector.now() - metAt > LISTENING
                && hasListened(seeds, settings.joinTimeout())
                && kin.stream()
                        .allMatch(peer -> peer.heartbeat().intent() == ClusterMessage.Intent.FOUND
                                && settings.address()
                                                .toString()
                                                .compareTo(peer.address().toString())
                                        < 0);
    }

    /** Whether a host with a stored log may use it: any group that has replaced its own would have been heard of. */
    boolean mayResume(List<HostAddress> members) {
        List<HostAddress> known =
                Stream.concat(seeds.stream(), members.stream()).toList();
        return known.stream().allMatch(this::isAccountedFor) || detector.now() > settings.failureTimeout();
    }

    /** Whether some host holds a copy of a group to which this one must yield. */
    boolean isOutranked(GroupIdentity group) {
        return kin().stream()
                .map(peer -> peer.heartbeat().copy())
                .anyMatch(other -> other != null && group.yieldsTo(other));
    }

    /** The highest generation of a cluster that is known here. */
    int lastGeneration(GroupIdentity group) {
        return kin().stream()
                .map(peer -> peer.heartbeat().copy())
                .mapToInt(other -> other != null && other.cluster() == group.cluster() ? other.generation() : 0)
                .reduce(group.generation(), Math::max);
    }

    /**
     * The group of a leader that answers, and that this host may join.
     *
     * @param held the group of which this host holds a copy, which it would lose
     */
    Optional<GroupIdentity> groupToJoin(@Nullable GroupIdentity held, boolean hasDisk) {
        return detector.answering().stream()
                .flatMap(peer -> Stream.ofNullable(peer.heartbeat().position()))
                .filter(ClusterMessage.Position::isLeader)
                .map(ClusterMessage.Position::group)
                .filter(group -> (group.isDurable() || !hasDisk) && !isOutranked(group))
                .filter(group -> held == null || held.id() == group.id() || held.yieldsTo(group))
                .findFirst();
    }

    /** Why a host that has just started cannot join its seeds, if it cannot. */
    Optional<String> refusal(@Nullable GroupIdentity held, boolean hasDisk) {
        for (Peer peer : detector.audible()) {
            GroupIdentity theirs = peer.heartbeat().copy();
            String reason = null;
            if (peer.heartbeat().net() != settings.schema().id()) {
                boolean isExplained = seeds.contains(peer.address())
                        && !peer.heartbeat().fingerprint().isEmpty();
                reason = isExplained
                        ? "it runs another net: "
                                + settings.schema().differences(peer.heartbeat().fingerprint())
                        : null;
            } else if (theirs != null && hasDisk && held != null && held.cluster() != theirs.cluster()) {
                reason = seeds.contains(peer.address()) && isOutnumbered(held)
                        ? "this host's data directory is from another cluster"
                        : null;
            } else if (theirs != null && hasDisk && !theirs.isDurable()) {
                reason =
                        "that cluster keeps nothing on disk, so a data directory here would promise too much; give its first host one too";
            }
            if (reason != null) {
                return Optional.of("cannot join " + peer.address() + ": " + reason);
            }
        }
        return Optional.empty();
    }

    /** A group of which a host in earshot holds a copy. */
    Optional<GroupIdentity> knownGroup() {
        return kin().stream()
                .flatMap(peer -> Stream.ofNullable(peer.heartbeat().copy()))
                .max(GroupIdentity.RANK);
    }

    /** Of hosts that start together with directories from different clusters, only those of the smaller part are refused. */
    private boolean isOutnumbered(GroupIdentity held) {
        Map<Boolean, Long> byKinship = kin().stream()
                .filter(peer -> seeds.contains(peer.address()))
                .flatMap(peer -> Stream.ofNullable(peer.heartbeat().copy()))
                .collect(Collectors.partitioningBy(group -> group.cluster() == held.cluster(), Collectors.counting()));
        return mayResume(List.of()) && byKinship.getOrDefault(false, 0L) > byKinship.getOrDefault(true, 0L);
    }

    private boolean hasListened(List<HostAddress> addresses, long patience) {
        return (settings.isAddressNew() || detector.now() > LISTENING)
                && (addresses.stream().allMatch(this::isAccountedFor) || detector.now() > patience);
    }

    private boolean isAccountedFor(HostAddress address) {
        return detector.hasAnsweredSince(address, 0) || environment.isVacant(address);
    }

    private List<Peer> kin() {
        return detector.audible().stream()
                .filter(peer -> peer.heartbeat().net() == settings.schema().id())
                .toList();
    }
}
