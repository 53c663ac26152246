package org.klaim.cli.internal.check.generator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.klaim.cli.internal.check.generator.NetChoices.Feature;

/** Small random nets that between them use every construct of the language. */
public final class NetGenerator {
    /** What every net imports from {@code library.klaim}. */
    static final String LIBRARY = """
            param one = 1
            proc Visit(l) {}
            fn bit(c) = if c { 1 } else { 0 }
            fn parity(n) { if n < 2 { return n }; return parity(n - 2) }
            fn Take(otherwise) { if inp("x", !found) { return found }; return otherwise }
            fn callsBefore(x, y) = before(Visit(x), Visit(y))
            fn blocksBefore(x, y) = before({ Visit(x) }, { Visit(y) })
            fn before(first, second) = sort([[first, 0], [second, 1]])[0][1] == 0
            """;

    private final NetChoices random;
    private final boolean mayLoop;
    private final StringBuilder text = new StringBuilder();

    private NetGenerator(long seed, boolean mayLoop) {
        random = new NetChoices(seed);
        this.mayLoop = mayLoop;
    }

    /** A net whose every run comes to rest. */
    public static String ending(long seed) {
        return new NetGenerator(seed, false).net();
    }

    /** A net that may also go round in circles. */
    public static String any(long seed) {
        return new NetGenerator(seed, true).net();
    }

    /** Writes a net and its library, and gives the net's file. */
    public static Path write(String net, Path directory) throws IOException {
        Files.writeString(directory.resolve("library.klaim"), LIBRARY);
        return Files.writeString(directory.resolve("net.klaim"), net);
    }

    private String net() {
        line("import \"library.klaim\"");
        nodes();
        line("proc P(v) " + block(0, "v"));
        for (int i = random.has(Feature.SYMMETRY) ? 1 : 2 + random.below(2); i > 0; i--) {
            line("run " + block(2) + "@" + random.node());
        }
        if (random.has(Feature.SYMMETRY)) {
            line("run " + block(1) + "@x for x in p");
        } else if (random.oneIn(6)) {
            line("run { spawn { out" + terms().tuple() + "@x } }@" + random.node()
                    + " for x in nodes() for _ in range(2)");
        }
        if (random.has(Feature.ATTRIBUTES)) {
            line(random.rarely(2, "run { while true { receive(_, !v) set n = v } }@x for x in nodes()"));
        }
        for (int i = random.below(4) - 1; i > 0; i--) {
            line("at " + random.below(4) + "ms " + fault());
        }
        budgets();
        properties();
        return text.toString();
    }

    private void nodes() {
        for (String node : random.nodes) {
            line(modifiers() + "node " + node + bounds());
            line("bind peer = " + random.node() + "@" + node);
            for (int i = random.below(3); i > 0; i--) {
                line("tuple " + terms().tuple() + "@" + node);
            }
            if (random.has(Feature.ATTRIBUTES)) {
                line("attr n = " + random.below(2) + "@" + node);
                line(node.equals("a") || random.oneIn(2) ? "private attr m = 0@" + node : "");
            }
        }
        line(random.pick(
                "link all", "link all", "link a -- b", "link a -- b; link " + random.node() + " -- " + random.node()));
        boolean hasTopology = !random.has(Feature.SYMMETRY) && random.oneIn(12);
        line(hasTopology ? "topology p = line(2); fn linkWeight() = weight(p[0], p[1])" : "fn linkWeight() = 1");
        if (random.has(Feature.SYMMETRY)) {
            line("symmetric " + modifiers() + "node p[" + random.pick("2", "2", "3") + "]" + bounds());
            line("link a -- x for x in p" + random.rarely(2, "; tuple " + terms().tuple() + "@x for x in p"));
        }
        if (hasTopology || random.has(Feature.SYMMETRY)) {
            line("bind peer = a@x for x in p" + (random.has(Feature.ATTRIBUTES) ? "; attr n = 0@x for x in p" : ""));
        }
    }

    private String modifiers() {
        return random.rarely(8, "private ")
                + random.rarely(8, "replicated ")
                + random.rarely(3, random.pick("ordered ", "unordered "));
    }

    private String bounds() {
        return random.rarely(8, " capacity 2")
                + (random.has(Feature.LEASES) ? random.rarely(2, " attempts " + random.pick("1", "2")) : "");
    }

    private String fault() {
        String node = random.node();
        return switch (random.below(10)) {
            case 0 -> "crash " + node + random.rarely(2, "; at 4ms restart " + node);
            case 1 -> random.pick("wipe ", "kill ", "restart ") + node;
            case 2 -> "lose (" + terms().tag() + ", _)@" + node;
            case 3, 4 -> random.pick("cut ", "mend ") + "a -- b" + random.rarely(2, "; at 4ms mend a -- b");
            case 5 -> "partition [" + node + "]" + random.rarely(2, "; at 4ms heal");
            case 6 -> "pause " + node + "; at 4ms resume " + node;
            case 7 -> "flaky a -- b loss 0.2 duplicate 0.2";
            default -> "slow " + node + " -> " + random.node() + " by 2ms jitter 2ms";
        };
    }

    private void budgets() {
        String amount = " " + random.pick("1", "1", "2", random.has(Feature.SYMMETRY) ? "1 of p" : "1 of [a, b]");
        line(random.rarely(
                3,
                "may "
                        + random.pick(
                                "crash",
                                "wipe",
                                "kill",
                                "lose",
                                "cut",
                                "duplicate",
                                "partition",
                                "restart 1; may crash")
                        + amount));
        if (random.has(Feature.DETECTOR)) {
            line(random.oneIn(4) ? "" : random.pick("may suspect", "may suspect", "may crash") + amount);
        }
    }

    /** Each has the name of its kind. */
    private void properties() {
        line(random.rarely(2, "always \"always\": " + condition()));
        line(random.rarely(3, "sometimes \"sometimes\": not (" + condition() + ")"));
        line("finally \"finally\": " + condition());
        line(random.rarely(
                4, "eventually \"eventually\": not (" + condition() + ")" + random.rarely(2, " after " + condition())));
        line(random.rarely(5, "stabilizes \"stabilizes\": " + condition()));
        line(random.rarely(3, "fairness " + random.pick("weak", "strong", "none")));
        line(random.rarely(8, "measure \"measure\": blocked()"));
    }

    private String condition() {
        String seen = "len(readall(" + terms().tag() + ", " + random.pick("_", "0", "1") + ")@" + random.node() + ")";
        return switch (random.below(10)) {
            case 0 -> "blocked() != " + random.below(3);
            case 1 -> random.pick("alive(" + random.node() + ")", "linked(a, b)") + " or " + seen + " == 0";
            case 2, 3, 4 -> seen + " <= len(readall(" + terms().tag() + ", _)@" + random.node() + ")";
            case 5 -> "sum([len(readall(\"x\", _)@n) for n in nodes()]) != " + random.below(3);
            case 6, 7 ->
                (random.has(Feature.ATTRIBUTES) ? "sum([x.n for x in nodes()])" : seen) + " != " + random.below(3);
            default -> seen + " != " + random.below(3);
        };
    }

    private String block(int depth, String... values) {
        return new BlockGenerator(random, mayLoop, terms(values)).block(depth);
    }

    private ExpressionGenerator terms(String... values) {
        return new ExpressionGenerator(random, List.of(values), List.of());
    }

    private void line(String line) {
        text.append(line).append(line.isEmpty() ? "" : "\n");
    }
}
