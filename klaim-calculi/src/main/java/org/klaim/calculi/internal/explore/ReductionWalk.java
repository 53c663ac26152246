package org.klaim.calculi.internal.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.claims.CalculusFile;
import org.klaim.calculi.internal.semantics.Calculus;
import org.klaim.calculi.internal.semantics.Reductions.Step;
import org.klaim.calculi.internal.semantics.TermInCalculus;
import org.klaim.calculi.internal.semantics.TermSpace;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CalculusTerm;

/** A run of a term that is chosen one reduction at a time, and can be taken back. Call it on a {@link LargeStack}. */
public final class ReductionWalk<T extends CalculusTerm> {
    private final CalculusFile file;
    private final Calculus<T> calculus;
    private final List<T> history = new ArrayList<>();
    private @Nullable List<Step<T>> choices;

    public ReductionWalk(CalculusFile file, TermInCalculus<T> start) {
        this.file = file;
        calculus = start.calculus();
        history.add(calculus.normalize(start.term()));
    }

    /** How many steps have been taken and not taken back. */
    public int length() {
        return history.size() - 1;
    }

    public String term() {
        return print(history.getLast());
    }

    public Set<String> barbs() {
        return calculus.barbs(history.getLast());
    }

    public Optional<String> error() {
        return calculus.error(history.getLast());
    }

    /** How many different reductions the current term has. */
    public int choices() {
        return steps().size();
    }

    /** The rule of a reduction, and what happens in it. */
    public String describe(int choice) {
        return steps().get(choice).describe();
    }

    /** The term that a reduction leads to. */
    public String target(int choice) {
        return print(steps().get(choice).target());
    }

    public void take(int choice) {
        history.add(steps().get(choice).target());
        choices = null;
    }

    /** Takes back the last step, if there is one. */
    public void undo() {
        if (length() > 0) {
            history.removeLast();
            choices = null;
        }
    }

    private List<Step<T>> steps() {
        if (choices == null) {
            WorkBudget budget = new WorkBudget(WorkBudget.DEFAULT_STATES);
            choices = new TermSpace<>(calculus, budget).distinctSteps(history.getLast());
        }
        return choices;
    }

    private String print(T term) {
        return file.print(new TermInCalculus<>(calculus, term));
    }
}
