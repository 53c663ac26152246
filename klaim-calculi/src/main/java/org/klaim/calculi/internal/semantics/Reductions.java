package org.klaim.calculi.internal.semantics;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.term.CanonicalForms;

/** Where a calculus puts the reductions of a term, one at a time, so that a limit can stop it. */
public final class Reductions<T> {
    /**
     * One reduction.
     *
     * @param rule the paper's name for its rule
     * @param what says what happens, as in "a takes &lt;v&gt; from b"; asked only for evidence
     * @param label what {@code ~b} sees of the step, compared by {@code equals}; null for a silent step
     */
    public record Step<T>(
            String rule, Supplier<String> what, @Nullable Object label, T target) {
        /** The rule, and what happens. */
        public String describe() {
            return "(" + rule + ") " + what.get();
        }
    }

    private final CanonicalForms forms;
    private final Consumer<Step<T>> consumer;

    public Reductions(CanonicalForms forms, Consumer<Step<T>> consumer) {
        this.forms = forms;
        this.consumer = consumer;
    }

    /** Adds a silent step. */
    public void add(String rule, Supplier<String> what, T target) {
        add(rule, what, null, target);
    }

    public void add(String rule, Supplier<String> what, @Nullable Object label, T target) {
        consumer.accept(new Step<>(rule, what, label, target));
    }

    /** For finding parts that are alike, of which only one needs to move. */
    public CanonicalForms forms() {
        return forms;
    }
}
