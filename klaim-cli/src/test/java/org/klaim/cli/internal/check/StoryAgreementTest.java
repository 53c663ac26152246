package org.klaim.cli.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.klaim.check.internal.trace.StoryFollower;
import org.klaim.cli.internal.check.generator.NetGenerator;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.sim.RunLimits;
import org.klaim.internal.sim.RunRequest;
import org.klaim.internal.sim.explore.ScheduleGenerator;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryDivergence;

/**
 * The checker can take every step of a simulated run in its order, which says more than that it lists the outcome. It
 * is also what lets a saved failure outlast the scheduler. For a longer hunt, add {@code -Dagreement.nets=5000}.
 */
class StoryAgreementTest {
    private static final int NETS = Integer.getInteger("agreement.nets", 100);
    private static final long FROM = Long.getLong("agreement.from", 0);
    private static final int RUNS = 4;

    @Test
    void theCheckerFollowsEverySimulatedStory(@TempDir Path directory) throws IOException {
        List<String> departures = new ArrayList<>();
        for (long seed = FROM; seed < FROM + NETS; seed++) {
            String text = NetGenerator.ending(seed);
            NetSpec net = NetLoader.load(NetGenerator.write(text, directory), Map.of(), List.of(), Limits.DEFAULT)
                    .withAnyMatch();
            ScheduleGenerator schedules = ScheduleGenerator.of(net, RunLimits.DEFAULT);
            for (long run = 1; run <= RUNS; run++) {
                Story story = RunRequest.recording(schedules.schedule(RUNS * seed + run), 0, 10_000)
                        .run(net, RunLimits.DEFAULT)
                        .story();
                StoryDivergence departure = StoryFollower.follow(net, story).departure();
                if (departure != null) {
                    departures.add("net " + seed + ":\n" + text + story.tell(200) + departure.tell(story));
                }
            }
        }
        assertThat(departures).isEmpty();
    }
}
