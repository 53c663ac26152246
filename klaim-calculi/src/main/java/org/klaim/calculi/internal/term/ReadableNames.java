package org.klaim.calculi.internal.term;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Respells bound names so that a term can be printed: each keeps its spelling unless that would capture another.
 *
 * <p>A first pass finds where each variable occurs, and a second, which meets the same names in the same order, spells
 * the binders from the outside in.
 */
public final class ReadableNames {
    /** A free name, or a binder with the stretch of occurrences that it scopes over. */
    private static final class Variable {
        final List<Integer> occurrences = new ArrayList<>(2);
        Name spelled;
        int from;
        int to;

        /** The number of the record that binds it. */
        int owner = -1;

        Variable(Name name) {
            spelled = name;
        }

        boolean occursIn(Variable binder) {
            int found = Collections.binarySearch(occurrences, binder.from);
            int next = found < 0 ? -found - 1 : found;
            return next < occurrences.size() && occurrences.get(next) < binder.to;
        }
    }

    private final List<Variable> binders = new ArrayList<>();
    private final List<Variable> occurrences = new ArrayList<>();

    /** For each spelling, the variables in scope that have it, innermost last. */
    private final Map<String, List<Variable>> bySpelling = new HashMap<>();

    private ReadableNames() {}

    /** The same term, in which a name's text is enough to tell what binds it. */
    public static <T extends CalculusTerm> T of(T term) {
        ReadableNames names = new ReadableNames();
        names.new Survey().term(term);
        return names.new Spelling().term(term);
    }

    private List<Variable> spelled(String text) {
        return bySpelling.computeIfAbsent(text, unused -> new ArrayList<>(1));
    }

    private final class Survey implements TermPartVisitor {
        private final Map<Name, List<Variable>> scope = new HashMap<>();
        private final List<Name> open = new ArrayList<>();
        private int records;
        private int record;

        @Override
        public Name name(Name name) {
            List<Variable> meanings = meanings(name);
            if (meanings.isEmpty()) {
                meanings.add(new Variable(name));
                spelled(name.text()).add(meanings.getLast());
            }
            meanings.getLast().occurrences.add(occurrences.size());
            occurrences.add(meanings.getLast());
            return name;
        }

        @Override
        public Name bind(Name name) {
            Variable binder = new Variable(name);
            binder.from = occurrences.size();
            binder.owner = record;
            binders.add(binder);
            meanings(name).add(binder);
            open.add(name);
            return name;
        }

        @Override
        public <T extends CalculusTerm> T term(T term) {
            int outerRecord = record;
            int outerBinders = open.size();
            record = ++records;
            term.rebuild(this);
            while (open.size() > outerBinders) {
                meanings(open.removeLast()).removeLast().to = occurrences.size();
            }
            record = outerRecord;
            return term;
        }

        private List<Variable> meanings(Name name) {
            return scope.computeIfAbsent(name, unused -> new ArrayList<>(1));
        }
    }

    private final class Spelling implements TermPartVisitor {
        private final List<String> open = new ArrayList<>();
        private int nextBinder;
        private int nextOccurrence;

        @Override
        public Name name(Name name) {
            return occurrences.get(nextOccurrence++).spelled;
        }

        @Override
        public Name bind(Name name) {
            Variable binder = binders.get(nextBinder++);
            String text = name.text();
            for (int i = 1; !text.equals("_") && clashes(binder, text); i++) {
                text = name.text() + i;
            }
            binder.spelled = Name.of(text);
            spelled(text).add(binder);
            open.add(text);
            return binder.spelled;
        }

        /** Several free names may share a spelling, but a binder hides all that is outside it. */
        private boolean clashes(Variable binder, String text) {
            for (Variable other : spelled(text).reversed()) {
                if (other.owner == binder.owner || other.occursIn(binder)) {
                    return true;
                }
                if (other.owner >= 0) {
                    return false;
                }
            }
            return false;
        }

        @Override
        @SuppressWarnings("unchecked") // Renaming keeps the sort of a term.
        public <T extends CalculusTerm> T term(T term) {
            int outer = open.size();
            T result = (T) term.rebuild(this);
            while (open.size() > outer) {
                spelled(open.removeLast()).removeLast();
            }
            return result;
        }
    }
}
