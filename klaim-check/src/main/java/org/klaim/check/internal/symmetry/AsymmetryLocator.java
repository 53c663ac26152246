package org.klaim.check.internal.symmetry;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.moves.ProcessInput;
import org.klaim.check.internal.state.LateRequests;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.lang.run.Interpreter;
import org.klaim.internal.lang.run.ProcessSnapshot;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;

/**
 * Finds the instruction at which a computation first depends on which symmetric node is which.
 *
 * <p>It runs the computation twice, once permuted, and records the process before each instruction. The two may part
 * and meet again, as in a loop that counts over the members, so the culprit is the last instruction before which they
 * agreed.
 */
final class AsymmetryLocator implements Interpreter.Witness {
    private static final int MOST_PROCESSES = 1_000;

    /** A process before one instruction, and how it or its parent got there. */
    private record Point(ProcessSnapshot process, @Nullable Point previous) {}

    /** A process that has computed to its next action or its end, with what has become of it. */
    private record Ending(Object result, @Nullable Point last) {}

    private record Pending(ProcessInput input, @Nullable Point parent) {}

    private final NetConstants constants;
    private final UnaryOperator<Loc> rename;
    private final Deque<Pending> pending = new ArrayDeque<>();
    private final Set<ProcessSnapshot> visited = new HashSet<>();
    private final List<Ending> endings = new ArrayList<>();
    private @Nullable Point current;

    private AsymmetryLocator(ProcessInput input, UnaryOperator<Loc> rename, NetConstants constants) {
        this.constants = constants;
        this.rename = rename;
        pending.add(new Pending(input, null));
        while (!pending.isEmpty() && endings.size() < MOST_PROCESSES) {
            current = pending.element().parent;
            Object result = compute(pending.element().input.interpreter());
            endings.add(new Ending(result, current));
            pending.remove();
        }
    }

    /** The culprit in a computation that a permutation changes; null if no single instruction is. */
    static @Nullable SourcePosition locate(ProcessInput input, NodePermutation permutation, NetConstants constants) {
        AsymmetryLocator plain = new AsymmetryLocator(input, UnaryOperator.identity(), constants);
        AsymmetryLocator permuted = new AsymmetryLocator(input.renamed(permutation), permutation.inverse(), constants);
        SourcePosition place = plain.lastAgreement(permuted);
        return place != null ? place : permuted.lastAgreement(plain);
    }

    private Object compute(Interpreter process) {
        try {
            Action next = process.next(this);
            return next == null
                    ? "ended"
                    : constants.intern(
                            new StateFact.Running(process.freeze(), next, LateRequests.NONE).renamed(rename));
        } catch (ProcessException error) {
            return error.at(null).place();
        }
    }

    private @Nullable SourcePosition lastAgreement(AsymmetryLocator other) {
        List<Object> unmatched =
                new ArrayList<>(other.endings.stream().map(Ending::result).toList());
        for (Ending ending : endings) {
            if (!unmatched.remove(ending.result)) {
                for (Point point = ending.last; point != null; point = point.previous) {
                    if (other.visited.contains(point.process)) {
                        return point.process.place();
                    }
                }
            }
        }
        return null;
    }

    @Override
    public void executing(Interpreter process) {
        ProcessSnapshot snapshot = process.freeze().renamed(rename);
        visited.add(snapshot);
        current = new Point(snapshot, current);
    }

    @Override
    public NetSpec net() {
        return constants.net();
    }

    @Override
    public void spawn(Code code) {
        pending.add(
                new Pending(new ProcessInput.Start(code, pending.element().input.here(), attributes()), current));
    }

    @Override
    public Attributes attributes() {
        return pending.element().input.attributes();
    }

    @Override
    public void print(String text) {}

    @Override
    public void compared(Object a, Object b) {}
}
