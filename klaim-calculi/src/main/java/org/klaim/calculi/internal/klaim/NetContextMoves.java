package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.game.DefenderStates;
import org.klaim.calculi.internal.game.GameRules.Move;
import org.klaim.calculi.internal.klaim.KlaimRules.Redex;
import org.klaim.calculi.internal.klaim.KlaimTerm.Actual;
import org.klaim.calculi.internal.klaim.KlaimTerm.At;
import org.klaim.calculi.internal.klaim.KlaimTerm.Field;
import org.klaim.calculi.internal.klaim.KlaimTerm.In;
import org.klaim.calculi.internal.klaim.KlaimTerm.Link;
import org.klaim.calculi.internal.klaim.KlaimTerm.Login;
import org.klaim.calculi.internal.klaim.KlaimTerm.Net;
import org.klaim.calculi.internal.klaim.KlaimTerm.Nets;
import org.klaim.calculi.internal.klaim.KlaimTerm.Node;
import org.klaim.calculi.internal.klaim.KlaimTerm.Part;
import org.klaim.calculi.internal.klaim.KlaimTerm.Private;
import org.klaim.calculi.internal.klaim.KlaimTerm.Site;
import org.klaim.calculi.internal.klaim.KlaimTerm.Tuple;
import org.klaim.calculi.internal.semantics.Reductions;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;

/** What a context can do to a net: supply a node, a link or a tuple, take a tuple, and see nodes and links. */
record NetContextMoves(KlaimDialect dialect) implements ContextMoves<KlaimTerm> {
    @Override
    public void offers(
            TermState<KlaimTerm> state,
            Set<Name> visible,
            boolean privateNames,
            BiConsumer<Offer, Reductions.Step<KlaimTerm>> visit) {
        KlaimRules rules = new KlaimRules(dialect, (Net) state.term());
        CanonicalForms forms = state.space().forms();
        rules.redexes(forms, (here, action) -> action.target() != null || action instanceof In, redex -> {
            Name target = redex.target();
            boolean lacking = !rules.isInPlace(redex.here(), redex.action());
            boolean lacksLink = lacking && dialect.hasLinks() && !(redex.action() instanceof Login);
            if (!visible.contains(target) || (lacksLink && !visible.contains(redex.here()))) {
                return;
            }
            Name node = lacking && !lacksLink ? target : null;
            List<Name> link = lacksLink ? List.of(redex.here(), target) : List.of();
            if (lacking) {
                Offer offer = new Offer(node, link, null, List.of());
                rules.fire(supplied(redex, offer), new Reductions<>(forms, step -> visit.accept(offer, step)));
            }
            if (redex.action() instanceof In in) {
                new Tuples(in.template(), visible, privateNames && dialect.hasLinks(), (fields, privates) -> {
                            Offer offer = new Offer(node, link, new Message(target, fields), privates);
                            Reductions<KlaimTerm> out = new Reductions<>(forms, step -> visit.accept(offer, step));
                            rules.input(supplied(redex, offer), in, Tuple.of(fields), out);
                        })
                        .complete(List.of(), List.of());
            }
        });
    }

    /** The tuples that a context can offer to a template. Terms only compare names, so one new name stands for all. */
    private record Tuples(
            List<Field> template, Set<Name> visible, boolean privateNames, BiConsumer<List<Name>, List<Name>> visit) {
        void complete(List<Name> fields, List<Name> privates) {
            if (fields.size() == template.size()) {
                visit.accept(fields, privates);
            } else if (template.get(fields.size()) instanceof Actual(Name name)) {
                if (visible.contains(name)) {
                    complete(plus(fields, name), privates);
                }
            } else {
                Set<Name> known = new LinkedHashSet<>(visible);
                known.addAll(fields);
                Name fresh = Name.firstUnused("n", known);
                complete(plus(fields, fresh), privates);
                known.forEach(name -> complete(plus(fields, name), privates));
                if (privateNames) {
                    complete(plus(fields, fresh), plus(privates, fresh));
                }
            }
        }

        private static List<Name> plus(List<Name> names, Name name) {
            return Stream.concat(names.stream(), Stream.of(name)).toList();
        }
    }

    private Redex supplied(Redex redex, Offer offer) {
        return new Redex(
                redex.here(), redex.action(), with(new Net(redex.rest()), offer).scope());
    }

    @Override
    public Net with(KlaimTerm term, Offer offer) {
        NetBuilder net = new NetBuilder(((Net) term).scope());
        written(offer).forEach(net::net);
        offer.privateNames().forEach(name -> net.node(name).add(new Private(name)));
        return net.build();
    }

    @Override
    public String describe(Offer offer) {
        String names = offer.privateNames().stream().map(Name::text).collect(Collectors.joining(" and "));
        return new KlaimPrinter(new TermPrinter()).print(new Nets(written(offer)))
                + (names.isEmpty() ? "" : " with the private node " + names);
    }

    private static List<KlaimTerm> written(Offer offer) {
        List<KlaimTerm> nets = new ArrayList<>();
        if (!offer.link().isEmpty()) {
            nets.add(new Link(offer.link().get(0), offer.link().get(1)));
        }
        if (offer.tuple() != null) {
            nets.add(new Node(offer.tuple().at(), Tuple.of(offer.tuple().fields())));
        } else if (offer.node() != null) {
            nets.add(new Node(offer.node(), KlaimTerm.NIL));
        }
        return nets;
    }

    @Override
    public void takings(TermState<KlaimTerm> state, Set<Name> visible, BiConsumer<Taken, KlaimTerm> visit) {
        ScopedParts<Part> net = ((Net) state.term()).scope();
        Predicate<Part> exposed = part -> part instanceof At(Name node, Tuple tuple) && node.isFree();
        net.pick(state.space().forms(), part -> null, exposed, (part, rest) -> {
            At at = (At) part;
            List<Name> fields = ((Tuple) at.component())
                    .fields().stream().map(field -> ((Actual) field).name()).toList();
            ContextMoves.take(new Message(at.node(), fields), rest, visible, (taken, left) -> {
                List<Private> privates =
                        taken.opened().stream().map(Private::new).toList();
                visit.accept(taken, new Net(dialect.hasLinks() ? left.plus(privates) : left));
            });
        });
    }

    @Override
    public List<Move<KlaimTerm>> sightings(
            TermState<KlaimTerm> attacker,
            TermState<KlaimTerm> defender,
            UnaryOperator<DefenderStates<KlaimTerm>> silently) {
        List<Move<KlaimTerm>> moves = new ArrayList<>();
        Set<Name> missing = freeNodes(attacker.term());
        missing.removeAll(freeNodes(defender.term()));
        missing.forEach(node -> moves.add(Move.unanswerable(() -> "has the node " + node)));
        for (Link link : freeLinks(attacker.term())) {
            DefenderStates<KlaimTerm> answers = silently.apply(
                    silently.apply(DefenderStates.of(defender)).then(state -> afterSeeing(link, state.term())));
            moves.add(Move.of(
                    () -> (dialect.dynamic() ? "lets the context remove a link " : "has a link ") + link.one() + " -- "
                            + link.other(),
                    attacker.space().state(afterSeeing(link, attacker.term()).getFirst()),
                    answers));
        }
        return moves;
    }

    private List<KlaimTerm> afterSeeing(Link link, KlaimTerm term) {
        ScopedParts<Part> net = ((Net) term).scope();
        ScopedParts<Part> without = KlaimRules.withoutLink(net, link.one(), link.other());
        if (without.parts().size() == net.parts().size()) {
            return List.of();
        }
        return List.of(dialect.dynamic() ? new Net(without) : term);
    }

    @Override
    public @Nullable KlaimTerm observer(KlaimTerm term, List<Event> run) {
        return new NetObserver(dialect, freeNodes(term), freeLinks(term)).following(run);
    }

    @Override
    public KlaimTerm beside(KlaimTerm term, KlaimTerm other) {
        return new Nets(List.of(term, other));
    }

    @Override
    public boolean observersAreComplete() {
        return !dialect.hasLinks();
    }

    private static Set<Name> freeNodes(KlaimTerm term) {
        ScopedParts<Part> net = ((Net) term).scope();
        Set<Name> nodes = new LinkedHashSet<>();
        for (Part part : net.parts()) {
            if (part instanceof Site site && site.name().isFree()) {
                nodes.add(site.name());
            }
        }
        return nodes;
    }

    private static Set<Link> freeLinks(KlaimTerm term) {
        ScopedParts<Part> net = ((Net) term).scope();
        Set<Link> links = new LinkedHashSet<>();
        for (Part part : net.parts()) {
            if (part instanceof Link(Name one, Name other)
                    && one.isFree()
                    && other.isFree()
                    && !links.contains(new Link(other, one))) {
                links.add(new Link(one, other));
            }
        }
        return links;
    }
}
