package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.klaim.calculi.internal.klaim.KlaimTerm.Action;
import org.klaim.calculi.internal.klaim.KlaimTerm.Actual;
import org.klaim.calculi.internal.klaim.KlaimTerm.At;
import org.klaim.calculi.internal.klaim.KlaimTerm.Binding;
import org.klaim.calculi.internal.klaim.KlaimTerm.Code;
import org.klaim.calculi.internal.klaim.KlaimTerm.Eval;
import org.klaim.calculi.internal.klaim.KlaimTerm.Field;
import org.klaim.calculi.internal.klaim.KlaimTerm.Formal;
import org.klaim.calculi.internal.klaim.KlaimTerm.In;
import org.klaim.calculi.internal.klaim.KlaimTerm.Link;
import org.klaim.calculi.internal.klaim.KlaimTerm.Login;
import org.klaim.calculi.internal.klaim.KlaimTerm.Logout;
import org.klaim.calculi.internal.klaim.KlaimTerm.Net;
import org.klaim.calculi.internal.klaim.KlaimTerm.Nets;
import org.klaim.calculi.internal.klaim.KlaimTerm.New;
import org.klaim.calculi.internal.klaim.KlaimTerm.Nil;
import org.klaim.calculi.internal.klaim.KlaimTerm.Node;
import org.klaim.calculi.internal.klaim.KlaimTerm.Out;
import org.klaim.calculi.internal.klaim.KlaimTerm.Parallel;
import org.klaim.calculi.internal.klaim.KlaimTerm.Part;
import org.klaim.calculi.internal.klaim.KlaimTerm.Rec;
import org.klaim.calculi.internal.klaim.KlaimTerm.Replication;
import org.klaim.calculi.internal.klaim.KlaimTerm.Restriction;
import org.klaim.calculi.internal.klaim.KlaimTerm.Site;
import org.klaim.calculi.internal.klaim.KlaimTerm.Tuple;
import org.klaim.calculi.internal.klaim.KlaimTerm.Var;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ReadableNames;
import org.klaim.calculi.internal.term.ScopedParts;

/** Prints KLAIM terms as the parser reads them. */
final class KlaimPrinter {
    private final TermPrinter out;

    KlaimPrinter(TermPrinter out) {
        this.out = out;
    }

    /** A tuple, written out, for the words of a step. */
    static String tuple(List<Field> fields) {
        return new KlaimPrinter(new TermPrinter()).print(ReadableNames.of(new Tuple(fields)));
    }

    String print(KlaimTerm term) {
        return switch (term) {
            case Nil nil -> "0";
            case Nets nets -> parallel(nets.nets());
            case Parallel parallel -> parallel(parallel.components());
            case Node node -> node(node);
            case Link link -> link.one() + " -- " + link.other();
            case Restriction restriction ->
                "new " + joined(restriction.names(), Name::text) + ". " + unit(restriction.net());
            case Net net -> print(written(net.scope()));
            case Tuple tuple -> "<" + fields(tuple.fields()) + ">";
            case Rec rec -> "rec " + rec.variable() + ". " + unit(rec.body());
            case Var var -> var.name().text();
            case Replication replication -> "!" + unit(replication.body());
            case Action action -> action(action) + (action.next() instanceof Nil ? "" : ". " + unit(action.next()));
        };
    }

    /** A normal net with each node once, and without the empty nodes that a link or a restriction implies. */
    private static KlaimTerm written(ScopedParts<Part> scope) {
        Map<Name, List<KlaimTerm>> contents = new HashMap<>();
        Set<Name> implied = new HashSet<>(scope.names());
        for (Part part : scope.parts()) {
            if (part instanceof At at) {
                contents.computeIfAbsent(at.node(), unused -> new ArrayList<>()).add(at.component());
            } else if (part instanceof Link link) {
                implied.addAll(List.of(link.one(), link.other()));
            }
        }
        List<KlaimTerm> nets = new ArrayList<>();
        for (Part part : scope.parts()) {
            if (part instanceof Link link) {
                nets.add(link);
            } else if (part instanceof Site(Name name, List<Binding> bindings)
                    && (contents.containsKey(name) || !bindings.isEmpty() || !implied.contains(name))) {
                KlaimTerm content = Parallel.of(contents.getOrDefault(name, List.of()));
                nets.add(new Node(name, bindings.isEmpty() ? null : bindings, content));
            }
        }
        KlaimTerm net = nets.isEmpty() ? KlaimTerm.NIL : nets.size() == 1 ? nets.getFirst() : new Nets(nets);
        return scope.names().isEmpty() ? net : new Restriction(scope.names(), net);
    }

    private String node(Node node) {
        List<Binding> bindings = node.bindings();
        String environment = bindings == null
                ? ""
                : "{" + joined(bindings, binding -> binding.variable() + " = " + binding.value()) + "}";
        return node.name() + environment + "[" + whole(node.content()) + "]";
    }

    private String action(Action action) {
        String at = action.target() == null ? "" : "@" + action.target();
        return switch (action) {
            case Out put -> "out(" + fields(put.fields()) + ")" + at;
            case In in -> (in.removes() ? "in(" : "read(") + fields(in.template()) + ")" + at;
            case Eval eval -> "eval(" + whole(eval.code()) + ")" + at;
            case New create -> "new(" + create.name() + ")";
            case Login login -> "login(" + login.target() + ")";
            case Logout logout -> "logout(" + logout.target() + ")";
        };
    }

    private String fields(List<Field> fields) {
        return joined(fields, field -> switch (field) {
            case Actual actual -> actual.name().text();
            case Formal formal -> "!" + formal.name();
            case Code code -> "{" + whole(code.process()) + "}";
        });
    }

    private String parallel(List<KlaimTerm> parts) {
        return out.parallel(parts.stream().map(this::whole).toList());
    }

    private String whole(KlaimTerm term) {
        return out.subterm(print(term), false);
    }

    private String unit(KlaimTerm term) {
        return out.subterm(print(term), term instanceof Nets || term instanceof Parallel || term instanceof Net);
    }

    private static <E> String joined(List<E> items, Function<E, String> text) {
        return items.stream().map(text).collect(Collectors.joining(", "));
    }
}
