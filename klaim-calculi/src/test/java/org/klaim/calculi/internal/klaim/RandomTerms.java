package org.klaim.calculi.internal.klaim;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.klaim.calculi.internal.testing.Claims;

/** Writes random nets of one dialect, or random processes of the pi-calculus, over a few names so that parts meet. */
final class RandomTerms {
    private static final List<String> FREE = List.of("a", "b", "c");

    private final Random random;
    private final String dialect;
    private boolean recursive;
    private boolean codeInTuples;
    private boolean privateNames = true;
    private int serial;

    /** The dialect is as a file declares it, or {@code pi}. */
    RandomTerms(Random random, String dialect) {
        this.random = random;
        this.dialect = dialect;
    }

    static Claims claims(String dialect) {
        return dialect.equals("pi") ? new Claims("pi", "") : new Claims("kcalc", "dialect " + dialect);
    }

    RandomTerms withRecursion() {
        recursive = true;
        return this;
    }

    RandomTerms withCode() {
        codeInTuples = dialect.equals("klaim");
        return this;
    }

    RandomTerms withoutPrivateNames() {
        privateNames = false;
        return this;
    }

    /** A term with about so many actions. */
    String term(int size) {
        List<String> names = privateNames && random.nextInt(3) == 0 ? plus(FREE, "k") : FREE;
        String body = dialect.equals("pi") ? pi(size, names, List.of()) : net(size, names);
        return names.contains("k") ? "new k. (" + body + ")" : "(" + body + ")";
    }

    /** A context or an observer: one more term, which may show the barb {@code test}. */
    String observer(int size) {
        if (dialect.equals("pi")) {
            return "(" + pi(size, FREE, List.of()) + " | " + any(FREE) + "(x). [x = " + any(FREE) + "] test<>)";
        }
        String watched = any(FREE);
        String report = dialect.equals("local")
                ? "eval(in(" + any(FREE) + "). eval(out(test))@test)@" + watched
                : "in(" + any(FREE) + ")@" + watched + ". out(test)@test";
        String link = dialect.startsWith("topological") ? " | test -- " + watched : "";
        return "(" + net(size, FREE) + " | test[" + report + "]" + link + ")";
    }

    private String net(int size, List<String> names) {
        List<String> parts = new ArrayList<>();
        for (String node : names) {
            if (node.equals("a") || random.nextInt(4) > 0) {
                String environment = dialect.equals("klaim") ? "{$p = " + node.replace('a', 'b') + "}" : "";
                parts.add(node + environment + "[" + (random.nextInt(3) == 0 ? "<" + fields(names) + ">" : "0") + "]");
            }
        }
        for (int left = size; left > 0; ) {
            int actions = 1 + random.nextInt(left);
            String node = random.nextBoolean() ? "a" : any(names);
            String environment = dialect.equals("klaim") ? "{$p = " + node.replace('a', 'b') + "}" : "";
            parts.add(node + environment + "[" + process(actions, names, List.of()) + "]");
            left -= actions;
        }
        for (int links = dialect.startsWith("topological") ? random.nextInt(4) : 0; links > 0; links--) {
            parts.add(any(names) + " -- " + any(names));
        }
        return String.join(" | ", parts);
    }

    private String process(int size, List<String> names, List<String> variables) {
        if (size == 0) {
            return !variables.isEmpty() && random.nextBoolean() ? any(variables) : "0";
        }
        int split = random.nextInt(size);
        return switch (random.nextInt(recursive ? 12 : 10)) {
            case 0 -> "(" + action(size - split, names, variables) + " | " + process(split, names, variables) + ")";
            case 10 -> "!" + action(size, names, variables);
            case 11 -> {
                String variable = "X" + serial++;
                yield "rec " + variable + ". " + action(size, names, plus(variables, variable));
            }
            default -> action(size, names, variables);
        };
    }

    private String action(int size, List<String> names, List<String> variables) {
        List<String> usable = dialect.equals("klaim") ? plus(plus(names, "self"), "$p") : names;
        String at = dialect.equals("local") ? "" : "@" + any(usable);
        String x = "x" + serial++;
        int split = random.nextInt(size);
        int kind = random.nextInt(12);
        if (kind == 0 && privateNames) {
            return "new(" + x + "). " + process(size - 1, plus(plus(names, x), x), variables);
        } else if (kind == 1) {
            return "eval(" + process(split, names, variables) + ")@" + any(usable) + ". "
                    + process(size - 1 - split, names, variables);
        } else if (kind == 2 && dialect.contains("dynamic")) {
            return any(List.of("login(", "logout(")) + any(names) + "). " + process(size - 1, names, variables);
        } else if (kind == 2 && codeInTuples) {
            return "out({" + process(split, names, List.of()) + "})" + at + ". in(!Code)" + at + ". Code";
        } else if (kind < 7) {
            return "out(" + fields(usable) + ")" + at + ". " + process(size - 1, names, variables);
        }
        String verb = isPolyadic() && kind == 7 ? "read(" : "in(";
        String more = isPolyadic() && random.nextInt(5) == 0 ? ", " + any(usable) : "";
        return random.nextInt(3) == 0
                ? verb + any(usable) + more + ")" + at + ". " + process(size - 1, names, variables)
                : verb + "!" + x + more + ")" + at + ". " + process(size - 1, plus(plus(names, x), x), variables);
    }

    private String pi(int size, List<String> names, List<String> variables) {
        if (size == 0) {
            return !variables.isEmpty() && random.nextBoolean() ? any(variables) : "0";
        }
        String x = "x" + serial++;
        String input = any(names) + "(" + x + "). ";
        List<String> more = plus(plus(names, x), x);
        return switch (random.nextInt(recursive ? 12 : 10)) {
            case 0, 1, 2, 3 -> "(" + any(names) + "<" + any(names) + "> | " + pi(size - 1, names, variables) + ")";
            case 4 -> "[" + any(names) + " = " + any(names) + "] " + pi(size - 1, names, variables);
            case 5 -> privateNames ? "new " + x + ". " + pi(size, more, variables) : pi(size, names, variables);
            case 6 -> "(" + input + pi(size / 2, more, variables) + " | " + pi((size - 1) / 2, names, variables) + ")";
            case 10 -> "!" + pi(size - 1, names, variables);
            case 11 -> "rec X" + x + ". " + input + pi(size - 1, more, plus(variables, "X" + x));
            default -> input + pi(size - 1, more, variables);
        };
    }

    private String fields(List<String> names) {
        return any(names) + (isPolyadic() && random.nextInt(5) == 0 ? ", " + any(names) : "");
    }

    private boolean isPolyadic() {
        return !dialect.equals("core") && !dialect.equals("local");
    }

    private String any(List<String> options) {
        return options.get(random.nextInt(options.size()));
    }

    private static List<String> plus(List<String> names, String name) {
        return Stream.concat(names.stream(), Stream.of(name)).toList();
    }
}
