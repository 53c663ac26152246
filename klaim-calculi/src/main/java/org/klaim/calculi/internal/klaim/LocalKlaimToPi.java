package org.klaim.calculi.internal.klaim;

import java.util.List;
import org.klaim.calculi.internal.klaim.KlaimTerm.Actual;
import org.klaim.calculi.internal.klaim.KlaimTerm.Eval;
import org.klaim.calculi.internal.klaim.KlaimTerm.Field;
import org.klaim.calculi.internal.klaim.KlaimTerm.Formal;
import org.klaim.calculi.internal.klaim.KlaimTerm.In;
import org.klaim.calculi.internal.klaim.KlaimTerm.Nets;
import org.klaim.calculi.internal.klaim.KlaimTerm.Nil;
import org.klaim.calculi.internal.klaim.KlaimTerm.Node;
import org.klaim.calculi.internal.klaim.KlaimTerm.Out;
import org.klaim.calculi.internal.klaim.KlaimTerm.Restriction;
import org.klaim.calculi.internal.klaim.KlaimTerm.Tuple;
import org.klaim.calculi.internal.klaim.PiTerm.Guard;
import org.klaim.calculi.internal.klaim.PiTerm.New;
import org.klaim.calculi.internal.klaim.PiTerm.Parallel;
import org.klaim.calculi.internal.klaim.PiTerm.Rec;
import org.klaim.calculi.internal.klaim.PiTerm.Receive;
import org.klaim.calculi.internal.klaim.PiTerm.Replication;
import org.klaim.calculi.internal.klaim.PiTerm.Send;
import org.klaim.calculi.internal.klaim.PiTerm.Var;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;

/** The encoding of lcKLAIM in the pi-calculus (K Table 13): a node becomes a channel, listed on the channel {@code ex}. */
final class LocalKlaimToPi {
    private final Name ex;
    private final MigratingRecursionCheck recursions;

    LocalKlaimToPi(Name ex, MigratingRecursionCheck recursions) {
        this.ex = ex;
        this.recursions = recursions;
    }

    PiTerm net(KlaimTerm net) {
        return switch (net) {
            case Nets nets -> Parallel.of(nets.nets().stream().map(this::net).toList());
            case Node node -> Parallel.of(component(node.content(), node.name()), exists(node.name()));
            case Restriction restriction -> PiSyntax.restricted(restriction.names(), net(restriction.withNodes()));
            case Nil nil -> exists(ex);
            default -> throw new IllegalArgumentException("not a net of lcKLAIM: " + net);
        };
    }

    private PiTerm component(KlaimTerm term, Name u) {
        return switch (term) {
            case Tuple tuple -> new Send(u, only(tuple.fields()));
            case Out out -> Parallel.of(new Send(u, only(out.fields())), component(out.next(), u));
            case KlaimTerm.New(Name k, KlaimTerm next) -> new New(k, Parallel.of(component(next, u), exists(k)));
            case In in
            when in.template().getFirst() instanceof Formal formal ->
                new Receive(u, formal.name(), component(in.next(), u));
            case In in -> await(u, only(in.template()), true, component(in.next(), u));
            case Eval(KlaimTerm code, Name v, KlaimTerm next) ->
                await(ex, v, false, Parallel.of(component(next, u), component(code, v)));
            case KlaimTerm.Rec(Name x, KlaimTerm body) -> {
                recursions.bind(x, u);
                yield recursion(x, component(body, u));
            }
            case KlaimTerm.Var(Name x) -> {
                recursions.use(x, u);
                yield new Var(x);
            }
            case KlaimTerm.Replication(KlaimTerm body) -> new Replication(component(body, u));
            case KlaimTerm.Parallel(List<KlaimTerm> parts) ->
                Parallel.of(parts.stream().map(part -> component(part, u)).toList());
            case Nil nil -> PiTerm.NIL;
            default -> throw new IllegalArgumentException("not a component of lcKLAIM: " + term);
        };
    }

    /** Takes names from a channel, trying again and again, until it goes on with the wanted one. */
    private static PiTerm await(Name channel, Name wanted, boolean putsBack, PiTerm next) {
        Name again = Name.fresh("X");
        Name x = Name.fresh("x");
        Name c = Name.fresh("c");
        PiTerm retry = Parallel.of(putsBack ? new Send(channel, x) : PiTerm.NIL, new Var(again));
        PiTerm choice = Parallel.of(
                new Send(c, c),
                new Guard(x, wanted, new Receive(c, Name.fresh(PiTerm.UNUSED), next)),
                new Receive(c, Name.fresh(PiTerm.UNUSED), retry));
        return new Rec(again, new Receive(channel, x, new New(c, choice)));
    }

    /** The images of {@code out} and {@code new} guard nothing. A loop of only those unfolds without end, as {@code !}. */
    private static PiTerm recursion(Name variable, PiTerm body) {
        PiTerm guarded = PiTerm.withoutUnguarded(variable, body);
        PiTerm loop = guarded.equals(body) ? body : new Replication(guarded);
        return loop.equals(body) || FreeNames.of(loop).contains(variable) ? new Rec(variable, loop) : loop;
    }

    private PiTerm exists(Name node) {
        return new Replication(new Send(ex, node));
    }

    private static Name only(List<Field> fields) {
        return ((Actual) fields.getFirst()).name();
    }
}
