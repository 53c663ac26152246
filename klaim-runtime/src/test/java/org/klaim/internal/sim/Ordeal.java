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
import org.klaim.internal.model.CompiledCode;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.LocalAgent;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetDraft;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Bytes;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** One generated net under generated faults, the death of hosts among them, and the audit of its end. */
final class Ordeal {
    private static final CompiledCode PLAYER = NetLoader.load(
                    Path.of("src/test/resources/org/klaim/internal/sim/player.klaim"),
                    Map.of(),
                    List.of(),
                    Limits.DEFAULT)
            .library();

    /** Two of these make a bulk answer that needs several messages. */
    private static final Bytes PADDING = Bytes.copyOf(new byte[130 << 10]);

    private static final long CALM = 400 * Nanos.MILLISECOND;

    final Auditor auditor = new Auditor();

    private final long seed;
    private final SplittableRandom random;
    private final List<Loc> nodes = new ArrayList<>();
    private final List<Runnable> afterEffects = new ArrayList<>();
    private final Set<Integer> forgetful = new HashSet<>();
    private final List<Move.Kind> repertoire;
    private final SimulatedRun world;
    private final int hosts;
    private final Set<Long> doomed = new HashSet<>();
    private long lastHost;

    /** Given a log, it tells it all that happens. */
    Ordeal(long seed, Consumer<String> log) {
        auditor.log = log;
        this.seed = seed;
        random = new SplittableRandom(seed * 0x9E3779B97F4A7C15L + 1);
        repertoire = Move.repertoire(random);
        NetSpec net = net();
        hosts = nodes.size();
        lastHost = hosts;
        RunRequest attempt =
                RunRequest.of(ScheduleGenerator.NONE.schedule(seed)).observedBy(auditor);
        world = new SimulatedRun(net, new RunLimits(Nanos.NEVER, 200_000, false), attempt, hosts);
        auditor.world = world;
        auditor.say(
                net.nodes().stream()
                        .map(node -> List.of(node.loc(), node.replicated(), node.capacity()))
                        .toList(),
                net.links(),
                net.limits());
    }

    /** Runs it, and gives the promises that it broke. */
    List<String> undergo() {
        planGuests();
        planFaults();
        RunResult trial = world.run();
        trial.errors().forEach(error -> auditor.complaints.add(error.toString()));
        if (trial.ending() != RunEndReason.RESTED) {
            auditor.complaints.add("the run ended with " + trial.ending());
        } else {
            Consumer<String> complain = auditor.complaints::add;
            auditor.ledger.audit(trial.end().spaces().values(), home -> forgetful.contains(home.node()), complain);
            Remains remains = new Remains(world, complain);
            auditor.waiting().forEach(remains::requireReason);
            auditor.isDeaf = true;
            remains.requireNone(seed % 8 == 0);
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
            for (long i = Math.min(capacity, random.nextInt(-1, 3)); i > 0; i--) {
                TupleValue tupleValue = TupleValue.of(0L, node, i, padding);
                draft.tuple(node, tupleValue);
                auditor.ledger.acknowledged(tupleValue);
            }
            nodes.subList(0, node.node()).stream()
                    .filter(other -> !chance(12))
                    .forEach(other -> draft.link(node, other));
        }
        draft.link(anyNode(), anyNode());
        for (int left = random.nextInt(1, 4); left > 0; left--) {
            List<Object> moves = Move.values(Move.several(random, nodes, repertoire, false, 8));
            draft.run(anyNode(), PLAYER.call("Play", List.of(moves, false, padding)));
        }
        for (int left = random.nextInt(1, 4); left > 0; left--) {
            List<Move> moves = Move.several(random, nodes, repertoire, true, 8);
            Agent agent = here -> new Player(world, auditor.ledger, here).play(moves);
            draft.run(anyNode(), new LocalAgent("a Java agent", agent));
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
            List<Move> moves = Move.several(random, nodes, repertoire, true, 6);
            world.agenda.await(Move.time(random).toNanos() / 8, () -> {
                if (!doomed.contains(host)) {
                    SimNode owner = world.hosts.owner(self.node());
                    boolean isHome = owner != null && owner.node.endpoint().host() == host;
                    visit(isHome && chance(2) ? owner : world.hosts.guest(self.node(), host), self, moves);
                }
            });
        }
    }

    private void visit(SimNode member, Loc self, List<Move> moves) {
        world.permit.launch(member, member.node.outsider(self), () -> {
            try {
                new Player(
                                world,
                                auditor.ledger,
                                CallSubmitter.outside(member.station, self).space())
                        .play(moves);
            } catch (IllegalArgumentException refusal) {
                if (!member.isGone()) {
                    auditor.complaints.add(refusal.toString());
                }
            }
        });
    }

    /** Faults come at a time, or right after an effect when its answer is on its way, or to a taker that waits. */
    private void planFaults() {
        if (!chance(3)) {
            nodes.forEach(node -> spoil(node, nodes.getFirst()));
        }
        for (int left = random.nextInt(6); left > 0; left--) {
            if (chance(2)) {
                world.agenda.await(random.nextLong(2 * Move.time(random).toNanos() + 1), this::anyFault);
            } else {
                int[] effects = {random.nextInt(24)};
                long delay = chance(2) ? 0 : random.nextLong(3 * SimulatedNetwork.LATENCY);
                afterEffects.add(() -> {
                    if (effects[0]-- == 0) {
                        world.agenda.await(delay, this::anyFault);
                    }
                });
            }
        }
        auditor.onEffect = () -> afterEffects.forEach(Runnable::run);
        if (chance(2)) {
            int[] takes = {random.nextInt(3)};
            auditor.onRemoteTake = taker -> {
                if (takes[0]-- == 0) {
                    world.agenda.await(chance(2) ? 0 : Move.time(random).toNanos(), () -> fell(taker));
                }
            };
        }
    }

    private void fell(Loc node) {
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

    private void spoil(Loc a, Loc b) {
        double loss = chance(3) ? 0 : random.nextDouble(0.5);
        world.fabric.apply(new FabricChange.Inject(new Fault.Flaky(a, b, true, loss, random.nextDouble(0.5))));
        long jitter = chance(2) ? 0 : random.nextLong(8 * Nanos.MILLISECOND);
        world.fabric.apply(new FabricChange.Inject(new Fault.Slow(a, b, chance(2), jitter / 4, jitter)));
    }

    private void forAWhile(Fault fault, Fault remedy, boolean isRemedied) {
        inject(fault);
        if (isRemedied) {
            world.agenda.await(Math.min(CALM, 2 * Move.time(random).toNanos()), () -> inject(remedy));
        }
    }

    private void inject(Fault fault) {
        if (fault instanceof Fault.OfNode(Fault.Kind kind, Loc node)) {
            NodeStatus standing = world.fabric.situation().of(node);
            if (standing.owner() == null || doomed.contains(standing.owner().host())) {
                return;
            } else if (standing.up() != (kind == Fault.Kind.RESTART)) {
                auditor.striking(kind, node);
            }
        }
        apply(new FabricChange.Inject(fault));
    }

    private void apply(FabricChange change) {
        auditor.say(change);
        world.apply(change);
    }

    private void lose(Loc node) {
        List<TupleValue> before = new ArrayList<>(world.view.tuples(node, null));
        inject(new Fault.Lose(node, null));
        before.removeAll(world.view.tuples(node, null));
        before.forEach(tupleValue -> auditor.ledger.of(tupleValue).isExcused = true);
    }

    /** The host falls silent. Later the others notice, and later still its nodes start on a new one. */
    private void killHostOf(Loc node) {
        Endpoint owner = world.fabric.situation().of(node).owner();
        if (owner == null || !doomed.add(owner.host())) {
            return;
        }
        auditor.note(world.net.node(node).replicated() ? "the death of a replica's host" : "the death of a host");
        auditor.isDeaf = true;
        for (SimNode member : world.hosts.all()) {
            if (member.node.endpoint().host() == owner.host()) {
                auditor.died(member.node.endpoint());
                member.vanish();
            }
        }
        auditor.isDeaf = false;
        if (!world.net.node(node).replicated()) {
            forgetful.add(node.node());
        }
        world.agenda.await(2 * Move.time(random).toNanos(), () -> {
            apply(new FabricChange.Left(owner.host()));
            world.agenda.await(Move.time(random).toNanos(), () -> {
                auditor.reborn(node);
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
