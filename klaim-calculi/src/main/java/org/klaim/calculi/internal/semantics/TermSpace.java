package org.klaim.calculi.internal.semantics;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.semantics.Reductions.Step;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.CanonicalForms;

/** The terms that a search has met, as one {@link TermState} for each congruence class. Not thread-safe. */
public final class TermSpace<T extends CalculusTerm> {
    private final Calculus<T> calculus;
    private final UnaryOperator<T> simplify;
    private final WorkBudget budget;
    private final CanonicalForms forms = new CanonicalForms();
    private final Map<Integer, TermState<T>> byForm = new HashMap<>();
    private final List<TermState<T>> states = new ArrayList<>();
    private @Nullable TermSpace<T> unbudgeted;
    private long workSpent;

    /** Terms up to structural congruence. */
    public TermSpace(Calculus<T> calculus, WorkBudget budget) {
        this(calculus, UnaryOperator.identity(), budget);
    }

    /** Terms up to a simplification, such as dropping garbage, that turns each normal term into another. */
    public TermSpace(Calculus<T> calculus, UnaryOperator<T> simplify, WorkBudget budget) {
        this.calculus = calculus;
        this.simplify = simplify;
        this.budget = budget;
    }

    public Calculus<T> calculus() {
        return calculus;
    }

    public WorkBudget budget() {
        return budget;
    }

    public CanonicalForms forms() {
        return forms;
    }

    /** The state of any term, normal or not. */
    public TermState<T> state(T term) {
        T normal = normal(term);
        int form = formOfNormal(normal);
        TermState<T> state = byForm.get(form);
        if (state == null) {
            budget.addState();
            state = new TermState<>(this, normal, states.size(), form);
            byForm.put(form, state);
            states.add(state);
        }
        return state;
    }

    /** A number that two terms share exactly if they have the same state. It makes no state. */
    public int form(T term) {
        return formOfNormal(normal(term));
    }

    /** The term as a state holds it. */
    public T normal(T term) {
        return simplify.apply(calculus.normalize(term));
    }

    /** Visits the reductions of a normal term. */
    public void reduce(T normal, Consumer<Step<T>> visit) {
        spendWork(0);
        calculus.reduce(normal, new Reductions<>(forms, visit));
    }

    /** The reductions of a normal term, with normal targets, leaving out those that repeat a label and a target. */
    public List<Step<T>> distinctSteps(T normal) {
        Map<List<Object>, Step<T>> steps = new LinkedHashMap<>();
        reduce(normal, step -> {
            T target = normal(step.target());
            steps.putIfAbsent(
                    List.of(Optional.ofNullable(step.label()), formOfNormal(target)),
                    new Step<>(step.rule(), step.what(), step.label(), target));
        });
        return List.copyOf(steps.values());
    }

    /** A space for replaying steps as evidence, which is still wanted when the budget is spent. */
    TermSpace<T> withoutBudget() {
        if (unbudgeted == null) {
            unbudgeted = new TermSpace<>(calculus, simplify, new WorkBudget(Integer.MAX_VALUE));
        }
        return unbudgeted;
    }

    TermState<T> numbered(int number) {
        return states.get(number);
    }

    private int formOfNormal(T normal) {
        try {
            return forms.of(normal);
        } finally {
            spendWork(16);
        }
    }

    /** Charges the budget with all that the forms have counted since the last time, and some more. */
    private void spendWork(int more) {
        long unspent = forms.work() - workSpent;
        workSpent = forms.work();
        budget.spend(unspent + more);
    }
}
