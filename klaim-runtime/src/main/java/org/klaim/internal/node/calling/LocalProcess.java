package org.klaim.internal.node.calling;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.node.context.SendClock;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;

/**
 * The base of all callers at a locality of a node: a process, or code outside the net that acts in the locality's name.
 */
public abstract class LocalProcess {
    private final int life;
    private final long id;
    private final Loc self;
    private long lastStep;

    protected LocalProcess(long id, Loc self, int life) {
        this.id = id;
        this.self = self;
        this.life = life;
    }

    /** Unique at its node. */
    public final long id() {
        return id;
    }

    public final Loc self() {
        return self;
    }

    /** What it was started with; null for code outside the net. */
    public abstract @Nullable Code code();

    /** Where it is in its source. */
    public abstract SourcePosition place();

    /** The variables that a story can show, by name. */
    public Map<String, Object> variables() {
        return Map.of();
    }

    /** Whether it has computed for so long that others get a turn before it goes on. */
    public boolean isPreempted() {
        return false;
    }

    /** The calls whose results it waits for, oldest first, as a copy. */
    public abstract List<Call> calls();

    protected abstract void opened(Call call);

    protected abstract void closed(Call call);

    /** Whether it waits for each call before it begins the next, as a {@code .klaim} process does. */
    public boolean isSequential() {
        return false;
    }

    /** Whether its claims and holds end with its host. Those that the gateway makes for others do not. */
    protected boolean ownsLeases() {
        return true;
    }

    /** The time of its last step or of its start, by the {@link SendClock}. */
    public final long lastStep() {
        return lastStep;
    }

    public void stepped(long time) {
        lastStep = Math.max(lastStep, time);
    }

    /** The life of its node in which it began. */
    public final int life() {
        return life;
    }

    public final boolean isMortal() {
        return life != FabricChange.IMMORTAL;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public final int hashCode() {
        return Long.hashCode(id);
    }
}
