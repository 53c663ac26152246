package org.klaim.net.internal.journal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.AgentCall;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.wire.NetReferences;
import org.klaim.net.internal.state.NetSchema;

/**
 * Finds in the net that runs now the nodes and the code that records of an earlier net refer to. Not thread-safe.
 *
 * <p>Nodes are matched by name, procs by name and arity, and blocks by their text. What has no match gets a stand-in and
 * is noted as a problem, since the record may be about a tuple that is long gone.
 */
final class EarlierNetTranslation implements NetReferences {
    private static final int LONGEST_SHOWN = 80;

    private final NetSchema old;
    private final NetSpec net;
    private final Map<String, Loc> nodes = new HashMap<>();
    private final List<String> signatures;
    private @Nullable String problem;

    EarlierNetTranslation(NetSchema old, NetSpec net, NetSchema current) {
        this.old = old;
        this.net = net;
        signatures = current.signatures();
        net.localities().forEach(node -> nodes.put(node.toString(), node));
    }

    /** What had no match since this was last asked. */
    @Nullable
    String takeProblem() {
        String last = problem;
        problem = null;
        return last;
    }

    @Override
    public int nodeCount() {
        return old.nodes().size();
    }

    @Override
    public Loc node(int number) {
        String name = old.nodes().get(number).name();
        Loc node = nodes.get(name);
        if (node != null) {
            return node;
        }
        problem = "it names the node " + name + ", which is not declared";
        return Loc.declared(nodes.size() + number, name, false);
    }

    @Override
    public Code code(List<Object> packed) {
        List<Object> moved = new ArrayList<>(packed);
        try {
            // An empty recipe stands for the files of the net. Any other holds its own source.
            if (packed.getFirst().equals(List.of())) {
                String signature = old.signatures().get(((Long) packed.get(1)).intValue());
                if (!signatures.contains(signature)) {
                    throw new IllegalArgumentException(
                            "the net no longer has " + TextEscapes.clipped(signature, LONGEST_SHOWN));
                }
                moved.set(1, (long) signatures.indexOf(signature));
            }
            return net.library().unpack(moved);
        } catch (IllegalArgumentException e) {
            problem = "its code cannot be loaded: " + e.getMessage();
            return new AgentCall("missing", List.of());
        }
    }
}
