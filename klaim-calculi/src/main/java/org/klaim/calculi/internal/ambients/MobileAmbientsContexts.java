package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.klaim.calculi.internal.ambients.AmbientContexts.Context;
import org.klaim.calculi.internal.ambients.AmbientContexts.ProbeStack;
import org.klaim.calculi.internal.ambients.AmbientMessage.Verb;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Guarded;
import org.klaim.calculi.internal.ambients.AmbientTerm.Parallel;
import org.klaim.calculi.internal.term.Name;

/** The labels and probes of Mobile Ambients. */
final class MobileAmbientsContexts implements AmbientContexts {
    private record Stack(Context context, Set<Name> names) implements ProbeStack {
        @Override
        public AmbientTerm around(AmbientTerm term) {
            return context.apply(term);
        }

        @Override
        public List<ProbeStack> extended() {
            Name o = Name.firstUnused("o", names);
            Set<Name> more = new LinkedHashSet<>(names);
            more.add(o);
            List<ProbeStack> stacks = new ArrayList<>();
            for (Name n : names) {
                stacks.add(under(Context.beside(Ambient.of(n, Ambient.of(o))), more));
                stacks.add(under(Context.beside(Guarded.of(Verb.OPEN, n, Ambient.of(o))), more));
                stacks.add(under(hole -> Ambient.of(n, hole), names));
                stacks.add(under(hole -> Parallel.of(Ambient.of(o, hole), Ambient.of(n)), more));
                stacks.add(under(hole -> Ambient.of(n, Ambient.of(o, hole)), more));
            }
            return stacks;
        }

        @Override
        public List<String> declarations() {
            return List.of();
        }

        private Stack under(Context probe, Set<Name> free) {
            return new Stack(hole -> probe.apply(around(hole)), free);
        }
    }

    @Override
    public List<Context> ownLabels(Set<Name> free) {
        return free.stream()
                .map(n -> Context.beside(Guarded.of(Verb.OPEN, n, AmbientProver.X)))
                .toList();
    }

    @Override
    public ProbeStack noProbes(Set<Name> free) {
        return new Stack(hole -> hole, free);
    }

    @Override
    public int mostProbes() {
        return 3;
    }
}
