package org.klaim.check.internal.equiv;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.search.SearchEndReason;
import org.klaim.internal.model.Failure;
import org.klaim.internal.story.Story;

/**
 * What an {@link EquivalenceCheck} found. The three answers are null when a limit left them open, and the inclusions also
 * when the relation has none.
 *
 * @param states how many each net has
 * @param witness how to tell the nets apart, in the order to read it
 * @param errors those of processes, in either net
 */
public record EquivalenceResult(
        SearchEndReason ending,
        List<Integer> states,
        @Nullable Boolean equivalent,
        @Nullable Boolean firstInSecond,
        @Nullable Boolean secondInFirst,
        List<Clue> witness,
        List<Failure> errors) {
    /**
     * One part of a witness.
     *
     * @param net the name of the net that moves
     * @param text sentences that lead up to its steps, safe for a terminal
     * @param run only its steps count, and there may be none
     */
    public record Clue(String net, String text, Story run) {}
}
