package org.klaim.check.internal.equiv;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.internal.lang.run.ValueRewriter;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Values;

/**
 * Numbers what can be seen of two nets: a tuple at a node. The nets share no values, so a barb is its text, in which
 * nodes have their names and fresh localities have none.
 */
final class BarbTable {
    private static final Loc ANONYMOUS = Loc.declared(0, "#", true);

    private final Map<String, Integer> numbers = new HashMap<>();
    private final List<String> texts = new ArrayList<>();

    /** How many copies there are of each barb. */
    Map<Integer, Integer> count(FactMultiset tuples) {
        Map<Integer, Integer> counts = new TreeMap<>();
        tuples.forEachTuple((node, tupleValue) -> counts.merge(number(node, tupleValue), 1, Integer::sum));
        return counts;
    }

    String text(int barb) {
        return texts.get(barb);
    }

    private int number(Loc node, TupleValue tupleValue) {
        List<?> fields =
                (List<?>) ValueRewriter.localities(tupleValue.fields(), loc -> loc.isFresh() ? ANONYMOUS : loc);
        return numbers.computeIfAbsent(Values.show(fields, "(", ")") + "@" + Values.show(node), text -> {
            texts.add(text);
            return texts.size() - 1;
        });
    }
}
