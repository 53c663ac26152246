package org.klaim.internal.story;

import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.value.Loc;

/**
 * Says which steps of two stories are the same, whichever engine told them. Times, source lines, the names of fresh
 * localities and the numbers of fences and attempts do not count.
 */
public final class StepEquivalence {
    private static final Pattern ARBITRARY = Pattern.compile("(?<=#)[0-9a-f]+(?=@)|(?<=^fence )\\d+$|, attempt \\d+$");

    /** Faults that change only the timing, or that show in the step that they mislead. */
    private static final Pattern WITHOUT_EFFECT = Pattern.compile("(slow|flaky|pause|resume|suspect) ");

    private static final String COMPUTING = new Action.Preempted().toString();

    private StepEquivalence() {}

    /** Whether a run must take this step to count as the same run. A refusal, like its error, changes nothing. */
    public static boolean isEssential(StoryStep step) {
        return !step.result().startsWith("refused: ")
                && switch (step.kind()) {
                    case PUT, TAKE, READ, RECEIVE, EVAL, TIMEOUT, GAP -> true;
                    case OTHER -> !step.text().equals(COMPUTING);
                    case FAULT -> !WITHOUT_EFFECT.matcher(step.text()).lookingAt();
                    case NOTE -> !changes(step).isEmpty();
                    case DROP, PRINT, ERROR -> false;
                };
    }

    public static boolean areSame(StoryStep a, StoryStep b) {
        if (a.kind() == StoryStep.Kind.NOTE || b.kind() == StoryStep.Kind.NOTE) {
            return changes(a).equals(changes(b));
        }
        if (a.kind() == StoryStep.Kind.FAULT && b.kind() == StoryStep.Kind.FAULT) {
            // One engine names the tuple that a fault hits, and the other leaves that to the changes.
            return (isOfTuple(a) && isOfTuple(b))
                    ? changes(a).equals(changes(b))
                    : a.text().equals(b.text());
        }
        return a.kind() == b.kind()
                && areOfSameAction(a, b)
                && plain(a.result()).equals(plain(b.result()));
    }

    /** Whether the same action was tried at the same place, whatever came of it. */
    public static boolean areOfSameAction(StoryStep a, StoryStep b) {
        String one = plain(a.text());
        String other = plain(b.text());
        return isAt(a, b.at()) && (one.equals(other) || hasBranch(one, other) || hasBranch(other, one));
    }

    /** A select is told by the branch that it took, and whole only when it times out. */
    private static boolean hasBranch(String action, String branch) {
        return action.startsWith("select {") && action.contains(" " + branch + " ");
    }

    public static boolean isAt(StoryStep step, @Nullable Loc place) {
        return plain(step.at()).equals(plain(place));
    }

    /** Where a run first leaves the steps of a saved story; null if it takes them all, and perhaps more. */
    public static @Nullable StoryDivergence compare(Story saved, Story run) {
        Iterator<StoryStep> taken =
                run.steps().stream().filter(StepEquivalence::isEssential).iterator();
        for (int i = 0; i < saved.steps().size(); i++) {
            if (isEssential(saved.steps().get(i))) {
                if (!taken.hasNext()) {
                    return new StoryDivergence(i, List.of(), run.blocked());
                }
                StoryStep next = taken.next();
                if (!areSame(saved.steps().get(i), next)) {
                    return new StoryDivergence(i, List.of(next), List.of());
                }
            }
        }
        return null;
    }

    private static boolean isOfTuple(StoryStep fault) {
        return fault.text().startsWith("lose ") || fault.text().startsWith("duplicate ");
    }

    /** Attributes are left out: they follow from the actions, and the engines may tell of them a step apart. */
    private static List<String> changes(StoryStep step) {
        return step.changes().stream()
                .filter(change -> !(change instanceof StateChange.Attributed))
                .map(StepEquivalence::plain)
                .sorted()
                .toList();
    }

    private static String plain(@Nullable Object text) {
        return ARBITRARY.matcher(String.valueOf(text)).replaceAll("");
    }
}
