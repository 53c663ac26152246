package org.klaim.sim;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.api.AgentRunner;
import org.klaim.internal.sim.RunRequest;
import org.klaim.internal.sim.RunResult;
import org.klaim.internal.sim.ScheduleGenerator;

/** Plays a {@link Scenario}, whose net is known only once it asks for its run. */
final class Stage {
    private final Scenario scenario;
    private @Nullable ScheduleGenerator generator;
    private @Nullable Throwable thrown;

    /** Keeps a scenario from looking at a run that failed or does not count. */
    private static final class Curtain extends AssertionError {
        Curtain(String reason) {
            super(reason, null);
        }
    }

    private static final class Performance implements Simulator {
        private final Function<Simulation, RunRequest> order;
        private @Nullable RunResult trial;
        private boolean isUsed;

        Performance(Function<Simulation, RunRequest> order) {
            this.order = order;
        }

        @Override
        public Run run(Simulation simulation) {
            if (isUsed) {
                throw new IllegalStateException("a simulator makes one run; write a test for each net");
            }
            isUsed = true;
            Run run = new Run(simulation.attempt(order.apply(simulation)), simulation::attempt);
            trial = run.trial;
            if (!run.passed()) {
                throw new Curtain(run.toString());
            }
            return run;
        }
    }

    Stage(Scenario scenario) {
        this.scenario = scenario;
    }

    RunResult play(long seed) {
        if (generator == null) {
            RunResult first = play(simulation -> simulation.net.budgets().isEmpty()
                    ? RunRequest.of(ScheduleGenerator.NONE.schedule(seed))
                    : ScheduleGenerator.FLIGHT);
            if (first.end().net().budgets().isEmpty()) {
                generator = ScheduleGenerator.NONE;
                return first;
            }
            generator = new ScheduleGenerator(first);
        }
        return play(RunRequest.of(generator.schedule(seed)));
    }

    RunResult play(RunRequest attempt) {
        return play(simulation -> attempt);
    }

    /** What an agent, a property or the scenario itself threw in the last play. */
    @Nullable
    Throwable thrown() {
        return thrown;
    }

    private RunResult play(Function<Simulation, RunRequest> order) {
        Performance performance = new Performance(order);
        thrown = null;
        try {
            scenario.play(performance);
        } catch (Exception | AssertionError e) {
            thrown = e;
        }
        RunResult trial = performance.trial;
        if (trial == null) {
            throw withoutRun(thrown);
        }
        if (!trial.passed()) {
            thrown = trial.errors().isEmpty() ? null : trial.errors().getFirst().cause();
        } else if (thrown != null) {
            return trial.failing(thrown.getClass().getName() + " at " + AgentRunner.place(thrown.getStackTrace()));
        }
        return trial;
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
