package org.klaim.calculi.internal.ambients;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** A type during inference in M3: unknown, a group or an arrow. Types that were unified share one representative. */
final class InferredType {
    /** Says that a group met an arrow. */
    static final class Mismatch extends Exception {
        Mismatch(InferredType group, InferredType arrow) {
            super(
                    "one type must be both an ambient's, for " + group.origin + ", and a capability's, for "
                            + arrow.origin,
                    null,
                    false,
                    false);
        }
    }

    /** What gave it its shape, as in "the name a". */
    private final String origin;

    /** None if it is unknown; for a group its topic; for an arrow where it continues and where it is used. */
    private final List<InferredType> components;

    private InferredType parent = this;

    private InferredType(String origin, InferredType... components) {
        this.origin = origin;
        this.components = List.of(components);
    }

    static InferredType group(String origin) {
        return new InferredType(origin, new InferredType(origin));
    }

    static InferredType arrow(String origin, InferredType continuesIn, InferredType usedIn) {
        return new InferredType(origin, continuesIn, usedIn);
    }

    InferredType representative() {
        InferredType at = this;
        while (!at.parent.equals(at)) {
            at.parent = at.parent.parent;
            at = at.parent;
        }
        return at;
    }

    boolean isUnknown() {
        return representative().components.isEmpty();
    }

    boolean isGroup() {
        return representative().components.size() == 1;
    }

    /** Of a group. */
    InferredType topic() {
        return component(0);
    }

    /** Of an arrow. */
    InferredType continuesIn() {
        return component(0);
    }

    /** Of an arrow. */
    InferredType usedIn() {
        return component(1);
    }

    /** Makes the two one type, and so their components. */
    void unify(InferredType other) throws Mismatch {
        Deque<List<InferredType>> pending = new ArrayDeque<>(List.of(List.of(this, other)));
        while (!pending.isEmpty()) {
            List<InferredType> pair = pending.remove();
            InferredType kept = pair.getFirst().representative();
            InferredType merged = pair.getLast().representative();
            if (kept.isUnknown()) {
                kept.parent = merged;
            } else if (!merged.isUnknown() && kept.isGroup() != merged.isGroup()) {
                throw kept.isGroup() ? new Mismatch(kept, merged) : new Mismatch(merged, kept);
            } else if (!kept.equals(merged)) {
                merged.parent = kept;
                for (int i = 0; i < merged.components.size(); i++) {
                    pending.add(List.of(kept.components.get(i), merged.components.get(i)));
                }
            }
        }
    }

    private InferredType component(int index) {
        return representative().components.get(index).representative();
    }
}
