package org.klaim.cli.internal.check.generator;

import java.util.ArrayList;
import java.util.List;

/** Random expressions over the variables of one block. Every value is 0 or 1, so that processes keep meeting. */
final class ExpressionGenerator {
    /** Ways to compute 0 or 1 from two such values, X and Y. */
    private static final List<String> COMPUTATIONS = List.of(
            "min([X, Y])",
            "max(sort([X, Y])[:1])",
            "sum([X, Y]) % 2",
            "abs(-X * Y)",
            "len(distinct([X, Y])) - 1",
            "floor(sqrt(X + 0.5))",
            "bit(all([X > 0, Y >= 1]) or not any([true]))",
            "bit(contains(str([X]), \"1\") and label(a) == \"a\")",
            "keys([X: 0, Y: 1])[0]",
            "values([i: X for i in range(2) if i <= Y])[0]",
            "get(without([0: X] + [1: Y], X), 0, Y)",
            "0x0001[X] / 1",
            "bit(len(neighbours(a)) < property(a, \"size\", 1) or linkWeight() != 1)",
            "parity(X + Y + one)");

    /** Conditions on the order of two localities, X and Y, which is random for those made by {@code new}. */
    private static final List<String> ORDERS = List.of(
            "X < Y",
            "[X, 0] >= [Y, 1]",
            "sort([X, Y])[0] == X",
            "min([X, Y]) == Y",
            "keys([X: 0, Y: 1])[0] == X",
            "callsBefore(X, Y)",
            "blocksBefore(X, Y)");

    private final NetChoices random;
    private final List<String> values;
    private final List<String> places;

    ExpressionGenerator(NetChoices random, List<String> values, List<String> places) {
        this.random = random;
        this.values = new ArrayList<>(values);
        this.places = new ArrayList<>(places);
    }

    /** For an inner block, whose variables stay its own. */
    ExpressionGenerator inner() {
        return new ExpressionGenerator(random, values, places);
    }

    String value() {
        if (random.has(NetChoices.Feature.COMPUTATION) && random.oneIn(3)) {
            return "(" + random.pick(COMPUTATIONS).replace("X", simpleValue()).replace("Y", simpleValue()) + ")";
        }
        return simpleValue();
    }

    private String simpleValue() {
        return values.isEmpty() || random.oneIn(3) ? random.pick("0", "1") : random.pick(values);
    }

    /** Whether two ways to order two localities agree. */
    String order(String x, String y) {
        return "bit((%s) == (%s))"
                .formatted(random.pick(ORDERS), random.pick(ORDERS))
                .replace("X", x)
                .replace("Y", y);
    }

    String tuple() {
        return "(" + tag() + ", " + value() + ")";
    }

    /** It may declare a variable. */
    String template() {
        return "(" + tag() + ", "
                + (random.oneIn(2) ? random.pick("_", value()) : "!" + newValue() + random.rarely(4, ": int")) + ")";
    }

    String tag() {
        return random.pick("\"x\"", "\"x\"", "\"y\"");
    }

    /** An {@code @} with a locality, or nothing. */
    String target() {
        return random.below(7) < 2 ? "" : "@" + place();
    }

    String place() {
        return !places.isEmpty() && random.oneIn(2)
                ? random.pick(places)
                : random.pick("a", "a", random.node(), "peer", "self");
    }

    String newValue() {
        values.add(random.newName());
        return values.getLast();
    }

    String newPlace() {
        places.add(random.newName());
        return places.getLast();
    }
}
