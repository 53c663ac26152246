package org.klaim.internal.model;

import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;

/** A waiting process: where it is, what it tries to do and why it cannot. */
public record BlockedProcess(Loc node, SourcePosition place, String action, Why why) {
    /** The reasons to wait. */
    public enum Why {
        NO_MATCH("no match"),
        NO_LINK("no link"),
        NODE_DOWN("node down"),
        PARTITIONED("partition"),
        PAUSED("node paused"),
        SPACE_FULL("space full"),
        LINK_FULL("link full"),
        IN_FLIGHT("in flight"),
        SLEEPING("sleeping"),
        HAS_MATCH("a match is there"),
        NO_BRANCH("no branch can go"),
        NODE_UP("node up"),
        NO_MESSAGE("no message"),
        CONDITION_FALSE("condition false"),
        SLOW_RECEIVER("slow receiver");

        private final String text;

        Why(String text) {
            this.text = text;
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
