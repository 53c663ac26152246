package org.klaim.internal.sim;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.calling.LocalProcess;
import org.klaim.internal.sim.schedule.EventQueue;
import org.klaim.internal.sim.schedule.ScheduleChoices;

/**
 * Decides which of one node's {@code .klaim} processes moves, and when.
 *
 * <p>A turn is one step, until the run is calm. From then on a node does all that it can in a turn, as a live one does.
 * The nodes of a large net also take their turns to a common beat. Otherwise each packet would set off one to every
 * neighbour, until each message travelled alone and found the caches cold.
 */
final class ProcessScheduler {
    private static final int MOST_HELD = 8;
    private static final int STEPS_OF_A_CALM_TURN = 2_048;

    /** A turn that only computes takes about as long as so many actions. */
    private static final int STEPS_OF_COMPUTING = 500;

    private static final int MOST_FREE_SPAWNS = 100;

    private final SimulatedRun run;
    private final SimNode simNode;
    private final long stepNanos;
    private final long beat;
    private final Runnable take = this::take;

    /** Processes that could move, and until when they may not. */
    private final List<Held> held = new ArrayList<>(0);

    private EventQueue.@Nullable Event next;
    private long nextAt = Nanos.NEVER;
    private long busyUntil;
    private int started;
    private @Nullable LocalProcess victim;

    private record Held(LocalProcess process, long until) {}

    ProcessScheduler(SimulatedRun run, SimNode simNode) {
        this.run = run;
        this.simNode = simNode;
        // The nodes of a large net have more to do for each hop. If they fell behind, short paths would be the slow
        // ones.
        stepNanos = Math.max(1, SimulatedRun.STEP_NANOS / (1 + run.net.nodes().size() / 16));
        beat = Math.clamp(SimulatedRun.STEP_NANOS * (run.net.nodes().size() / 4), 1, SimulatedNetwork.LATENCY * 3 / 4);
    }

    void started(LocalProcess process) {
        if (run.choices.profile.starves(simNode.index, started++)) {
            victim = process;
        }
    }

    /** For how many nanoseconds a process is held back before its next step. */
    long hold(LocalProcess process) {
        return run.choices.hold(simNode.index, process, process.equals(victim), run.steps, run.events.now());
    }

    /** After a fault, which may have killed some that are held. */
    void releaseAll() {
        held.clear();
    }

    /** Makes sure that the next turn is scheduled. */
    void scheduleTurn() {
        int ready = simNode.node.ready();
        if (ready == 0) {
            return;
        }
        long soonest = Math.max(busyUntil, Nanos.after(run.events.now(), SimulatedRun.STEP_NANOS));
        long at = ready > held.size() ? soonest : Math.max(soonest, firstRelease());
        if (beat > 1 && run.choices.profile.isCalm(run.steps)) {
            at = Nanos.after(at, Math.floorMod(-at, beat));
        }
        if (at < nextAt) {
            if (next != null) {
                next.cancel();
            }
            nextAt = at;
            next = run.events.at(at, take);
        }
    }

    private long firstRelease() {
        long first = Nanos.NEVER;
        for (int i = 0; i < held.size(); i++) {
            first = Math.min(first, held.get(i).until());
        }
        return first;
    }

    private void take() {
        nextAt = Nanos.NEVER;
        long before = run.steps;
        long end = before + (run.choices.profile.isCalm(before) ? STEPS_OF_A_CALM_TURN : 1);
        for (int index = choose(); index >= 0; index = choose()) {
            run.steps += simNode.node.ready(index).isPreempted() ? STEPS_OF_COMPUTING : 1;
            int startedBefore = started;
            simNode.node.step(index);
            // Spawning is no step, but much of it must count, or no limit would end a process that does nothing else.
            run.steps += started - startedBefore > MOST_FREE_SPAWNS ? started - startedBefore : 0;
            simNode.countComputing();
            if (run.steps >= end || !run.mayGoOn()) {
                break;
            }
        }
        busyUntil = Nanos.after(run.events.now(), (run.steps - before) * stepNanos);
        simNode.settle();
    }

    /** The place in the node's queue of the process to move; negative if all are held. */
    private int choose() {
        int ready = simNode.isGone() ? 0 : simNode.node.ready();
        long first = ready > 1 ? run.ask(ScheduleChoices.Question.PICK, simNode.index) : 0;
        for (int i = 0; i < ready; i++) {
            int index = (int) ((first + i) % ready);
            if (mayMove(simNode.node.ready(index))) {
                return index;
            }
        }
        return -1;
    }

    private boolean mayMove(LocalProcess process) {
        long now = run.events.now();
        for (int i = 0; i < held.size(); i++) {
            if (held.get(i).process().equals(process)) {
                boolean isOver = held.get(i).until() <= now;
                if (isOver) {
                    held.remove(i);
                }
                return isOver;
            }
        }
        long hold = held.size() < MOST_HELD ? hold(process) : 0;
        if (hold > 0) {
            held.add(new Held(process, Nanos.after(now, hold)));
        }
        return hold == 0;
    }
}
