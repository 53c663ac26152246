package org.klaim.check.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.liveness.LassoSearch;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.net.SearchReductions;
import org.klaim.check.internal.trace.NetPath;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.Verdict;

/**
 * What the searches of one check have found of the liveness properties, and which reductions the next must do without.
 *
 * <p>A lasso is a real run whatever search finds it. That there is none is known only from a search that keeps them
 * all. The partial-order reduction keeps the runs that come to rest, and whether there is a cycle, but not which
 * cycles are fair. So it serves for a net without cycles, and is given up at the first that appears. Symmetry keeps the
 * cycles, and is given up only if one looks fair.
 */
final class LivenessFindings {
    private final List<Property> open;
    private final Map<Property, Counterexample> broken = new HashMap<>();

    LivenessFindings(NetSpec net) {
        open = new ArrayList<>(net.properties());
        open.removeIf(property -> !property.kind().isLiveness());
    }

    boolean isOpen() {
        return !open.isEmpty();
    }

    /**
     * Looks for lassos in the states that a search has expanded so far.
     *
     * @return the reductions of a search that can decide more than this one, however far it goes; null if there is none
     */
    @Nullable
    SearchReductions examine(NetExploration exploration, SearchReductions reductions, boolean isComplete) {
        NetSystem system = exploration.system();
        boolean losesCycles = isOpen()
                && system.reducesOrder()
                && exploration.search().expanded().hasCycle();
        SearchReductions next = null;
        for (Property property : List.copyOf(open)) {
            LassoSearch search = exploration.lassoSearch(property);
            LassoSearch.Answer answer = search.find();
            if (answer instanceof LassoSearch.Answer.Lasso lasso) {
                NetPath run = NetPath.lasso(system, lasso.states(), lasso.wayIn(), lasso.cycle());
                broken.put(property, Counterexample.of(new Verdict(property, false).title(), run));
                open.remove(property);
            } else if (losesCycles) {
                next = SearchReductions.SYMMETRY;
            } else if (answer instanceof LassoSearch.Answer.Inconclusive) {
                next = system.symmetry() == null ? null : SearchReductions.NONE;
            } else if (system.reducesOrder() && !reductions.watchesLiveness() && search.isUnmetAtRest()) {
                // The condition may hold on the way, but only in the orders of steps that this search has tried.
                next = new SearchReductions(true, true, true);
            } else if (isComplete) {
                open.remove(property);
            }
        }
        return next;
    }

    /** Null if it is undecided. */
    @Nullable
    Boolean verdict(Property property) {
        return open.contains(property) ? null : Boolean.valueOf(!broken.containsKey(property));
    }

    @Nullable
    Counterexample counterexample(Property property) {
        return broken.get(property);
    }
}
