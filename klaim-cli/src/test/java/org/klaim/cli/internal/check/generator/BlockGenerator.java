package org.klaim.cli.internal.check.generator;

import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import org.klaim.cli.internal.check.generator.NetChoices.Feature;

/** The random statements of one block. Java evaluates the parts of each from left to right, as their scopes require. */
final class BlockGenerator {
    private final NetChoices random;
    private final boolean mayLoop;
    private final ExpressionGenerator terms;

    BlockGenerator(NetChoices random, boolean mayLoop, ExpressionGenerator terms) {
        this.random = random;
        this.mayLoop = mayLoop;
        this.terms = terms;
    }

    /** @param depth how many blocks may lie inside each other within it */
    String block(int depth) {
        return "{ " + inner().statements(depth) + " }";
    }

    private BlockGenerator inner() {
        return new BlockGenerator(random, mayLoop, terms.inner());
    }

    private String statements(int depth) {
        StringJoiner statements = new StringJoiner("; ");
        for (int i = 1 + random.below(depth + 1); i > 0; i--) {
            statements.add(statement(depth));
        }
        return statements.toString();
    }

    private String statement(int depth) {
        Feature feature = random.pick(List.of(Feature.values()));
        if (!random.has(feature) && !(random.has(Feature.ATTRIBUTES) && random.oneIn(4))) {
            return depth > 0 && random.below(5) < 2 ? inner().compound(depth - 1) : simple();
        }
        return switch (random.has(feature) ? feature : Feature.ATTRIBUTES) {
            case LEASES -> depth > 0 && !random.oneIn(4) ? inner().leased(depth - 1) : put();
            case SELECT -> depth > 0 ? select(depth - 1) : simple();
            case DETECTOR ->
                depth > 0 && !random.oneIn(4)
                        ? "if up(" + terms.place() + ")" + branches(depth - 1)
                        : "down(" + terms.place() + ")";
            case ATTRIBUTES ->
                depth > 0 && random.oneIn(4)
                        ? inner().timed(this::onAttributes, depth - 1)
                        : random.oneIn(5) ? "out(\"x\", this.n)" : onAttributes(terms);
            case COMPUTATION -> computation();
            case SYMMETRY ->
                random.oneIn(2)
                        ? "for m in p { spawn { out" + terms.tuple() + "@m } }"
                        : "choose " + terms.newPlace() + " in p";
        };
    }

    private String simple() {
        String at = terms.target();
        return switch (random.below(20)) {
            case 0, 1, 2 -> "in" + terms.template() + at;
            case 3 -> "read" + terms.template() + at;
            case 4 -> "let found = " + random.pick("inall", "readall") + "(\"x\", _)" + at + "; out(\"n\", len(found))";
            case 5 -> random.pick("login(", "logout(") + random.pick(random.node(), "peer") + ")";
            case 6 -> "choose " + terms.newValue() + " in [0, 1]";
            case 7 -> {
                String made = terms.newPlace();
                yield "new(" + made + ")" + random.rarely(2, "; out(\"l\", " + made + ")" + at);
            }
            case 8 -> "if inp(\"l\", !l)" + at + " { out" + terms.tuple() + "@l }";
            case 9 -> "if inp(\"f\", !f)" + at + " { " + random.pick("f()", "spawn f", "eval(f)@peer") + " }";
            case 10 ->
                random.rarely(3, "assert " + terms.value() + " == " + terms.value() + " or self == a; ") + "sleep(1ms)";
            default -> "out" + terms.tuple() + at;
        };
    }

    private String compound(int depth) {
        String at = terms.target();
        // A template that declares nothing for the else branch.
        String template = terms.inner().template();
        return switch (random.below(mayLoop ? 14 : 12)) {
            case 0, 1 -> "if " + random.pick("inp", "readp") + template + at + branches(depth);
            case 2, 3, 4 -> timed(inside -> random.pick("in", "in", "read") + inside.template() + at, depth);
            case 5 -> timed(inside -> random.pick("out" + inside.tuple(), "eval(" + block(0) + ")") + at, depth);
            case 6 -> "spawn " + block(depth);
            case 7 -> "eval(" + random.pick(block(depth), "P(" + terms.value() + ")") + ")" + at;
            case 8 -> "out(\"f\", " + block(0) + ")" + at;
            case 9 -> "if " + terms.value() + " == 0" + branches(depth);
            case 10 -> "for " + random.pick("_", "_", "i") + " in range(2) " + block(0);
            case 11 -> "P(" + terms.value() + ")";
            case 12 ->
                "while true { if " + random.pick("readp" + template + at, "in" + template + at + within())
                        + " { break } }";
            default ->
                "while true { "
                        + random.pick(
                                "sleep(1)",
                                "in(\"x\", 0)" + at + "; out(\"x\", 0)" + at,
                                inner().statement(1) + "; sleep(1)")
                        + " }";
        };
    }

    private String timed(Function<ExpressionGenerator, String> action, int depth) {
        BlockGenerator first = inner();
        return "if " + action.apply(first.terms) + within() + " " + first.block(depth) + otherwise(depth);
    }

    private String branches(int depth) {
        return " " + block(depth) + otherwise(depth);
    }

    private String otherwise(int depth) {
        return random.rarely(2, " else " + block(depth));
    }

    private String within() {
        return " within " + random.pick("0ms", "1ms", "3ms");
    }

    private String computation() {
        String x = terms.value();
        String y = terms.value();
        String at = terms.target();
        return switch (random.below(7)) {
            case 4 ->
                "out(\"t\", %s)%s; if inp(\"t\", !typed: %s)%s { out(\"y\", 1) }"
                        .formatted(
                                random.pick("true", "0.5", "\"s\"", "0x01", "self", "[self]", "[self: 1]", "P(0)"),
                                at,
                                random.pick("bool", "float", "str", "bytes", "loc", "list", "map", "proc"),
                                at);
            case 0 -> "let " + terms.newValue() + " = Take(" + x + ")";
            case 1 -> "let [%s, _] = [%s, 0]".formatted(terms.newValue(), x);
            case 2 -> "if true { let m = [0: [0]]; m[0][0] += %s; m = [m[0][0]]; out(\"x\", m[0])%s }".formatted(x, at);
            case 3 ->
                "for i in [0, 1] { if i == %s { continue }; out(\"x\", i)%s; if i == %s { %s } }"
                        .formatted(x, at, y, random.pick("break", "print(i)"));
            default -> {
                String one = terms.newPlace();
                String other = terms.newPlace();
                yield "new(%s); new(%s); out(\"x\", %s)%s".formatted(one, other, terms.order(one, other), at);
            }
        };
    }

    private String put() {
        String tuples = random.oneIn(3)
                ? "outall([[\"x\", %s], [\"y\", %s]])".formatted(terms.value(), terms.value())
                : "out" + terms.tuple();
        return tuples + terms.target() + random.rarely(2, " delay 1ms") + random.rarely(2, " ttl 2ms");
    }

    private String leased(int depth) {
        String lease = terms.target() + " lease " + random.pick("1ms", "3ms", "20ms");
        String test = random.rarely(3, within());
        String otherwise = otherwise(0);
        String renewal = random.rarely(4, random.pick("renew(); ", "if renew() { out(\"y\", 1) }; "));
        if (random.oneIn(3)) {
            boolean probes = random.oneIn(4);
            String unless = probes || random.oneIn(2) ? " unless (" + terms.tag() + ", _)" : "";
            String fenced = random.rarely(3, " fence !number");
            String hold = "hold" + terms.tuple() + lease + unless + fenced + test + " { "
                    + (fenced.isEmpty() ? "" : "assert number > 0; ") + renewal + statements(depth) + " }";
            return probes || !test.isEmpty() ? "if " + hold + otherwise : hold;
        }
        String counted = random.rarely(4, " attempt !number");
        String claim = "claim" + terms.template() + lease + counted + test + " { "
                + (counted.isEmpty() ? "" : "out(\"n\", number); ") + renewal + statements(depth) + "; "
                + random.pick(
                        "commit" + terms.tuple(),
                        "commit()",
                        "commitall([[\"x\", 0], [\"y\", 1]])",
                        "if commit() { out(\"y\", 0) }",
                        "release(\"no\")",
                        "release() delay 1ms",
                        "")
                + " }";
        return test.isEmpty() ? claim : "if " + claim + otherwise;
    }

    private String select(int depth) {
        StringJoiner select = new StringJoiner("; ", "select { ", " }");
        for (int i = 2 + random.below(2); i > 0; i--) {
            BlockGenerator branch = inner();
            String at = terms.target();
            String wait = random.has(Feature.ATTRIBUTES) && random.oneIn(2)
                    ? onAttributes(branch.terms)
                    : random.has(Feature.DETECTOR) && random.oneIn(3)
                            ? "down(" + terms.place() + ")"
                            : random.pick("in", "in", "read") + branch.terms.template() + at;
            select.add(wait + " " + branch.block(depth));
        }
        return (random.oneIn(3) ? select.add(within() + " " + block(0)) : select).toString();
    }

    /** Every node has the public attribute {@code n}, and some have the private {@code m}. */
    private String onAttributes(ExpressionGenerator scope) {
        String holds = random.pick("this.n == ", "this.m != ") + scope.value();
        String when = random.rarely(4, "when " + holds + " ");
        String set = "set " + random.pick("n", "n", "m") + " = " + random.pick(scope.value(), "1 - this.n");
        String predicate = random.pick("their.n == " + scope.value(), "their.n != this.n", "their.m == 0");
        return switch (random.below(8)) {
            case 0 -> when + set;
            case 1 -> "await " + holds + random.rarely(2, " " + set);
            case 2, 3, 4 ->
                when + "send" + random.pick(scope.tuple(), "(\"x\", this.n)") + random.rarely(3, " to " + predicate)
                        + random.rarely(3, " " + set);
            default ->
                when + "receive" + scope.template() + random.rarely(4, " from " + predicate)
                        + random.rarely(3, " " + set + ", n = their.n");
        };
    }
}
