package org.klaim.cli.internal.check.generator;

import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * The random choices behind one generated net. Each net uses only some features, since a bug in one of them shows most
 * often where it is used much (swarm testing).
 */
final class NetChoices {
    enum Feature {
        LEASES,
        SELECT,
        DETECTOR,
        ATTRIBUTES,
        /** Values are computed the long way round, through the built-in functions. */
        COMPUTATION,
        /** It has the symmetric family {@code p}, whose members it never names. */
        SYMMETRY
    }

    final List<String> nodes;

    private final Random random;
    private final Set<Feature> features = EnumSet.noneOf(Feature.class);
    private int names;

    NetChoices(long seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
        Stream.of(Feature.values()).filter(unused -> oneIn(3)).forEach(features::add);
        nodes = List.of("a", "b", "c").subList(0, has(Feature.SYMMETRY) ? 2 : 2 + below(2));
    }

    boolean has(Feature feature) {
        return features.contains(feature);
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    boolean oneIn(int times) {
        return below(times) == 0;
    }

    String rarely(int times, String words) {
        return oneIn(times) ? words : "";
    }

    String pick(String... options) {
        return options[below(options.length)];
    }

    <T> T pick(List<T> options) {
        return options.get(below(options.size()));
    }

    String node() {
        return pick(nodes);
    }

    String newName() {
        return "v" + ++names;
    }
}
