package org.klaim.cli.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.cli.internal.Invocation.klaim;
import static org.klaim.cli.internal.JsonTrees.asList;
import static org.klaim.cli.internal.JsonTrees.asObject;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.check.internal.Verification;
import org.klaim.check.internal.VerificationResult;
import org.klaim.cli.internal.Invocation;
import org.klaim.cli.internal.check.generator.NetGenerator;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetSpec;

/**
 * The three engines agree on generated nets. For a longer hunt, add {@code -Dagreement.nets=5000}, and {@code
 * -Dagreement.from=N} for other seeds.
 */
class AgreementTest {
    private static final int NETS = Integer.getInteger("agreement.nets", 40);
    private static final long FROM = Long.getLong("agreement.from", 0);
    private static final int MOST_STATES = Integer.getInteger("agreement.states", 3_000);

    @TempDir
    Path directory;

    @Test
    void theReductionsChangeNoAnswer() throws IOException {
        int compared = 0;
        int reduced = 0;
        for (long seed = FROM; seed < FROM + 4L * NETS; seed++) {
            String text = NetGenerator.any(seed);
            NetSpec net = NetLoader.load(NetGenerator.write(text, directory), Map.of(), List.of(), Limits.DEFAULT);
            VerificationResult whole = new Verification(net, MOST_STATES, false, true).run();
            if (whole.isComplete()) {
                VerificationResult part = new Verification(net, Integer.MAX_VALUE, true, true).run();
                assertThat(answers(part)).as("seed %d%n%s", seed, text).isEqualTo(answers(whole));
                assertThat(part.counterexamples())
                        .as("seed %d%n%s", seed, text)
                        .allMatch(found -> !found.story().failures().isEmpty());
                compared++;
                reduced += part.states() < whole.states() ? 1 : 0;
            }
        }
        assertThat(compared).isGreaterThan(2 * NETS);
        assertThat(reduced).isGreaterThan(NETS);
    }

    private static List<Object> answers(VerificationResult result) {
        return List.of(
                result.verdicts(),
                result.errors().stream().map(Failure::place).collect(Collectors.toSet()),
                result.outcomes().stream().map(AgreementTest::anonymous).collect(Collectors.toSet()),
                result.livelock() != null);
    }

    @Test
    void theSimulatorDoesNothingThatTheCheckerDoesNotList() throws IOException {
        String runs = "--runs=" + Integer.getInteger("agreement.runs", 30);
        compareWithChecker(seed -> seed % 2 == 0
                ? List.of("sim", runs, "--keep-going")
                : List.of("sim", runs, "--keep-going", "--any-match"));
    }

    @Test
    void norDoesTheLiveEngine() throws IOException {
        compareWithChecker(seed -> List.of("run", "--for=20s"));
    }

    private void compareWithChecker(LongFunction<List<String>> command) throws IOException {
        int compared = 0;
        for (long seed = FROM; seed < FROM + NETS; seed++) {
            String text = NetGenerator.ending(seed);
            Path file = NetGenerator.write(text, directory);
            Map<String, Object> checked = klaim("check", file, "--json", "--outcomes", "--max-states", 3 * MOST_STATES)
                    .json();
            if (checked.get("complete").equals(true)) {
                Stream<Object> options = Stream.of(file, "--json", "--outcomes", "--seed", seed);
                Invocation run = klaim(
                        Stream.concat(command.apply(seed).stream(), options).toArray());
                assertPossible(run.json(), checked, "seed " + seed + "\n" + text + run.err());
                compared++;
            }
        }
        assertThat(compared).isGreaterThan(NETS / 2);
    }

    private static void assertPossible(Map<String, Object> run, Map<String, Object> checked, String net) {
        assertThat(outcomes(run)).as(net).isNotEmpty().isSubsetOf(outcomes(checked));
        assertThat(errorPlaces(checked).containsAll(errorPlaces(run))).as(net).isTrue();
        asObject(run.get("properties")).forEach((name, verdict) -> {
            // One run can meet a sometimes, and break any other property.
            if (Boolean.valueOf(name.equals("sometimes")).equals(verdict)) {
                assertThat(asObject(checked.get("properties"))).as(net).containsEntry(name, verdict);
            }
        });
    }

    private static List<String> outcomes(Map<String, Object> result) {
        return asList(result.get("outcomes")).stream()
                .map(AgreementTest::anonymous)
                .toList();
    }

    private static List<String> errorPlaces(Map<String, Object> result) {
        return asList(result.get("errors")).stream()
                .map(error ->
                        asObject(error).get("line") + ":" + asObject(error).get("column"))
                .toList();
    }

    private static String anonymous(Object outcome) {
        return outcome.toString().replaceAll("#\\w+@", "#@");
    }
}
