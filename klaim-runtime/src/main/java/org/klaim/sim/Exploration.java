package org.klaim.sim;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.property.CombinedVerdicts;
import org.klaim.internal.sim.RunResult;
import org.klaim.internal.sim.explore.Shrinker;

/** What came of trying many seeds, up to the first failure. Not thread-safe. */
public final class Exploration {
    private final int runs;
    private final Map<String, Boolean> properties;
    private final @Nullable Run failure;
    private final @Nullable Throwable thrown;

    private Exploration(int runs, CombinedVerdicts statistics, @Nullable Run failure, @Nullable Throwable thrown) {
        this.runs = runs;
        this.failure = failure;
        this.thrown = thrown;
        properties = Run.decided(statistics.verdicts());
    }

    /** Plays a scenario under consecutive seeds, one after the other, and shrinks the first failure. */
    public static Exploration of(long firstSeed, int runs, Scenario scenario) {
        if (runs < 1) {
            throw new IllegalArgumentException("the number of runs must be at least 1, not " + runs);
        }
        ScenarioRunner runner = new ScenarioRunner(scenario);
        CombinedVerdicts statistics = new CombinedVerdicts();
        for (int done = 0; done < runs; done++) {
            RunResult result = runner.play(firstSeed + done);
            statistics.add(result.verdicts());
            if (!result.passed()) {
                Throwable first = runner.thrown();
                Run shrunk = new Run(Shrinker.shrink(runner::play, result), runner::play);
                shrunk.story();
                return new Exploration(done + 1, statistics, shrunk, runner.thrown() == null ? first : runner.thrown());
            }
        }
        return new Exploration(runs, statistics, null, null);
    }

    /** {@return how many seeds were tried} */
    public int runs() {
        return runs;
    }

    /** {@return the verdict of all runs together on each property that was decided, by name} */
    public Map<String, Boolean> properties() {
        return properties;
    }

    /** {@return the run that failed, shrunk to the fewest faults and the plainest order that fail in the same way} */
    public Optional<Run> failure() {
        return Optional.ofNullable(failure);
    }

    /**
     * Makes sure that no run failed.
     *
     * @throws AssertionError with the seed and the shrunk story, and as its cause what an agent or the scenario threw
     */
    public void assertPassed() {
        if (failure != null) {
            throw new AssertionError(toString(), thrown);
        }
    }

    /** {@return a line if all went well, else the seed and the shrunk story} */
    @Override
    public String toString() {
        if (failure == null) {
            return runs + (runs == 1 ? " run" : " runs") + " passed";
        }
        List<String> reasons = failure.failures();
        String reason = reasons.isEmpty() ? String.valueOf(thrown).strip() : reasons.getFirst();
        int faults = failure.faults().size();
        return "Seed %d fails: %s\nThe plainest run that was found to fail like it has %s:\n%s"
                .formatted(failure.seed(), reason, faults + (faults == 1 ? " fault" : " faults"), failure.story());
    }
}
