package org.klaim.net.internal.cluster;

import java.net.UnknownHostException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;
import org.klaim.net.internal.bus.Bus;
import org.klaim.net.internal.bus.ConnectionProblem;
import org.klaim.net.internal.bus.HostAddress;

/** The addresses at which a host looks for its cluster, and what keeps it from them. Not thread-safe. */
final class SeedList {
    /** A proxy hangs up too, while the host behind it starts. */
    private static final long HANGING_UP = 8_000 * Nanos.MILLISECOND;

    private final Bus bus;
    private final List<HostAddress> seeds;
    private final Map<HostAddress, HostAddress> resolved = new LinkedHashMap<>();

    SeedList(Bus bus, List<HostAddress> seeds) {
        this.bus = bus;
        this.seeds = seeds;
    }

    /** The seeds whose names are known now, in numbers. It may block. */
    List<HostAddress> resolve() {
        for (HostAddress seed : seeds) {
            try {
                resolved.put(seed, seed.resolved());
            } catch (UnknownHostException expected) {
                // A container's name may come to exist only when it starts.
            }
        }
        return List.copyOf(resolved.values());
    }

    /** Whether this host has no seeds, or is the first of them. */
    boolean isFirst() {
        return seeds.isEmpty() || bus.address().equals(resolved.get(seeds.getFirst()));
    }

    /** Why a seed will never talk to this host, if one will not. */
    Optional<String> refusal() {
        return resolved.values().stream()
                .flatMap(seed -> bus
                        .problem(seed)
                        .filter(problem -> problem.kind() == ConnectionProblem.Kind.INCOMPATIBLE
                                || (problem.kind() == ConnectionProblem.Kind.HANGS_UP
                                        && System.nanoTime() - problem.since() > HANGING_UP))
                        .map(problem -> "cannot join " + seed + ": " + problem.text())
                        .stream())
                .findFirst();
    }

    /** The other seeds, each with what is wrong with it. */
    String describe() {
        return seeds.stream()
                .filter(seed -> !bus.address().equals(resolved.get(seed)))
                .map(seed -> seed + " (" + problem(resolved.get(seed)) + ")")
                .collect(Collectors.joining(", "));
    }

    private String problem(@Nullable HostAddress seed) {
        return seed == null
                ? "the name is unknown"
                : bus.problem(seed).map(ConnectionProblem::text).orElse("it is in no cluster yet, or does not answer");
    }
}
