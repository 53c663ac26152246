package org.klaim.net.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;
import org.klaim.internal.wire.WireCodec;
import org.klaim.net.internal.bus.HostAddress;
import org.klaim.net.internal.membership.ClusterStatus;
import org.klaim.net.internal.membership.MemberSettings;
import org.klaim.net.internal.raft.RaftGroup;
import org.klaim.net.internal.state.NetSchema;

/**
 * One seeded run of a whole cluster: it starts, suffers faults that overlap, is mended, and must then serve again, with a
 * history that a single copy of each tuple could have produced.
 *
 * <p>The faults are not kept within what the docs promise. Where a run goes beyond, {@link PromisedFailures} must agree that
 * it has, and only the answers up to that moment and after the repair are checked.
 */
final class ClusterSimulation {
    static final long SECOND = 1_000 * Nanos.MILLISECOND;
    static final long FAILURE_TIMEOUT = 2 * SECOND;

    private static final long TO_MEND = 15 * SECOND;
    private static final long LEAVING = 5 * SECOND;
    private static final Map<Integer, NetSpec> NETS = new ConcurrentHashMap<>();

    /**
     * How a run went.
     *
     * @param violation null if all was well
     * @param wasBeyondPromise whether the faults went beyond what the docs promise to survive
     */
    record Result(String violation, boolean wasBeyondPromise, int answers, List<String> trace) {}

    final NetSpec net;
    final NetSchema schema;
    final WireCodec wire;
    final RandomGenerator random;
    final PlantedBug bug;
    final int size;
    final boolean isDurable;
    final VirtualNetwork network;
    final TupleHistory history = new TupleHistory();
    final PromisedFailures promise;
    final int ticksPerCall;
    final long checkpointBytes;
    boolean isBusy = true;

    private final SimulatedProcess[] processes;
    private final SimulatedDisk[] disks;
    private final long[] refusesFrom;
    private final RaftGroup.Compaction compaction;
    private final Set<Long> groups = new HashSet<>();
    private final List<String> trace = new ArrayList<>();
    private boolean isOperatorAtWork;
    private long wholeSince = -1;

    /** A cluster whose size follows from the seed too. */
    ClusterSimulation(long seed, PlantedBug bug) {
        this(seed, bug, List.of(1, 2, 3, 3, 3, 3, 4, 4, 5, 5, 6, 7).get(Math.floorMod(seed, 12)), 2);
    }

    ClusterSimulation(long seed, PlantedBug bug, int size, int nodes) {
        this.bug = bug;
        this.size = size;
        net = NETS.computeIfAbsent(
                nodes,
                count -> NetLoader.parse(
                        "cluster.klaim", "replicated node n[" + count + "]", Map.of(), List.of(), Limits.DEFAULT));
        schema = NetSchema.of(net);
        wire = new WireCodec(net);
        random = new SplittableRandom(seed);
        isDurable = random.nextBoolean();
        network = new VirtualNetwork(size, random);
        promise = new PromisedFailures(size, isDurable);
        processes = new SimulatedProcess[size];
        disks = new SimulatedDisk[size];
        refusesFrom = new long[size];
        ticksPerCall = 1 + size / 3;
        checkpointBytes = random.nextBoolean() ? 300 : 5_000;
        compaction = new RaftGroup.Compaction(random.nextBoolean() ? 20 : 500, random.nextBoolean() ? 2_000 : 1 << 20);
        trace(size + " hosts " + (isDurable ? "with" : "without") + " data");
    }

    static HostAddress address(int slot) {
        return new HostAddress("host", slot);
    }

    /** Runs with random faults. */
    Result run() {
        return run(new ClusterFaults(this)::strikeAll);
    }

    /** @param faults runs once the cluster has formed, and ends each fault that it begins */
    Result run(Runnable faults) {
        String violation;
        try {
            violation = play(faults);
        } catch (RuntimeException | AssertionError e) {
            violation = Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                    .map(cause -> cause + " at "
                            + Arrays.stream(cause.getStackTrace()).limit(6).toList())
                    .collect(Collectors.joining("\n"));
        }
        return new Result(history.violation().orElse(violation), history.wasSuspended(), history.answered(), trace);
    }

    void pass(long nanos) {
        network.runUntil(() -> false, nanos);
    }

    void await(String what, BooleanSupplier condition) {
        if (!network.runUntil(condition, TO_MEND)) {
            throw new AssertionError("it never comes about that " + what + ": " + problems());
        }
    }

    SimulatedProcess process(int slot) {
        return processes[slot];
    }

    SimulatedDisk disk(int slot) {
        return disks[slot];
    }

    boolean isRefused(int from, int to) {
        return network.refuses(from, to) || (processes[to] == null && network.now() >= refusesFrom[to]);
    }

    void trace(String event) {
        trace.add(network.now() / Nanos.MILLISECOND + " ms: " + event);
    }

    /** Starts a host. Only the very first may found a cluster, as the docs advise for restarts. */
    void start(int slot, boolean keepsData) {
        if (isDurable && (disks[slot] == null || !keepsData)) {
            disks[slot] = new SimulatedDisk(bug != PlantedBug.MISSING_SYNC);
        }
        boolean isFirst = slot == 0 && groups.isEmpty();
        trace("start " + slot + (keepsData ? "" : " with an empty disk"));
        MemberSettings settings = new MemberSettings(
                net,
                schema,
                address(slot),
                false,
                slot == 0 ? net.localities().stream().map(Loc::node).toList() : List.of(),
                1,
                FAILURE_TIMEOUT,
                60 * SECOND,
                compaction);
        processes[slot] = new SimulatedProcess(this, slot, settings, disks[slot]);
        processes[slot].member.setSeeds(
                IntStream.range(0, size).mapToObj(ClusterSimulation::address).toList(), isFirst);
    }

    /** @param isSilent whether the machine goes too, so that connections are not even refused */
    void kill(int slot, boolean isSilent) {
        trace("kill " + slot + (isSilent ? " silently" : ""));
        processes[slot].isDead = true;
        processes[slot] = null;
        refusesFrom[slot] = isSilent ? Long.MAX_VALUE : network.now() + random.nextLong(400 * Nanos.MILLISECOND);
        promise.ended(slot);
        wholeSince = -1;
    }

    /** Has a host leave as {@code close()} does, which gives up after a while. */
    void leave(int slot, Runnable gone) {
        SimulatedProcess process = processes[slot];
        trace("leave " + slot);
        process.isLeaving = true;
        process.step(process.member::leave);
        promise.left();
        awaitLeaving(process, network.now() + LEAVING, gone);
    }

    /** A cut, a freeze or a jump of a clock begins or ends. */
    void disturb(String event) {
        trace(event);
        promise.disturbed();
        wholeSince = -1;
    }

    /** Watches for new groups, each of which needs a reason. */
    void observe(SimulatedProcess process, ClusterStatus before, ClusterStatus now) {
        if (before == null
                || !Objects.equals(before.problem(), now.problem())
                || !before.hosts().equals(now.hosts())) {
            trace("host " + process.slot + " sees " + now.hosts().values()
                    + (now.problem() == null ? "" : ": " + now.problem()));
        }
        if (now.group() != null && groups.add(now.group().id()) && groups.size() > 1 && !isOperatorAtWork) {
            if (!promise.allowsAutomaticRecovery()) {
                throw new AssertionError("host " + process.slot + " has gone on without a majority");
            }
            promise.recovering();
            if (promise.mayLoseInAutomaticRecovery()) {
                history.suspend();
            }
        }
    }

    private String play(Runnable faults) {
        for (int slot = 0; slot < size; slot++) {
            int starting = slot;
            network.after(random.nextLong(SECOND), () -> start(starting, true));
        }
        writeBackDisks();
        if (!network.runUntil(this::isWhole, TO_MEND)) {
            return "the cluster never formed";
        }
        faults.run();
        trace("the faults have ended");
        if (!network.runUntil(this::isSettled, promise.mayNeedOperator() ? 3 * FAILURE_TIMEOUT : TO_MEND)) {
            if (!promise.mayNeedOperator()) {
                return "the cluster does not serve again: " + problems();
            }
            recoverByHand();
            if (!network.runUntil(this::isSettled, TO_MEND)) {
                return "the cluster does not serve after its recovery: " + problems();
            }
        }
        return finish();
    }

    private String finish() {
        history.resume();
        pass(SECOND / 2);
        isBusy = false;
        if (!network.runUntil(this::isIdle, TO_MEND)) {
            return "some calls never finish";
        }
        SimulatedProcess reader = processes[random.nextInt(size)];
        reader.step(
                () -> IntStream.range(0, history.size()).forEach(tuple -> reader.call(TupleHistory.Kind.READ, tuple)));
        if (!network.runUntil(this::isIdle, TO_MEND)) {
            return "the last reads never finish";
        }
        boolean agree = network.runUntil(
                () -> Arrays.stream(processes)
                                .map(process -> process.fabric.state())
                                .distinct()
                                .count()
                        == 1,
                TO_MEND);
        return agree ? null : "the hosts have different fabrics";
    }

    private void recoverByHand() {
        history.suspend();
        isOperatorAtWork = true;
        SimulatedProcess chosen = processes[random.nextInt(size)];
        trace("recover at " + chosen.slot);
        chosen.step(chosen.member::recover);
        isOperatorAtWork = false;
    }

    private boolean isIdle() {
        return Arrays.stream(processes).allMatch(process -> process.openCalls() == 0);
    }

    private boolean isWhole() {
        return Arrays.stream(processes)
                .allMatch(process -> process != null
                        && !process.isLeaving
                        && process.status != null
                        && process.status.isAdmitted()
                        && process.status.problem() == null
                        && process.status.copies() == size
                        && process.status
                                .hosts()
                                .keySet()
                                .equals(processes[0].status.hosts().keySet())
                        && process.status.group().equals(processes[0].status.group()));
    }

    /** Whether the cluster has been whole for so long that all hosts must know of any fault. What went before is then past. */
    boolean isSettled() {
        wholeSince = !isWhole() ? -1 : wholeSince < 0 ? network.now() : wholeSince;
        boolean isSettled = wholeSince >= 0 && network.now() - wholeSince > SECOND;
        if (isSettled) {
            promise.settled();
        }
        return isSettled;
    }

    private String problems() {
        return Arrays.stream(processes)
                .map(process -> process.slot + ": " + process.status)
                .collect(Collectors.joining("\n"));
    }

    private void awaitLeaving(SimulatedProcess process, long deadline, Runnable gone) {
        network.after(20 * Nanos.MILLISECOND, () -> {
            if (process.isDead) {
                gone.run();
            } else if (!process.isFrozen()
                    && ((process.status != null && process.status.hasLeft()) || network.now() > deadline)) {
                kill(process.slot, false);
                gone.run();
            } else {
                awaitLeaving(process, deadline, gone);
            }
        });
    }

    private void writeBackDisks() {
        if (bug == PlantedBug.MISSING_SYNC) {
            IntStream.range(0, size)
                    .filter(slot -> disks[slot] != null && processes[slot] != null)
                    .forEach(slot -> disks[slot].writeBack());
            network.after(SECOND, this::writeBackDisks);
        }
    }
}
