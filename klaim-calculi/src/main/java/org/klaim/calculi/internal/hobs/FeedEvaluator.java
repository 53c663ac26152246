package org.klaim.calculi.internal.hobs;

import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.hobs.HobsTerm.Choice;
import org.klaim.calculi.internal.hobs.HobsTerm.Compose;
import org.klaim.calculi.internal.hobs.HobsTerm.Feed;
import org.klaim.calculi.internal.hobs.HobsTerm.Input;
import org.klaim.calculi.internal.hobs.HobsTerm.Link;
import org.klaim.calculi.internal.hobs.HobsTerm.Nil;
import org.klaim.calculi.internal.hobs.HobsTerm.Output;
import org.klaim.calculi.internal.hobs.HobsTerm.ProcessVariable;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermSize;

/**
 * Runs the feeds of a term ahead. A feed has just one step, which loses no option (Lemma 32), so the result is weakly
 * equivalent; and messages no longer pile up behind a feed that has not run.
 */
final class FeedEvaluator {
    private static final int MOST_STEPS = 10_000;
    private static final int MOST_STEPS_EVERYWHERE = 1_000;

    private final WorkBudget budget;
    private final DeterministicRun run;
    private final boolean everywhere;
    private int depth;
    private int size;

    private FeedEvaluator(WorkBudget budget, boolean everywhere) {
        this.budget = budget;
        this.run = new DeterministicRun(budget, everywhere ? MOST_STEPS_EVERYWHERE : MOST_STEPS);
        this.everywhere = everywhere;
    }

    /** Runs the feeds outside all prefixes. One that comes back to an earlier term becomes {@code 0}. */
    static HobsTerm settle(HobsTerm term, WorkBudget budget) {
        return new FeedEvaluator(budget, false).evaluate(term);
    }

    /** Runs them under prefixes and in messages too, outermost first. */
    static HobsTerm runEverywhere(HobsTerm term, WorkBudget budget) {
        return new FeedEvaluator(budget, true).evaluate(term);
    }

    private HobsTerm evaluate(HobsTerm term) {
        TermSize.check(++size, ++depth);
        budget.spend(1);
        HobsTerm result = switch (term instanceof Feed ? run.finish(term, FeedEvaluator::step, new Nil()) : term) {
            case Compose compose -> compose.map(this::evaluate);
            case Link(HobsTerm left, HobsTerm right) -> new Link(evaluate(left), evaluate(right));
            case HobsTerm waiting -> everywhere ? inside(waiting) : waiting;
        };
        depth--;
        return result;
    }

    private HobsTerm inside(HobsTerm term) {
        return switch (term) {
            case Input(Name variable, HobsTerm body) -> new Input(variable, evaluate(body));
            case Output(HobsTerm message, HobsTerm next) -> new Output(evaluate(message), evaluate(next));
            case Choice(Input input, Output output) -> new Choice((Input) inside(input), (Output) inside(output));
            case Feed(HobsTerm process, HobsTerm message) -> new Feed(inside(process), evaluate(message));
            default -> term;
        };
    }

    private static @Nullable HobsTerm step(HobsTerm term) {
        return term instanceof Feed feed && !(feed.head() instanceof ProcessVariable) ? HobsRules.feed(feed) : null;
    }
}
