package org.klaim.cli.internal.results;

import java.util.ArrayList;
import java.util.List;
import org.klaim.cli.internal.console.ExitStatus;
import org.klaim.cli.internal.console.Phrases;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.Verdict;

/**
 * What an engine found out about a net.
 *
 * @param complete whether quiescence was reached, or the search ended
 * @param verdicts the properties in file order, with the measures if this is a single run
 */
public record EngineResult(boolean complete, List<Verdict> verdicts, List<Failure> errors) {
    public List<Verdict> properties() {
        return verdicts.stream()
                .filter(verdict -> verdict.property().kind() != Property.Kind.MEASURE)
                .toList();
    }

    public List<Verdict> measures() {
        return verdicts.stream()
                .filter(verdict -> verdict.property().kind() == Property.Kind.MEASURE)
                .toList();
    }

    /** What failed, in a few words; empty if nothing did. */
    public String failures() {
        List<String> failed = new ArrayList<>();
        verdicts.stream().filter(Verdict::isBroken).forEach(verdict -> failed.add(verdict.title()));
        if (!errors.isEmpty()) {
            failed.add(Phrases.count(errors.size(), "error"));
        }
        return String.join(", ", failed);
    }

    /** The exit status of a run or a simulation, where stopping early matters only to what is judged at rest. */
    public int status() {
        if (!errors.isEmpty() || verdicts.stream().anyMatch(Verdict::isBroken)) {
            return ExitStatus.FAILED;
        }
        boolean undecided =
                verdicts.stream().anyMatch(verdict -> verdict.property().kind().needsRest() && verdict.value() == null);
        return undecided ? ExitStatus.LIMIT : ExitStatus.OK;
    }
}
