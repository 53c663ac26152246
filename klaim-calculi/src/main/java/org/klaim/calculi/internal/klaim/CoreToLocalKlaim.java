package org.klaim.calculi.internal.klaim;

import java.util.Objects;
import org.klaim.calculi.internal.klaim.KlaimTerm.Eval;
import org.klaim.calculi.internal.klaim.KlaimTerm.In;
import org.klaim.calculi.internal.klaim.KlaimTerm.Node;
import org.klaim.calculi.internal.klaim.KlaimTerm.Out;
import org.klaim.calculi.internal.term.Name;

/** The encoding of cKLAIM in lcKLAIM (K Table 10): a process goes to a node to act there, and comes back. */
final class CoreToLocalKlaim {
    private CoreToLocalKlaim() {}

    static KlaimTerm net(KlaimTerm net) {
        return net instanceof Node node
                ? new Node(node.name(), component(node.content(), node.name()))
                : KlaimEncodings.keepingShape(net, CoreToLocalKlaim::net);
    }

    private static KlaimTerm component(KlaimTerm term, Name u) {
        return switch (term) {
            case Out out ->
                new Eval(
                        new Out(out.fields(), null, KlaimTerm.NIL),
                        Objects.requireNonNull(out.target()),
                        component(out.next(), u));
            case In in -> {
                KlaimTerm back = new Eval(component(in.next(), u), u, KlaimTerm.NIL);
                yield new Eval(
                        new In(true, in.template(), null, back), Objects.requireNonNull(in.target()), KlaimTerm.NIL);
            }
            case Eval(KlaimTerm code, Name v, KlaimTerm next) -> new Eval(component(code, v), v, component(next, u));
            default -> KlaimEncodings.keepingShape(term, part -> component(part, u));
        };
    }
}
