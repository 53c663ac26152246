package org.klaim.calculi.internal.term;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Respells bound names so that a term can be printed: each keeps its spelling unless that would capture another. */
public final class ReadableNames implements TermParts {
    private final Map<Name, List<Name>> spellings = new HashMap<>();
    private final List<Name> binders = new ArrayList<>();

    /** Every spelling so far. Only a binder that repeats one needs a closer look. */
    private final Set<String> seen = new HashSet<>();

    private CalculusTerm record;
    private int recordStart;

    private ReadableNames(CalculusTerm term) {
        record = term;
        FreeNames.of(term).forEach(name -> seen.add(name.text()));
    }

    /** The same term, in which a name's text is enough to tell what binds it. */
    public static <T extends CalculusTerm> T of(T term) {
        return new ReadableNames(term).term(term);
    }

    @Override
    public Name name(Name name) {
        List<Name> nested = spellings.getOrDefault(name, List.of());
        return nested.isEmpty() ? name : nested.getLast();
    }

    @Override
    public Name bind(Name name) {
        String text = name.text();
        if (!seen.add(text) && !text.equals("_")) {
            Set<String> taken = new HashSet<>();
            FreeNames.of(record).forEach(free -> taken.add(name(free).text()));
            binders.subList(recordStart, binders.size())
                    .forEach(sibling -> taken.add(name(sibling).text()));
            for (int i = 1; taken.contains(text); i++) {
                text = name.text() + i;
            }
            seen.add(text);
        }
        Name spelled = Name.of(text);
        spellings.computeIfAbsent(name, unused -> new ArrayList<>()).add(spelled);
        binders.add(name);
        return spelled;
    }

    @Override
    @SuppressWarnings("unchecked") // Renaming keeps the sort of a term.
    public <T extends CalculusTerm> T term(T term) {
        CalculusTerm outer = record;
        int outerStart = recordStart;
        record = term;
        recordStart = binders.size();
        T result = (T) term.rebuild(this);
        while (binders.size() > recordStart) {
            spellings.getOrDefault(binders.removeLast(), List.of()).removeLast();
        }
        record = outer;
        recordStart = outerStart;
        return result;
    }
}
