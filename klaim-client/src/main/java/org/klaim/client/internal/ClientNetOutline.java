package org.klaim.client.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.klaim.internal.model.AttributeUsage;
import org.klaim.internal.model.CompiledCode;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetDraft;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.Script;
import org.klaim.internal.model.SteppableProcess;
import org.klaim.internal.value.Loc;
import org.klaim.internal.wire.ClientProtocol;
import org.klaim.internal.wire.NetOutline;
import org.klaim.internal.wire.NetReferences;

/** The net as a client knows it: the names and limits that its first gateway sent, and no code. Used by one thread. */
final class ClientNetOutline {
    private final NetSpec spec;

    /** Also has the nodes of a changed net, which tuples may name, but on which the client cannot act. */
    private final Map<String, Loc> byName = new HashMap<>();

    /** {@code .klaim} code that a client can carry from one tuple to another, and cannot show or run. */
    private record OpaqueScript(List<Object> pack) implements Script {
        @Override
        public SteppableProcess start(Loc where) {
            throw new IllegalStateException("code runs on hosts only");
        }

        @Override
        public String source() {
            return "{ ... }";
        }

        @Override
        public List<Object> captured() {
            return List.of();
        }
    }

    private record NoProcs(AttributeUsage attributeUsage) implements CompiledCode {
        @Override
        public Set<String> procs() {
            return Set.of();
        }

        @Override
        public List<String> signatures() {
            return List.of();
        }

        @Override
        public Script call(String proc, List<Object> arguments) {
            throw new IllegalArgumentException("unknown proc '" + proc + "'");
        }

        @Override
        public Script unpack(List<Object> packed) {
            return new OpaqueScript(packed);
        }
    }

    ClientNetOutline(NetOutline outline) {
        NetDraft draft = new NetDraft();
        draft.limits(outline.limits());
        List<Loc> nodes = outline.nodes().stream()
                .map(node -> draft.node(node.name(), node.name(), false, false))
                .toList();
        for (Loc node : nodes) {
            byName.put(node.toString(), node);
            outline.nodes()
                    .get(node.node())
                    .bindings()
                    .forEach((name, other) -> draft.bind(node, name, nodes.get(other)));
        }
        spec = draft.finish(new NoProcs(new AttributeUsage()));
    }

    NetSpec spec() {
        return spec;
    }

    /** The protocol with a gateway, whose net may have other nodes and larger limits than the first had. */
    ClientProtocol protocolWith(NetOutline gateway) {
        List<Loc> nodes = gateway.nodes().stream()
                .map(node -> byName.computeIfAbsent(node.name(), name -> Loc.declared(byName.size(), name, false)))
                .toList();
        NetDraft unlimited = NetDraft.of(spec);
        unlimited.limits(Limits.DEFAULT.with("tuple-bytes", Integer.MAX_VALUE).with("nesting", Limits.DEEPEST_NESTING));
        return new ClientProtocol(unlimited.finish(spec.library()), new NetReferences() {
            @Override
            public int nodeCount() {
                return nodes.size();
            }

            @Override
            public Loc node(int number) {
                return nodes.get(number);
            }

            @Override
            public Script code(List<Object> packed) {
                return new OpaqueScript(packed);
            }
        });
    }
}
