package org.klaim.check.internal.symmetry;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.klaim.internal.lang.run.ValueRewriter;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.SymmetricFamily;
import org.klaim.internal.value.Loc;

/** A permutation of declared nodes. A locality made by {@code new} moves with its home. */
public final class NodePermutation implements ValueRewriter.NodeRenaming {
    private final List<Loc> nodes;
    private final int[] images;

    /** Takes, for the position of each node, that of its image. */
    NodePermutation(List<Loc> nodes, int[] images) {
        this.nodes = nodes;
        this.images = images;
    }

    static int[] identity(NetSpec net) {
        return IntStream.range(0, net.nodes().size()).toArray();
    }

    /** A swap and a rotation of the members, from which all their permutations can be composed. */
    static List<NodePermutation> generators(NetSpec net, SymmetricFamily family) {
        List<Loc> members = family.members();
        List<NodePermutation> generators = new ArrayList<>();
        for (int length : new TreeSet<>(List.of(2, members.size()))) {
            if (length > 1 && length <= members.size()) {
                int[] images = identity(net);
                for (int i = 0; i < length; i++) {
                    images[members.get(i).node()] =
                            members.get((i + 1) % length).node();
                }
                generators.add(new NodePermutation(net.localities(), images));
            }
        }
        return generators;
    }

    int image(int node) {
        return images[node];
    }

    NodePermutation inverse() {
        int[] inverse = new int[images.length];
        for (int node = 0; node < images.length; node++) {
            inverse[images[node]] = node;
        }
        return new NodePermutation(nodes, inverse);
    }

    @Override
    public Loc apply(Loc loc) {
        return images[loc.node()] == loc.node()
                ? loc
                : nodes.get(images[loc.node()]).fresh(loc.secret());
    }
}
