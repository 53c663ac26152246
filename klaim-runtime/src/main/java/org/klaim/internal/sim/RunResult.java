package org.klaim.internal.sim;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.sim.schedule.Schedule;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.Verdict;

/**
 * What came of one run.
 *
 * @param schedule repeats the run
 * @param verdicts the properties and measures, in file order
 * @param cause names the first thing that failed, alike in all runs where the same thing does; null if nothing did
 * @param remoteActions those of the actions that were on another node
 * @param messages between nodes, not counting resends and acknowledgements
 * @param hash a digest of every effect and its time
 * @param faults all that struck, scheduled or not
 * @param story null unless it was asked for
 */
public record RunResult(
        Schedule schedule,
        RunEndReason ending,
        List<Verdict> verdicts,
        List<Failure> errors,
        @Nullable String cause,
        long steps,
        long actions,
        long remoteActions,
        long messages,
        long nanos,
        long hash,
        List<Fault.Scheduled> faults,
        SimulatedNetView end,
        @Nullable Story story) {

    public boolean passed() {
        return cause == null;
    }

    /** This run, as one that failed for a reason that only its caller can see, unless it failed already. */
    public RunResult failing(String reason) {
        String first = cause == null ? reason : cause;
        return new RunResult(
                schedule,
                ending,
                verdicts,
                errors,
                first,
                steps,
                actions,
                remoteActions,
                messages,
                nanos,
                hash,
                faults,
                end,
                story);
    }
}
