package org.klaim.internal.lang.run;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.value.Loc;

/**
 * One suspended call on the stack of a process: it stands at {@code pc}, on top of those that wait for it. Its slots
 * never change, so it can be shared.
 */
final class CallFrame {
    final CompiledBody body;
    final int pc;
    final Object[] slots;
    final Loc self;
    final @Nullable CallFrame caller;
    final int depth;

    /** Whether it and its callers hold no dead value and no fresh locality, so that only a renaming of nodes changes them. */
    final boolean settled;

    /** Set only in a canonical frame. */
    final long fingerprint;

    CallFrame(CompiledBody body, int pc, Object[] slots, Loc self, @Nullable CallFrame caller) {
        this(body, pc, slots, self, caller, false, 0);
    }

    private CallFrame(
            CompiledBody body,
            int pc,
            Object[] slots,
            Loc self,
            @Nullable CallFrame caller,
            boolean settled,
            long fingerprint) {
        this.body = body;
        this.pc = pc;
        this.slots = slots;
        this.self = self;
        this.caller = caller;
        this.depth = caller == null ? 1 : caller.depth + 1;
        this.settled = settled;
        this.fingerprint = fingerprint;
    }

    /** This frame and its callers with only their live values, renamed from the outermost call inwards. */
    CallFrame canonical(BitSet live, UnaryOperator<Loc> rename) {
        Deque<CallFrame> unsettled = new ArrayDeque<>();
        CallFrame chain = caller;
        while (chain != null && (!chain.settled || rename instanceof ValueRewriter.NodeRenaming)) {
            unsettled.push(chain);
            chain = chain.caller;
        }
        for (CallFrame frame : unsettled) {
            chain = frame.canonical(frame.body.liveAfter(frame.pc), chain, rename);
        }
        return canonical(live, chain, rename);
    }

    private CallFrame canonical(BitSet live, @Nullable CallFrame below, UnaryOperator<Loc> rename) {
        boolean[] fresh = {below != null && !below.settled};
        UnaryOperator<Loc> noting = loc -> {
            fresh[0] |= loc.isFresh();
            return rename.apply(loc);
        };
        Loc scope = noting.apply(self);
        long print = StableHashes.mix(below == null ? 0 : below.fingerprint, (long) body.index << Integer.SIZE | pc);
        print = StableHashes.add(print, scope);
        Object[] kept = new Object[slots.length];
        for (int i = 0; i < kept.length; i++) {
            kept[i] = live.get(i) ? ValueRewriter.localities(slots[i], noting) : Interpreter.UNSET;
            print = StableHashes.add(print, kept[i]);
        }
        return new CallFrame(body, pc, kept, scope, below, !fresh[0], print);
    }

    @SuppressWarnings("ReferenceEquality") // Shared callers need no comparing.
    boolean isLike(CallFrame other) {
        CallFrame a = this;
        CallFrame b = other;
        while (a != b && a != null && b != null) {
            if (!(a.pc == b.pc && a.body.equals(b.body) && a.self.equals(b.self) && Arrays.equals(a.slots, b.slots))) {
                return false;
            }
            a = a.caller;
            b = b.caller;
        }
        return a == b;
    }
}
