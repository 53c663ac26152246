package org.klaim.internal.lang.run;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Values;

/**
 * The instructions of a proc, function or block. It exists before they do, so that procs can call each other, and never changes
 * once its {@link Assembler} has finished.
 */
public final class CompiledBody {
    private static final Pattern BETWEEN_NAMES = Pattern.compile("[^\\p{L}\\p{N}_]+");

    final CompilationUnit unit;
    final int index;

    Instruction[] code = {};
    SourcePosition[] places = {};
    int[][] reads = {};

    /** For the position of each action, the slots of the declared variables in sight, by name. */
    Map<Integer, Map<String, Integer>> variables = Map.of();

    int slots;
    boolean isFunction;

    /** The slots that receive the arguments of a proc, or the values that a block captures. */
    int[] inputs;

    List<String> inputNames = List.of();

    private final @Nullable String procName;
    private final Supplier<String> text;
    private volatile BitSet @Nullable [] live;

    CompiledBody(CompilationUnit unit, int index, @Nullable String procName, int parameters, Supplier<String> text) {
        this.unit = unit;
        this.index = index;
        this.procName = procName;
        this.inputs = new int[parameters];
        this.text = text;
    }

    /** Whether control can get from an action to a {@code receive}, or to other code, without a step. */
    boolean mayListenAfter(int action) {
        BitSet seen = new BitSet();
        Deque<Integer> next = new ArrayDeque<>();
        addSuccessors(action, next);
        while (!next.isEmpty()) {
            int pc = next.remove();
            if (seen.get(pc)) {
                continue;
            }
            seen.set(pc);
            if (code[pc] instanceof Instruction.Act act) {
                if (act.request().listens()) {
                    return true;
                }
            } else if (code[pc].merelyComputes() && !(code[pc] instanceof Instruction.Return)) {
                addSuccessors(pc, next);
            } else if (!Instruction.Return.isPlain(code[pc])) {
                return true;
            }
        }
        return false;
    }

    private void addSuccessors(int pc, Deque<Integer> next) {
        JumpLabel jump = code[pc].jump();
        if (jump != null) {
            next.add(jump.pc);
        }
        if (code[pc].fallsThrough()) {
            next.add(pc + 1);
        }
    }

    /** How many values it starts with. */
    public int arity() {
        return inputs.length;
    }

    String signature() {
        return procName != null ? procName + "/" + arity() : text.get() + " with " + inputNames;
    }

    /** The name of its proc or function; empty for a block. */
    String name() {
        return procName == null ? "" : procName;
    }

    /** The text of this body with its inputs filled in: a call, or a block that starts by naming them. */
    String source(List<Object> values) {
        if (procName != null) {
            return procName + Values.show(values, "(", ")");
        }
        String block = text.get();
        if (values.isEmpty()) {
            return block;
        }
        List<String> shown = values.stream().map(Values::show).toList();
        StringBuilder source = new StringBuilder("{");
        if (wouldHide(shown)) {
            String all = unusedIn(block);
            source.append(" let ")
                    .append(all)
                    .append(" = [")
                    .append(String.join(", ", shown))
                    .append("];");
            shown = IntStream.range(0, shown.size())
                    .mapToObj(i -> all + "[" + i + "]")
                    .toList();
        }
        for (int i = 0; i < shown.size(); i++) {
            source.append(" let ").append(inputNames.get(i)).append(" = ");
            source.append(shown.get(i)).append(';');
        }
        return source.append(block.charAt(1) == ' ' ? "" : " ")
                .append(block, 1, block.length())
                .toString();
    }

    /** Whether an input has the name of something in a later value, such as a node, which its {@code let} would hide. */
    private boolean wouldHide(List<String> shown) {
        return IntStream.range(1, shown.size())
                .anyMatch(i -> BETWEEN_NAMES.splitAsStream(shown.get(i)).anyMatch(inputNames.subList(0, i)::contains));
    }

    private static String unusedIn(String block) {
        StringBuilder name = new StringBuilder("captured");
        while (block.contains(name)) {
            name.append('_');
        }
        return name.toString();
    }

    /** The values of the variables that the action at a position sees and does not set, as far as their slots are kept. */
    Map<String, Object> variablesAt(int pc, Object[] values, IntPredicate isKept) {
        Map<String, Integer> named = new LinkedHashMap<>();
        for (int i = 0; i < inputNames.size(); i++) {
            named.put(inputNames.get(i), inputs[i]);
        }
        named.putAll(variables.getOrDefault(pc, Map.of()));
        Map<String, Object> shown = new LinkedHashMap<>();
        named.forEach((name, slot) -> {
            if (isKept.test(slot) && IntStream.of(code[pc].writes()).noneMatch(slot::equals)) {
                shown.put(name, values[slot]);
            }
        });
        return shown;
    }

    /** The slots whose values may still be read when control arrives at an instruction. */
    BitSet liveAt(int pc) {
        BitSet[] known = live;
        if (known == null) {
            known = LiveVariableAnalysis.of(this);
            live = known;
        }
        return known[pc];
    }

    /** The slots that matter while an instruction waits for its result. */
    BitSet liveAfter(int pc) {
        return LiveVariableAnalysis.after(code[pc], pc, this::liveAt);
    }

    /** Where this function, or one that it calls, does what only a process can; null if it merely computes. */
    public @Nullable SourcePosition firstEffect() {
        Set<CompiledBody> seen = new HashSet<>(Set.of(this));
        Deque<CompiledBody> pending = new ArrayDeque<>(seen);
        while (!pending.isEmpty()) {
            CompiledBody body = pending.remove();
            for (int pc = 0; pc < body.code.length; pc++) {
                if (body.code[pc] instanceof Instruction.Call call && call.proc().isFunction) {
                    if (seen.add(call.proc())) {
                        pending.add(call.proc());
                    }
                } else if (!body.code[pc].merelyComputes()) {
                    return body.places[pc];
                }
            }
        }
        return null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CompiledBody that
                && index == that.index
                && unit.recipe().equals(that.unit.recipe());
    }

    @Override
    public int hashCode() {
        return index;
    }
}
