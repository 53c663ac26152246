package org.klaim.benchmarks.internal;

import static org.klaim.benchmarks.internal.BenchmarkRow.format;
import static org.klaim.benchmarks.internal.BenchmarkRow.time;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.klaim.benchmarks.internal.BenchmarkRow.Figures;
import org.klaim.benchmarks.internal.trial.CalculusTrial;

/** The rows that measure the workbench: for each calculus, the search of a term with 100,000 states, beside one with a tenth of them. */
final class CalculiRows {
    private static final int PARTS = 4;
    private static final int STATES = 100_000;

    /** Writes a term that takes so many steps, one after the other, whatever the parts with other indexes do. */
    @FunctionalInterface
    private interface Part {
        String write(int index, int steps);
    }

    private CalculiRows() {}

    /** One line for each calculus. In its file, {@code %s} stands for the parts in parallel. */
    static List<BenchmarkRow> all() {
        return List.of(
                kcalc("klaim", (i, steps) -> "n" + i + "{$p = a}[" + "out(self)@$p. ".repeat(steps) + "0] | a[0]"),
                kcalc("mu", (i, steps) -> "a[" + ("out(job, v" + i + ")@a. ").repeat(steps) + "0]"),
                kcalc("core", (i, steps) -> "n" + i + "[" + "<v> | ".repeat(steps) + "!in(!x)@n" + i + "]"),
                kcalc("local", (i, steps) -> "n" + i + "[" + "out(v). ".repeat(steps) + "0]"),
                kcalc("topological", (i, steps) -> "n" + i + "[" + "out(v)@a. ".repeat(steps) + "0] | a -- n" + i),
                row(
                        "abc",
                        "abc",
                        "claim \"every state\": not %s may (\"never\")",
                        (i, steps) -> "{id = " + i + "}[" + "send(1)@(id > 0). ".repeat(steps) + "0]"),
                row("bpi", "bpi", never(""), (i, steps) -> ("c" + i + "<v>. ").repeat(steps) + "0"),
                row(
                        "amb",
                        "amb",
                        never(""),
                        (i, steps) -> "n" + i + "[" + "open k. ".repeat(steps) + "0" + " | k[]".repeat(steps) + "]"),
                row("m3", "m3", never(""), (i, steps) -> "n" + i + "[!<v> | " + "(x). ".repeat(steps) + "0]"),
                row(
                        "m3r",
                        "m3r",
                        never("group g\ntype G = mc({}, {}, shh)"),
                        (i, steps) -> "!down n%d:g with G | n%1$d:g(G)[{}, {<top, G>^%d} || 0]".formatted(i, steps)),
                row("kell", "kell", never(""), (i, steps) -> "k[!{a" + i + "<>@up}] | " + sent("a" + i, steps)),
                row(
                        "kells",
                        "kells",
                        never(""),
                        (i, steps) -> "k" + i + "[!{a<>@up}] | client[*k" + i + " | " + sent("a", steps) + "]"),
                row(
                        "hocore",
                        "hocore",
                        never(""),
                        (i, steps) -> ("a" + i + "(X). (X | a" + i + "<0>) | ").repeat(steps) + "a" + i + "<0>"),
                row(
                        "hobs",
                        "hobs",
                        "claim \"every state\": not %s may X?. X",
                        (i, steps) -> ("(" + "0!. ".repeat(i) + "0)!. ").repeat(steps) + "0"),
                sized("lambda", "lambda", "claim \"every state\": %s may value", CalculiRows::doublings),
                row("pi", "pi", never(""), (i, steps) -> "new c. (!c<v" + i + "> | " + "c(x). ".repeat(steps) + "0)"));
    }

    private static String sent(String channel, int times) {
        return (channel + "<>. ").repeat(times) + "0";
    }

    /** The identity under nested Church numerals 2, each of which doubles the three steps that it takes. */
    private static String doublings(double states) {
        int count = (int) Math.max(1, Math.round(Math.log(states / 3) / Math.log(2)));
        return "(\\f. \\x. f (f x)) (".repeat(count) + "\\x. x" + ")".repeat(count) + " (\\x. x)";
    }

    private static BenchmarkRow kcalc(String dialect, Part part) {
        return row(dialect, "kcalc", never("dialect " + dialect), part);
    }

    /** A file whose claim needs every state, for a calculus whose barbs are names. */
    private static String never(String preamble) {
        return preamble + "\nclaim \"every state\": not %s may never";
    }

    private static BenchmarkRow row(String calculus, String extension, String file, Part part) {
        return sized(calculus, extension, file, states -> term(part, states));
    }

    /** A row whose terms are written for a number of states. */
    private static BenchmarkRow sized(String calculus, String extension, String file, DoubleFunction<String> term) {
        return new BenchmarkRow("calculi-" + calculus, "10 s, 15x", true, scale -> {
            double[] figures = TrialLauncher.trial(
                    CalculusTrial.class,
                    "2g",
                    extension,
                    file.formatted(term.apply(STATES * scale)),
                    file.formatted(term.apply(STATES * scale / 10)));
            double growth = 10 * (figures[2] / figures[1]) / (figures[4] / figures[3]);
            return new Figures(
                    format("%,.0f states, in a new JVM", figures[1]),
                    format("%s, %.1fx for ten times the states", time(figures[0]), growth),
                    format("warm: %s, and %s for %,.0f states", time(figures[2]), time(figures[4]), figures[3]),
                    figures[0] < 10e9 && growth <= 15);
        });
    }

    private static String term(Part part, double states) {
        int steps = (int) Math.max(1, Math.ceil(Math.pow(states, 1.0 / PARTS) - 1e-9) - 1);
        return IntStream.range(0, PARTS).mapToObj(i -> part.write(i, steps)).collect(Collectors.joining(" | "));
    }
}
