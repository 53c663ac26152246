package org.klaim.sim;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.AgentRunner;
import org.klaim.internal.sim.RunRequest;
import org.klaim.internal.sim.RunResult;
import org.klaim.internal.sim.explore.ScheduleGenerator;

/** Runs a {@link Scenario} under a seed or a schedule. Its net is known only once it asks for its run. */
final class ScenarioRunner {
    private final Scenario scenario;
    private @Nullable ScheduleGenerator generator;
    private @Nullable Throwable thrown;

    /** Keeps a scenario from looking at a run that failed or does not count. */
    private static final class RunFailed extends AssertionError {
        RunFailed(String reason) {
            super(reason, null);
        }
    }

    private static final class OneRunSimulator implements Simulator {
        private final Function<Simulation, RunRequest> request;
        private @Nullable RunResult result;
        private boolean isUsed;

        OneRunSimulator(Function<Simulation, RunRequest> request) {
            this.request = request;
        }

        @Override
        public Run run(Simulation simulation) {
            if (isUsed) {
                throw new IllegalStateException("a simulator makes one run; write a test for each net");
            }
            isUsed = true;
            Run run = new Run(simulation.request(request.apply(simulation)), simulation::request);
            result = run.result;
            if (!run.passed()) {
                throw new RunFailed(run.toString());
            }
            return run;
        }
    }

    ScenarioRunner(Scenario scenario) {
        this.scenario = scenario;
    }

    RunResult play(long seed) {
        if (generator == null) {
            RunResult first = play(simulation -> simulation.net.budgets().isEmpty()
                    ? RunRequest.of(ScheduleGenerator.NONE.schedule(seed))
                    : ScheduleGenerator.PILOT_RUN);
            if (first.end().net().budgets().isEmpty()) {
                generator = ScheduleGenerator.NONE;
                return first;
            }
            generator = new ScheduleGenerator(first);
        }
        return play(RunRequest.of(generator.schedule(seed)));
    }

    RunResult play(RunRequest request) {
        return play(simulation -> request);
    }

    /** What an agent, a property or the scenario itself threw in the last play. */
    @Nullable
    Throwable thrown() {
        return thrown;
    }

    private RunResult play(Function<Simulation, RunRequest> request) {
        OneRunSimulator simulator = new OneRunSimulator(request);
        thrown = null;
        try {
            scenario.play(simulator);
        } catch (Exception | AssertionError e) {
            thrown = e;
        }
        RunResult result = simulator.result;
        if (result == null) {
            throw withoutRun(thrown);
        }
        if (!result.passed()) {
            thrown = result.errors().isEmpty()
                    ? null
                    : result.errors().getFirst().cause();
        } else if (thrown != null) {
            return result.failing(thrown.getClass().getName() + " at " + AgentRunner.place(thrown.getStackTrace()));
        }
        return result;
    }

    /** What goes wrong before there is a result has nothing to do with the seed. */
    private static RuntimeException withoutRun(@Nullable Throwable thrown) {
        return switch (thrown) {
            case null -> new IllegalStateException("the scenario never asked its Simulator for a run");
            case RuntimeException unchecked -> unchecked;
            case Error error -> throw error;
            default -> new IllegalStateException("the scenario failed before its run: " + thrown, thrown);
        };
    }
}
