package org.klaim.calculi.internal.kell;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Enumerates the choices of a context. Each method stops when its visitor returns false, and then returns false. */
final class Combinations {
    private Combinations() {}

    /** Visits the sequences of a length in which each element is one of the options after those before it. */
    static <E> boolean sequences(int length, Function<List<E>, List<E>> options, Predicate<List<E>> visit) {
        return extend(new ArrayList<>(), length, options, visit);
    }

    /** Visits the parts of a multiset that are not empty, smallest first, with equal elements side by side. */
    static <E> boolean subMultisets(Map<E, Integer> counts, Predicate<List<E>> visit) {
        List<E> all = new ArrayList<>();
        counts.forEach((element, count) -> all.addAll(Collections.nCopies(count, element)));
        boolean goOn = true;
        for (int size = 1; goOn && size <= all.size(); size++) {
            int length = size;
            goOn = Combinations.<Integer>sequences(
                    length,
                    chosen -> {
                        int from = chosen.isEmpty() ? 0 : chosen.getLast() + 1;
                        return IntStream.rangeClosed(from, all.size() - length + chosen.size())
                                .filter(i -> i == from || !all.get(i).equals(all.get(i - 1)))
                                .boxed()
                                .toList();
                    },
                    indexes -> visit.test(indexes.stream().map(all::get).toList()));
        }
        return goOn;
    }

    /** Visits the partitions of a list, finest first. Each gives, for every element, the first of its block. */
    static <E> boolean partitions(List<E> elements, Predicate<List<E>> visit) {
        boolean goOn = true;
        for (int merged = 0; goOn && merged < Math.max(1, elements.size()); merged++) {
            int blocks = elements.size() - merged;
            goOn = sequences(
                    elements.size(),
                    chosen -> {
                        List<E> firsts = chosen.stream().distinct().toList();
                        boolean mustOpen = firsts.size() + elements.size() - chosen.size() == blocks;
                        List<E> options = new ArrayList<>(mustOpen ? List.of() : firsts);
                        if (firsts.size() < blocks) {
                            options.add(elements.get(chosen.size()));
                        }
                        return options;
                    },
                    visit);
        }
        return goOn;
    }

    private static <E> boolean extend(
            List<E> chosen, int length, Function<List<E>, List<E>> options, Predicate<List<E>> visit) {
        if (chosen.size() == length) {
            return visit.test(List.copyOf(chosen));
        }
        for (E option : options.apply(chosen)) {
            chosen.add(option);
            boolean goOn = extend(chosen, length, options, visit);
            chosen.removeLast();
            if (!goOn) {
                return false;
            }
        }
        return true;
    }
}
