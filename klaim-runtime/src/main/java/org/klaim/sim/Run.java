package org.klaim.sim;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.PublicTypeConverter;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.Property;
import org.klaim.internal.sim.RunEndReason;
import org.klaim.internal.sim.RunRequest;
import org.klaim.internal.sim.RunResult;
import org.klaim.internal.sim.trace.TraceHash;
import org.klaim.internal.story.Verdict;

/** What came of one simulated run. Not thread-safe. */
public final class Run {
    private static final int MOST_STEPS_TOLD = 2_000;

    final RunResult result;
    private final Function<RunRequest, RunResult> again;
    private @Nullable String story;

    Run(RunResult result, Function<RunRequest, RunResult> again) {
        this.result = result;
        this.again = again;
    }

    /** {@return the seed that this run came from} */
    public long seed() {
        return result.schedule().seed();
    }

    /** {@return whether nothing failed, and no limit left a question open} */
    public boolean passed() {
        return result.passed();
    }

    /** {@return whether the net came to rest} */
    public boolean complete() {
        return result.ending() == RunEndReason.RESTED;
    }

    /** {@return a line for each broken property and each error, and for a limit that came before an answer} */
    public List<String> failures() {
        List<String> failures = new ArrayList<>();
        for (Verdict verdict : result.verdicts()) {
            if (verdict.isBroken()) {
                failures.add(verdict.title() + " does not hold");
            }
        }
        result.errors().forEach(error -> failures.add(error.toString()));
        noAnswer(result).ifPresent(failures::add);
        return List.copyOf(failures);
    }

    /** {@return the verdict on each property that was decided, by name} */
    public Map<String, Boolean> properties() {
        return decided(result.verdicts());
    }

    /** {@return the measures of the net's {@code .klaim} file, by name, with values as a tuple holds them} */
    public Map<String, Object> measures() {
        Map<String, Object> measures = new LinkedHashMap<>();
        for (Verdict verdict : result.verdicts()) {
            if (verdict.property().kind() == Property.Kind.MEASURE && verdict.value() != null) {
                measures.put(verdict.property().name(), PublicTypeConverter.export(verdict.value()));
            }
        }
        return Collections.unmodifiableMap(measures);
    }

    /** {@return the last state} */
    public State state() {
        return new State(result.end());
    }

    /** {@return the virtual time that the run took} */
    public Duration time() {
        return Duration.ofNanos(result.nanos());
    }

    /** {@return how many actions the processes began} */
    public long actions() {
        return result.actions();
    }

    /** {@return how many of the actions were on another node, each once however long it waited or often it was resent} */
    public long remoteActions() {
        return result.remoteActions();
    }

    /** {@return how many messages went between nodes, not counting resends and acknowledgements} */
    public long messages() {
        return result.messages();
    }

    /** {@return the faults that struck, in order, as the language writes them} */
    public List<String> faults() {
        return result.faults().stream().map(struck -> struck.fault().toString()).toList();
    }

    /** {@return a digest of every effect and its time, which is the same whenever and wherever the run is repeated} */
    public String traceHash() {
        return TraceHash.show(result.hash());
    }

    /** {@return the run step by step, with source lines} Runs are not recorded, so the first call makes it again. */
    public String story() {
        if (story == null) {
            RunResult told = again.apply(RunRequest.recording(result, MOST_STEPS_TOLD));
            String warning = told.hash() == result.hash()
                    ? ""
                    : "The run went differently when it was repeated. An agent keeps state between runs, or uses a"
                            + " clock, a random source or a hash order of its own.\n";
            story = warning + (told.story() == null ? "" : told.story().tell());
        }
        return story;
    }

    @Override
    public String toString() {
        return "seed " + seed() + (passed() ? " passed" : " failed: " + String.join("; ", failures()));
    }

    static Map<String, Boolean> decided(List<Verdict> verdicts) {
        Map<String, Boolean> decided = new LinkedHashMap<>();
        for (Verdict verdict : verdicts) {
            if (verdict.property().kind() != Property.Kind.MEASURE && verdict.value() instanceof Boolean holds) {
                decided.put(verdict.property().name(), holds);
            }
        }
        return Collections.unmodifiableMap(decided);
    }

    static Optional<String> noAnswer(RunResult result) {
        boolean needsRest = result.verdicts().stream()
                .anyMatch(verdict -> verdict.property().kind().needsRest());
        return Optional.ofNullable(
                switch (result.ending()) {
                    case STEP_LIMIT ->
                        "the net has not come to rest after " + result.steps() + " steps; set runFor or maxSteps";
                    case TIME_LIMIT ->
                        needsRest ? "the net has not come to rest after " + Nanos.show(result.nanos()) : null;
                    case STALLED -> needsRest ? "the net cannot come to rest: " + RunEndReason.WHY_STALLED : null;
                    case RESTED, FAILED -> null;
                });
    }
}
