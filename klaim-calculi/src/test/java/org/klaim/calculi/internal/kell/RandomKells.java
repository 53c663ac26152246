package org.klaim.calculi.internal.kell;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes random closed terms over few names, so that their parts often meet. */
final class RandomKells {
    private final Random random;
    private final boolean sharing;
    private final boolean nestedPatterns;
    private int binders;

    RandomKells(Random random, boolean sharing, boolean nestedPatterns) {
        this.random = random;
        this.sharing = sharing;
        this.nestedPatterns = nestedPatterns;
    }

    /** Several parts side by side. */
    String system() {
        return process(3) + " | " + process(2) + " | " + process(2) + " | " + process(1) + " | " + process(1);
    }

    String process(int depth) {
        return process(depth, List.of("a", "b"), List.of());
    }

    /** A term with no kell, process argument, variable or replication. */
    String firstOrder(int depth, List<String> names) {
        String binder = "x" + depth;
        return switch (random.nextInt(depth == 0 ? 2 : 7)) {
            case 0 -> pick(names) + "<>";
            case 1 -> pick(names) + "<" + pick(names) + ">";
            case 2 -> pick(names) + "<>. " + firstOrder(depth - 1, names);
            case 3 -> "{" + pick(names) + "<>}. " + firstOrder(depth - 1, names);
            case 4 -> "{" + pick(names) + "<(" + binder + ")>}. " + firstOrder(depth - 1, plus(names, binder));
            case 5 -> "new " + binder + ". " + firstOrder(depth - 1, plus(names, binder));
            default -> "(" + firstOrder(depth - 1, names) + " | " + firstOrder(depth - 1, names) + ")";
        };
    }

    /** Equal messages, kells and patterns, in which each message and kell goes on with {@code tag<>}. */
    String repetitive() {
        String join = IntStream.range(0, 2 + random.nextInt(2))
                .mapToObj(i -> pick(List.of("a<>", "a<>@down", "a<>@down", "a<>@up", "k[X" + i + "]")))
                .collect(Collectors.joining(" | ", "{", "}"));
        String outer = copies("k[" + copies("a<>. tag<>") + pick(List.of(" | a<>. (b<> | tag<>)", "")) + "]. tag<>");
        String level = copies("a<>. tag<>") + " | " + outer + (sharing ? " | *s | " : " | ") + join;
        return copies("s[" + copies("a<>. tag<>") + "]. tag<>") + " | " + copies("a<>. tag<>") + " | "
                + copies("l[" + level + "]. tag<>");
    }

    private String copies(String part) {
        return String.join(" | ", Collections.nCopies(1 + random.nextInt(2), part));
    }

    private String process(int depth, List<String> names, List<String> variables) {
        Supplier<String> inner = () -> process(depth - 1, names, variables);
        return switch (random.nextInt(depth == 0 ? 4 : 13)) {
            case 0 -> variables.isEmpty() ? "0" : pick(variables);
            case 1 -> pick(names) + "<" + pick(List.of("", pick(names), "0")) + ">";
            case 2 -> variables.isEmpty() ? pick(names) + "<>" : pick(names) + "<" + pick(variables) + ">";
            case 3 -> sharing ? "*" + pick(names) : "0{" + pick(names) + "}";
            case 4 -> pick(names) + "<" + inner.get() + ">" + (random.nextInt(3) == 0 ? ". " + inner.get() : "");
            case 5, 6 -> pick(names) + "[" + inner.get() + "]" + (random.nextInt(4) == 0 ? ". " + inner.get() : "");
            case 7, 8, 9 -> (random.nextInt(6) == 0 ? "!" : "") + trigger(depth, names, variables);
            case 10 -> {
                String name = "c" + binders++;
                yield "new " + name + ". " + process(depth - 1, plus(names, name), variables);
            }
            default -> "(" + inner.get() + " | " + inner.get() + ")";
        };
    }

    private String trigger(int depth, List<String> outerNames, List<String> outerVariables) {
        List<String> names = new ArrayList<>(outerNames);
        List<String> variables = new ArrayList<>(outerVariables);
        List<String> patterns = new ArrayList<>();
        for (int i = random.nextInt(4) == 0 ? 2 : 1; i > 0; i--) {
            String channel = pick(outerNames);
            String place = pick(List.of("", "", "@up", "@down"));
            patterns.add(
                    switch (random.nextInt(nestedPatterns ? 9 : 8)) {
                        case 0 -> channel + "<>" + place;
                        case 1, 2 -> channel + "<" + bind("X", variables) + ">" + place;
                        case 3 -> channel + "<(" + bind("x", names) + pick(List.of("", " != a")) + ")>" + place;
                        case 4 -> channel + "<" + pick(List.of("_", "!= b", pick(outerNames))) + ">" + place;
                        case 5, 6 -> channel + "[" + bind("X", variables) + "]";
                        case 7 -> sharing ? "*" + channel : channel + "[_]";
                        default -> channel + "<(" + bind("x", names) + ")<" + bind("X", variables) + ">>" + place;
                    });
        }
        return "{" + String.join(" | ", patterns) + "}. " + process(depth - 1, names, variables);
    }

    private String bind(String stem, List<String> scope) {
        scope.add(stem + binders++);
        return scope.getLast();
    }

    private String pick(List<String> options) {
        return options.get(random.nextInt(options.size()));
    }

    private static List<String> plus(List<String> names, String name) {
        return Stream.concat(names.stream(), Stream.of(name)).toList();
    }
}
