package org.klaim.calculi.internal.abc;

import java.util.ArrayList;
import java.util.List;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.TermLimitException;

/** What the two broadcast calculi share: everyone else reacts to a message, each in one of its own ways. */
final class Broadcasts {
    private static final int MOST_OUTCOMES = 50_000;

    private Broadcasts() {}

    /** Every way to pick one reaction of each member. Reactions that are alike count once. */
    static <T extends CalculusTerm> List<List<T>> outcomes(List<List<T>> reactions, CanonicalForms forms) {
        return product(reactions.stream()
                .map(own -> own.size() == 1
                        ? own
                        : forms.distinct(own).stream().map(own::get).toList())
                .toList());
    }

    /** Every way to pick one element of each list. */
    static <E> List<List<E>> product(List<List<E>> choices) {
        List<List<E>> all = new ArrayList<>(List.of(new ArrayList<>()));
        for (List<E> options : choices) {
            if ((long) all.size() * options.size() > MOST_OUTCOMES) {
                throw new TermLimitException("a message has more forms or outcomes than the limit of 50,000");
            } else if (options.size() == 1) {
                all.forEach(picked -> picked.add(options.getFirst()));
                continue;
            }
            List<List<E>> longer = new ArrayList<>();
            for (List<E> picked : all) {
                for (E option : options) {
                    longer.add(new ArrayList<>(picked));
                    longer.getLast().add(option);
                }
            }
            all = longer;
        }
        return all;
    }

    /** The list with another element at an index. */
    static <E> List<E> replaced(List<E> list, int index, E element) {
        List<E> copy = new ArrayList<>(list);
        copy.set(index, element);
        return copy;
    }
}
