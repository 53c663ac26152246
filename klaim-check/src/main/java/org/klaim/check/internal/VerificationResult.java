package org.klaim.check.internal;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.search.SearchEndReason;
import org.klaim.check.internal.trace.NetPath;
import org.klaim.internal.model.Failure;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * What a {@link Verification} found.
 *
 * @param states those of its last search
 * @param usedSymmetry whether each of them stands for all its permutations
 * @param verdicts the properties in file order, without the measures
 * @param counterexamples one for each broken property, and for the first few errors
 * @param outcomes empty unless they were asked for
 * @param livelock a run after which the net can never come to rest, if a complete search found one
 */
public record VerificationResult(
        SearchEndReason ending,
        long states,
        long transitions,
        boolean usedSymmetry,
        List<Verdict> verdicts,
        List<Failure> errors,
        List<Counterexample> counterexamples,
        List<Map<Loc, List<TupleValue>>> outcomes,
        @Nullable NetPath livelock) {
    /** Why a complete search that found no failure has not passed. */
    public static final String NEVER_RESTS = "no run comes to rest, so 'finally' has no state to be judged in";

    public boolean isComplete() {
        return ending == SearchEndReason.COMPLETE;
    }

    /** Whether something is known to be wrong, be the search complete or not. */
    public boolean hasFailed() {
        return !errors.isEmpty() || verdicts.stream().anyMatch(verdict -> Boolean.FALSE.equals(verdict.value()));
    }

    /** Whether the search was complete, every property holds and no process can fail. */
    public boolean hasPassed() {
        return isComplete()
                && errors.isEmpty()
                && verdicts.stream().allMatch(verdict -> Boolean.TRUE.equals(verdict.value()));
    }

    /** A line for each {@code sometimes} that no state meets. No run can show that, so it has no counterexample. */
    public List<String> unmet() {
        return verdicts.stream()
                .filter(verdict -> Boolean.FALSE.equals(verdict.value()) && !verdict.isBroken())
                .map(verdict -> TextEscapes.printable(verdict.property().place() + ": ") + verdict.title()
                        + " holds in no state")
                .toList();
    }
}
