package org.klaim.internal.sim.trace;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Link;
import org.klaim.internal.story.StateChange;
import org.klaim.internal.story.StoryDraft;
import org.klaim.internal.value.Loc;

/**
 * A story of bounded size. In the middle of a long run, ordinary steps are only counted and their changes summed up, so
 * that every state after the gap is still right.
 */
final class BoundedStory {
    private final RecordedRun run;
    private final StoryExcerpt excerpt;
    private final StoryDraft draft;

    /** How often each tuple or link has come in the gap, less how often it has gone. */
    private final Map<StateChange, Integer> balance = new LinkedHashMap<>();

    private final Map<Loc, StateChange> attributes = new LinkedHashMap<>();
    private long leftOut;

    BoundedStory(RecordedRun run, StoryExcerpt excerpt) {
        this.run = run;
        this.excerpt = excerpt;
        draft = new StoryDraft(run.net());
        draft.now(0);
    }

    boolean isTelling() {
        return excerpt.covers(run.steps());
    }

    /** Adds a step, unless it falls in the gap. */
    StoryDraft.@Nullable Entry ordinary(Function<StoryDraft, StoryDraft.Entry> step) {
        if (isTelling()) {
            return notable(step);
        }
        leftOut++;
        return null;
    }

    StoryDraft.Entry notable(Function<StoryDraft, StoryDraft.Entry> step) {
        return step.apply(finish());
    }

    /** Adds a change to the latest step. */
    void change(StateChange change) {
        if (leftOut == 0) {
            draft.change(change);
        } else if (change instanceof StateChange.Removed(Loc where, String tuple)) {
            count(new StateChange.Added(where, tuple), -1);
        } else if (change instanceof StateChange.Relinked(Link link, boolean came)) {
            count(new StateChange.Relinked(link, true), came ? 1 : -1);
        } else if (change instanceof StateChange.Attributed attributed) {
            attributes.put(attributed.node(), attributed);
        } else {
            count(change, 1);
        }
    }

    /** Closes the gap, and gives the story so far. */
    StoryDraft finish() {
        draft.now(run.now());
        if (leftOut > 0) {
            draft.gap(leftOut);
            balance.forEach((change, times) -> Collections.nCopies(Math.abs(times), times > 0 ? change : undo(change))
                    .forEach(draft::change));
            balance.clear();
            attributes.values().forEach(draft::change);
            attributes.clear();
            leftOut = 0;
        }
        return draft;
    }

    private void count(StateChange change, int by) {
        balance.merge(change, by, (a, b) -> a + b == 0 ? null : a + b);
    }

    private static StateChange undo(StateChange change) {
        return change instanceof StateChange.Added(Loc where, String tuple)
                ? new StateChange.Removed(where, tuple)
                : new StateChange.Relinked(((StateChange.Relinked) change).link(), false);
    }
}
