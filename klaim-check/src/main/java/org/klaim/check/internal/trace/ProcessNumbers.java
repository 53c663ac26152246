package org.klaim.check.internal.trace;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.klaim.check.internal.moves.LocalComputation;
import org.klaim.check.internal.moves.ProcessInput;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.LateRequests;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.lang.run.ProcessSnapshot;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.value.Loc;

/**
 * Numbers the processes of each node along one run. A state does not tell equal processes apart, so a number goes with
 * what its process has become, and of equal ones the one that has waited longest moves.
 */
final class ProcessNumbers {
    private final NetConstants constants;
    private final Map<StateFact.Running, Deque<Integer>> numbers = new HashMap<>();
    private final Map<Integer, Integer> numberedAtNode = new HashMap<>();

    ProcessNumbers(NetConstants constants) {
        this.constants = constants;
    }

    /**
     * The number of a process that takes a step.
     *
     * @param after the state that the step leads to
     * @param names those of the story for fresh localities
     */
    int step(StateFact.Running running, ActionResult result, FactMultiset after, UnaryOperator<Loc> names) {
        ProcessSnapshot process = running.process();
        Deque<Integer> known =
                numbers.get(new StateFact.Running(process, running.action(), LateRequests.NONE).renamed(names));
        int number = (known == null || known.isEmpty())
                ? numberedAtNode.merge(process.here().node(), 1, Integer::sum)
                : known.remove();
        StateFact.Running next = result instanceof ActionResult.Refused
                ? null
                : LocalComputation.continuation(
                        new ProcessInput.Resume(process, result, after.attributes(process.here(), constants.net())),
                        constants);
        if (next != null) {
            numbers.computeIfAbsent(next.renamed(names), unused -> new ArrayDeque<>())
                    .add(number);
        }
        return number;
    }

    /** All processes of a node have died. */
    void forget(Loc node) {
        numbers.keySet().removeIf(running -> running.process().here().node() == node.node());
    }
}
