package org.klaim.check.internal.reduction;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.value.Loc;

/**
 * A reduction that chooses in advance which nodes a fault budget may hit.
 *
 * <p>While any node may still crash, the order of all moves matters, and the reduction finds nothing. But a run with
 * {@code k} crashes is also a run of the net in which only those {@code k} nodes can crash. So a busy state splits into
 * one for each choice of victims, and in each of them the other nodes reduce as if there were no faults.
 */
public final class VictimPreselection {
    /** Splitting multiplies the states, so it pays only where interleaving would multiply them more. */
    private static final int GAIN_WANTED = 16;

    private static final int MOST_CHOICES = 256;

    private VictimPreselection() {}

    /** The states to split one into, given how many actors have moves that must happen; none if it would not pay. */
    public static List<FactMultiset> split(FactMultiset state, int busy, NetConstants constants) {
        long worthwhile = Math.min((1L << Math.min(busy, Integer.SIZE)) / GAIN_WANTED, MOST_CHOICES);
        for (int i = state.start(StateFact.Kind.REMAINING_BUDGET); i < state.size(); i++) {
            InternedFact item = state.get(i);
            StateFact.RemainingBudget remaining = (StateFact.RemainingBudget) item.fact();
            FaultBudget budget = constants.net().budgets().get(remaining.budget());
            boolean wide = remaining.among().size() > budget.count()
                    && budget.kind() != FaultBudget.Kind.CUT
                    && budget.kind() != FaultBudget.Kind.PARTITION;
            boolean sparesMany = 2L * remaining.left() <= remaining.among().size();
            if (wide && sparesMany && fewerChoices(remaining.among().size(), remaining.left(), worthwhile)) {
                return subsets(remaining.among(), remaining.left())
                        .map(victims -> constants.intern(
                                new StateFact.RemainingBudget(remaining.budget(), remaining.left(), victims)))
                        .map(narrow -> state.draft().remove(item).add(narrow).finish())
                        .toList();
            }
        }
        return List.of();
    }

    /** The state as it would be without any splitting. */
    public static FactMultiset withoutPreselection(FactMultiset state, NetConstants constants) {
        FactMultiset.Draft wide = state.draft();
        for (int i = state.start(StateFact.Kind.REMAINING_BUDGET); i < state.size(); i++) {
            StateFact.RemainingBudget remaining =
                    (StateFact.RemainingBudget) state.get(i).fact();
            List<Loc> all = constants.net().budgets().get(remaining.budget()).among();
            wide.remove(state.get(i))
                    .add(constants.intern(new StateFact.RemainingBudget(remaining.budget(), remaining.left(), all)));
        }
        return wide.finish();
    }

    private static boolean fewerChoices(int nodes, int victims, long most) {
        long choices = 1;
        for (int i = 0; i < victims && choices <= most; i++) {
            choices = choices * (nodes - i) / (i + 1);
        }
        return choices <= most;
    }

    private static Stream<List<Loc>> subsets(List<Loc> nodes, int size) {
        if (size == 0) {
            return Stream.of(List.of());
        }
        return IntStream.rangeClosed(0, nodes.size() - size)
                .boxed()
                .flatMap(first -> subsets(nodes.subList(first + 1, nodes.size()), size - 1)
                        .map(rest -> Stream.concat(Stream.of(nodes.get(first)), rest.stream())
                                .toList()));
    }
}
