package org.klaim.cli.internal.calculi;

import java.io.PrintWriter;
import java.util.BitSet;
import java.util.concurrent.Callable;
import org.klaim.calculi.internal.claims.CalculusFile;
import org.klaim.calculi.internal.explore.ReductionGraph;
import org.klaim.calculi.internal.explore.ReductionGraph.Transition;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.internal.text.TextEscapes;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code klaim graph}. */
@Command(
        description = "Print the reduction graph of a term, for Graphviz, CADP or mCRL2.",
        footer = {
            "%nExamples:",
            "  klaim graph race.kcalc Race | dot -Tsvg > race.svg",
            "  klaim graph server.pi --format aut > server.aut",
            "%nExit status: 0 the graph is whole; 2 bad input; 3 a limit cut it short."
        })
public final class GraphCommand implements Callable<Integer> {
    private static final int LONGEST_LABEL = 600;

    private final Terminal terminal;

    @Mixin
    private TermArguments arguments = new TermArguments();

    @Option(names = "--format", paramLabel = "dot|aut", description = "DOT, the default, or Aldebaran.")
    private String format = "dot";

    @Option(names = "--max-states", paramLabel = "N", description = "Stop at so many states; 250,000 by default.")
    private long maxStates = WorkBudget.DEFAULT_STATES;

    public GraphCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        if (!format.equals("dot") && !format.equals("aut")) {
            throw new IllegalArgumentException("--format takes dot or aut, not '" + format + "'");
        }
        if (maxStates < 1) {
            throw new IllegalArgumentException("--max-states must be at least 1, not " + maxStates);
        }
        return arguments.run(terminal, (file, term) -> {
            ReductionGraph graph =
                    new ReductionGraph(new WorkBudget(Math.clamp(maxStates, 1, Integer.MAX_VALUE)), false);
            graph.add(term);
            graph.explore(Integer.MAX_VALUE);
            if (format.equals("dot")) {
                printDot(graph, file);
            } else {
                printAldebaran(graph);
            }
            if (graph.limit() != null) {
                terminal.note("klaim: the graph is cut short, since " + graph.limit());
            }
            return graph.limit() == null ? ExitStatus.OK : ExitStatus.LIMIT;
        });
    }

    /** The start is bold, a stuck state has two borders, and one with steps that are not drawn is dashed. */
    private void printDot(ReductionGraph graph, CalculusFile file) {
        PrintWriter out = terminal.out();
        BitSet moves = new BitSet();
        graph.transitions().forEach(transition -> moves.set(transition.from()));
        out.print("digraph reductions {\n");
        out.print("  node [shape=box, style=rounded, fontname=monospace, fontsize=10];\n");
        out.print("  edge [fontname=sans, fontsize=9];\n");
        for (int state = 0; state < graph.size(); state++) {
            String term = TextEscapes.clipped(file.print(graph.term(state)), LONGEST_LABEL);
            String label = quoted(TermArguments.lines("", term) + "\n").replace("\n", "\\l");
            String look = !graph.isComplete(state) ? ", style=dashed" : moves.get(state) ? "" : ", peripheries=2";
            out.print("  s" + state + " [label=" + label + look + (state == 0 ? ", penwidth=2" : "") + "];\n");
        }
        for (Transition transition : graph.transitions()) {
            out.print("  s" + transition.from() + " -> s" + transition.to() + " [label=" + quoted(label(transition))
                    + "];\n");
        }
        out.print("}\n");
    }

    /** The format has no escapes, so a double quote in a label becomes a single one. */
    private void printAldebaran(ReductionGraph graph) {
        PrintWriter out = terminal.out();
        out.print("des (0, " + graph.transitions().size() + ", " + graph.size() + ")\n");
        for (Transition transition : graph.transitions()) {
            out.print("(" + transition.from() + ", \"" + label(transition).replace('"', '\'') + "\", " + transition.to()
                    + ")\n");
        }
    }

    private static String label(Transition transition) {
        return TextEscapes.printable((transition.rule() + " " + transition.label()).strip());
    }

    /** Graphviz reads entities in labels, too. */
    private static String quoted(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;") + '"';
    }
}
