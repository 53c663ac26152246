package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.klaim.calculi.internal.klaim.KlaimTerm.Action;
import org.klaim.calculi.internal.klaim.KlaimTerm.Actual;
import org.klaim.calculi.internal.klaim.KlaimTerm.Binding;
import org.klaim.calculi.internal.klaim.KlaimTerm.Eval;
import org.klaim.calculi.internal.klaim.KlaimTerm.Field;
import org.klaim.calculi.internal.klaim.KlaimTerm.Formal;
import org.klaim.calculi.internal.klaim.KlaimTerm.In;
import org.klaim.calculi.internal.klaim.KlaimTerm.Nets;
import org.klaim.calculi.internal.klaim.KlaimTerm.New;
import org.klaim.calculi.internal.klaim.KlaimTerm.Nil;
import org.klaim.calculi.internal.klaim.KlaimTerm.Node;
import org.klaim.calculi.internal.klaim.KlaimTerm.Out;
import org.klaim.calculi.internal.klaim.KlaimTerm.Parallel;
import org.klaim.calculi.internal.klaim.KlaimTerm.Rec;
import org.klaim.calculi.internal.klaim.KlaimTerm.Restriction;
import org.klaim.calculi.internal.klaim.KlaimTerm.Tuple;
import org.klaim.calculi.internal.klaim.KlaimTerm.Var;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.Name;

/** The encoding of KLAIM in muKLAIM (K Table 7): allocation environments become tuples at the node {@code env}. */
final class KlaimToMuKlaim {
    private final Function<String, Name> names;
    private final MigratingRecursionCheck recursions;
    private final TextSpan argument;
    private final Name env;

    KlaimToMuKlaim(Function<String, Name> names, MigratingRecursionCheck recursions, TextSpan argument) {
        this.names = names;
        this.recursions = recursions;
        this.argument = argument;
        env = names.apply("env");
    }

    KlaimTerm net(KlaimTerm net) {
        return switch (net) {
            case Nil nil -> new Node(env, Tuple.of(List.of()));
            case Node node -> {
                Name a = node.name();
                List<KlaimTerm> entries = new ArrayList<>(List.of(Tuple.of(List.of(a, a))));
                for (Binding binding : Objects.requireNonNullElse(node.bindings(), List.<Binding>of())) {
                    entries.add(Tuple.of(List.of(a, names.apply(binding.variable()), binding.value())));
                }
                yield new Nets(List.of(new Node(a, component(node.content(), a)), new Node(env, Parallel.of(entries))));
            }
            case Restriction restriction -> new Restriction(restriction.names(), net(restriction.withNodes()));
            default -> KlaimEncodings.keepingShape(net, this::net);
        };
    }

    private KlaimTerm component(KlaimTerm term, Name u) {
        Lookups lookups = new Lookups(u);
        return switch (term) {
            case Tuple tuple -> new Tuple(lookups.fields(tuple.fields()));
            case New(Name k, KlaimTerm next) ->
                new New(
                        k,
                        lookups.before(new Out(Tuple.of(List.of(k, lookups.y)).fields(), env, component(next, u))));
            case Out out ->
                lookups.before(new Out(lookups.fields(out.fields()), lookups.target(out), component(out.next(), u)));
            case In in ->
                lookups.before(new In(
                        in.removes(), lookups.fields(in.template()), lookups.target(in), component(in.next(), u)));
            case Eval eval -> {
                Name v = lookups.target(eval);
                KlaimTerm encoded = new Eval(component(eval.code(), v), v, component(eval.next(), u));
                yield lookups.meanings.isEmpty() ? encoded : lookups.before(encoded);
            }
            case Rec rec -> {
                recursions.bind(rec.variable(), u);
                yield new Rec(rec.variable(), component(rec.body(), u));
            }
            case Var var -> {
                recursions.use(var.name(), u);
                yield var;
            }
            default -> KlaimEncodings.keepingShape(term, part -> component(part, u));
        };
    }

    /** The reads at {@code env} that one action needs. */
    private final class Lookups {
        final Name u;
        final Name y = Name.fresh("y");
        final Map<String, Name> meanings = new LinkedHashMap<>();

        Lookups(Name u) {
            this.u = u;
        }

        List<Field> fields(List<Field> fields) {
            if (fields.stream().anyMatch(KlaimDialect::isCode)) {
                throw argument.error("to_mu cannot take code in a tuple; send it by eval");
            }
            return fields.stream()
                    .map(field -> field instanceof Actual actual ? new Actual(meaning(actual.name())) : field)
                    .toList();
        }

        Name target(Action action) {
            return meaning(Objects.requireNonNull(action.target()));
        }

        KlaimTerm before(KlaimTerm action) {
            KlaimTerm process = action;
            for (Map.Entry<String, Name> entry :
                    List.copyOf(meanings.entrySet()).reversed()) {
                Field variable = new Actual(names.apply(entry.getKey()));
                process = new In(
                        false, List.of(new Actual(y), variable, new Formal(entry.getValue(), false)), env, process);
            }
            return new In(false, List.of(new Actual(u), new Formal(y, false)), env, process);
        }

        private Name meaning(Name name) {
            if (name.equals(KlaimDialect.SELF)) {
                return u;
            }
            return KlaimDialect.KLAIM.isVariable(name)
                    ? meanings.computeIfAbsent(name.text(), unused -> Name.fresh("z"))
                    : name;
        }
    }
}
