package org.klaim.internal.story;

import java.util.List;
import org.klaim.internal.model.BlockedProcess;

/**
 * The place at which a net no longer follows a saved story.
 *
 * @param step the position of the saved step that it cannot take; past the last if it takes them all, but they no
 *     longer form a cycle that a fair run can repeat
 * @param instead steps that it can take there
 * @param waiting processes that wait there
 */
public record StoryDivergence(int step, List<StoryStep> instead, List<BlockedProcess> waiting) {
    /** The saved step and what the net does instead, as lines of text that are safe for a terminal. */
    public String tell(Story saved) {
        return new StoryText(saved, 0).departure(this);
    }
}
