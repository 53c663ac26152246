package org.klaim.calculi.internal.game;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.klaim.calculi.internal.game.GameRules.Pair;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.term.CalculusTerm;

/**
 * The ways to remove parallel components that two terms share, for {@link GameRules#shortcuts}. An equivalence that
 * parallel composition keeps holds of the terms if it holds of what is left.
 */
public final class CommonComponents<T extends CalculusTerm> {
    /** A component of both terms, by its index in each. */
    private record Common(int left, int right, int form) {}

    private final TermSpace<T> space;
    private final List<T> left;
    private final List<T> right;
    private final Function<List<T>, T> parallel;
    private final List<Common> common = new ArrayList<>();

    /**
     * Matches the components of two terms. Parts that share a private name must come as one component.
     *
     * @param form gives components one number if they count as the same
     * @param parallel composes components
     */
    public CommonComponents(
            TermSpace<T> space, List<T> left, List<T> right, ToIntFunction<T> form, Function<List<T>, T> parallel) {
        this.space = space;
        this.left = left;
        this.right = right;
        this.parallel = parallel;
        Map<Integer, Deque<Integer>> unmatched = new HashMap<>();
        for (int j = 0; j < right.size(); j++) {
            unmatched
                    .computeIfAbsent(form.applyAsInt(right.get(j)), unused -> new ArrayDeque<>())
                    .add(j);
        }
        for (int i = 0; i < left.size(); i++) {
            int number = form.applyAsInt(left.get(i));
            Deque<Integer> same = unmatched.get(number);
            if (same != null && !same.isEmpty()) {
                common.add(new Common(i, same.remove(), number));
            }
        }
    }

    /** The terms without all the common components that are wanted; nothing if there is none. */
    public List<Pair<T>> withoutAll(Predicate<T> wanted) {
        List<Common> removed = common.stream()
                .filter(both -> wanted.test(left.get(both.left())))
                .toList();
        return removed.isEmpty() ? List.of() : List.of(without(removed));
    }

    /** For each common component, the terms without it. */
    public List<Pair<T>> withoutOne() {
        Set<Integer> seen = new HashSet<>();
        return common.stream()
                .filter(both -> seen.add(both.form()))
                .map(both -> without(List.of(both)))
                .toList();
    }

    /** The shortcuts that remove all common components, and then each one. */
    public List<List<Pair<T>>> shortcuts() {
        return Stream.concat(withoutAll(component -> true).stream(), withoutOne().stream())
                .distinct()
                .map(List::of)
                .toList();
    }

    private Pair<T> without(List<Common> removed) {
        return new Pair<>(rest(left, removed, Common::left), rest(right, removed, Common::right));
    }

    private TermState<T> rest(List<T> components, List<Common> removed, ToIntFunction<Common> index) {
        BitSet gone = new BitSet();
        removed.forEach(both -> gone.set(index.applyAsInt(both)));
        return space.state(parallel.apply(IntStream.range(0, components.size())
                .filter(i -> !gone.get(i))
                .mapToObj(components::get)
                .toList()));
    }
}
