package org.klaim.internal.lang.compile;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.run.CompiledExpr;

/**
 * The variables of one body, each with a slot of its own. A block that names a variable from outside captures it, and
 * so do all the blocks in between.
 */
final class VariableScope {
    static final int UNKNOWN = -1;

    private final @Nullable VariableScope outer;
    private final Deque<Map<String, Integer>> levels = new ArrayDeque<>();
    private final Map<String, Integer> captured = new LinkedHashMap<>();
    private final List<Integer> capturedFrom = new ArrayList<>();
    private final List<Integer> reads = new ArrayList<>();
    private int slots;

    VariableScope(@Nullable VariableScope outer) {
        this.outer = outer;
        open();
    }

    void open() {
        levels.push(new LinkedHashMap<>());
    }

    void close() {
        levels.pop();
    }

    /** A slot for a new variable; {@code _} gets one that nothing can read. */
    int declare(String name) {
        if (!name.equals("_")) {
            levels.element().put(name, slots);
        }
        return slots++;
    }

    /** What stands for the variable in a slot, here and in every block that captures it. */
    Object identity(int slot) {
        int index = List.copyOf(captured.values()).indexOf(slot);
        return index < 0 || outer == null ? List.of(this, slot) : outer.identity(capturedFrom.get(index));
    }

    /** Whether a variable is in sight. Unlike {@link #find}, it captures nothing. */
    boolean sees(String name) {
        return levels.stream().anyMatch(level -> level.containsKey(name)) || (outer != null && outer.sees(name));
    }

    /** The slot of a variable, or {@link #UNKNOWN}. */
    int find(String name) {
        for (Map<String, Integer> level : levels) {
            Integer slot = level.get(name);
            if (slot != null) {
                return slot;
            }
        }
        Integer slot = captured.get(name);
        if (slot != null) {
            return slot;
        }
        int outside = outer == null ? UNKNOWN : outer.find(name);
        if (outside == UNKNOWN) {
            return UNKNOWN;
        }
        captured.put(name, slots);
        capturedFrom.add(outside);
        return slots++;
    }

    /** The term that reads a slot, noted as an operand of the next instruction. */
    CompiledExpr read(int slot) {
        reads.add(slot);
        return env -> env.get(slot);
    }

    /** The slots read since the last call. */
    int[] takeReads() {
        int[] taken = toArray(reads);
        reads.clear();
        return taken;
    }

    int slots() {
        return slots;
    }

    List<String> capturedNames() {
        return List.copyOf(captured.keySet());
    }

    int[] capturedSlots() {
        return toArray(captured.values());
    }

    /** Where the captured variables are in the scope outside. */
    int[] capturedFrom() {
        return toArray(capturedFrom);
    }

    List<String> visibleNames() {
        List<String> names = new ArrayList<>();
        levels.forEach(level -> names.addAll(level.keySet()));
        if (outer != null) {
            names.addAll(outer.visibleNames());
        }
        return names;
    }

    private static int[] toArray(Collection<Integer> numbers) {
        int[] array = new int[numbers.size()];
        int i = 0;
        for (int number : numbers) {
            array[i++] = number;
        }
        return array;
    }

    /** The slots of the variables that are declared here and in sight now, by name, the oldest first. */
    Map<String, Integer> slotsInSight() {
        Map<String, Integer> inSight = new LinkedHashMap<>();
        levels.reversed().forEach(inSight::putAll);
        return inSight;
    }
}
