package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.ambients.AmbientMessage.Verb;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Guarded;
import org.klaim.calculi.internal.ambients.AmbientTerm.New;
import org.klaim.calculi.internal.ambients.AmbientTerm.Parallel;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.Name;

/** The encoding of the synchronous pi-calculus in M3 (Fig. 9): code leaves its home for a channel, and comes back. */
final class PiToM3 extends ChannelEncoding {
    private final Name home = Name.fresh("p");
    private final Set<Name> listed;

    private PiToM3(TermReader in, Set<Name> listed) {
        super(in);
        this.listed = listed;
    }

    /** Reads {@code a, b; P}. */
    static AmbientTerm read(TermReader in) {
        Set<Name> listed = new LinkedHashSet<>(in.at(";") ? List.of() : in.separated(",", in::name));
        if (!in.accept(";")) {
            throw in.expected("';' after the free channels, as in pi_to_m3(a, b; a<b>)");
        }
        PiToM3 encoding = new PiToM3(in, listed);
        List<AmbientTerm> parts = new ArrayList<>();
        parts.add(new New(encoding.home, null, Ambient.of(encoding.home, encoding.process())));
        listed.forEach(channel -> parts.add(Ambient.of(channel)));
        return Parallel.of(parts);
    }

    @Override
    Guarded exchange(Name channel, AmbientPrefix action, AmbientTerm next) {
        return Guarded.of(Verb.TO, channel, Guarded.of(action, Guarded.of(Verb.TO, home, next)));
    }

    @Override
    AmbientTerm privateChannel(Name channel) {
        return Ambient.of(channel, Guarded.of(Verb.OUT, home, AmbientTerm.NIL));
    }

    @Override
    @Nullable
    AmbientTerm ownForm() {
        if (!in.accept("!")) {
            return null;
        }
        if (!in.atWordBefore("<") && !in.atWordBefore("(")) {
            throw in.error("only an input or an output can be replicated");
        }
        Guarded once = (Guarded) inputOrOutput();
        return new Guarded(once.prefix(), once.next(), true);
    }

    @Override
    Name channel() {
        TextSpan start = in.mark();
        Name channel = name();
        if (!listed.contains(channel) && !bound.contains(channel)) {
            throw start.error("the channel " + channel + " is free, so list it before the ';'");
        }
        return channel;
    }
}
