package org.klaim.internal.model;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.Values;

/** An injected fault. Its text is its syntax in the language. */
public sealed interface Fault {
    /** The faults that name one node. */
    enum Kind {
        CRASH,
        RESTART,
        WIPE,
        KILL,
        PAUSE,
        RESUME
    }

    /** A fault of one declared node. */
    record OfNode(Kind kind, Loc node) implements Fault {
        @Override
        public String toString() {
            return kind.name().toLowerCase(Locale.ROOT) + " " + node;
        }
    }

    /**
     * One tuple vanishes.
     *
     * @param pattern null for any tuple, as a budget spends it
     */
    record Lose(Loc node, @Nullable TemplateValue pattern) implements Fault {
        @Override
        public String toString() {
            return "lose " + (pattern == null ? "a tuple" : pattern) + "@" + node;
        }
    }

    /**
     * One tuple is doubled, if its node has room. At an ordered node the copy stands right behind it.
     *
     * @param pattern null for any tuple, as a budget spends it
     */
    record Duplicate(Loc node, @Nullable TemplateValue pattern) implements Fault {
        @Override
        public String toString() {
            return "duplicate " + (pattern == null ? "a tuple" : pattern) + "@" + node;
        }
    }

    /** The failure detector of one declared node errs once about another. */
    record Suspect(Loc by, Loc of) implements Fault {
        @Override
        public String toString() {
            return "suspect " + of + " at " + by;
        }
    }

    /** One link goes. */
    record Cut(Link link) implements Fault {
        @Override
        public String toString() {
            return "cut " + link;
        }
    }

    /** One link comes. */
    record Mend(Link link) implements Fault {
        @Override
        public String toString() {
            return "mend " + link;
        }
    }

    /** Replaces any earlier partition. Unlisted nodes form one more group, so no groups at all is {@code heal}. */
    record Partition(List<List<Loc>> groups) implements Fault {
        @Override
        public String toString() {
            return groups.isEmpty() ? "heal" : Values.show(groups, "partition ", "");
        }
    }

    /** Delays the messages from one node to another, and back if {@code bothWays}. */
    record Slow(Loc from, Loc to, boolean bothWays, long delayNanos, long jitterNanos) implements Fault {
        @Override
        public String toString() {
            String jitter = jitterNanos == 0 ? "" : " jitter " + Nanos.show(jitterNanos);
            return "slow " + from + (bothWays ? " -- " : " -> ") + to + " by " + Nanos.show(delayNanos) + jitter;
        }
    }

    /** Drops and duplicates messages, each with a probability from 0 to 1. */
    record Flaky(Loc from, Loc to, boolean bothWays, double loss, double duplicate) implements Fault {
        @Override
        public String toString() {
            String doubled = duplicate == 0 ? "" : " duplicate " + duplicate;
            return "flaky " + from + (bothWays ? " -- " : " -> ") + to + " loss " + loss + doubled;
        }
    }

    /** A fault at a time after the start. */
    record Scheduled(long atNanos, Fault fault) {}
}
