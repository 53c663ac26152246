package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.klaim.calculi.internal.ambients.AmbientContexts.Context;
import org.klaim.calculi.internal.ambients.AmbientContexts.ProbeStack;
import org.klaim.calculi.internal.ambients.AmbientHeader.Mobility;
import org.klaim.calculi.internal.ambients.AmbientMessage.Verb;
import org.klaim.calculi.internal.ambients.AmbientMessage.Word;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Input;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Output;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Guarded;
import org.klaim.calculi.internal.ambients.AmbientTerm.Placeholder;
import org.klaim.calculi.internal.term.Name;

/** The labels and probes of M3, for terms with one typing. */
record M3Contexts(M3Calculus calculus, M3Typing typing) implements AmbientContexts {
    @Override
    public List<Context> ownLabels(Set<Name> free) {
        List<Context> labels = new ArrayList<>();
        for (Name n : free) {
            labels.add(Context.beside(
                    Ambient.of(AmbientProver.O, Guarded.of(Verb.TO, n, AmbientProver.X), AmbientProver.Y)));
        }
        Name x = Name.fresh("x");
        labels.add(Context.beside(Guarded.of(Output.of(AmbientProver.Z), AmbientProver.X)));
        labels.add(Context.beside(Guarded.of(Input.of(x), Placeholder.of("X", new Word(x)))));
        return labels;
    }

    @Override
    public ProbeStack noProbes(Set<Name> free) {
        return new M3ProbeStack(this, hole -> hole, free, typing);
    }

    @Override
    public int mostProbes() {
        return 2;
    }

    @Override
    public Mobility mobility(Name name) {
        return typing.environment().isStill(name) ? Mobility.STILL : Mobility.MAY_MOVE;
    }

    @Override
    public boolean hasInertSteps() {
        return true;
    }
}
