package org.klaim.internal.story;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Failure;
import org.klaim.internal.text.TextEscapes;

/**
 * The record of one run, made by a {@link StoryDraft}. It starts from {@link StoryState#opening}, and each step lists its
 * changes, so the state after any step can be rebuilt without an engine.
 *
 * @param timed whether the engine had a clock
 * @param verdicts those of this run alone
 * @param blocked the processes left waiting after the last step
 * @param cycleStart for a lasso, the position from which the steps repeat for ever; if that is past the last step, the
 *     net stays in its last state
 */
public record Story(
        StoryNet net,
        boolean timed,
        List<StoryStep> steps,
        List<Verdict> verdicts,
        List<Failure> errors,
        List<BlockedProcess> blocked,
        OptionalInt cycleStart) {
    /** How many steps {@link #tell()} shows at most. */
    private static final int SCREENFUL = 60;

    private static final int MOST_NOTABLE = 200;

    /** A story without a cycle. */
    public Story(
            StoryNet net,
            boolean timed,
            List<StoryStep> steps,
            List<Verdict> verdicts,
            List<Failure> errors,
            List<BlockedProcess> blocked) {
        this(net, timed, steps, verdicts, errors, blocked, OptionalInt.empty());
    }

    /** The state after the first {@code count} steps. */
    public StoryState stateAfter(int count) {
        StoryState state = StoryState.opening(net);
        steps.subList(0, count).forEach(step -> step.changes().forEach(state::apply));
        return state;
    }

    /** What went wrong, a line for each broken property and each error; empty when all went well. */
    public List<String> failures() {
        return Stream.concat(
                        verdicts.stream()
                                .filter(Verdict::isBroken)
                                .map(verdict -> verdict.property().place() + ": " + verdict.title() + " does not hold"),
                        errors.stream().map(Failure::toString))
                .map(TextEscapes::printable)
                .toList();
    }

    /**
     * The positions of the steps to show when there is room for only so many: the opening, the faults, errors and
     * timeouts, and as much of the end as fits. A failure is mostly explained by what went wrong and what came last.
     */
    public BitSet highlights(int mostSteps) {
        BitSet chosen = new BitSet();
        chosen.set(0, Math.min(steps.size(), mostSteps / 6));
        cycleStart.stream().filter(start -> start < steps.size()).forEach(chosen::set);
        IntStream.range(0, steps.size())
                .filter(index -> steps.get(index).kind().isNotable())
                .boxed()
                .sorted(Comparator.comparing(index -> steps.get(index).kind() == StoryStep.Kind.TIMEOUT))
                .limit(Math.min(mostSteps / 3, MOST_NOTABLE))
                .forEach(chosen::set);
        int room = mostSteps - chosen.cardinality();
        for (int index = steps.size() - 1; index >= 0 && room > 0; index--) {
            room -= chosen.get(index) ? 0 : 1;
            chosen.set(index);
        }
        return chosen;
    }

    /** The story as lines of text that are safe for a terminal, shortened if it is long. */
    public String tell() {
        return tell(SCREENFUL);
    }

    /** As {@link #tell()}, showing at most so many steps. */
    public String tell(int mostSteps) {
        return new StoryText(this, mostSteps).text();
    }
}
