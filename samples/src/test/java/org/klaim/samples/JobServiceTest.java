package org.klaim.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.RecordTemplate;
import org.klaim.Template;
import org.klaim.Tuple;
import org.klaim.junit.SimulationTest;
import org.klaim.sim.Simulator;
import org.klaim.sim.State;

/** The code of the job service's clients, as agents in the simulator. */
class JobServiceTest {
    static final Template RESULT = Template.of(RecordTemplate.of(JobService.Result.class));
    static final Template DEAD_LETTER = Template.of("dead letter", Formal.LIST, 5, Formal.STRING);
    private static final int JOBS = 12;

    @SimulationTest(runs = 200, faults = "may crash 1 of [ann, ben]")
    void everyGoodJobHasOneResultAndEveryBadOneIsOneDeadLetter(Simulator simulator) {
        Net net = Net.parse(Path.of("services/net.klaim")).toBuilder()
                .node("producer")
                .node("ann")
                .node("ben")
                .linkAll()
                .run("producer", here -> JobService.produce(here.at("queue"), JOBS))
                .run("ann", here -> JobService.work(here.at("queue")))
                .run("ben", here -> JobService.work(here.at("queue")))
                .build();

        State end = simulator.run(net).state();

        assertEachEndedOnce(JOBS, end.readAll("queue", RESULT), end.readAll("queue", DEAD_LETTER));
    }

    static void assertEachEndedOnce(int jobs, List<Tuple> results, List<Tuple> deadLetters) {
        assertThat(results.stream()
                        .map(result -> result.as(JobService.Result.class))
                        .sorted(Comparator.comparingInt(JobService.Result::id)))
                .containsExactlyElementsOf(IntStream.rangeClosed(1, jobs)
                        .filter(id -> id % 10 != 0)
                        .mapToObj(id -> new JobService.Result(id, Math.sqrt(id)))
                        .toList());
        assertThat(deadLetters.stream()
                        .map(letter -> Tuple.of(letter.getList(1).toArray())
                                .as(JobService.Job.class)
                                .id())
                        .sorted())
                .containsExactlyElementsOf(IntStream.rangeClosed(1, jobs / 10)
                        .mapToObj(tenth -> 10 * tenth)
                        .toList());
    }
}
