package org.klaim.calculi.internal.term;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A simultaneous substitution of names for names and of terms for variables, which never captures a name. */
public final class Substitution {
    private record Replacement(CalculusTerm term, int size) {}

    private final Map<Name, Name> names = new HashMap<>();
    private final Map<Name, Replacement> terms = new HashMap<>();

    /** The free names of all that is put in. A binder of one of them must be renamed. */
    private final Set<Name> incoming = new HashSet<>();

    /** Also puts {@code replacement} for each free {@code name}. */
    public Substitution with(Name name, Name replacement) {
        names.put(name, replacement);
        incoming.add(replacement);
        return this;
    }

    /** Also puts {@code replacement} for each free {@link CalculusTerm.Variable} of this name. */
    public Substitution with(Name variable, CalculusTerm replacement) {
        terms.put(variable, new Replacement(replacement, TermSize.of(replacement)));
        incoming.addAll(FreeNames.of(replacement));
        return this;
    }

    /**
     * Subterms in which nothing is replaced stay the same objects.
     *
     * @throws TermLimitException if the result would be too large
     */
    public <T extends CalculusTerm> T apply(T term) {
        return names.isEmpty() && terms.isEmpty() ? term : new Application().term(term);
    }

    private final class Application implements TermPartVisitor {
        /** The binders around the current subterm that hide a replaced name or were renamed, and their new names. */
        private final List<Name> binders = new ArrayList<>();

        private final List<Name> renamed = new ArrayList<>();
        private long growth;
        private int changes;

        @Override
        public Name name(Name name) {
            int binder = binders.lastIndexOf(name);
            Name result = binder >= 0 ? renamed.get(binder) : names.getOrDefault(name, name);
            changes += result.equals(name) ? 0 : 1;
            return result;
        }

        @Override
        public Name bind(Name name) {
            boolean captures = incoming.contains(name);
            if (!captures && !names.containsKey(name) && !terms.containsKey(name)) {
                return name;
            }
            changes += captures ? 1 : 0;
            binders.add(name);
            renamed.add(captures ? name.renewed() : name);
            return renamed.getLast();
        }

        @Override
        @SuppressWarnings("unchecked") // Components are declared by sort, and a replacement has its variable's sort.
        public <T extends CalculusTerm> T term(T term) {
            if (term instanceof CalculusTerm.Variable variable) {
                Replacement replacement = terms.get(variable.name());
                if (replacement != null && !binders.contains(variable.name())) {
                    changes++;
                    growth += replacement.size();
                    TermSize.check(growth, 0);
                    return (T) replacement.term();
                }
            }
            int outer = binders.size();
            int earlier = changes;
            T result = (T) term.rebuild(this);
            while (binders.size() > outer) {
                binders.removeLast();
                renamed.removeLast();
            }
            return changes == earlier ? term : result;
        }
    }
}
