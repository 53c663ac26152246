package org.klaim.check.internal.equiv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.klaim.check.internal.NetExploration;
import org.klaim.check.internal.search.StateGraph;
import org.klaim.check.internal.trace.NetPath;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryStep;

/**
 * One of the two nets, searched to its end.
 *
 * @param name what a witness calls it
 */
record ExploredNet(String name, NetExploration exploration) {
    StateGraph graph() {
        return exploration.search().graph();
    }

    /** The states on a shortest way from one state to a wanted one, both included; empty if there is none. */
    List<Integer> way(int from, IntPredicate wanted) {
        StateGraph graph = graph();
        int[] parents = new int[graph.size()];
        Arrays.fill(parents, -1);
        parents[from] = from;
        int[] queue = new int[graph.size()];
        queue[0] = from;
        for (int head = 0, tail = 1; head < tail; head++) {
            int state = queue[head];
            if (wanted.test(state)) {
                List<Integer> way = new ArrayList<>(List.of(state));
                while (way.getLast() != from) {
                    way.add(parents[way.getLast()]);
                }
                return way.reversed();
            }
            for (int i = 0; i < graph.degree(state, true); i++) {
                int next = graph.successor(state, i);
                if (parents[next] < 0) {
                    parents[next] = state;
                    queue[tail++] = next;
                }
            }
        }
        return List.of();
    }

    /** A part of a witness, with the steps of a run from the given one on. */
    EquivalenceResult.Clue clue(String text, NetPath run, int firstStep) {
        Story whole = run.story();
        List<StoryStep> steps = whole.steps().subList(firstStep, whole.steps().size());
        return new EquivalenceResult.Clue(
                name, text, new Story(whole.net(), false, steps, List.of(), List.of(), List.of()));
    }
}
