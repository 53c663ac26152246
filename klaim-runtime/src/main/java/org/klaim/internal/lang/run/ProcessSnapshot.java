package org.klaim.internal.lang.run;

import java.util.BitSet;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;

/**
 * A process between two steps, frozen for the checker. It keeps only the values that it may still read, so two
 * snapshots are equal whenever they differ in nothing that matters. The pending action is not part of it.
 */
public final class ProcessSnapshot {
    final CallFrame top;
    final boolean waiting;

    private final Loc here;
    private final boolean timed;

    ProcessSnapshot(Loc here, CallFrame top, boolean waiting, boolean timed, UnaryOperator<Loc> rename) {
        CompiledBody body = top.body;
        BitSet live = waiting ? body.liveAfter(top.pc) : body.liveAt(top.pc);
        this.here = rename.apply(here);
        this.top = top.canonical(live, rename);
        this.waiting = waiting;
        this.timed = timed;
    }

    /** The locality where it runs. */
    public Loc here() {
        return here;
    }

    /** Whether its action has a {@code within}. */
    public boolean isTimed() {
        return timed;
    }

    public SourcePosition place() {
        return top.body.places[top.pc];
    }

    /** The proc that it is in; empty in a block. */
    public String name() {
        return top.body.name();
    }

    /** The variables in sight that it may still read, by name. */
    public Map<String, Object> variables() {
        return waiting ? top.body.variablesAt(top.pc, top.slots, top.body.liveAfter(top.pc)::get) : Map.of();
    }

    /** A machine that goes on from here, once it has been given the result of its action. */
    public Interpreter thaw() {
        return new Interpreter(here, top, waiting);
    }

    /** With other localities, which are visited in a fixed order. */
    public ProcessSnapshot renamed(UnaryOperator<Loc> rename) {
        return new ProcessSnapshot(here, top, waiting, timed, rename);
    }

    /** See {@link StableHashes}. */
    public long fingerprint() {
        return StableHashes.add(top.fingerprint + (waiting ? 1 : 0) + (timed ? 2 : 0), here);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ProcessSnapshot that
                && here.equals(that.here)
                && waiting == that.waiting
                && timed == that.timed
                && top.isLike(that.top);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(fingerprint());
    }
}
