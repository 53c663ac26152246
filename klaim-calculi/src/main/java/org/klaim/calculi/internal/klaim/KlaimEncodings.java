package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.klaim.KlaimTerm.Actual;
import org.klaim.calculi.internal.klaim.KlaimTerm.Field;
import org.klaim.calculi.internal.klaim.KlaimTerm.In;
import org.klaim.calculi.internal.klaim.KlaimTerm.New;
import org.klaim.calculi.internal.klaim.KlaimTerm.Out;
import org.klaim.calculi.internal.klaim.KlaimTerm.Tuple;
import org.klaim.calculi.internal.syntax.Grammar.Encoding;
import org.klaim.calculi.internal.syntax.ParsedTerm;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Subterms;

/** The encodings of this family as a file calls them: it reads their arguments, and refuses those that do not fit. */
final class KlaimEncodings {
    static final List<Encoding> ALL = List.of(
            new Encoding("to_mu", new KlaimCalculus(KlaimDialect.MU), in -> new KlaimEncodings(in).toMu()),
            new Encoding("to_core", new KlaimCalculus(KlaimDialect.CORE), in -> new KlaimEncodings(in).toCore()),
            new Encoding("to_local", new KlaimCalculus(KlaimDialect.LOCAL), in -> new KlaimEncodings(in).toLocal()),
            new Encoding("to_pi", new PiCalculus(), in -> new KlaimEncodings(in).toPi()));

    private final TermReader in;
    private final TextSpan start;
    private final ParsedTerm<?> argument;

    private KlaimEncodings(TermReader in) {
        this.in = in;
        start = in.mark();
        argument = in.anyTerm();
    }

    /** {@code new(z). out(a)@z. in(b)@z. next}, which goes on only if the two names are equal. */
    static KlaimTerm ifEqual(Name a, Name b, KlaimTerm next) {
        Name z = Name.fresh("z");
        return new New(z, out(a, z, in(new Actual(b), z, next)));
    }

    static KlaimTerm out(Name field, @Nullable Name target, KlaimTerm next) {
        return new Out(List.of(new Actual(field)), target, next);
    }

    static KlaimTerm in(Field field, @Nullable Name target, KlaimTerm next) {
        return new In(true, List.of(field), target, next);
    }

    /** The term with a change applied to each of its direct processes, nets and components. */
    static KlaimTerm keepingShape(KlaimTerm term, UnaryOperator<KlaimTerm> change) {
        return (KlaimTerm) Subterms.map(term, part -> part instanceof KlaimTerm inner ? change.apply(inner) : part);
    }

    private KlaimTerm toMu() {
        KlaimTerm net = net("to_mu", KlaimDialect.KLAIM, "env");
        return new KlaimToMuKlaim(this::inScope, new MigratingRecursionCheck("to_mu", start), start).net(net);
    }

    private KlaimTerm toCore() {
        if (!(argument.term() instanceof PiTerm process)) {
            return new MuToCoreKlaim(this::inScope).encode(net("to_core", KlaimDialect.MU, "go|len|[0-9]+"));
        }
        List<Name> nodes = new ArrayList<>();
        while (in.accept(",")) {
            nodes.add(KlaimNameParser.name(in));
        }
        refuseReserved("to_core", FreeNames.of(process, Tuple.of(nodes)), "proc|self");
        return PiToCoreKlaim.net(process, inScope("proc"), nodes);
    }

    private KlaimTerm toLocal() {
        return CoreToLocalKlaim.net(net("to_local", KlaimDialect.CORE, ""));
    }

    private PiTerm toPi() {
        KlaimTerm net = net("to_pi", KlaimDialect.LOCAL, "ex");
        return new LocalKlaimToPi(inScope("ex"), new MigratingRecursionCheck("to_pi", start)).net(net);
    }

    private KlaimTerm net(String encoding, KlaimDialect source, String reserved) {
        if (!argument.grammar().equals(new KlaimCalculus(source))) {
            throw start.error("%s takes a term of the dialect %s, but this is one of %s"
                    .formatted(encoding, source, argument.grammar().name()));
        }
        KlaimTerm net = (KlaimTerm) argument.term();
        String problem = source.problemWithin(net);
        if (problem != null) {
            throw start.error(encoding + " cannot take this term: " + problem);
        }
        refuseReserved(encoding, FreeNames.of(net), reserved);
        return net;
    }

    private void refuseReserved(String encoding, Set<Name> free, String reserved) {
        for (Name name : free) {
            if (name.text().matches(reserved)) {
                throw start.error(encoding + " reserves the name " + name + "; rename it in this term");
            }
        }
    }

    /** A reserved name is free in the image, so a restriction around the call binds it. */
    private Name inScope(String text) {
        return in.meaning(text) instanceof Name name ? name : Name.of(text);
    }
}
