package org.klaim.net.internal.state;

import java.nio.ByteBuffer;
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
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Values;
import org.klaim.internal.wire.WireCodec;
import org.klaim.internal.wire.WireDecoder;
import org.klaim.internal.wire.WireEncoder;

/**
 * What the cluster keeps of a net: enough to tell whether a host runs the same one, and to read what was stored under it.
 *
 * <p>Java agents are left out. Lambdas cannot be compared, and each host runs its own anyway.
 *
 * @param id a digest of the rest, and of the wire's version
 * @param fingerprint what must be the same on all hosts, part by part, so that a refusal can say what differs
 * @param signatures of the procs and blocks, by their position in packed code
 */
public record NetSchema(long id, Map<String, String> fingerprint, List<NodeName> nodes, List<String> signatures) {
    private static final int LONGEST_SHOWN = 40;
    private static final int MOST_NAMED = 3;
    private static final String DIGEST = "#";

    /** A declared node. */
    public record NodeName(String name, boolean replicated) {}

    public static NetSchema of(NetSpec net) {
        Map<String, String> parts = new LinkedHashMap<>();
        net.origin().forEach((part, value) -> {
            boolean isShown = value.length() <= LONGEST_SHOWN && !part.equals("source") && !part.startsWith("map ");
            parts.put(part, isShown ? value : shortDigest(Stream.of(value)));
        });
        parts.put(
                "list of nodes",
                shortDigest(net.nodes().stream()
                        .map(node -> List.of(
                                node.loc(),
                                node.loc().isPrivate(),
                                node.replicated(),
                                node.capacity(),
                                node.order(),
                                node.attempts()))));
        parts.put(
                "set of links",
                shortDigest(Stream.concat(
                        Stream.of(net.linkAll()),
                        net.links().stream().map(Link::toString).sorted())));
        parts.put(
                "set of bindings",
                shortDigest(net.nodes().stream()
                        .flatMap(node -> node.bindings().entrySet().stream()
                                .map(bound -> List.of(node.loc(), bound.getKey(), Values.show(bound.getValue()))))));
        parts.put(
                "list of tuples",
                shortDigest(net.nodes().stream()
                        .flatMap(node -> node.tuples().stream().map(tuple -> tuple + "@" + node.loc()))));
        parts.put("set of limits", shortDigest(Stream.of(net.limits())));
        List<NodeName> nodes = net.nodes().stream()
                .map(node -> new NodeName(node.loc().toString(), node.replicated()))
                .toList();
        List<String> signatures = net.library().signatures();
        return new NetSchema(
                digest(Stream.of(WireCodec.VERSION, new TreeMap<>(parts), signatures)), parts, nodes, signatures);
    }

    /** The first few ways in which another host's net differs. */
    public String differences(Map<String, String> theirs) {
        Set<String> names = new LinkedHashSet<>(fingerprint.keySet());
        names.addAll(theirs.keySet());
        names.removeIf(name -> Objects.equals(fingerprint.get(name), theirs.get(name)));
        return names.isEmpty()
                ? "its code was compiled by another release"
                : names.stream()
                        .limit(MOST_NAMED)
                        .map(name -> difference(
                                name, fingerprint.getOrDefault(name, "missing"), theirs.getOrDefault(name, "missing")))
                        .collect(Collectors.joining("; "));
    }

    void write(WireEncoder out) {
        out.number(id);
        writeFingerprint(out, fingerprint);
        out.list(nodes, node -> {
            out.text(node.name());
            out.flag(node.replicated());
        });
        out.list(signatures, out::text);
    }

    static NetSchema read(WireDecoder in) {
        return new NetSchema(
                in.number(), readFingerprint(in), in.list(() -> new NodeName(in.text(), in.flag())), in.list(in::text));
    }

    public static void writeFingerprint(WireEncoder out, Map<String, String> fingerprint) {
        out.list(fingerprint.entrySet(), part -> {
            out.text(part.getKey());
            out.text(part.getValue());
        });
    }

    public static Map<String, String> readFingerprint(WireDecoder in) {
        Map<String, String> parts = new LinkedHashMap<>();
        in.list(() -> Map.entry(in.text(), in.text())).forEach(part -> parts.put(part.getKey(), part.getValue()));
        return parts;
    }

    private static String difference(String part, String here, String there) {
        return here.startsWith(DIGEST) || there.startsWith(DIGEST)
                ? "the " + part + " differs"
                : part + " is " + there + " there and " + here + " here";
    }

    private static String shortDigest(Stream<?> things) {
        return DIGEST + HexFormat.of().toHexDigits(digest(things));
    }

    private static long digest(Stream<?> things) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            things.forEachOrdered(thing -> digest.update((thing + "\n").getBytes(StandardCharsets.UTF_8)));
            return ByteBuffer.wrap(digest.digest()).getLong();
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every Java has SHA-256", e);
        }
    }
}
