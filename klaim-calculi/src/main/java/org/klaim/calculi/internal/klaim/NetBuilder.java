package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.klaim.calculi.internal.klaim.KlaimTerm.At;
import org.klaim.calculi.internal.klaim.KlaimTerm.Link;
import org.klaim.calculi.internal.klaim.KlaimTerm.Net;
import org.klaim.calculi.internal.klaim.KlaimTerm.Nets;
import org.klaim.calculi.internal.klaim.KlaimTerm.Nil;
import org.klaim.calculi.internal.klaim.KlaimTerm.Node;
import org.klaim.calculi.internal.klaim.KlaimTerm.Parallel;
import org.klaim.calculi.internal.klaim.KlaimTerm.Part;
import org.klaim.calculi.internal.klaim.KlaimTerm.Rec;
import org.klaim.calculi.internal.klaim.KlaimTerm.Restriction;
import org.klaim.calculi.internal.klaim.KlaimTerm.Site;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;
import org.klaim.calculi.internal.term.Substitution;
import org.klaim.calculi.internal.term.TermSize;

/** Brings nets to their normal form, by the laws of structural congruence (K Table 2, T 2.2). */
final class NetBuilder {
    private final List<Name> restricted = new ArrayList<>();
    private final List<Part> parts = new ArrayList<>();

    /** Where each node's {@link Site} is among the parts. */
    private final Map<Name, Integer> sites = new HashMap<>();

    NetBuilder() {}

    /** Starts from a normal net, and keeps its restricted names. */
    NetBuilder(ScopedParts<Part> normal) {
        restricted.addAll(normal.names());
        normal.parts().forEach(this::add);
    }

    static Net normalize(KlaimTerm net) {
        return net instanceof Net normal ? normal : new NetBuilder().net(net).build();
    }

    /** The parts that a component is at a node, by the laws (Clone), (Abs) and (Rec). */
    static List<Part> at(Name node, KlaimTerm component) {
        List<Part> parts = new ArrayList<>(2);
        spread(node, component, parts);
        return parts;
    }

    Net build() {
        return new Net(new ScopedParts<>(restricted, parts));
    }

    NetBuilder net(KlaimTerm term) {
        switch (term) {
            case Nil nil -> {}
            case Nets nets -> nets.nets().forEach(this::net);
            case Node node -> {
                add(new Site(node.name(), Objects.requireNonNullElse(node.bindings(), List.of())));
                spread(node.name(), node.content(), parts);
            }
            case Link link -> add(link);
            case Restriction restriction -> {
                int first = restricted.size();
                KlaimTerm body = ScopedParts.lift(restriction.names(), restriction.net(), restricted);
                List<Name> lifted = List.copyOf(restricted.subList(first, restricted.size()));
                net(body);
                lifted.forEach(this::node);
            }
            case Net(ScopedParts<Part> scope) ->
                ScopedParts.lift(scope.names(), new ScopedParts<>(List.of(), scope.parts()), restricted)
                        .parts()
                        .forEach(this::add);
            default -> throw new IllegalArgumentException("not a net: " + term);
        }
        return this;
    }

    NetBuilder node(Name name) {
        return add(new Site(name, List.of()));
    }

    NetBuilder add(Part part) {
        switch (part) {
            case Site site -> {
                Integer index = sites.putIfAbsent(site.name(), parts.size());
                if (index == null) {
                    parts.add(site);
                } else if (!site.bindings().isEmpty()) {
                    parts.set(index, site);
                }
            }
            // (LinkNode) and (Self).
            case Link link -> {
                node(link.one()).node(link.other());
                if (!link.one().equals(link.other())) {
                    parts.add(link);
                }
            }
            default -> parts.add(part);
        }
        return this;
    }

    private static void spread(Name node, KlaimTerm component, List<Part> into) {
        switch (component) {
            case Nil nil -> {}
            case Parallel parallel -> parallel.components().forEach(part -> spread(node, part, into));
            case Rec rec ->
                spread(node, new Substitution().with(rec.variable(), rec).apply(rec.body()), into);
            default -> {
                TermSize.check(into.size(), 0);
                into.add(new At(node, component));
            }
        }
    }
}
