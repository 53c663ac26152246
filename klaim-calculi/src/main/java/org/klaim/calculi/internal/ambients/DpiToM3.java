package org.klaim.calculi.internal.ambients;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.ambients.AmbientMessage.Verb;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Input;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Output;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Guarded;
import org.klaim.calculi.internal.ambients.AmbientTerm.New;
import org.klaim.calculi.internal.ambients.AmbientTerm.Parallel;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.Name;

/** The encoding of the distributed pi-calculus in M3 (Fig. 13). A thread asks the ambient {@code self} where it is. */
final class DpiToM3 extends ChannelEncoding {
    private static final Name SELF = Name.of("self");

    private DpiToM3(TermReader in) {
        super(in);
    }

    /** Reads {@code l(u, v), m(); N}. */
    static AmbientTerm read(TermReader in) {
        DpiToM3 encoding = new DpiToM3(in);
        List<AmbientTerm> locations = in.at(";") ? List.of() : in.separated(",", encoding::location);
        if (!in.accept(";")) {
            throw in.expected("';' after the locations, as in dpi_to_m3(l(u), m(); l[u<m>])");
        }
        return Parallel.of(encoding.network(), Parallel.of(locations));
    }

    @Override
    AmbientTerm exchange(Name channel, AmbientPrefix action, AmbientTerm next) {
        Name carrier = Name.fresh("n");
        Name here = Name.fresh("x");
        AmbientTerm back = Guarded.of(Verb.TO, carrier, Guarded.of(Verb.OUT, here, Guarded.of(Verb.TO, here, next)));
        AmbientTerm there = Guarded.of(Input.of(here), Guarded.of(Verb.TO, channel, Guarded.of(action, back)));
        return new New(carrier, null, Ambient.of(carrier, Guarded.of(Verb.TO, SELF, there)));
    }

    @Override
    AmbientTerm privateChannel(Name channel) {
        return Ambient.of(channel);
    }

    @Override
    @Nullable
    AmbientTerm ownForm() {
        if (in.at("!")) {
            throw in.error("a thread cannot be replicated, since its image would not be guarded");
        }
        return acceptKeyword("go") ? Guarded.of(Verb.TO, name(), next()) : null;
    }

    @Override
    Name name() {
        TextSpan start = in.mark();
        Name name = in.name();
        if (name.equals(SELF)) {
            throw start.error("the encoding uses the name self; choose another");
        }
        return name;
    }

    private AmbientTerm location() {
        Name location = name();
        Ambient ambient =
                Ambient.of(location, Ambient.of(SELF, new Guarded(Output.of(location), AmbientTerm.NIL, true)));
        for (Name channel : in.list("(", ")", this::name)) {
            ambient = ambient.plus(Ambient.of(channel));
        }
        return ambient;
    }

    private AmbientTerm network() {
        return Parallel.of(in.separated("|", () -> in.nested(this::locatedThread)));
    }

    private AmbientTerm locatedThread() {
        if (in.accept("0")) {
            return AmbientTerm.NIL;
        }
        if (in.accept("(")) {
            AmbientTerm network = network();
            in.expect(")");
            return network;
        }
        Name location = name();
        in.expect("[");
        AmbientTerm thread = in.at("]") ? AmbientTerm.NIL : process();
        in.expect("]");
        Name carrier = Name.fresh("n");
        return new New(carrier, null, Ambient.of(carrier, Guarded.of(Verb.TO, location, thread)));
    }
}
