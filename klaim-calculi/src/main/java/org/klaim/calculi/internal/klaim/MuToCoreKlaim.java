package org.klaim.calculi.internal.klaim;

import static org.klaim.calculi.internal.klaim.KlaimEncodings.in;
import static org.klaim.calculi.internal.klaim.KlaimEncodings.out;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.klaim.calculi.internal.klaim.KlaimTerm.Actual;
import org.klaim.calculi.internal.klaim.KlaimTerm.Eval;
import org.klaim.calculi.internal.klaim.KlaimTerm.Field;
import org.klaim.calculi.internal.klaim.KlaimTerm.Formal;
import org.klaim.calculi.internal.klaim.KlaimTerm.In;
import org.klaim.calculi.internal.klaim.KlaimTerm.Nets;
import org.klaim.calculi.internal.klaim.KlaimTerm.New;
import org.klaim.calculi.internal.klaim.KlaimTerm.Node;
import org.klaim.calculi.internal.klaim.KlaimTerm.Out;
import org.klaim.calculi.internal.klaim.KlaimTerm.Parallel;
import org.klaim.calculi.internal.klaim.KlaimTerm.Rec;
import org.klaim.calculi.internal.klaim.KlaimTerm.Restriction;
import org.klaim.calculi.internal.klaim.KlaimTerm.Tuple;
import org.klaim.calculi.internal.klaim.KlaimTerm.Var;
import org.klaim.calculi.internal.term.Name;

/**
 * The encoding of muKLAIM in cKLAIM (K Table 8): a tuple becomes a private node that hands out its length and then its
 * fields, one at a time.
 *
 * <p>A taker that meets a field which does not match puts back what it took. The table puts back the template's field
 * instead, which would change the tuple.
 */
final class MuToCoreKlaim {
    private final Function<String, Name> names;
    private final Name go;
    private final Name len;

    MuToCoreKlaim(Function<String, Name> names) {
        this.names = names;
        go = names.apply("go");
        len = names.apply("len");
    }

    KlaimTerm encode(KlaimTerm term) {
        return switch (term) {
            case Node node -> node(node);
            case Out put -> {
                Name l = Objects.requireNonNull(put.target());
                Name k = Name.fresh("k");
                KlaimTerm hand = new Eval(hold(k, put.fields()), k, encode(put.next()));
                yield new Eval(KlaimTerm.NIL, l, new New(k, out(k, l, hand)));
            }
            case In read
            when !read.removes() -> {
                List<Field> tuple = Tuple.of(namesOf(read.template())).fields();
                yield encode(new In(true, read.template(), read.target(), new Out(tuple, read.target(), read.next())));
            }
            case In take -> take(take);
            default -> KlaimEncodings.keepingShape(term, this::encode);
        };
    }

    private KlaimTerm node(Node node) {
        List<KlaimTerm> processes = new ArrayList<>();
        List<KlaimTerm> nets = new ArrayList<>();
        for (KlaimTerm component : Parallel.partsOf(node.content())) {
            if (component instanceof Tuple tuple) {
                Name k = Name.fresh("k");
                KlaimTerm reference = new Node(node.name(), Tuple.of(List.of(k)));
                nets.add(new Restriction(
                        List.of(k), new Nets(List.of(reference, new Node(k, hold(k, tuple.fields()))))));
            } else {
                processes.add(encode(component));
            }
        }
        if (!processes.isEmpty() || nets.isEmpty()) {
            nets.addFirst(new Node(node.name(), Parallel.of(processes)));
        }
        return nets.size() == 1 ? nets.getFirst() : new Nets(nets);
    }

    private KlaimTerm take(In take) {
        Name l = Objects.requireNonNull(take.target());
        Name k = Name.fresh("k");
        Name again = Name.fresh("X");
        List<Field> asked = withLength(take.template());
        KlaimTerm process = encode(take.next());
        for (int i = asked.size() - 1; i >= 0; i--) {
            Name z = Name.fresh("z");
            Name y = Name.fresh("y");
            List<Name> taken = new ArrayList<>(namesOf(asked.subList(0, i)));
            taken.add(y);
            KlaimTerm back = in(new Formal(y, false), z, new Eval(give(k, taken), k, out(k, l, new Var(again))));
            KlaimTerm either = Parallel.of(List.of(in(asked.get(i), z, process), back));
            process = out(index(i), k, in(new Actual(go), k, in(new Formal(z, false), k, either)));
        }
        return new Rec(again, in(new Formal(k, false), l, process));
    }

    private KlaimTerm hold(Name k, List<Field> fields) {
        return give(k, namesOf(withLength(fields)));
    }

    /** One process at {@code k} for each value, which hands it over when asked for its index. */
    private KlaimTerm give(Name k, List<Name> values) {
        List<KlaimTerm> handlers = new ArrayList<>();
        for (int i = 0; i < values.size(); i++) {
            Name z = Name.fresh("z");
            KlaimTerm hand = out(go, k, out(z, k, out(values.get(i), z, KlaimTerm.NIL)));
            handlers.add(in(new Actual(index(i)), k, new New(z, hand)));
        }
        return Parallel.of(handlers);
    }

    /** The fields after one more for the length, which counts itself. */
    private List<Field> withLength(List<Field> fields) {
        List<Field> all = new ArrayList<>(fields);
        all.addFirst(new Actual(index(fields.size() + 1)));
        return all;
    }

    private Name index(int i) {
        return i == 0 ? len : names.apply(Integer.toString(i));
    }

    private static List<Name> namesOf(List<Field> fields) {
        return fields.stream()
                .map(field -> field instanceof Formal formal ? formal.name() : ((Actual) field).name())
                .toList();
    }
}
