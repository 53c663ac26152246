package org.klaim.internal.wire;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;

/**
 * The little that a client must know of a net, which a gateway sends it first: the names of the nodes, and the limits.
 *
 * @param requestBytes the size of the largest request that the gateway takes
 */
public record NetOutline(List<NodeNames> nodes, Limits limits, int requestBytes) {
    /** A node's name, and the logical names that mean nodes there, each with that node's position. */
    public record NodeNames(String name, Map<String, Integer> bindings) {}

    public static NetOutline of(NetSpec net, int requestBytes) {
        List<NodeNames> nodes = net.nodes().stream()
                .map(node -> {
                    Map<String, Integer> bindings = new TreeMap<>();
                    node.bindings().forEach((name, value) -> {
                        if (value instanceof Loc loc) {
                            bindings.put(name, loc.node());
                        }
                    });
                    return new NodeNames(node.loc().toString(), bindings);
                })
                .toList();
        return new NetOutline(nodes, net.limits(), requestBytes);
    }

    public void write(WireEncoder out) {
        out.list(nodes, node -> {
            out.text(node.name());
            out.list(node.bindings().entrySet(), binding -> {
                out.text(binding.getKey());
                out.number(binding.getValue());
            });
        });
        int[] values = limits.values();
        out.list(Limits.NAMES, name -> {
            out.text(name);
            out.number(values[Limits.NAMES.indexOf(name)]);
        });
        out.number(requestBytes);
    }

    /** Passes over limits that only a later release knows. */
    public static NetOutline read(WireDecoder in) {
        List<NodeNames> nodes = in.list(() -> {
            String name = in.text();
            Map<String, Integer> bindings = new TreeMap<>();
            for (int left = in.count(); left > 0; left--) {
                bindings.put(in.text(), in.small());
            }
            return new NodeNames(name, bindings);
        });
        Limits limits = Limits.DEFAULT;
        for (int left = in.count(); left > 0; left--) {
            String name = in.text();
            int value = in.small();
            limits = Limits.NAMES.contains(name) ? limits.with(name, value) : limits;
        }
        return new NetOutline(nodes, limits, in.small());
    }
}
