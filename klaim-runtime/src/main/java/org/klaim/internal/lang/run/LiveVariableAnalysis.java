package org.klaim.internal.lang.run;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;

/** Finds the variables that no longer matter, so that the checker can take states that differ only in them as one. */
final class LiveVariableAnalysis {
    private LiveVariableAnalysis() {}

    /** For each instruction, the slots that some path from it reads before writing them. */
    static BitSet[] of(CompiledBody body) {
        BitSet[] live = new BitSet[body.code.length];
        Arrays.setAll(live, pc -> new BitSet());
        boolean changed = true;
        while (changed) {
            changed = false;
            for (int pc = live.length - 1; pc >= 0; pc--) {
                BitSet before = after(body.code[pc], pc, at -> live[at]);
                for (int slot : body.reads[pc]) {
                    before.set(slot);
                }
                changed |= !before.equals(live[pc]);
                live[pc] = before;
            }
        }
        return live;
    }

    /** The slots that matter once an instruction has read its operands. */
    static BitSet after(Instruction instruction, int pc, IntFunction<BitSet> liveAt) {
        BitSet live = new BitSet();
        if (instruction.fallsThrough()) {
            live.or(liveAt.apply(pc + 1));
            for (int slot : instruction.writes()) {
                if (slot != Instruction.NOWHERE) {
                    live.clear(slot);
                }
            }
        }
        JumpLabel jump = instruction.jump();
        if (jump != null) {
            live.or(liveAt.apply(jump.pc));
        }
        return live;
    }
}
