package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.klaim.ContextMoves.Event;
import org.klaim.calculi.internal.klaim.ContextMoves.Message;
import org.klaim.calculi.internal.klaim.ContextMoves.Offer;
import org.klaim.calculi.internal.klaim.ContextMoves.Taken;
import org.klaim.calculi.internal.klaim.KlaimTerm.Actual;
import org.klaim.calculi.internal.klaim.KlaimTerm.Eval;
import org.klaim.calculi.internal.klaim.KlaimTerm.Field;
import org.klaim.calculi.internal.klaim.KlaimTerm.Formal;
import org.klaim.calculi.internal.klaim.KlaimTerm.In;
import org.klaim.calculi.internal.klaim.KlaimTerm.Link;
import org.klaim.calculi.internal.klaim.KlaimTerm.Nets;
import org.klaim.calculi.internal.klaim.KlaimTerm.New;
import org.klaim.calculi.internal.klaim.KlaimTerm.Node;
import org.klaim.calculi.internal.klaim.KlaimTerm.Out;
import org.klaim.calculi.internal.klaim.KlaimTerm.Tuple;
import org.klaim.calculi.internal.term.Name;

/** Builds the observer that follows one run of a net: a process at {@code test} that plays the context's part. */
final class NetObserver {
    private static final Name TEST = ContextMoves.TEST;

    private final KlaimDialect dialect;

    /** The actions of the process, each waiting for its continuation. */
    private final List<UnaryOperator<KlaimTerm>> actions = new ArrayList<>();

    private final List<KlaimTerm> supplied = new ArrayList<>();
    private final Set<Name> targets = new LinkedHashSet<>();

    /** The private names that the run reveals. The process binds them. */
    private final Set<Name> learned = new HashSet<>();

    /** Starts by trying the net's free nodes and links. */
    NetObserver(KlaimDialect dialect, Set<Name> nodes, Set<Link> links) {
        this.dialect = dialect;
        nodes.forEach(this::tryNode);
        links.forEach(this::tryLink);
    }

    /** Null if the run offers a link to a private node, which an observer cannot have from the start. */
    @Nullable
    KlaimTerm following(List<Event> run) {
        for (Event event : run) {
            switch (event) {
                case Offer offer
                when offer.link().stream().anyMatch(learned::contains) -> {
                    return null;
                }
                case Offer offer -> supply(offer);
                case Taken taken -> take(taken);
            }
        }
        KlaimTerm process = new Out(List.of(new Actual(TEST)), TEST, KlaimTerm.NIL);
        for (UnaryOperator<KlaimTerm> action : actions.reversed()) {
            process = action.apply(process);
        }
        if (dialect.hasLinks()) {
            targets.removeAll(learned);
            targets.forEach(node -> supplied.add(new Link(TEST, node)));
        }
        supplied.addFirst(new Node(TEST, process));
        return new Nets(supplied);
    }

    private void tryNode(Name node) {
        targets.add(node);
        actions.add(next -> new Eval(KlaimTerm.NIL, node, next));
    }

    private void tryLink(Link link) {
        Name reply = Name.fresh("z");
        KlaimTerm probe = new Eval(KlaimTerm.NIL, link.other(), new Out(List.of(), reply, KlaimTerm.NIL));
        actions.add(next -> new New(reply, new Eval(probe, link.one(), new In(true, List.of(), reply, next))));
    }

    private void supply(Offer offer) {
        if (offer.node() != null) {
            supplied.add(new Node(offer.node(), KlaimTerm.NIL));
        }
        if (!offer.link().isEmpty()) {
            supplied.add(new Link(offer.link().get(0), offer.link().get(1)));
        }
        Message tuple = offer.tuple();
        if (tuple != null) {
            targets.add(tuple.at());
            actions.add(next -> new Out(Tuple.of(tuple.fields()).fields(), tuple.at(), next));
        }
    }

    private void take(Taken taken) {
        List<Field> template = new ArrayList<>();
        targets.add(taken.tuple().at());
        actions.add(next -> new In(true, template, taken.tuple().at(), next));
        for (Name field : taken.tuple().fields()) {
            if (!taken.opened().contains(field)) {
                template.add(new Actual(field));
            } else if (learned.add(field)) {
                template.add(new Formal(field, false));
                tryNode(field);
            } else {
                Name again = Name.fresh("y");
                template.add(new Formal(again, false));
                actions.add(next -> KlaimEncodings.ifEqual(again, field, next));
            }
        }
    }
}
