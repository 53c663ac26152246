package org.klaim.calculi.internal.klaim;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.klaim.KlaimTerm.Actual;
import org.klaim.calculi.internal.klaim.KlaimTerm.Binding;
import org.klaim.calculi.internal.klaim.KlaimTerm.Code;
import org.klaim.calculi.internal.klaim.KlaimTerm.Eval;
import org.klaim.calculi.internal.klaim.KlaimTerm.Field;
import org.klaim.calculi.internal.klaim.KlaimTerm.Formal;
import org.klaim.calculi.internal.klaim.KlaimTerm.In;
import org.klaim.calculi.internal.klaim.KlaimTerm.Link;
import org.klaim.calculi.internal.klaim.KlaimTerm.Login;
import org.klaim.calculi.internal.klaim.KlaimTerm.Logout;
import org.klaim.calculi.internal.klaim.KlaimTerm.Nets;
import org.klaim.calculi.internal.klaim.KlaimTerm.New;
import org.klaim.calculi.internal.klaim.KlaimTerm.Nil;
import org.klaim.calculi.internal.klaim.KlaimTerm.Node;
import org.klaim.calculi.internal.klaim.KlaimTerm.Out;
import org.klaim.calculi.internal.klaim.KlaimTerm.Parallel;
import org.klaim.calculi.internal.klaim.KlaimTerm.Rec;
import org.klaim.calculi.internal.klaim.KlaimTerm.Replication;
import org.klaim.calculi.internal.klaim.KlaimTerm.Restriction;
import org.klaim.calculi.internal.klaim.KlaimTerm.Tuple;
import org.klaim.calculi.internal.klaim.KlaimTerm.Var;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Subterms;
import org.klaim.internal.text.SpellingSuggestions;

/**
 * Reads the nets, components and processes of one dialect.
 *
 * <p>One rule reads all three sorts, since the argument of a def may be any. Each place then asks for its own.
 */
final class KlaimParser {
    private static final List<String> ACTIONS = List.of("out", "in", "read", "eval", "new", "login", "logout");

    private final TermReader in;
    private final KlaimDialect dialect;

    KlaimParser(TermReader in, KlaimDialect dialect) {
        this.in = in;
        this.dialect = dialect;
    }

    /** A whole net, whose nodes each have one environment. */
    KlaimTerm net() {
        TextSpan start = in.mark();
        KlaimTerm net = net(this::anySort);
        requireOneEnvironmentEach(net, start);
        return net;
    }

    static void requireOneEnvironmentEach(KlaimTerm net, TextSpan start) {
        Map<Name, Set<Binding>> environments = new HashMap<>();
        for (CalculusTerm term : Subterms.of(net)) {
            if (term instanceof Node(Name name, List<Binding> bindings, KlaimTerm content) && bindings != null) {
                Set<Binding> earlier = environments.put(name, Set.copyOf(bindings));
                if (earlier != null && !earlier.equals(Set.copyOf(bindings))) {
                    throw start.error("this net gives the node " + name + " two different environments; keep one");
                }
            }
        }
    }

    KlaimTerm anySort() {
        TextSpan start = in.mark();
        List<KlaimTerm> parts = in.separated("|", this::unit);
        if (in.at("+")) {
            throw in.error("the KLAIM calculi have no choice '+'; let two processes compete for a tuple");
        }
        if (parts.size() == 1) {
            return parts.getFirst();
        }
        if (parts.stream().allMatch(KlaimParser::isNet)) {
            return new Nets(parts);
        }
        return Parallel.of(parts.stream().map(part -> component(part, start)).toList());
    }

    /** A name, or a variable if the dialect has them. */
    Name nameOrVariable() {
        if (in.at("self") && !dialect.hasEnvironments()) {
            throw in.error(dialect.needs("self", "klaim"));
        }
        boolean isVariable = dialect.isVariable(Name.of(in.peekWord()));
        return isVariable ? Name.of(in.word("a variable")) : KlaimNameParser.name(in);
    }

    Name name() {
        TextSpan start = in.mark();
        Name name = nameOrVariable();
        if (dialect.isVariable(name)) {
            throw start.error("the variable " + name + " can only be used in an action; a name is needed here");
        }
        return name;
    }

    private KlaimTerm unit() {
        return in.nested(() -> {
            if (in.atCall()) {
                return in.call(KlaimTerm.class, this::anySort);
            }
            TextSpan start = in.mark();
            KlaimTerm term = form();
            String problem = dialect.problemWith(term);
            if (problem != null) {
                throw start.error(problem);
            }
            return term;
        });
    }

    private KlaimTerm form() {
        if (in.accept("0")) {
            return KlaimTerm.NIL;
        }
        if (in.accept("(")) {
            KlaimTerm term = anySort();
            in.expect(")");
            return term;
        }
        if (in.at("<")) {
            return new Tuple(in.list("<", ">", () -> in.at("{") ? code() : new Actual(name())));
        }
        if (in.accept("!")) {
            return new Replication(process(this::unit));
        }
        if (in.atVariable()) {
            return new Var(in.anyName());
        }
        if (KlaimNameParser.atKeyword(in, "rec")) {
            return recursion();
        }
        if (KlaimNameParser.atKeyword(in, "new")) {
            in.expect("new");
            List<Name> names = in.separated(",", () -> in.bind(binder()));
            in.expect(".");
            return new Restriction(names, net(this::unit));
        }
        if (in.atWordBefore("(")) {
            return action();
        }
        if (!KlaimNameParser.atName(in)) {
            throw in.expected("a net, a tuple or a process");
        }
        return nodeOrLink();
    }

    private KlaimTerm nodeOrLink() {
        Name name = name();
        if (in.accept("--")) {
            return new Link(name, name());
        }
        Set<String> variables = new HashSet<>();
        List<Binding> bindings = in.at("{") ? in.list("{", "}", () -> binding(variables)) : null;
        if (!in.accept("[")) {
            throw in.expected("'[' after the node " + name + ", as in " + name + "[0]");
        }
        TextSpan start = in.mark();
        KlaimTerm content = component(anySort(), start);
        in.expect("]");
        return new Node(name, bindings, content);
    }

    private Binding binding(Set<String> earlier) {
        if (!in.peekWord().startsWith("$")) {
            throw in.expected("a variable such as $x");
        }
        if (!earlier.add(in.peekWord())) {
            throw in.error(in.peekWord() + " is bound twice; keep one binding");
        }
        String variable = in.word("a variable");
        in.expect("=");
        return new Binding(variable, name());
    }

    private KlaimTerm recursion() {
        TextSpan start = in.mark();
        in.expect("rec");
        Name variable = in.bindVariable();
        in.expect(".");
        KlaimTerm body = process(this::unit);
        if (isUnguarded(variable, body)) {
            throw start.error(variable + " must stand under an action; write !P for rec X. (P | X)");
        }
        return new Rec(variable, body);
    }

    private KlaimTerm action() {
        TextSpan start = in.mark();
        String word = in.word("an action");
        return switch (word) {
            case "out" ->
                new Out(in.list("(", ")", () -> in.at("{") ? code() : new Actual(nameOrVariable())), target(), next());
            case "in", "read" -> input(word.equals("in"));
            case "eval" -> {
                KlaimTerm code = argument(() -> process(this::anySort));
                in.expect("@");
                yield new Eval(code, nameOrVariable(), next());
            }
            case "new" -> new New(in.bind(argument(this::binder)), next());
            case "login" -> new Login(argument(this::name), next());
            case "logout" -> new Logout(argument(this::name), next());
            default -> throw start.error("'" + word + "' is no action" + SpellingSuggestions.hint(word, ACTIONS));
        };
    }

    private KlaimTerm input(boolean removes) {
        Map<String, Name> formals = new LinkedHashMap<>();
        List<Field> template = in.list("(", ")", () -> {
            if (!in.accept("!")) {
                return new Actual(nameOrVariable());
            }
            if (formals.containsKey(in.peekWord())) {
                throw in.error("the formals of a template must differ; rename this " + in.peekWord());
            }
            boolean takesCode = in.atCapitalWord();
            Name name = takesCode ? Name.fresh(in.word("a variable")) : binder();
            formals.put(name.text(), name);
            return new Formal(name, takesCode);
        });
        Name target = target();
        formals.values().forEach(in::bind);
        return new In(removes, template, target, next());
    }

    private Field code() {
        in.expect("{");
        KlaimTerm process = process(this::anySort);
        in.expect("}");
        return new Code(process);
    }

    private <R> R argument(Supplier<R> rule) {
        in.expect("(");
        R argument = rule.get();
        in.expect(")");
        return argument;
    }

    private @Nullable Name target() {
        return in.accept("@") ? nameOrVariable() : null;
    }

    private KlaimTerm next() {
        return in.accept(".") ? process(this::unit) : KlaimTerm.NIL;
    }

    private Name binder() {
        if (in.at("self") || dialect.isVariable(Name.of(in.peekWord()))) {
            throw in.error(in.peekWord() + " cannot be bound here; use a name such as x");
        }
        return KlaimNameParser.binder(in);
    }

    private KlaimTerm net(Supplier<KlaimTerm> rule) {
        TextSpan start = in.mark();
        KlaimTerm term = rule.get();
        if (!isNet(term)) {
            throw start.error("a net is needed here, but this is a process or a tuple; put it in a node, as in a[...]");
        }
        return term;
    }

    private KlaimTerm process(Supplier<KlaimTerm> rule) {
        TextSpan start = in.mark();
        KlaimTerm term = component(rule.get(), start);
        if (Parallel.partsOf(term).stream().anyMatch(Tuple.class::isInstance)) {
            throw start.error("a process is needed here, but this holds a tuple; use out to put one");
        }
        return term;
    }

    private static KlaimTerm component(KlaimTerm term, TextSpan start) {
        if (isNet(term) && !isEmpty(term)) {
            throw start.error("nodes, links and restrictions do not mix with processes and tuples;"
                    + " a process makes a name by new(x), and runs inside a node");
        }
        return isNet(term) ? KlaimTerm.NIL : term;
    }

    static boolean isNet(KlaimTerm term) {
        return term instanceof Nil
                || term instanceof Nets
                || term instanceof Node
                || term instanceof Link
                || term instanceof Restriction;
    }

    private static boolean isEmpty(KlaimTerm term) {
        return term instanceof Nil
                || (term instanceof Nets nets && nets.nets().stream().allMatch(KlaimParser::isEmpty));
    }

    private static boolean isUnguarded(Name variable, KlaimTerm process) {
        return switch (process) {
            case Var var -> var.name().equals(variable);
            case Parallel parallel -> parallel.components().stream().anyMatch(part -> isUnguarded(variable, part));
            case Rec rec -> isUnguarded(variable, rec.body());
            case Replication replication -> isUnguarded(variable, replication.body());
            default -> false;
        };
    }
}
