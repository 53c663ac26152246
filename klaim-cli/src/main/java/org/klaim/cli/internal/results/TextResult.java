package org.klaim.cli.internal.results;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.klaim.cli.internal.console.ErrorReporter;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.cli.internal.console.Terminal;
import org.klaim.cli.internal.console.TextStyle;
import org.klaim.cli.internal.console.TextTable;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Values;

/** The sections of a result for people. Each prints nothing when it has nothing to say, and is cut short when long. */
public final class TextResult {
    private static final int MOST_ROWS = 10;
    private static final int MOST_TUPLES = 24;
    private static final int MOST_ERRORS = 5;
    private static final int WIDEST_TUPLE = 100;

    private final Terminal terminal;
    private final boolean whole;

    /** Given {@code whole}, nothing is cut short. */
    public TextResult(Terminal terminal, boolean whole) {
        this.terminal = terminal;
        this.whole = whole;
    }

    /** The properties and the measures. */
    public void verdicts(EngineResult findings) {
        TextTable properties = new TextTable("Properties");
        findings.properties().forEach(verdict -> properties.row(verdict.title(), judgement(verdict)));
        properties.print(terminal);
        TextTable measures = new TextTable("Measures");
        for (Verdict measure : findings.measures()) {
            String value = measure.value() == null ? "undecided" : Values.show(measure.value());
            measures.row(TextEscapes.printable(measure.property().name()), value);
        }
        measures.print(terminal);
    }

    private String judgement(Verdict verdict) {
        if (!(verdict.value() instanceof Boolean holds)) {
            return terminal.paint(TextStyle.DOUBTFUL, "undecided");
        } else if (verdict.property().kind() == Property.Kind.SOMETIMES) {
            return holds ? terminal.paint(TextStyle.GOOD, "seen") : terminal.paint(TextStyle.DOUBTFUL, "not seen");
        }
        return holds ? terminal.paint(TextStyle.GOOD, "holds") : terminal.paint(TextStyle.BAD, "FAILS");
    }

    /** Each error with its line, as a diagnostic. The same error at many nodes is told once. */
    public void errors(List<Failure> errors) {
        Map<List<Object>, List<Failure>> alike = new LinkedHashMap<>();
        errors.forEach(error -> alike.computeIfAbsent(List.of(error.place(), error.message()), key -> new ArrayList<>())
                .add(error));
        for (List<Failure> group : first(List.copyOf(alike.values()), MOST_ERRORS)) {
            Failure error = group.getFirst();
            String again = group.size() > 1 ? ", and " + Phrases.count(group.size() - 1, "time") + " more" : "";
            String where = error.node() == null ? "" : " (at node " + error.node() + again + ")";
            terminal.note(ErrorReporter.located(error.place(), error.message() + where));
        }
        if (!whole && alike.size() > MOST_ERRORS) {
            terminal.note("... and " + Phrases.count(alike.size() - MOST_ERRORS, "other error"));
        }
    }

    /** As {@link #spaces(String, Map, Set)}, where it is not known which nodes are down. */
    public void spaces(String heading, Map<Loc, List<TupleValue>> spaces) {
        spaces(heading, spaces, Set.of());
    }

    /** The tuples of each node, in the order of values. Equal tuples share a row. */
    public void spaces(String heading, Map<Loc, List<TupleValue>> spaces, Set<Loc> down) {
        List<Map.Entry<Loc, List<TupleValue>>> nodes = new ArrayList<>(new TreeMap<>(spaces).entrySet());
        if (!whole && nodes.size() > MOST_ROWS) {
            nodes.removeIf(node -> node.getValue().isEmpty());
        }
        List<Map.Entry<Loc, List<TupleValue>>> shown = first(nodes, MOST_ROWS);
        long filled = shown.stream().filter(node -> !node.getValue().isEmpty()).count();
        int each = Math.clamp(MOST_TUPLES / Math.max(1, filled), 2, MOST_ROWS);
        TextTable table = new TextTable(heading);
        for (Map.Entry<Loc, List<TupleValue>> node : shown) {
            String name = Values.show(node.getKey());
            if (node.getValue().isEmpty()) {
                table.row(
                        name,
                        down.contains(node.getKey()) ? terminal.paint(TextStyle.DOUBTFUL, "down") : quiet("empty"));
            }
            tuples(table, name, node.getValue(), each);
        }
        if (shown.size() < spaces.size()) {
            long hidden = nodes.stream()
                    .skip(shown.size())
                    .mapToLong(node -> node.getValue().size())
                    .sum();
            String others = Phrases.count(spaces.size() - shown.size(), shown.isEmpty() ? "node" : "more node");
            table.row(quiet("... " + others + " with " + Phrases.count(hidden, "tuple") + "; --outcomes shows all"));
        }
        table.print(terminal);
    }

    private void tuples(TextTable table, String name, List<TupleValue> tuples, int most) {
        List<TupleValue> sorted = tuples.stream().sorted().toList();
        int next = 0;
        for (int rows = 0; next < sorted.size() && (whole || rows < most || next == sorted.size() - 1); rows++) {
            int start = next;
            while (next < sorted.size() && sorted.get(next).equals(sorted.get(start))) {
                next++;
            }
            String copies = next - start > 1 ? quiet("  x" + Phrases.number(next - start)) : "";
            table.row(rows == 0 ? name : "", clipped(sorted.get(start).toString()) + copies);
        }
        if (next < sorted.size()) {
            table.row("", quiet("... " + Phrases.count(sorted.size() - next, "more tuple")));
        }
    }

    /** The attributes of each node that has any. */
    public void attributes(Map<Loc, Attributes> nodes) {
        TextTable table = new TextTable("Attributes");
        for (Map.Entry<Loc, Attributes> node : first(List.copyOf(nodes.entrySet()), MOST_ROWS)) {
            String all = node.getValue().toString();
            table.row(Values.show(node.getKey()), clipped(all.substring(1, all.length() - 1)));
        }
        if (!whole && nodes.size() > MOST_ROWS) {
            table.row(quiet("... " + Phrases.count(nodes.size() - MOST_ROWS, "more node") + "; --outcomes shows all"));
        }
        table.print(terminal);
    }

    /** Waiting processes, of which there are {@code total}, with line and reason. Those that wait alike share a row. */
    public void blocked(List<BlockedProcess> blocked, long total) {
        Map<BlockedProcess, Integer> alike = new LinkedHashMap<>();
        blocked.forEach(process -> alike.merge(process, 1, Integer::sum));
        // A process that cannot reach its target says more about a fault than a server that waits for work.
        List<BlockedProcess> ordered = alike.keySet().stream()
                .sorted(Comparator.comparing((BlockedProcess process) -> process.why() == BlockedProcess.Why.NO_MATCH
                                || process.why() == BlockedProcess.Why.NO_MESSAGE)
                        .thenComparing(BlockedProcess::node)
                        .thenComparingInt(process -> process.place().line())
                        .thenComparing(BlockedProcess::action))
                .toList();
        TextTable table = new TextTable("Blocked processes");
        long left = total;
        for (BlockedProcess process : first(ordered, MOST_ROWS)) {
            int copies = alike.getOrDefault(process, 1);
            left -= copies;
            table.row(
                    Values.show(process.node()),
                    TextEscapes.printable(process.place().brief()),
                    clipped(TextEscapes.printable(process.action())),
                    process.why() + (copies > 1 ? quiet("  x" + Phrases.number(copies)) : ""));
        }
        if (left > 0) {
            String hint = whole || ordered.size() <= MOST_ROWS ? "" : "; --outcomes shows them";
            table.row(quiet("... " + Phrases.number(left) + " more" + hint));
        }
        table.print(terminal);
    }

    /** The faults that struck, with their times. */
    public void faults(List<Fault.Scheduled> faults) {
        TextTable table = new TextTable("Faults");
        for (Fault.Scheduled fault : first(faults, MOST_ROWS)) {
            table.row(
                    "at " + Nanos.show(fault.atNanos()),
                    TextEscapes.printable(fault.fault().toString()));
        }
        if (!whole && faults.size() > MOST_ROWS) {
            table.row(quiet("... " + Phrases.number(faults.size() - MOST_ROWS) + " more"));
        }
        table.print(terminal);
    }

    private <T> List<T> first(List<T> all, int most) {
        return whole || all.size() <= most ? all : all.subList(0, most);
    }

    private String clipped(String text) {
        return whole ? text : TextEscapes.clipped(text, WIDEST_TUPLE);
    }

    private String quiet(String text) {
        return terminal.paint(TextStyle.QUIET, text);
    }
}
