package org.klaim.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.klaim.Agent;
import org.klaim.Claim;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Tuple;
import org.klaim.internal.api.PublicTypeConverter;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.sim.explore.ScheduleGenerator;
import org.klaim.internal.story.StoryState;
import org.klaim.internal.story.StoryStep;

class StoryRecorderTest {
    private static final String NET = """
            node a, b
            replicated node r
            link all
            tuple ("seed", i)@b for i in range(2)
            run { for i in range(8) { out("job", i)@r; if in("seed", _)@b within 1ms {} } }@a
            run { new(box); out(1)@box; logout(a); sleep(5ms); login(a); let all = inall("done", _)@r }@b
            may crash 2
            may wipe 1
            may kill 2
            may lose 2
            may cut 1
            at 20ms restart b
            """;

    @ParameterizedTest
    @ValueSource(ints = {10, 10_000})
    void theChangesOfAStoryLeadToTheLastState(int mostSteps) {
        NetSpec net = withClaims(NetLoader.parse("net.klaim", NET, Map.of(), List.of(), Limits.DEFAULT));
        RunLimits limits = new RunLimits(Nanos.NEVER, 0, true);
        ScheduleGenerator generator = ScheduleGenerator.of(net, limits);
        for (long seed = 0; seed < 100; seed++) {
            RunResult result = RunRequest.of(generator.schedule(seed)).run(net, limits);
            RunResult told = RunRequest.recording(result, mostSteps).run(net, limits);
            StoryState last = told.story().stateAfter(told.story().steps().size());

            assertThat(told.hash()).isEqualTo(result.hash());
            assertThat(told.story().steps().stream().filter(step -> step.kind() == StoryStep.Kind.FAULT))
                    .hasSameSizeAs(result.faults());
            result.end()
                    .spaces()
                    .forEach((where, tuples) -> assertThat(last.tuples(where))
                            .as("%s after seed %d", where, result.schedule().seed())
                            .containsExactlyInAnyOrderElementsOf(
                                    tuples.stream().map(Object::toString).toList()));
        }
    }

    /** Adds an agent that commits, releases and forgets claims. */
    private static NetSpec withClaims(NetSpec net) {
        Agent worker = here -> {
            for (int i = 0; i < 6; i++) {
                Claim claim = here.at("r").claim(Duration.ofSeconds(1), "job", Formal.INT);
                if (i % 3 == 0) {
                    claim.commit(Tuple.of("done", i), Tuple.of("done", -i));
                } else if (i % 3 == 1) {
                    claim.close();
                }
            }
        };
        Net both = PublicTypeConverter.net(net).toBuilder().run("a", worker).build();
        return PublicTypeConverter.spec(both);
    }
}
