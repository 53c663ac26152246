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
 * Chooses the victims of a budget in advance.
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

    /** The states to split one into, given how many agents have moves that must happen; none if it would not pay. */
    public static List<FactMultiset> split(FactMultiset state, int busy, NetConstants setting) {
        long worthwhile = Math.min((1L << Math.min(busy, Integer.SIZE)) / GAIN_WANTED, MOST_CHOICES);
        for (int i = state.start(StateFact.Kind.ALLOWANCE); i < state.size(); i++) {
            InternedFact item = state.item(i);
            StateFact.Allowance allowance = (StateFact.Allowance) item.fact();
            FaultBudget budget = setting.net().budgets().get(allowance.budget());
            boolean wide = allowance.among().size() > budget.count() && budget.kind() != FaultBudget.Kind.CUT;
            boolean sparesMany = 2L * allowance.left() <= allowance.among().size();
            if (wide && sparesMany && fewerChoices(allowance.among().size(), allowance.left(), worthwhile)) {
                return subsets(allowance.among(), allowance.left())
                        .map(victims ->
                                setting.item(new StateFact.Allowance(allowance.budget(), allowance.left(), victims)))
                        .map(narrow -> state.draft().remove(item).add(narrow).finish())
                        .toList();
            }
        }
        return List.of();
    }

    /** The state as it would be without any splitting. */
    public static FactMultiset widened(FactMultiset state, NetConstants setting) {
        FactMultiset.Draft wide = state.draft();
        for (int i = state.start(StateFact.Kind.ALLOWANCE); i < state.size(); i++) {
            StateFact.Allowance allowance = (StateFact.Allowance) state.item(i).fact();
            List<Loc> all = setting.net().budgets().get(allowance.budget()).among();
            wide.remove(state.item(i))
                    .add(setting.item(new StateFact.Allowance(allowance.budget(), allowance.left(), all)));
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
