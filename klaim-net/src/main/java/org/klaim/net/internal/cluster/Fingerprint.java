package org.klaim.net.internal.cluster;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Values;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;

/**
 * What must be the same on all hosts of a net, part by part, so that a refusal can say what differs.
 *
 * <p>Java agents are left out. Lambdas cannot be compared, and each host runs its own anyway.
 */
record Fingerprint(Map<String, String> parts) {
    private static final int LONGEST_SHOWN = 40;
    private static final int DIGEST_BYTES = 8;
    private static final int MOST_NAMED = 3;
    private static final String DIGEST = "#";

    static Fingerprint of(NetSpec net) {
        Map<String, String> parts = new LinkedHashMap<>();
        net.origin()
                .forEach((part, value) -> parts.put(
                        part,
                        value.length() > LONGEST_SHOWN || part.equals("source") || part.startsWith("map ")
                                ? digest(Stream.of(value))
                                : value));
        parts.put(
                "list of nodes",
                digest(net.nodes().stream()
                        .map(node -> List.of(node.loc(), node.loc().isPrivate(), node.replicated(), node.capacity()))));
        parts.put(
                "set of links",
                digest(Stream.concat(
                        Stream.of(net.linkAll()),
                        net.links().stream().map(Link::toString).sorted())));
        parts.put(
                "set of bindings",
                digest(net.nodes().stream()
                        .flatMap(node -> node.bindings().entrySet().stream()
                                .map(bound -> List.of(node.loc(), bound.getKey(), Values.show(bound.getValue()))))));
        parts.put(
                "list of tuples",
                digest(net.nodes().stream()
                        .flatMap(node -> node.tuples().stream().map(tuple -> tuple + "@" + node.loc()))));
        parts.put("set of limits", digest(Stream.of(net.limits())));
        return new Fingerprint(parts);
    }

    private static String digest(Stream<?> things) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            things.forEachOrdered(thing -> digest.update((thing + "\n").getBytes(StandardCharsets.UTF_8)));
            return DIGEST + HexFormat.of().formatHex(digest.digest(), 0, DIGEST_BYTES);
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every Java has SHA-256", e);
        }
    }

    /** The first few ways in which another host's net differs. */
    String differences(Fingerprint theirs) {
        Set<String> names = new LinkedHashSet<>(parts.keySet());
        names.addAll(theirs.parts.keySet());
        names.removeIf(name -> Objects.equals(parts.get(name), theirs.parts.get(name)));
        return names.stream()
                .limit(MOST_NAMED)
                .map(name -> difference(
                        name, parts.getOrDefault(name, "missing"), theirs.parts.getOrDefault(name, "missing")))
                .collect(Collectors.joining("; "));
    }

    private static String difference(String part, String here, String there) {
        return here.startsWith(DIGEST) || there.startsWith(DIGEST)
                ? "the " + part + " differs"
                : part + " is " + there + " there and " + here + " here";
    }

    void write(WireEncoder out) {
        out.list(parts.entrySet(), part -> {
            out.text(part.getKey());
            out.text(part.getValue());
        });
    }

    static Fingerprint read(WireDecoder in) {
        Map<String, String> parts = new LinkedHashMap<>();
        in.list(() -> Map.entry(in.text(), in.text())).forEach(part -> parts.put(part.getKey(), part.getValue()));
        return new Fingerprint(parts);
    }
}
