package org.klaim.internal.lang.compile;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ToIntFunction;
import org.klaim.internal.lang.run.CollectionOperations;
import org.klaim.internal.lang.run.CompiledExpr;
import org.klaim.internal.lang.syntax.AssignmentTarget;
import org.klaim.internal.text.InputException;

/** Compiles a binding such as {@code [a, [b, _]]} into one assignment for each of its parts. */
final class Bindings {
    private Bindings() {}

    /** A new slot for the whole value: that of the variable, if the binding is one. */
    static int declareWhole(AssignmentTarget binding, VariableScope scope) {
        return scope.declare(binding instanceof AssignmentTarget.Variable variable ? variable.name() : "_");
    }

    /** Gives {@code assign} a slot and a term for each part of the value in the slot {@code whole}. A variable has none. */
    static void takeApart(
            AssignmentTarget binding,
            int whole,
            VariableScope scope,
            ToIntFunction<AssignmentTarget.Variable> slotOf,
            BiConsumer<Integer, CompiledExpr> assign) {
        Set<String> bound = new HashSet<>();
        parts(
                binding,
                whole,
                scope,
                variable -> {
                    if (!bound.add(variable.name())) {
                        throw new InputException(variable.place(), "this binds '" + variable.name() + "' twice");
                    }
                    return slotOf.applyAsInt(variable);
                },
                assign);
    }

    private static void parts(
            AssignmentTarget binding,
            int whole,
            VariableScope scope,
            ToIntFunction<AssignmentTarget.Variable> slotOf,
            BiConsumer<Integer, CompiledExpr> assign) {
        if (!(binding instanceof AssignmentTarget.Elements list)) {
            return;
        }
        List<AssignmentTarget> elements = list.elements();
        if (elements.isEmpty()) {
            throw new InputException(list.place(), "expected a variable between these brackets");
        }
        for (int i = 0; i < elements.size(); i++) {
            int index = i;
            int slot = elements.get(i) instanceof AssignmentTarget.Variable variable
                            && !variable.name().equals("_")
                    ? slotOf.applyAsInt(variable)
                    : scope.declare("_");
            CompiledExpr value = scope.read(whole);
            assign.accept(
                    slot,
                    env -> CollectionOperations.ofSize(value.value(env), elements.size(), list.place())
                            .get(index));
            parts(elements.get(i), slot, scope, slotOf, assign);
        }
    }
}
