package org.klaim.internal.lang.compile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.klaim.internal.lang.syntax.Expr;
import org.klaim.internal.text.SourcePosition;

/**
 * Finds process values that are never run or sent, which mostly come from calling a proc as if it were a function.
 *
 * <p>A holder is a variable or a param. Any read of one counts as handing its value on, except where the value can only
 * be looked at, as in a comparison. So a warning is never wrong, though some are missed.
 */
final class UnusedProcesses {
    /** For each expression that makes a process and does not hand it on at once, the holders that it goes to. */
    private final IdentityHashMap<Expr, List<Object>> holders = new IdentityHashMap<>();

    private final Set<Object> handedOn = new HashSet<>();

    void lookedAt(Expr process) {
        holders.computeIfAbsent(process, unused -> new ArrayList<>());
    }

    void heldBy(Expr process, Object holder) {
        holders.computeIfAbsent(process, unused -> new ArrayList<>()).add(holder);
    }

    void handsOn(Object holder) {
        handedOn.add(holder);
    }

    /** In the order of the source. */
    List<String> warnings() {
        Comparator<SourcePosition> order = Comparator.comparing(SourcePosition::file)
                .thenComparingInt(SourcePosition::line)
                .thenComparingInt(SourcePosition::column);
        return holders.entrySet().stream()
                .filter(entry -> entry.getValue().stream().noneMatch(handedOn::contains))
                .map(Map.Entry::getKey)
                .sorted(Comparator.comparing(Expr::place, order))
                .map(UnusedProcesses::warning)
                .toList();
    }

    private static String warning(Expr process) {
        String advice = process instanceof Expr.Call call
                ? "; a proc has no result, so declare '" + call.name() + "' with fn to get one"
                : "";
        return process.place() + ": this process is never run or sent" + advice;
    }
}
