package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.klaim.calculi.internal.klaim.KlaimTerm.Formal;
import org.klaim.calculi.internal.klaim.KlaimTerm.Nets;
import org.klaim.calculi.internal.klaim.KlaimTerm.Node;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;

/** The encoding of the pi-calculus in cKLAIM (K Table 12): a channel becomes a node, and all runs at one more. */
final class PiToCoreKlaim {
    private PiToCoreKlaim() {}

    /** The process at {@code home}, beside a node for each of its free names and each of {@code more}. */
    static KlaimTerm net(PiTerm process, Name home, List<Name> more) {
        Set<Name> channels = new LinkedHashSet<>(more);
        channels.addAll(FreeNames.of(process));
        List<KlaimTerm> nodes = new ArrayList<>(List.of(new Node(home, process(process))));
        channels.forEach(channel -> nodes.add(new Node(channel, KlaimTerm.NIL)));
        return new Nets(nodes);
    }

    private static KlaimTerm process(PiTerm process) {
        return switch (process) {
            case PiTerm.Parallel(List<PiTerm> parts) ->
                KlaimTerm.Parallel.of(parts.stream().map(PiToCoreKlaim::process).toList());
            case PiTerm.Send(Name a, Name b) -> KlaimEncodings.out(b, a, KlaimTerm.NIL);
            case PiTerm.Receive(Name a, Name x, PiTerm p) ->
                KlaimEncodings.in(
                        new Formal(x.text().equals(PiTerm.UNUSED) ? Name.fresh("x") : x, false), a, process(p));
            case PiTerm.New(Name a, PiTerm p) -> new KlaimTerm.New(a, process(p));
            case PiTerm.Guard(Name a, Name b, PiTerm p) -> KlaimEncodings.ifEqual(a, b, process(p));
            case PiTerm.Rec(Name x, PiTerm p) -> new KlaimTerm.Rec(x, process(p));
            case PiTerm.Var(Name x) -> new KlaimTerm.Var(x);
            case PiTerm.Replication(PiTerm p) -> new KlaimTerm.Replication(process(p));
            case PiTerm.Normal(ScopedParts<PiTerm> scope) ->
                process(PiSyntax.restricted(scope.names(), PiTerm.Parallel.of(scope.parts())));
        };
    }
}
