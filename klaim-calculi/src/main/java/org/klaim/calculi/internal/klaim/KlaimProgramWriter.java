package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
import org.klaim.calculi.internal.klaim.KlaimTerm.New;
import org.klaim.calculi.internal.klaim.KlaimTerm.Nil;
import org.klaim.calculi.internal.klaim.KlaimTerm.Out;
import org.klaim.calculi.internal.klaim.KlaimTerm.Parallel;
import org.klaim.calculi.internal.klaim.KlaimTerm.Part;
import org.klaim.calculi.internal.klaim.KlaimTerm.Rec;
import org.klaim.calculi.internal.klaim.KlaimTerm.Replication;
import org.klaim.calculi.internal.klaim.KlaimTerm.Site;
import org.klaim.calculi.internal.klaim.KlaimTerm.Tuple;
import org.klaim.calculi.internal.klaim.KlaimTerm.Var;
import org.klaim.calculi.internal.syntax.KlaimIdentifiers;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;

/** Writes a net of a KLAIM calculus as a {@code .klaim} program, which the three engines can run. */
final class KlaimProgramWriter {
    private final KlaimDialect dialect;
    private final Map<Name, String> identifiers = new HashMap<>();
    private final KlaimIdentifiers spelling = new KlaimIdentifiers();
    private final Set<Name> nodes = new LinkedHashSet<>();
    private final List<Name> freeNodes = new ArrayList<>();

    /** For the variable of each {@code rec} around the current process, the call of its proc and what that passes. */
    private final Map<Name, Loop> loops = new HashMap<>();

    private final List<String> procs = new ArrayList<>();

    private record Loop(String call, Set<Name> parameters) {}

    KlaimProgramWriter(KlaimDialect dialect) {
        this.dialect = dialect;
    }

    String write(Net net) {
        ScopedParts<Part> scope = net.scope();
        List<Name> free = FreeNames.of(net).stream()
                .filter(name -> !dialect.isVariable(name))
                .toList();
        // Names that are identifiers already keep their spelling, since outcomes show them.
        free.stream().filter(name -> KlaimIdentifiers.isIdentifier(name.text())).forEach(this::identifier);
        nodes.addAll(free);
        nodes.addAll(scope.names());

        List<Site> sites = scope.parts().stream()
                .filter(Site.class::isInstance)
                .map(Site.class::cast)
                .toList();
        sites.stream().map(Site::name).filter(Name::isFree).forEach(freeNodes::add);
        List<String> declarations = declarations(free, scope.names());
        List<String> links = dialect.hasLinks() ? new ArrayList<>() : allLinks(sites);
        List<String> contents = bindings(net, sites, declarations);
        for (Part part : scope.parts()) {
            switch (part) {
                case Link link -> links.add("link " + identifier(link.one()) + " -- " + identifier(link.other()));
                case At(Name node, Tuple tuple) ->
                    contents.add("tuple (" + fields(tuple.fields(), "") + ")@" + identifier(node));
                case At(Name node, KlaimTerm process) ->
                    contents.add("run " + block(process, "") + "@" + identifier(node));
                default -> {}
            }
        }
        return Stream.of(declarations, links, procs, contents, dialect.failing() ? faults() : List.<String>of())
                .filter(lines -> !lines.isEmpty())
                .map(lines -> String.join("\n", lines) + "\n")
                .collect(Collectors.joining("\n"));
    }

    private List<String> faults() {
        String budget = spelling.unique("failures");
        return List.of("param " + budget + " = 1", "may kill " + budget, "may lose " + budget, "may cut " + budget);
    }

    private List<String> declarations(List<Name> free, List<Name> restricted) {
        List<String> lines = new ArrayList<>();
        for (Name name : free) {
            if (!identifier(name).equals(name.text())) {
                lines.add("# " + identifier(name) + " stands for the name " + name + ".");
            }
        }
        if (!free.isEmpty()) {
            lines.add("node " + identifiers(free));
        }
        if (!restricted.isEmpty() || free.isEmpty()) {
            lines.add("private node " + (restricted.isEmpty() ? spelling.unique("nowhere") : identifiers(restricted)));
        }
        return lines;
    }

    /** A name that is no node gets no link, so an action on it waits, as in the calculus. */
    private List<String> allLinks(List<Site> sites) {
        List<String> links = new ArrayList<>();
        if (sites.size() > 1) {
            String all = spelling.unique("linked");
            String i = spelling.unique("i");
            String j = spelling.unique("j");
            links.add("param " + all + " = ["
                    + identifiers(sites.stream().map(Site::name).toList()) + "]");
            links.add("link %1$s[%2$s] -- %1$s[%3$s] for %2$s in range(%4$d) for %3$s in range(%2$s)"
                    .formatted(all, i, j, sites.size()));
        }
        return links;
    }

    /** A variable that no node binds must still be declared, so it is bound at a node where nothing runs. */
    private List<String> bindings(Net net, List<Site> sites, List<String> declarations) {
        List<String> lines = new ArrayList<>();
        Set<Name> unbound = FreeNames.of(net);
        unbound.removeIf(name -> !dialect.isVariable(name) || name.equals(KlaimDialect.SELF));
        for (Site site : sites) {
            for (Binding binding : site.bindings()) {
                Name variable = Name.of(binding.variable());
                unbound.remove(variable);
                lines.add("bind %s = %s@%s"
                        .formatted(identifier(variable), identifier(binding.value()), identifier(site.name())));
            }
        }
        if (!unbound.isEmpty()) {
            String nowhere = spelling.unique("nowhere");
            declarations.add("private node " + nowhere);
            unbound.forEach(variable -> lines.add("bind " + identifier(variable) + " = " + nowhere + "@" + nowhere));
        }
        return lines;
    }

    private String block(KlaimTerm process, String indent) {
        List<String> statements = new ArrayList<>();
        String inner = indent + "  ";
        for (KlaimTerm rest = process; !(rest instanceof Nil); ) {
            rest = statement(rest, inner, statements);
        }
        if (statements.size() <= 1 && statements.stream().noneMatch(line -> line.contains("\n"))) {
            return statements.isEmpty() ? "{ }" : "{ " + statements.getFirst() + " }";
        }
        return "{\n" + inner + String.join("\n" + inner, statements) + "\n" + indent + "}";
    }

    /** Adds the first statements of a process, and gives the rest of it. */
    private KlaimTerm statement(KlaimTerm process, String indent, List<String> lines) {
        switch (process) {
            case Parallel(List<KlaimTerm> parts) -> {
                parts.subList(0, parts.size() - 1).forEach(part -> lines.add("spawn " + block(part, indent)));
                return parts.getLast();
            }
            case Replication(In in) -> {
                Name again = Name.fresh("Server");
                KlaimTerm next = Parallel.of(List.of(in.next(), new Var(again)));
                return new Rec(again, new In(in.removes(), in.template(), in.target(), next));
            }
            case Rec rec -> lines.add(proc(rec));
            case Var(Name name) -> {
                Loop loop = loops.get(name);
                lines.add(loop == null ? identifier(name) + "()" : loop.call());
            }
            case Action action -> {
                action(action, indent, lines);
                return action.next();
            }
            default ->
                throw new IllegalArgumentException(
                        "a .klaim net cannot replicate " + new TermPrinter().print(new KlaimCalculus(dialect), process)
                                + "; only a process that starts with in or read can be replicated");
        }
        return KlaimTerm.NIL;
    }

    private void action(Action action, String indent, List<String> lines) {
        Name target = action.target();
        String at = target == null ? "" : "@" + identifier(target);
        lines.add(
                switch (action) {
                    case Out out -> "out(" + fields(out.fields(), indent) + ")" + at;
                    case In in -> (in.removes() ? "in(" : "read(") + fields(in.template(), indent) + ")" + at;
                    case Eval eval -> "eval(" + block(eval.code(), indent) + ")" + at;
                    case New create -> "new(" + identifier(create.name()) + ")";
                    case Login login -> "login(" + identifier(login.target()) + ")";
                    case Logout logout -> "logout(" + identifier(logout.target()) + ")";
                });
        if (action instanceof New create && dialect.hasLinks()) {
            lines.add("login(" + identifier(create.name()) + ")");
        } else if (action instanceof New create && !freeNodes.isEmpty()) {
            String logins = freeNodes.stream()
                    .map(node -> "login(" + identifier(node) + ")")
                    .collect(Collectors.joining("; "));
            lines.add("eval({ " + logins + " })@" + identifier(create.name()));
        }
    }

    /** Declares a proc whose parameters are the variables that the recursion uses, and gives its call. */
    private String proc(Rec rec) {
        Set<Name> parameters = new LinkedHashSet<>();
        for (Name name : FreeNames.of(rec)) {
            Loop outer = loops.get(name);
            if (outer != null) {
                parameters.addAll(outer.parameters());
            } else if (!nodes.contains(name) && !dialect.isVariable(name)) {
                parameters.add(name);
            }
        }
        String call = spelling.unique(rec.variable().text()) + "(" + identifiers(parameters) + ")";
        Loop hidden = loops.put(rec.variable(), new Loop(call, parameters));
        procs.add("proc " + call + " " + block(rec.body(), ""));
        loops.compute(rec.variable(), (variable, own) -> hidden);
        return call;
    }

    private String fields(List<Field> fields, String indent) {
        return fields.stream()
                .map(field -> switch (field) {
                    case Actual actual -> identifier(actual.name());
                    case Formal formal -> "!" + identifier(formal.name()) + (formal.takesCode() ? ": proc" : ": loc");
                    case Code code -> block(code.process(), indent);
                })
                .collect(Collectors.joining(", "));
    }

    private String identifiers(Collection<Name> names) {
        return names.stream().map(this::identifier).collect(Collectors.joining(", "));
    }

    private String identifier(Name name) {
        if (dialect.isVariable(name) && name.equals(KlaimDialect.SELF)) {
            return "self";
        }
        return identifiers.computeIfAbsent(name, unused -> spelling.unique(name.text()));
    }
}
