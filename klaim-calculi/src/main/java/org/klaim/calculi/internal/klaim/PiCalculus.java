package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.klaim.PiTerm.Guard;
import org.klaim.calculi.internal.klaim.PiTerm.New;
import org.klaim.calculi.internal.klaim.PiTerm.Normal;
import org.klaim.calculi.internal.klaim.PiTerm.Parallel;
import org.klaim.calculi.internal.klaim.PiTerm.Rec;
import org.klaim.calculi.internal.klaim.PiTerm.Receive;
import org.klaim.calculi.internal.klaim.PiTerm.Replication;
import org.klaim.calculi.internal.klaim.PiTerm.Send;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.ClaimCheck;
import org.klaim.calculi.internal.semantics.Reductions;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;
import org.klaim.calculi.internal.term.Substitution;
import org.klaim.calculi.internal.term.TermSize;

/** The asynchronous pi-calculus (K Table 11), which is also the smallest example of a calculus in the workbench. */
record PiCalculus() implements Calculus<PiTerm> {
    @Override
    public String name() {
        return "the pi-calculus";
    }

    @Override
    public Class<PiTerm> termType() {
        return PiTerm.class;
    }

    @Override
    public PiTerm read(TermReader in) {
        return PiSyntax.read(in);
    }

    @Override
    public Object readArgument(String parameter, TermReader in) {
        return Character.isUpperCase(parameter.charAt(0)) ? read(in) : KlaimNameParser.name(in);
    }

    @Override
    public boolean allowsOpenDefinitions() {
        return true;
    }

    @Override
    public String print(PiTerm term, TermPrinter out) {
        return PiSyntax.print(term, out);
    }

    @Override
    public List<Encoding> encodings() {
        return KlaimEncodings.ALL;
    }

    @Override
    public PiTerm normalize(PiTerm term) {
        return new Normal((term instanceof Normal normal ? normal.scope() : spread(term)).withoutUnusedNames());
    }

    /** The parts of a process under its restrictions, which get new names. */
    static ScopedParts<PiTerm> spread(PiTerm process) {
        ScopedParts<PiTerm> scope = new ScopedParts<>(new ArrayList<>(), new ArrayList<>());
        spread(process, scope.names(), scope.parts());
        return scope;
    }

    private static void spread(PiTerm process, List<Name> names, List<PiTerm> parts) {
        switch (process) {
            case Parallel parallel -> parallel.processes().forEach(part -> spread(part, names, parts));
            case New(Name name, PiTerm body) -> spread(ScopedParts.lift(List.of(name), body, names), names, parts);
            case Normal(ScopedParts<PiTerm> scope) ->
                spread(ScopedParts.lift(scope.names(), Parallel.of(scope.parts()), names), names, parts);
            case Guard guard when guard.left().equals(guard.right()) -> spread(guard.next(), names, parts);
            case Rec rec -> spread(new Substitution().with(rec.variable(), rec).apply(rec.body()), names, parts);
            default -> {
                TermSize.check(parts.size(), 0);
                parts.add(process);
            }
        }
    }

    static @Nullable ScopedParts<PiTerm> copyOf(PiTerm part) {
        return part instanceof Replication replication ? spread(replication.body()) : null;
    }

    @Override
    public void reduce(PiTerm term, Reductions<PiTerm> out) {
        ((Normal) term).scope().pick(out.forms(), PiCalculus::copyOf, Receive.class::isInstance, (first, others) -> {
            Receive input = (Receive) first;
            Predicate<PiTerm> meets =
                    part -> part instanceof Send send && send.channel().equals(input.channel());
            others.pick(
                    out.forms(), PiCalculus::copyOf, meets, (send, rest) -> communicate(input, (Send) send, rest, out));
        });
    }

    /** The one rule. */
    static void communicate(Receive input, Send message, ScopedParts<PiTerm> rest, Reductions<PiTerm> out) {
        PiTerm next = new Substitution().with(input.variable(), message.value()).apply(input.next());
        out.add(
                "Comm",
                () -> message.value() + " is received on " + message.channel(),
                new Normal(rest.plus(spread(next))));
    }

    @Override
    public PiTerm withoutGarbage(PiTerm term) {
        ScopedParts<PiTerm> scope = ((Normal) term).scope();
        List<PiTerm> parts =
                scope.parts().stream().filter(part -> !(part instanceof Guard)).toList();
        Set<Name> used = new HashSet<>();
        messages(scope, message -> used.add(message.channel()));
        return new Normal(GarbageCollector.collect(
                new ScopedParts<>(scope.names(), parts), part -> anchor(part, used), part -> false));
    }

    private static @Nullable Name anchor(PiTerm part, Set<Name> withMessages) {
        ScopedParts<PiTerm> copy = copyOf(part);
        if (copy != null) {
            return copy.parts().size() == 1 ? anchor(copy.parts().getFirst(), withMessages) : null;
        }
        return switch (part) {
            case Send send -> send.channel();
            case Receive input when !withMessages.contains(input.channel()) -> input.channel();
            default -> null;
        };
    }

    /** Each message of a free name on a free channel, and for any other message there just the channel. */
    @Override
    public Set<String> barbs(PiTerm term) {
        Set<String> barbs = new TreeSet<>();
        messages(((Normal) term).scope(), message -> {
            if (message.channel().isFree()) {
                barbs.add(
                        message.value().isFree()
                                ? print(message, new TermPrinter())
                                : message.channel().text());
            }
        });
        return barbs;
    }

    @Override
    public Set<String> comparedBarbs(PiTerm term) {
        Set<String> barbs = new TreeSet<>();
        messages(((Normal) term).scope(), message -> {
            if (message.channel().isFree()) {
                barbs.add(message.channel().text());
            }
        });
        return barbs;
    }

    @Override
    public Predicate<PiTerm> readBarb(TermReader in) {
        Name channel = KlaimNameParser.name(in);
        if (!in.at("<")) {
            return term -> comparedBarbs(term).contains(channel.text());
        }
        String message = print(PiSyntax.message(channel, in), new TermPrinter());
        return term -> barbs(term).contains(message);
    }

    /** Visits the messages of a process, with those in a copy of each replication. */
    private static void messages(ScopedParts<PiTerm> scope, Consumer<Send> visit) {
        for (PiTerm part : scope.parts()) {
            ScopedParts<PiTerm> copy = copyOf(part);
            if (copy != null) {
                messages(copy, visit);
            } else if (part instanceof Send send) {
                visit.accept(send);
            }
        }
    }

    @Override
    public @Nullable ClaimCheck readClaim(PiTerm subject, TermReader in) {
        boolean weak = in.accept("~~");
        return weak || in.accept("~")
                ? LabelledBisimulation.claim(this, new PiContextMoves(), subject, in.termOf(this), weak)
                : MayTesting.readClaim(this, new PiContextMoves(), subject, in);
    }

    @Override
    public String toKlaim(PiTerm term) {
        Name home = FreeNames.of(term).contains(Name.of("proc"))
                ? Name.firstUnused("proc", FreeNames.of(term))
                : Name.of("proc");
        return new KlaimCalculus(KlaimDialect.CORE).toKlaim(PiToCoreKlaim.net(term, home, List.of()));
    }
}
