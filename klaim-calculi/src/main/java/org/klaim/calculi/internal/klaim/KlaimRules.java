package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.klaim.KlaimTerm.Action;
import org.klaim.calculi.internal.klaim.KlaimTerm.Actual;
import org.klaim.calculi.internal.klaim.KlaimTerm.At;
import org.klaim.calculi.internal.klaim.KlaimTerm.Code;
import org.klaim.calculi.internal.klaim.KlaimTerm.Eval;
import org.klaim.calculi.internal.klaim.KlaimTerm.Field;
import org.klaim.calculi.internal.klaim.KlaimTerm.Formal;
import org.klaim.calculi.internal.klaim.KlaimTerm.In;
import org.klaim.calculi.internal.klaim.KlaimTerm.Link;
import org.klaim.calculi.internal.klaim.KlaimTerm.Login;
import org.klaim.calculi.internal.klaim.KlaimTerm.Logout;
import org.klaim.calculi.internal.klaim.KlaimTerm.Net;
import org.klaim.calculi.internal.klaim.KlaimTerm.New;
import org.klaim.calculi.internal.klaim.KlaimTerm.Out;
import org.klaim.calculi.internal.klaim.KlaimTerm.Part;
import org.klaim.calculi.internal.klaim.KlaimTerm.Private;
import org.klaim.calculi.internal.klaim.KlaimTerm.Replication;
import org.klaim.calculi.internal.klaim.KlaimTerm.Site;
import org.klaim.calculi.internal.klaim.KlaimTerm.Tuple;
import org.klaim.calculi.internal.semantics.Reductions;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;
import org.klaim.calculi.internal.term.Substitution;

/** The reduction rules of every dialect (K Tables 2 and 4, T Table 3 and sections 4 and 5), applied to one net. */
final class KlaimRules {
    /** An action that is evaluated, the node where it runs, and the rest of the net. */
    record Redex(Name here, Action action, ScopedParts<Part> rest) {
        Name target() {
            return targetOf(here, action);
        }
    }

    private final KlaimDialect dialect;
    private final ScopedParts<Part> net;
    private final Map<Name, Site> sites = new HashMap<>();
    private final Map<Name, Set<Tuple>> tuples = new HashMap<>();
    private final Set<Link> links = new HashSet<>();
    private final Set<Name> privateNodes = new HashSet<>();

    KlaimRules(KlaimDialect dialect, Net normal) {
        this.dialect = dialect;
        net = normal.scope();
        privateNodes.addAll(net.names());
        for (Part part : net.parts()) {
            switch (part) {
                case Site site -> sites.put(site.name(), site);
                case Link link -> links.add(link);
                case Private(Name name) -> privateNodes.add(name);
                case At(Name node, Tuple tuple) ->
                    tuples.computeIfAbsent(node, unused -> new LinkedHashSet<>())
                            .add(tuple);
                case At process -> {}
            }
        }
    }

    void reduce(Reductions<KlaimTerm> out) {
        redexes(out.forms(), this::isEnabled, redex -> fire(redex, out));
        if (dialect.failing()) {
            fail(out);
        }
    }

    /** Visits the actions that are ready and wanted, also in a copy of a replication. */
    void redexes(CanonicalForms forms, BiPredicate<Name, Action> wanted, Consumer<Redex> visit) {
        net.pick(
                forms,
                KlaimRules::copyOf,
                part -> {
                    Action action = part instanceof At at ? evaluated(at) : null;
                    return action != null && wanted.test(((At) part).node(), action);
                },
                (part, rest) -> {
                    At at = (At) part;
                    visit.accept(new Redex(at.node(), Objects.requireNonNull(evaluated(at)), rest));
                });
    }

    /** Takes the steps of an action whose node and link are there. */
    void fire(Redex redex, Reductions<KlaimTerm> out) {
        Name here = redex.here();
        Name target = redex.target();
        ScopedParts<Part> rest = redex.rest();
        switch (redex.action()) {
            case Out put ->
                out.add(
                        "R-Out",
                        () -> here + " puts " + KlaimPrinter.tuple(put.fields()) + " at " + target,
                        then(rest, here, put.next(), List.of(new At(target, new Tuple(put.fields())))));
            case Eval eval ->
                out.add(
                        "R-Eval",
                        () -> here + " starts a process at " + target,
                        then(rest, here, eval.next(), NetBuilder.at(target, eval.code())));
            case In in -> matches(in, target).forEach(tuple -> input(redex, in, tuple, out));
            case New create -> {
                List<Name> made = new ArrayList<>();
                KlaimTerm next = ScopedParts.lift(List.of(create.name()), create.next(), made);
                Site site = new Site(made.getFirst(), site(here).bindings());
                List<Part> node = dialect.hasLinks() ? List.of(site, new Link(here, site.name())) : List.of(site);
                out.add(
                        "R-New",
                        () -> here + " makes the private node " + site.name(),
                        then(rest.plus(new ScopedParts<>(made, node)), here, next, List.of()));
            }
            case Login login ->
                out.add(
                        "R-Login",
                        () -> here + " adds a link to " + target,
                        then(
                                rest,
                                here,
                                login.next(),
                                here.equals(target) ? List.of() : List.of(new Link(here, target))));
            case Logout logout ->
                out.add(
                        "R-Logout",
                        () -> here + " removes a link to " + target,
                        then(withoutLink(rest, here, target), here, logout.next(), List.of()));
        }
    }

    /** (R-In) or (R-Read), with a tuple that matches and is in the rest of the net. */
    void input(Redex redex, In in, Tuple tuple, Reductions<KlaimTerm> out) {
        Substitution substitution = new Substitution();
        for (int i = 0; i < tuple.fields().size(); i++) {
            if (in.template().get(i) instanceof Formal formal) {
                switch (tuple.fields().get(i)) {
                    case Actual actual -> substitution.with(formal.name(), actual.name());
                    case Code code -> substitution.with(formal.name(), code.process());
                    case Formal never -> throw new IllegalStateException("a tuple has no formals");
                }
            }
        }
        ScopedParts<Part> rest = redex.rest();
        if (in.removes()) {
            rest = rest.without(rest.parts().indexOf(new At(redex.target(), tuple)));
        }
        out.add(
                in.removes() ? "R-In" : "R-Read",
                () -> "%s %s %s %s %s"
                        .formatted(
                                redex.here(),
                                in.removes() ? "takes" : "reads",
                                KlaimPrinter.tuple(tuple.fields()),
                                in.removes() ? "from" : "at",
                                redex.target()),
                then(rest, redex.here(), substitution.apply(in.next()), List.of()));
    }

    /** (R-FailN) for one tuple or process, and (R-FailC) for one link. Nodes stay. */
    private void fail(Reductions<KlaimTerm> out) {
        net.pick(out.forms(), part -> null, part -> part instanceof At || part instanceof Link, (part, rest) -> {
            switch (part) {
                case At(Name node, Tuple tuple) ->
                    out.add("R-FailN", () -> node + " loses " + KlaimPrinter.tuple(tuple.fields()), new Net(rest));
                case Link(Name one, Name other) ->
                    out.add("R-FailC", () -> "a link between " + one + " and " + other + " fails", new Net(rest));
                default -> out.add("R-FailN", () -> "a process at " + ((At) part).node() + " fails", new Net(rest));
            }
        });
    }

    private boolean isEnabled(Name here, Action action) {
        Name target = targetOf(here, action);
        return isInPlace(here, action)
                && (!(action instanceof In in) || !matches(in, target).isEmpty());
    }

    /** Whether an action has the node and the link that it needs. */
    boolean isInPlace(Name here, Action action) {
        Name target = targetOf(here, action);
        if (!isNode(target)) {
            return false;
        }
        return !dialect.hasLinks()
                || action instanceof Login
                || here.equals(target)
                || links.contains(new Link(here, target))
                || links.contains(new Link(target, here))
                || (privateNodes.contains(target) && !(action instanceof Logout));
    }

    boolean isNode(Name name) {
        return sites.containsKey(name);
    }

    /** The node at which a process waits for a tuple that is not there; null if it does not wait so. */
    @Nullable
    Name waitsAt(At process) {
        if (evaluated(process) instanceof In in) {
            Name target = targetOf(process.node(), in);
            return matches(in, target).isEmpty() ? target : null;
        }
        return null;
    }

    static @Nullable ScopedParts<Part> copyOf(Part part) {
        return part instanceof At(Name node, Replication replication)
                ? new ScopedParts<>(List.of(), NetBuilder.at(node, replication.body()))
                : null;
    }

    /** Without one link between two nodes, if there is one. */
    static ScopedParts<Part> withoutLink(ScopedParts<Part> net, Name a, Name b) {
        for (int i = 0; i < net.parts().size(); i++) {
            if (net.parts().get(i) instanceof Link link && link.joins(a, b)) {
                return net.without(i);
            }
        }
        return net;
    }

    private List<Tuple> matches(In in, Name target) {
        List<Tuple> matching = new ArrayList<>(0);
        for (Tuple tuple : tuples.getOrDefault(target, Set.of())) {
            if (matches(in.template(), tuple.fields())) {
                matching.add(tuple);
            }
        }
        return matching;
    }

    private static boolean matches(List<Field> template, List<Field> fields) {
        boolean all = template.size() == fields.size();
        for (int i = 0; all && i < fields.size(); i++) {
            all = template.get(i) instanceof Formal formal
                    ? formal.takesCode() == (fields.get(i) instanceof Code)
                    : template.get(i).equals(fields.get(i));
        }
        return all;
    }

    private @Nullable Action evaluated(At at) {
        if (!(at.component() instanceof Action action)) {
            return null;
        }
        return dialect.hasEnvironments() ? AllocationEnvironment.evaluate(action, site(at.node())) : action;
    }

    private Site site(Name node) {
        return Objects.requireNonNull(sites.get(node));
    }

    private static Name targetOf(Name here, Action action) {
        return Objects.requireNonNullElse(action.target(), here);
    }

    private static Net then(ScopedParts<Part> rest, Name here, KlaimTerm next, List<Part> effect) {
        List<Part> added = NetBuilder.at(here, next);
        added.addAll(effect);
        return new Net(rest.plus(added));
    }
}
