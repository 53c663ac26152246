package org.klaim.internal.sim;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.node.calling.LocalProcess;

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

    private final SimulatedRun world;
    private final SimNode member;
    private final long stepNanos;
    private final long beat;
    private final Runnable take = this::take;

    /** Processes that could move, and until when they may not. */
    private final Map<LocalProcess, Long> held = new HashMap<>();

    private EventQueue.@Nullable Event next;
    private long nextAt = Nanos.NEVER;
    private long busyUntil;
    private int started;
    private @Nullable LocalProcess victim;

    ProcessScheduler(SimulatedRun world, SimNode member) {
        this.world = world;
        this.member = member;
        // The nodes of a large net have more to do for each hop. If they fell behind, short paths would be the slow
        // ones.
        stepNanos = Math.max(1, SimulatedRun.STEP_NANOS / (1 + world.net.nodes().size() / 16));
        beat = Math.clamp(
                SimulatedRun.STEP_NANOS * (world.net.nodes().size() / 4), 1, SimulatedNetwork.LATENCY * 3 / 4);
    }

    void started(LocalProcess process) {
        if (world.chance.profile.starves(member.index, started++)) {
            victim = process;
        }
    }

    boolean starves(LocalProcess process) {
        return process.equals(victim);
    }

    /** After a fault, which may have killed some that are held. */
    void releaseAll() {
        held.clear();
    }

    /** Makes sure that the next turn is on the agenda. */
    void arrange() {
        int ready = member.node.ready();
        if (ready == 0) {
            return;
        }
        long soonest = Math.max(busyUntil, Nanos.after(world.agenda.now(), SimulatedRun.STEP_NANOS));
        long at = ready > held.size() ? soonest : Math.max(soonest, Collections.min(held.values()));
        if (beat > 1 && world.chance.profile.isCalm(world.steps)) {
            at = Nanos.after(at, Math.floorMod(-at, beat));
        }
        if (at < nextAt) {
            if (next != null) {
                next.cancel();
            }
            nextAt = at;
            next = world.agenda.at(at, take);
        }
    }

    private void take() {
        nextAt = Nanos.NEVER;
        long before = world.steps;
        long end = before + (world.chance.profile.isCalm(before) ? STEPS_OF_A_CALM_TURN : 1);
        for (int index = choose(); index >= 0; index = choose()) {
            world.steps += member.node.ready(index).isPreempted() ? STEPS_OF_COMPUTING : 1;
            int startedBefore = started;
            member.node.step(index);
            // Spawning is no step, but much of it must count, or no limit would end a process that does nothing else.
            world.steps += started - startedBefore > MOST_FREE_SPAWNS ? started - startedBefore : 0;
            member.countComputing();
            if (world.steps >= end || !world.mayGoOn()) {
                break;
            }
        }
        busyUntil = Nanos.after(world.agenda.now(), (world.steps - before) * stepNanos);
        member.settle();
    }

    /** The place in the node's queue of the process to move; negative if all are held. */
    private int choose() {
        int ready = member.isGone() ? 0 : member.node.ready();
        long first = ready > 1 ? world.ask(ScheduleChoices.Question.PICK, member.index, false) : 0;
        for (int i = 0; i < ready; i++) {
            int index = (int) ((first + i) % ready);
            if (mayMove(member.node.ready(index))) {
                return index;
            }
        }
        return -1;
    }

    private boolean mayMove(LocalProcess process) {
        long now = world.agenda.now();
        Long until = held.isEmpty() ? null : held.get(process);
        if (until != null) {
            return until <= now && held.remove(process, until);
        }
        long hold =
                held.size() < MOST_HELD ? world.ask(ScheduleChoices.Question.HOLD, member.index, starves(process)) : 0;
        if (hold > 0) {
            held.put(process, Nanos.after(now, hold));
        }
        return hold == 0;
    }
}
