package org.klaim.check;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.klaim.check.internal.Counterexample;
import org.klaim.check.internal.VerificationResult;
import org.klaim.check.internal.search.SearchEndReason;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.text.SpellingSuggestions;

/** What a {@link Checker} found. Immutable and thread-safe. */
public final class CheckResult {
    private final boolean complete;
    private final boolean passed;
    private final boolean alwaysCanRest;
    private final long states;
    private final Map<String, Optional<Boolean>> verdicts = new LinkedHashMap<>();
    private final String report;

    CheckResult(VerificationResult result) {
        complete = result.isComplete();
        passed = result.hasPassed();
        alwaysCanRest = complete && result.livelock() == null;
        states = result.states();
        for (Verdict verdict : result.verdicts()) {
            verdicts.put(verdict.property().name(), Optional.ofNullable((Boolean) verdict.value()));
        }
        report = report(result);
    }

    /** {@return whether every reachable state was accounted for} */
    public boolean complete() {
        return complete;
    }

    /** {@return whether the search was complete, every property holds and no process can fail} */
    public boolean passed() {
        return passed;
    }

    /** {@return whether a complete search found that the net can come to rest from every state} */
    public boolean alwaysCanRest() {
        return alwaysCanRest;
    }

    /** {@return how many states were visited} */
    public long states() {
        return states;
    }

    /**
     * {@return whether a property holds; empty if that is undecided}
     *
     * @throws IllegalArgumentException if the net has no property of this name
     */
    public Optional<Boolean> verdict(String property) {
        Optional<Boolean> verdict = verdicts.get(property);
        if (verdict == null) {
            throw new IllegalArgumentException(
                    "unknown property '" + property + "'" + SpellingSuggestions.hint(property, verdicts.keySet()));
        }
        return verdict;
    }

    /** Throws an {@link AssertionError} with the counterexamples as its message, unless the net {@link #passed}. */
    public void assertPassed() {
        if (!passed) {
            throw new AssertionError(report);
        }
    }

    /** {@return the answer for people, with a story for each failure} */
    @Override
    public String toString() {
        return report;
    }

    private static String report(VerificationResult result) {
        String limit = result.ending() == SearchEndReason.MEMORY_LIMIT ? "the heap is full" : "the limit is reached";
        String open = "The answer is open: " + (result.isComplete() ? VerificationResult.NEVER_RESTS : limit) + ",";
        String answer = result.hasFailed() ? "The check failed" : result.hasPassed() ? "The check passed" : open;
        StringBuilder text = new StringBuilder(answer + " after " + result.states() + " states.\n");
        result.unmet().forEach(line -> text.append(line).append('\n'));
        for (Counterexample counterexample : result.counterexamples()) {
            text.append("Counterexample for ").append(counterexample.title()).append(":\n");
            text.append(counterexample.story().tell());
        }
        return text.toString();
    }
}
