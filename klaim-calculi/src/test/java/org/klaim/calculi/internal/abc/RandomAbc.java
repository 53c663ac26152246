package org.klaim.calculi.internal.abc;

import java.util.Random;
import java.util.function.Supplier;

/** Random systems of AbC and terms of broadcast pi, as text. */
public record RandomAbc(Random random) {
    /** Two or three components, without restrictions. */
    public String flatSystem() {
        return component(2) + " | " + component(2) + (random.nextBoolean() ? " | " + component(1) : "");
    }

    String system() {
        String guard = pick("ff", "(k == 1)", "(sender.k != k)", "(msg[0] == 1)");
        return pick("inward ", "outward ") + guard + " [" + flatSystem() + "] | " + component(2);
    }

    String component(int depth) {
        return attributes() + "[" + process(depth, 0) + "]";
    }

    String attributes() {
        return pick("{}", "{k = 1}", "{k = 2, private n = 1}", "{k, n = \"s\"}");
    }

    String process(int depth, int variables) {
        if (depth == 0) {
            return pick("0", "send(" + operand(variables) + ")@tt");
        }
        return switch (random.nextInt(9)) {
            case 0, 1 -> "send(" + operand(variables) + ")@" + predicate(variables, "k") + then(depth, variables);
            case 2, 3, 4 -> "recv(x" + variables + ")@" + predicate(variables + 1, "k") + then(depth, variables + 1);
            case 5 -> "tau" + then(depth, variables);
            case 6 -> "when " + predicate(variables, "n") + " " + process(depth - 1, variables);
            default -> "(" + process(depth, variables, 1) + pick(" + ", " | ") + process(depth, variables, 1) + ")";
        };
    }

    /** Mostly as deep as its parent, but not always, so that generation ends. */
    private String process(int depth, int variables, int shallower) {
        return process(random.nextBoolean() ? depth : depth - shallower, variables);
    }

    private String then(int depth, int variables) {
        return (random.nextInt(3) == 0 ? " [" + pick("k", "n") + " := " + operand(variables) + "]" : "") + ". "
                + process(depth - 1, variables);
    }

    private String predicate(int variables, String attribute) {
        String comparison = switch (random.nextInt(3)) {
            case 0 -> attribute + pick(" == ", " != ") + operand(variables);
            case 1 -> pick(attribute, operand(variables)) + pick(" < 2", " >= 2");
            default -> operand(variables) + pick(" == ", " != ") + operand(variables);
        };
        return switch (random.nextInt(6)) {
            case 0, 1 -> "tt";
            case 2 -> "(not " + comparison + pick(" and ", " or ") + predicate(variables, attribute) + ")";
            default -> "(" + comparison + ")";
        };
    }

    private String operand(int variables) {
        return variables > 0 && random.nextBoolean()
                ? "x" + random.nextInt(variables)
                : pick("1", "2", "\"s\"", "this.k", "this.n");
    }

    String broadcastPi(int depth) {
        return sequential(depth, 0) + (random.nextBoolean() ? " | " + sequential(depth, 0) : "");
    }

    private String sequential(int depth, int variables) {
        Supplier<String> name =
                () -> variables > 0 && random.nextBoolean() ? "x" + random.nextInt(variables) : pick("a", "b");
        return switch (depth == 0 ? -1 : random.nextInt(7)) {
            case 0, 1 -> name.get() + "<" + name.get() + ">. " + sequential(depth - 1, variables);
            case 2, 3 -> name.get() + "(x" + variables + "). " + sequential(depth - 1, variables + 1);
            case 4 -> "tau. " + sequential(depth - 1, variables);
            case 5 -> "(" + sequential(depth - 1, variables) + " + " + sequential(depth - 1, variables) + ")";
            default -> "0";
        };
    }

    private String pick(String... options) {
        return options[random.nextInt(options.length)];
    }
}
