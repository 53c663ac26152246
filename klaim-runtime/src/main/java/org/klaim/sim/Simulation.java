package org.klaim.sim;

import java.time.Duration;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.klaim.Net;
import org.klaim.internal.api.AgentRunner;
import org.klaim.internal.api.PublicTypeConverter;
import org.klaim.internal.lang.SnippetReader;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetDraft;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.Property;
import org.klaim.internal.sim.RunLimits;
import org.klaim.internal.sim.RunRequest;
import org.klaim.internal.sim.RunResult;
import org.klaim.internal.sim.explore.ScheduleGenerator;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.TextEscapes;

/**
 * A net with the faults to try it under and the properties that it must keep.
 *
 * {@snippet :
 * Simulation.of(net)
 *         .faults("may crash 1 of worker")
 *         .always("no job twice", state -> state.readAll("results", "done", 7).size() <= 1)
 *         .atRest("every job", state -> state.readAll("results", "done", Formal.INT).size() == 10)
 *         .explore(1_000)
 *         .assertPassed();
 * }
 *
 * <p>Java agents run one at a time. They must take their time, randomness and concurrency from their {@link
 * org.klaim.Context}, and start afresh in every run. One that waits for anything else, or calls in from a thread of
 * its own, ends the simulation with an {@link IllegalStateException} that names it.
 *
 * <p>Immutable: each setting gives a new simulation. Several threads may make runs at once.
 */
public final class Simulation {
    final NetSpec net;
    final RunLimits limits;
    private volatile @Nullable ScheduleGenerator generator;

    private Simulation(NetSpec net, RunLimits limits) {
        this.net = net;
        this.limits = limits;
    }

    /** {@return a simulation of the net, with the faults and properties of its {@code .klaim} file if it has one} */
    public static Simulation of(Net net) {
        return new Simulation(PublicTypeConverter.spec(net), RunLimits.DEFAULT);
    }

    /**
     * Adds budgets and scheduled faults as the language writes them, such as {@code "may crash 1 of [a, b]"} or {@code
     * "at 2s cut a -- b"}. A node whose name is no identifier is written in double quotes.
     *
     * @throws IllegalArgumentException if one is wrong, with the place
     */
    public Simulation faults(String... declarations) {
        NetSpec more = net;
        for (String declaration : declarations) {
            more = SnippetReader.withFaults(more, declaration);
        }
        return new Simulation(more, limits);
    }

    /** Adds a property that must hold in every state. It is judged again whenever something that it read changes. */
    public Simulation always(String name, Predicate<State> property) {
        return with(Property.Kind.ALWAYS, name, property::test);
    }

    /** Adds a property that must hold whenever the net is quiescent: the language's {@code finally}. */
    public Simulation atRest(String name, Predicate<State> property) {
        return with(Property.Kind.FINALLY, name, property::test);
    }

    /** Adds a property that some state of some run should have, which shows that the others are not vacuous. */
    public Simulation sometimes(String name, Predicate<State> property) {
        return with(Property.Kind.SOMETIMES, name, property::test);
    }

    /** Lets each node that is not declared {@code ordered} serve any match, where it would serve the oldest. */
    public Simulation anyMatch() {
        return new Simulation(net.withAnyMatch(), limits);
    }

    /** Ends each run after so much virtual time, for a net that never comes to rest. */
    public Simulation runFor(Duration time) {
        if (time.isNegative()) {
            throw new IllegalArgumentException("the time of a run cannot be negative: " + time);
        }
        return new Simulation(net, new RunLimits(Nanos.of(time), limits.steps(), false));
    }

    /** Fails a run that takes more steps. The default is 10 million, and more for a net of many nodes. */
    public Simulation maxSteps(long steps) {
        if (steps < 1) {
            throw new IllegalArgumentException("the step limit must be at least 1, not " + steps);
        }
        return new Simulation(net, new RunLimits(limits.nanos(), steps, false));
    }

    /**
     * Makes the run of one seed, up to its first failure. If the net has fault budgets, the first call also makes a
     * run without them, to learn when the nodes are at work.
     */
    public Run run(long seed) {
        ScheduleGenerator known = generator;
        if (known == null) {
            known = ScheduleGenerator.of(net, limits);
            generator = known;
        }
        return new Run(request(RunRequest.of(known.schedule(seed))), this::request);
    }

    /** Tries the seeds from 1 on, and shrinks the first failure. {@link Exploration#of} has more options. */
    public Exploration explore(int runs) {
        return Exploration.of(1, runs, simulator -> simulator.run(this));
    }

    /** To a test, a run that gives no answer is a failure too. */
    RunResult request(RunRequest request) {
        RunResult result = request.run(net, limits);
        return Run.noAnswer(result).isPresent() ? result.failing(result.ending().name()) : result;
    }

    private Simulation with(Property.Kind kind, String name, Function<State, Object> property) {
        if (net.properties().stream().anyMatch(other -> other.name().equals(name))) {
            throw new IllegalArgumentException("two properties are called " + TextEscapes.quoted(name));
        }
        SourcePosition place = AgentRunner.place(Thread.currentThread().getStackTrace());
        NetDraft draft = NetDraft.of(net);
        draft.property(new Property(
                kind, name, place == null ? SourcePosition.of(name) : place, view -> property.apply(new State(view))));
        return new Simulation(draft.finish(net.library()), limits);
    }
}
