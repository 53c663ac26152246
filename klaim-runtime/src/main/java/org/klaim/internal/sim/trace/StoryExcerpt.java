package org.klaim.internal.sim.trace;

/** The steps of a long run that its story tells in full: all before {@code head}, and all from {@code tail} on. */
public record StoryExcerpt(long head, long tail) {
    boolean covers(long step) {
        return step < head || step >= tail;
    }
}
