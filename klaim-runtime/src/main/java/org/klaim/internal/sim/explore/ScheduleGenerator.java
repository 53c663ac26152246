package org.klaim.internal.sim.explore;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.sim.RunEndReason;
import org.klaim.internal.sim.RunLimits;
import org.klaim.internal.sim.RunRequest;
import org.klaim.internal.sim.RunResult;
import org.klaim.internal.sim.schedule.PlannedFault;
import org.klaim.internal.sim.schedule.Schedule;
import org.klaim.internal.sim.schedule.ScheduleProfile;
import org.klaim.internal.value.Loc;

/**
 * Turns seeds into schedules. Thread-safe.
 *
 * <p>A fault is of most use while its victim is at work. So a net with budgets is first run once, plainly and with the
 * budgets unspent, to see how much each node does and for how long.
 */
public final class ScheduleGenerator {
    /** The run to learn from. */
    public static final RunRequest PILOT_RUN = RunRequest.of(
                    new Schedule(0, Schedule.Strategy.DELAYS, List.of(), Map.of()))
            .upTo(200_000);

    /** For a net without budgets. */
    public static final ScheduleGenerator NONE = new ScheduleGenerator(null);

    private static final int MOST_OF_A_BUDGET = 10_000;
    private static final long LONG_OUTAGE = 16_000 * Nanos.MILLISECOND;

    private final @Nullable RunResult pilotRun;

    /** @param pilotRun what came of {@link #PILOT_RUN} */
    public ScheduleGenerator(@Nullable RunResult pilotRun) {
        this.pilotRun = pilotRun;
    }

    public static ScheduleGenerator of(NetSpec net, RunLimits limits) {
        return net.budgets().isEmpty()
                ? NONE
                : new ScheduleGenerator(PILOT_RUN.run(net, new RunLimits(limits.nanos(), limits.steps(), true)));
    }

    public Schedule schedule(long seed) {
        List<PlannedFault> faults = new ArrayList<>();
        if (pilotRun != null) {
            SplittableRandom random = new SplittableRandom(~seed);
            NetSpec net = pilotRun.end().net();
            for (int budget = 0; budget < net.budgets().size(); budget++) {
                for (Loc victim : victims(net, net.budgets().get(budget), random)) {
                    plan(pilotRun, budget, victim, random, faults);
                }
            }
        }
        Schedule.Strategy strategy = seed % 2 == 0 ? Schedule.Strategy.PRIORITIES : Schedule.Strategy.DELAYS;
        return new Schedule(seed, strategy, faults, null);
    }

    /** Most runs spend a budget in full, since most failures need that. */
    private static List<Loc> victims(NetSpec net, FaultBudget budget, SplittableRandom random) {
        int most = Math.min(budget.count(), MOST_OF_A_BUDGET);
        int count = random.nextInt(4) > 0 ? most : random.nextInt(most + 1);
        List<Loc> pool = new ArrayList<>(budget.among());
        List<Loc> victims = new ArrayList<>();
        while (victims.size() < count && !pool.isEmpty()) {
            int index = random.nextInt(pool.size());
            Loc victim = pool.get(index);
            victims.add(victim);
            boolean mayReturn = net.node(victim).replicated() || isRestarted(net, victim);
            if (budget.kind() == FaultBudget.Kind.CRASH && !mayReturn) {
                Collections.swap(pool, index, pool.size() - 1);
                pool.removeLast();
            }
        }
        return victims;
    }

    private static boolean isRestarted(NetSpec net, Loc node) {
        Fault restart = new Fault.OfNode(Fault.Kind.RESTART, node);
        return net.schedule().stream().anyMatch(scheduled -> scheduled.fault().equals(restart))
                || net.budgets().stream()
                        .anyMatch(budget -> budget.kind() == FaultBudget.Kind.RESTART
                                && budget.among().contains(node));
    }

    private static void plan(
            RunResult pilotRun, int budget, Loc victim, SplittableRandom random, List<PlannedFault> faults) {
        FaultBudget.Kind kind = pilotRun.end().net().budgets().get(budget).kind();
        faults.add(
                switch (kind) {
                    case RESTART -> repair(pilotRun, budget, victim, random.nextInt(Integer.MAX_VALUE), random);
                    case SUSPECT -> suspicion(pilotRun, budget, victim, random);
                    default -> whileAtWork(pilotRun, budget, victim, random.nextInt(Integer.MAX_VALUE), random);
                });
        if (kind == FaultBudget.Kind.PARTITION && random.nextInt(4) > 0) {
            faults.add(repair(pilotRun, budget, victim, PlannedFault.HEAL, random));
        }
    }

    /** Mostly an error that the pilot run would have noticed. Other runs may ask about other nodes. */
    private static PlannedFault suspicion(RunResult pilotRun, int budget, Loc anyVictim, SplittableRandom random) {
        NetSpec net = pilotRun.end().net();
        List<Loc> among = net.budgets().get(budget).among();
        List<Fault.Suspect> noticeable = pilotRun.end().noticeableSuspicions().stream()
                .filter(error -> among.contains(error.of()) && !error.of().equals(error.by()))
                .toList();
        Fault.Suspect error = (noticeable.isEmpty() || random.nextInt(8) == 0)
                ? new Fault.Suspect(
                        net.localities().get(random.nextInt(net.nodes().size())), anyVictim)
                : noticeable.get(random.nextInt(noticeable.size()));
        PlannedFault planned = whileAtWork(pilotRun, budget, error.by(), among.indexOf(error.of()), random);
        // An error waits for the next look, so one that comes first is not wasted.
        return random.nextBoolean() ? planned.after(0) : planned;
    }

    private static PlannedFault whileAtWork(
            RunResult pilotRun, int budget, Loc victim, int pick, SplittableRandom random) {
        // Other runs may be longer than this one, by far if it was cut short.
        long stretch = pilotRun.ending() == RunEndReason.STEP_LIMIT ? ScheduleProfile.logUniform(random, 1, 32) : 1;
        long steps = stretch * pilotRun.end().involvement(victim.node()) + 1;
        int node = victim.node();
        return switch (random.nextInt(8)) {
            case 0, 1 -> new PlannedFault(budget, node, pick, 0, random.nextLong(pilotRun.nanos() / 2 + 1) * 2);
            case 2, 3 -> new PlannedFault(budget, node, pick, ScheduleProfile.logUniform(random, 1, 2 * steps) - 1, 0);
            default -> new PlannedFault(budget, node, pick, random.nextLong(steps), 0);
        };
    }

    /** An outage is as likely to be over before anybody notices as to outlast every timeout. */
    private static PlannedFault repair(RunResult pilotRun, int budget, Loc node, int pick, SplittableRandom random) {
        long longest = Math.max(LONG_OUTAGE, Math.min(pilotRun.nanos(), Long.MAX_VALUE / 4));
        return new PlannedFault(budget, node.node(), pick, 0, ScheduleProfile.logUniform(random, 1_000, longest));
    }
}
