package org.klaim.calculi.internal.abc;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.klaim.calculi.internal.abc.AbcExpression.Attribute;
import org.klaim.calculi.internal.abc.AbcExpression.Literal;
import org.klaim.calculi.internal.abc.AbcPredicate.Comparison;
import org.klaim.calculi.internal.abc.AbcPredicate.Connective;
import org.klaim.calculi.internal.abc.AbcPredicate.Not;
import org.klaim.calculi.internal.abc.AbcPredicate.Truth;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Subterms;
import org.klaim.calculi.internal.term.TermLimitException;

/**
 * Decides whether predicates on a receiver's attributes can be satisfied, and whether two are equivalent (Definition
 * 2.1). Not thread-safe.
 *
 * <p>Each attribute in turn is given no value, each constant, each integer near a constant, and a new string. Any other
 * value makes the same comparisons true as one of these.
 */
final class PredicateSolver {
    private static final int MOST_TRIALS = 200_000;
    private static final int MOST_REMEMBERED = 100_000;

    private final Map<AbcPredicate, Boolean> known = new HashMap<>();
    private int trials;

    boolean isSatisfiable(AbcPredicate predicate) {
        trials = 0;
        if (known.size() > MOST_REMEMBERED) {
            known.clear();
        }
        return search(predicate);
    }

    boolean areEquivalent(AbcPredicate a, AbcPredicate b) {
        return a.equals(b) || !isSatisfiable(Connective.or(Connective.and(a, Not.of(b)), Connective.and(b, Not.of(a))));
    }

    private boolean search(AbcPredicate predicate) {
        if (predicate instanceof Truth(boolean value)) {
            return value;
        }
        Boolean answer = known.get(predicate);
        if (answer == null) {
            Name first = FreeNames.of(predicate).iterator().next();
            answer = candidates(predicate, first).stream().anyMatch(value -> {
                if (++trials > MOST_TRIALS) {
                    throw new TermLimitException(
                            "a predicate has too many attributes to try within the limit of 200,000 cases");
                }
                return search(Valuation.fill(
                        predicate,
                        operand -> operand instanceof Attribute attribute
                                        && attribute.name().equals(first)
                                ? value
                                : Optional.of(operand)));
            });
            known.put(predicate, answer);
        }
        return answer;
    }

    /** An attribute that is compared with another may have to equal that one's constants, or to leave room for it. */
    private static Set<Optional<AbcExpression>> candidates(AbcPredicate predicate, Name name) {
        List<Comparison> all = Subterms.of(predicate).stream()
                .filter(Comparison.class::isInstance)
                .map(Comparison.class::cast)
                .toList();
        List<Comparison> own = all.stream()
                .filter(comparison -> FreeNames.of(comparison).contains(name))
                .toList();
        boolean tied =
                own.stream().anyMatch(comparison -> FreeNames.of(comparison).size() > 1);
        int reach = tied ? FreeNames.of(predicate).size() : 1;
        Set<Optional<AbcExpression>> values = new LinkedHashSet<>();
        for (Comparison comparison : tied ? all : own) {
            for (AbcExpression operand : List.of(comparison.left(), comparison.right())) {
                if (operand instanceof Literal(Long number)) {
                    for (long value : IntegerSamples.around(number, reach)) {
                        values.add(Valuation.literal(value));
                    }
                } else if (operand instanceof Literal) {
                    values.add(Optional.of(operand));
                }
            }
        }
        String unused = "";
        while (!values.add(Valuation.literal(unused))) {
            unused += "'";
        }
        values.add(Optional.empty());
        return values;
    }
}
