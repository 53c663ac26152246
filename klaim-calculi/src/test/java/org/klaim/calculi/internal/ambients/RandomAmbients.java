package org.klaim.calculi.internal.ambients;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Random terms of the ambient calculi, as text. */
record RandomAmbients(Random random) {
    /** The declarations for {@link #withRights}. */
    static final String RIGHTS = """
            group g, h
            order g < h
            type Few = mc({g}, {}, shh)
            type All = mc({g, h}, {g, h}, <amb, group>)
            """;

    /** Every term of {@link #typedM3} has the group gs, and gm too. The ambients of gs are still. */
    static final String ENVIRONMENT = """
            env E = gs: gr({gs, gm}, {}, {gs, gm}, gm), gm: gr({gs, gm}, {gs, gm}, {gs, gm}, gm), a: gs, b: gm
            """;

    private static final List<String> FREE = List.of("a", "b");

    String mobile(int depth) {
        return mobile(depth, FREE);
    }

    /** A term with the hole {@code %s}. */
    String mobileContext() {
        String inner = pick("%s", "%s | " + mobile(2), pick(FREE) + "[%s | " + mobile(1) + "]");
        return pick("(" + inner + ")", "c[" + inner + "]", "new a. (" + inner + " | a[])") + " | " + mobile(2);
    }

    /** Often untyped, and without annotations. */
    String m3(int depth) {
        return m3(depth, FREE);
    }

    String typedM3(int depth) {
        return typedM3(depth, Map.of("a", "gs", "b", "gm"), "gs");
    }

    String withRights(int depth) {
        return withRights(depth, FREE);
    }

    String pi(int depth) {
        return pi(depth, FREE);
    }

    String pick(String... options) {
        return pick(List.of(options));
    }

    private String mobile(int depth, List<String> names) {
        return switch (depth == 0 ? -1 : random.nextInt(8)) {
            case 0, 1 -> pick(names) + "[" + mobile(depth - 1, names) + "]";
            case 2, 3, 4 -> pick("in ", "out ", "open ") + pick(names) + ". " + mobile(depth - 1, names);
            case 5 -> "new n" + depth + ". " + mobile(depth - 1, with(names, "n" + depth));
            case 6, 7 -> "(" + mobile(depth - 1, names) + " | " + mobile(depth - 1, names) + ")";
            default -> pick("0", pick(names) + "[]");
        };
    }

    private String m3(int depth, List<String> names) {
        String bang = random.nextInt(8) == 0 ? "!" : "";
        Supplier<String> move = () -> pick("in ", "out ", "to ") + pick(names);
        return switch (depth == 0 ? -1 : random.nextInt(11)) {
            case 0, 1 -> pick(names) + "[" + m3(depth - 1, names) + "]";
            case 2, 3 -> bang + move.get() + ". " + m3(depth - 1, names);
            case 4 ->
                bang + "<" + pick(pick(names), move.get(), move.get() + ". " + move.get()) + ">. "
                        + m3(depth - 1, names);
            case 5 ->
                bang + "(x" + depth + "). " + pick("", "x" + depth + ". ") + m3(depth - 1, with(names, "x" + depth));
            case 6 -> "new n" + depth + ". " + m3(depth - 1, with(names, "n" + depth));
            case 7, 8, 9, 10 -> "(" + m3(depth - 1, names) + " | " + m3(depth - 1, names) + ")";
            default -> pick("0", pick(names) + "[]");
        };
    }

    private String typedM3(int depth, Map<String, String> groups, String here) {
        String name = pick(List.copyOf(new TreeSet<>(groups.keySet())));
        BiFunction<String, String, String> binding = (bound, group) -> {
            Map<String, String> more = new HashMap<>(groups);
            more.put(bound, group);
            return typedM3(depth - 1, more, here);
        };
        return switch (depth == 0 ? -1 : random.nextInt(10)) {
            case 0, 1 -> name + "[" + typedM3(depth - 1, groups, groups.get(name)) + "]";
            case 2, 3 ->
                here.equals("gm")
                        ? pick("in ", "out ") + name + ". " + typedM3(depth - 1, groups, here)
                        : "b[out " + name + ". " + typedM3(depth - 1, groups, "gm") + "]";
            case 4 -> "to " + name + ". " + typedM3(depth - 1, groups, groups.get(name));
            case 5 -> "<" + (groups.get(name).equals("gm") ? name : "b") + ">. " + typedM3(depth - 1, groups, here);
            case 6 -> "(x" + depth + ": gm). " + binding.apply("x" + depth, "gm");
            case 7 -> {
                String group = pick("gs", "gm");
                yield "new n" + depth + ": " + group + ". " + binding.apply("n" + depth, group);
            }
            case 8, 9 -> "(" + typedM3(depth - 1, groups, here) + " | " + typedM3(depth - 1, groups, here) + ")";
            default -> pick("0", name + "[]");
        };
    }

    private String withRights(int depth, List<String> names) {
        String group = pick("g", "g", "h");
        String target = pick(names) + ":" + group;
        String rights = pick("All", "All", "All", "Few");
        String count = pick("", "^2", "^*");
        Supplier<String> next = () -> withRights(depth - 1, names);
        return switch (depth == 0 ? -1 : random.nextInt(14)) {
            case 0, 1, 2, 3 ->
                "%s(%s)[{g%s, h}, {<g, %2$s>%3$s, <h, Few>, <h, %2$s>} || %s]"
                        .formatted(target, rights, count, next.get());
            case 4 -> pick("in ", "out ", "!in ") + target + ". " + next.get();
            case 5 -> pick("up ", "down ") + target + " with " + rights + ". " + next.get();
            case 6 -> pick("addc g", "adde <h, " + rights + ">") + count + " in " + target + ". " + next.get();
            case 7 -> "<" + pick(names) + ", " + group + ">. " + next.get();
            case 8 ->
                "(x%d: amb, y: group). %s%s"
                        .formatted(depth, pick("", "addc y in a:g. "), withRights(depth - 1, with(names, "x" + depth)));
            case 9 -> "new n" + depth + ". " + withRights(depth - 1, with(names, "n" + depth));
            case 10, 11, 12, 13 -> "(" + next.get() + " | " + next.get() + ")";
            default -> pick("0", target + "(All)[{g^*, h^*}, {<h, All>} || 0]");
        };
    }

    private String pi(int depth, List<String> names) {
        return switch (depth == 0 ? -1 : random.nextInt(5)) {
            case 0, 1 -> pick(names) + "<" + pick(names) + ">. " + pi(depth - 1, names);
            case 2, 3 -> pick(names) + "(x" + depth + "). " + pi(depth - 1, with(names, "x" + depth));
            default -> "0";
        };
    }

    private String pick(List<String> options) {
        return options.get(random.nextInt(options.size()));
    }

    private static List<String> with(List<String> names, String name) {
        return Stream.concat(names.stream(), Stream.of(name, name)).toList();
    }
}
