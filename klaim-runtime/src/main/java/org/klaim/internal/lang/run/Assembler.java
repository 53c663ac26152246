package org.klaim.internal.lang.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.klaim.internal.text.SourcePosition;

/** Collects the instructions of one body. */
public final class Assembler {
    private final List<Instruction> code = new ArrayList<>();
    private final List<SourcePosition> places = new ArrayList<>();
    private final List<int[]> reads = new ArrayList<>();
    private final Map<Integer, Map<String, Integer>> variables = new HashMap<>();

    /** Adds an instruction whose terms read the given slots. */
    public void add(Instruction instruction, SourcePosition place, int[] slotsRead) {
        code.add(instruction);
        places.add(place);
        reads.add(slotsRead);
    }

    /** Makes a label stand for the next instruction. */
    public void mark(JumpLabel label) {
        label.pc = code.size();
    }

    /** Ends the code and gives it to the body, whose inputs are the given variables. */
    public void finish(CompiledBody body, SourcePosition place, int slots, List<String> inputNames, int[] inputs) {
        add(new Instruction.Return(null), place, new int[0]);
        // From the end, so that a chain of jumps to a return collapses and a call can tell that it is the last thing.
        for (int pc = code.size() - 1; pc >= 0; pc--) {
            if (code.get(pc) instanceof Instruction.Jump jump && Instruction.Return.isPlain(code.get(jump.to().pc))) {
                code.set(pc, new Instruction.Return(null));
            }
        }
        body.code = code.toArray(new Instruction[0]);
        body.places = places.toArray(new SourcePosition[0]);
        body.reads = reads.toArray(new int[0][]);
        body.variables = Map.copyOf(variables);
        body.slots = slots;
        body.inputNames = List.copyOf(inputNames);
        body.inputs = inputs;
    }

    /** Gives the slots of the variables that the next instruction sees, so that a story can show them. */
    public void nameVariables(Map<String, Integer> slots) {
        variables.put(code.size(), slots);
    }
}
