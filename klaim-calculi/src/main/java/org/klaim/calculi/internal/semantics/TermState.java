package org.klaim.calculi.internal.semantics;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.semantics.Reductions.Step;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.TermLimitException;

/** A term up to congruence, which finds its successors when first asked. In one space, equal states are identical. */
public final class TermState<T extends CalculusTerm> {
    /** A step to another state. A null label is silent. */
    public record Edge<T extends CalculusTerm>(@Nullable Object label, TermState<T> target) {}

    private final TermSpace<T> space;
    private final T term;
    private final int number;
    private final int form;
    private @Nullable List<Edge<T>> edges;
    private @Nullable String limit;

    TermState(TermSpace<T> space, T term, int number, int form) {
        this.space = space;
        this.term = term;
        this.number = number;
        this.form = form;
    }

    /** A normal term of this class. */
    public T term() {
        return term;
    }

    public TermSpace<T> space() {
        return space;
    }

    /** Counts from 0, in the order in which its space met the states. */
    public int number() {
        return number;
    }

    /** As {@link TermSpace#form}. */
    public int form() {
        return form;
    }

    public TermInCalculus<T> shown() {
        return new TermInCalculus<>(space.calculus(), term);
    }

    /** Its distinct steps. If it has a {@link #limit}, some are missing. */
    public List<Edge<T>> edges() {
        if (edges == null) {
            Set<Edge<T>> found = new LinkedHashSet<>();
            try {
                space.reduce(term, step -> {
                    try {
                        found.add(new Edge<>(step.label(), space.state(step.target())));
                    } catch (TermLimitException e) {
                        limit = e.getMessage();
                        space.budget().spend(100_000);
                    }
                });
            } catch (TermLimitException e) {
                limit = e.getMessage();
            }
            edges = List.copyOf(found);
        }
        return edges;
    }

    /** The limit that kept some of its steps from being listed; null if none did. */
    public @Nullable String limit() {
        edges();
        return limit;
    }

    /** Whether {@link #edges} is known already, and costs nothing. */
    public boolean isExpanded() {
        return edges != null;
    }

    /** The rule and the words for one of its steps. */
    public String describe(Edge<T> edge) {
        return stepAlong(term, edge).describe();
    }

    /** The step along an edge from a term of this state. Runs are replayed so, to keep their names and their order. */
    Step<T> stepAlong(T from, Edge<T> edge) {
        TermSpace<T> free = space.withoutBudget();
        int wanted = free.form(edge.target().term);
        List<Step<T>> found = new ArrayList<>();
        try {
            free.reduce(from, step -> {
                if (found.isEmpty() && Objects.equals(step.label(), edge.label()) && leadsTo(free, step, wanted)) {
                    found.add(new Step<>(step.rule(), step.what(), step.label(), free.normal(step.target())));
                }
            });
        } catch (TermLimitException e) {
            // The wanted step came before the one that met the limit.
        }
        if (found.isEmpty()) {
            throw new IllegalStateException(
                    "congruent terms of " + space.calculus().name() + " have different reductions");
        }
        return found.getFirst();
    }

    private boolean leadsTo(TermSpace<T> in, Step<T> step, int wanted) {
        try {
            return in.form(step.target()) == wanted;
        } catch (TermLimitException e) {
            return false;
        }
    }
}
