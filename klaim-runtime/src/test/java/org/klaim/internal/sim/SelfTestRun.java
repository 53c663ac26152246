package org.klaim.internal.sim;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.klaim.Agent;
import org.klaim.internal.api.CallSubmitter;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.fabric.NodeStatus;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.CompiledCode;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.LocalAgent;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetDraft;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.sim.explore.ScheduleGenerator;
import org.klaim.internal.value.Bytes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** One run of the simulator's own test: a generated net under generated faults, host deaths included, and its audit. */
final class SelfTestRun {
    private static final CompiledCode PLAYER = NetLoader.load(
                    Path.of("src/test/resources/org/klaim/internal/sim/player.klaim"),
                    Map.of(),
                    List.of(),
                    Limits.DEFAULT)
            .library();

    /** Two of these make a bulk answer that needs several messages. */
    private static final Bytes PADDING = Bytes.copyOf(new byte[130 << 10]);

    private static final long LONGEST_OUTAGE = 400 * Nanos.MILLISECOND;

    final PromiseAuditor auditor = new PromiseAuditor();

    private final long seed;
    private final SplittableRandom random;
    private final List<Loc> nodes = new ArrayList<>();
    private final List<Runnable> afterEffects = new ArrayList<>();
    private final Set<Integer> lostWithHost = new HashSet<>();
    private final List<GeneratedAction.Kind> kinds;
    private final SimulatedRun run;
    private final int hosts;
    private final Set<Long> deadHosts = new HashSet<>();
    private long lastHost;

    /** Given a log, it tells it all that happens. */
    SelfTestRun(long seed, Consumer<String> log) {
        auditor.log = log;
        this.seed = seed;
        random = new SplittableRandom(seed * 0x9E3779B97F4A7C15L + 1);
        kinds = GeneratedAction.allowedKinds(random);
        NetSpec net = net();
        hosts = nodes.size();
        lastHost = hosts;
        RunRequest request =
                RunRequest.of(ScheduleGenerator.NONE.schedule(seed)).observedBy(auditor);
        run = new SimulatedRun(net, new RunLimits(Nanos.NEVER, 200_000, false), request, hosts);
        auditor.run = run;
        auditor.say(
                net.nodes().stream()
                        .map(node -> List.of(node.loc(), node.replicated(), node.capacity()))
                        .toList(),
                net.links(),
                net.limits());
    }

    /** Runs it, and gives the promises that it broke. */
    List<String> runAndAudit() {
        planGuests();
        planFaults();
        RunResult result = run.run();
        result.errors().forEach(error -> auditor.complaints.add(error.toString()));
        if (result.ending() != RunEndReason.RESTED) {
            auditor.complaints.add("the run ended with " + result.ending());
        } else {
            Consumer<String> complain = auditor.complaints::add;
            auditor.accounts.audit(
                    result.end().spaces().values(), home -> lostWithHost.contains(home.node()), complain);
            RestStateInspector inspector = new RestStateInspector(run, complain);
            auditor.waiting().forEach(inspector::requireReason);
            auditor.waiting().stream()
                    .filter(call -> call.action() instanceof Action.Fetch && inspector.hasReach(call))
                    .map(call -> auditor.watchers.get(call.process()))
                    .forEach(RebuildingWatcher::requireSameContent);
            auditor.isMuted = true;
            inspector.requireNone(seed % 8 == 0);
        }
        return auditor.complaints;
    }

    private NetSpec net() {
        NetDraft draft = new NetDraft();
        for (int left = random.nextInt(2, 5); left > 0; left--) {
            String name = "n" + nodes.size();
            nodes.add(draft.node(name, name, chance(8), chance(3)));
        }
        Object padding = chance(60) ? PADDING : "";
        for (Loc node : nodes) {
            int capacity = chance(4) ? random.nextInt(1, 4) : 100;
            draft.capacity(node, capacity);
            if (chance(4)) {
                draft.attempts(node, random.nextInt(1, 4));
            }
            for (long i = Math.min(capacity, random.nextInt(-1, 3)); i > 0; i--) {
                TupleValue tupleValue = TupleValue.of(0L, node, i, padding);
                draft.tuple(node, tupleValue);
                auditor.accounts.acknowledged(tupleValue);
            }
            nodes.subList(0, node.node()).stream()
                    .filter(other -> !chance(12))
                    .forEach(other -> draft.link(node, other));
        }
        draft.link(anyNode(), anyNode());
        for (int left = random.nextInt(1, 4); left > 0; left--) {
            List<Object> moves = GeneratedAction.values(GeneratedAction.several(random, nodes, kinds, false, 8));
            draft.run(anyNode(), PLAYER.call("Play", List.of(moves, false, padding)));
        }
        for (int left = random.nextInt(1, 4); left > 0; left--) {
            List<GeneratedAction> moves = GeneratedAction.several(random, nodes, kinds, true, 8);
            Loc node = anyNode();
            Agent agent = here -> new GeneratedActionRunner(auditor, here, node).play(moves);
            draft.run(node, new LocalAgent("a Java agent", agent));
        }
        if (chance(3)) {
            draft.limits(Limits.DEFAULT.with("bytes-in-flight", random.nextInt(1, 400)));
        }
        return draft.finish(PLAYER);
    }

    /** Code outside the net, on the host of its node or as a guest on another. */
    private void planGuests() {
        for (int left = random.nextInt(3); left > 0; left--) {
            Loc self = anyNode();
            long host = random.nextInt(hosts) + 1L;
            List<GeneratedAction> moves = GeneratedAction.several(random, nodes, kinds, true, 6);
            run.events.await(GeneratedAction.time(random).toNanos() / 8, () -> {
                if (!deadHosts.contains(host)) {
                    SimNode owner = run.hosts.owner(self.node());
                    boolean isHome = owner != null && owner.node.endpoint().host() == host;
                    runOutside(isHome && chance(2) ? owner : run.hosts.guest(self.node(), host), self, moves);
                }
            });
        }
    }

    private void runOutside(SimNode simNode, Loc self, List<GeneratedAction> moves) {
        simNode.access.launch(simNode.node.outsider(self), () -> {
            try {
                new GeneratedActionRunner(
                                auditor,
                                CallSubmitter.outside(simNode.access, self).space(),
                                self)
                        .play(moves);
            } catch (IllegalArgumentException refusal) {
                if (!simNode.isGone()) {
                    auditor.complaints.add(refusal.toString());
                }
            }
        });
    }

    /** Faults come at a time, or right after an effect when its answer is on its way, or to a taker that waits. */
    private void planFaults() {
        if (!chance(3)) {
            nodes.forEach(node -> degradeLink(node, nodes.getFirst()));
        }
        for (int left = random.nextInt(6); left > 0; left--) {
            if (chance(2)) {
                run.events.await(
                        random.nextLong(2 * GeneratedAction.time(random).toNanos() + 1), this::anyFault);
            } else {
                int[] effects = {random.nextInt(24)};
                long delay = chance(2) ? 0 : random.nextLong(3 * SimulatedNetwork.LATENCY);
                afterEffects.add(() -> {
                    if (effects[0]-- == 0) {
                        run.events.await(delay, this::anyFault);
                    }
                });
            }
        }
        auditor.onEffect = () -> afterEffects.forEach(Runnable::run);
        if (chance(2)) {
            int[] takes = {random.nextInt(3)};
            auditor.onRemoteTake = taker -> {
                if (takes[0]-- == 0) {
                    run.events.await(
                            chance(2) ? 0 : GeneratedAction.time(random).toNanos(), () -> killTaker(taker));
                }
            };
        }
    }

    private void killTaker(Loc node) {
        if (chance(2)) {
            killHostOf(node);
        } else {
            inject(ofNode(Fault.Kind.KILL, node));
        }
    }

    private void anyFault() {
        Loc node = chance(2) ? nodes.getFirst() : anyNode();
        Link link = new Link(node, anyNode());
        switch (random.nextInt(12)) {
            case 0, 1 -> forAWhile(ofNode(Fault.Kind.CRASH, node), ofNode(Fault.Kind.RESTART, node), !chance(6));
            case 2 -> inject(ofNode(Fault.Kind.WIPE, node));
            case 3, 4 -> inject(ofNode(Fault.Kind.KILL, node));
            case 5 -> forAWhile(ofNode(Fault.Kind.PAUSE, node), ofNode(Fault.Kind.RESUME, node), true);
            case 6 -> forAWhile(new Fault.Cut(link), new Fault.Mend(link), !chance(6));
            case 7 ->
                forAWhile(new Fault.Partition(List.of(List.of(node))), new Fault.Partition(List.of()), !chance(6));
            case 8 -> lose(node);
            default -> killHostOf(node);
        }
    }

    private void degradeLink(Loc a, Loc b) {
        double loss = chance(3) ? 0 : random.nextDouble(0.5);
        run.fabric.apply(new FabricChange.Inject(new Fault.Flaky(a, b, true, loss, random.nextDouble(0.5))));
        long jitter = chance(2) ? 0 : random.nextLong(8 * Nanos.MILLISECOND);
        run.fabric.apply(new FabricChange.Inject(new Fault.Slow(a, b, chance(2), jitter / 4, jitter)));
    }

    private void forAWhile(Fault fault, Fault remedy, boolean isRemedied) {
        inject(fault);
        if (isRemedied) {
            run.events.await(
                    Math.min(LONGEST_OUTAGE, 2 * GeneratedAction.time(random).toNanos()), () -> inject(remedy));
        }
    }

    private void inject(Fault fault) {
        if (fault instanceof Fault.OfNode(Fault.Kind kind, Loc node)) {
            NodeStatus status = run.fabric.snapshot().of(node);
            if (status.owner() == null || deadHosts.contains(status.owner().host())) {
                return;
            } else if (status.up() != (kind == Fault.Kind.RESTART)) {
                auditor.beforeFault(kind, node);
            }
        }
        apply(new FabricChange.Inject(fault));
    }

    private void apply(FabricChange change) {
        auditor.say(change);
        run.apply(change);
    }

    private void lose(Loc node) {
        List<TupleValue> before = new ArrayList<>(run.view.tuples(node, null));
        inject(new Fault.Lose(node, null));
        before.removeAll(run.view.tuples(node, null));
        before.forEach(tupleValue -> auditor.accounts.of(tupleValue).isExcused = true);
    }

    /** The host falls silent. Later the others notice, and later still its nodes start on a new one. */
    private void killHostOf(Loc node) {
        Endpoint owner = run.fabric.snapshot().of(node).owner();
        if (owner == null || !deadHosts.add(owner.host())) {
            return;
        }
        auditor.note(run.net.node(node).replicated() ? "the death of a replica's host" : "the death of a host");
        auditor.isMuted = true;
        for (SimNode simNode : run.hosts.all()) {
            if (simNode.node.endpoint().host() == owner.host()) {
                auditor.died(simNode.node.endpoint());
                simNode.die();
            }
        }
        auditor.isMuted = false;
        if (!run.net.node(node).replicated()) {
            lostWithHost.add(node.node());
        }
        run.events.await(2 * GeneratedAction.time(random).toNanos(), () -> {
            apply(new FabricChange.Left(owner.host()));
            run.events.await(GeneratedAction.time(random).toNanos(), () -> {
                auditor.restarted(node);
                apply(new FabricChange.Joined(++lastHost));
                apply(new FabricChange.Placed(lastHost, List.of(node)));
            });
        });
    }

    private static Fault ofNode(Fault.Kind kind, Loc node) {
        return new Fault.OfNode(kind, node);
    }

    private Loc anyNode() {
        return nodes.get(random.nextInt(nodes.size()));
    }

    private boolean chance(int oneIn) {
        return random.nextInt(oneIn) == 0;
    }
}
