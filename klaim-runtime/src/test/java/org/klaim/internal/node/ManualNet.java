package org.klaim.internal.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.klaim.internal.fabric.Fabric;
import org.klaim.internal.fabric.FabricChange;
import org.klaim.internal.lang.NetLoader;
import org.klaim.internal.lang.SnippetReader;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.Nanos;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.node.calling.Call;
import org.klaim.internal.node.process.AgentProcess;
import org.klaim.internal.replica.JournalRecord;
import org.klaim.internal.replica.ReplicaState;
import org.klaim.internal.transport.Packet;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** Nodes whose every packet, tick and write the test moves by hand. Each node has a host of its own. */
final class ManualNet {
    final NetSpec net;
    final Fabric fabric;

    /** Sent and not yet delivered. */
    final List<Packet> bus = new ArrayList<>();

    /** The calls whose final word has come, whether or not anyone still cared. */
    final List<Call> answered = new ArrayList<>();

    /** Whether stored batches are confirmed to their node. */
    boolean confirming = true;

    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final Map<Integer, ReplicaState> replicas = new HashMap<>();
    private final Deque<Runnable> callbacks = new ArrayDeque<>();
    private final Set<String> frozen = new HashSet<>();
    private long now;
    private long hosts;

    /** A call, with its result once it has one. */
    static final class TestCall extends Call {
        ActionResult result;

        TestCall(AgentProcess process, Action action, long timeout) {
            super(process, action, timeout);
        }

        @Override
        protected void completed(ActionResult outcome) {
            assertThat(result).as("an earlier result").isNull();
            result = outcome;
        }

        /** The tuple that it got, or the kind of its result. */
        @Override
        public String toString() {
            return result instanceof ActionResult.Found found
                    ? found.tupleValue().toString()
                    : String.valueOf(result);
        }
    }

    ManualNet(String source) {
        this(source, Limits.DEFAULT);
    }

    ManualNet(String source, Limits limits) {
        net = NetLoader.parse("nodes.klaim", source, Map.of(), List.of(), limits);
        fabric = new Fabric(net);
        net.localities().forEach(loc -> boot(loc.toString()));
    }

    /** Starts a node on a new host. */
    void boot(String name) {
        Loc loc = net.locality(name);
        fabric.apply(new FabricChange.Joined(++hosts));
        fabric.apply(new FabricChange.Placed(hosts, List.of(loc)));
        Node node = new Node(net, fabric.snapshot().of(loc).owner(), fabric, new ByHand(loc));
        nodes.put(name, node);
        frozen.remove(name);
        node.start(replicas.get(loc.node()));
        announce();
    }

    /** A node's host stops, and nobody has noticed. */
    void freeze(String name) {
        frozen.add(name);
    }

    /** A node's host is known to be dead. */
    void bury(String name) {
        fabric.apply(new FabricChange.Left(nodes.remove(name).endpoint().host()));
        announce();
    }

    void fault(String text) {
        Fault fault = SnippetReader.fault(net, text);
        FabricChange change = new FabricChange.Inject(fault);
        assertThat(fabric.apply(change)).isTrue();
        if (change.subject() != null) {
            nodes.get(change.subject().toString()).strike(fault);
        }
        announce();
    }

    TestCall out(String from, String tuple, String target) {
        return ask(from, new Action.Out(net.locality(target), SnippetReader.tuple(net, tuple)), Nanos.NEVER);
    }

    TestCall in(String from, String template, String target) {
        return ask(from, query(Action.Verb.IN, template, target), Nanos.NEVER);
    }

    Action query(Action.Verb verb, String template, String target) {
        return new Action.Query(verb, net.locality(target), SnippetReader.template(net, template));
    }

    TestCall ask(String from, Action action, long timeout) {
        Node node = nodes.get(from);
        TestCall call = new TestCall(node.outsider(net.locality(from)), action, timeout);
        node.submit(call);
        node.flush();
        return call;
    }

    /** Asks, and lets enough time pass for an action that need not wait. */
    ActionResult perform(String from, Action action) {
        TestCall call = ask(from, action, Nanos.NEVER);
        pass(3);
        return call.result;
    }

    /** Moves a node to a new host. */
    void takeOver(String name) {
        bury(name);
        boot(name);
    }

    TupleValue tuple(String text) {
        return SnippetReader.tuple(net, text);
    }

    TemplateValue template(String text) {
        return SnippetReader.template(net, text);
    }

    void abandon(String from, TestCall call) {
        nodes.get(from).abandon(call);
        nodes.get(from).flush();
    }

    /** Gives one node its packets, its callbacks and its turns. */
    void run(String name) {
        Node node = nodes.get(name);
        List<Packet> due =
                bus.stream().filter(p -> p.to().equals(node.endpoint())).toList();
        bus.removeAll(due);
        due.forEach(node::receive);
        node.flush();
        while (node.ready() > 0 || !callbacks.isEmpty()) {
            if (node.ready() > 0) {
                node.step(0);
            } else {
                callbacks.remove().run();
            }
            node.flush();
        }
    }

    /** Runs every node that is not frozen, for this long. */
    void pass(long millis) {
        for (long i = 0; i < millis; i++) {
            now += Nanos.MILLISECOND;
            nodes.forEach((name, node) -> {
                if (!frozen.contains(name)) {
                    node.tick();
                    run(name);
                }
            });
        }
    }

    List<String> tuples(String name) {
        return nodes.get(name).tuples(net.locality(name), null).stream()
                .map(TupleValue::toString)
                .toList();
    }

    Node node(String name) {
        return nodes.get(name);
    }

    ReplicaState replica(String name) {
        return replicas.get(net.locality(name).node());
    }

    private void announce() {
        nodes.forEach((name, node) -> {
            if (!frozen.contains(name)) {
                node.fabricChanged();
                node.flush();
            }
        });
    }

    private final class ByHand implements NodeDriver, NodeObserver {

        private final Loc loc;
        private final Random random = new Random(1);

        ByHand(Loc loc) {
            this.loc = loc;
        }

        @Override
        public long now() {
            return now;
        }

        @Override
        public RandomGenerator random() {
            return random;
        }

        @Override
        public long secret() {
            return random.nextLong();
        }

        @Override
        public void send(Packet packet) {
            bus.add(packet);
        }

        @Override
        public void propose(FabricChange change, Consumer<Boolean> applied) {
            callbacks.add(() -> {
                applied.accept(fabric.apply(change));
                announce();
            });
        }

        @Override
        public void persist(List<JournalRecord> batch, Runnable confirmed) {
            batch.forEach(replicas.computeIfAbsent(loc.node(), unused -> new ReplicaState())::apply);
            if (confirming) {
                callbacks.add(confirmed);
            }
        }

        @Override
        public AgentProcess.Body launch(AgentProcess process) {
            throw new UnsupportedOperationException();
        }

        @Override
        public long countProcesses(int delta) {
            return 0;
        }

        @Override
        public boolean acceptsCode() {
            return true;
        }

        @Override
        public void answered(Call call, ActionResult result) {
            answered.add(call);
        }

        @Override
        public NodeObserver observer() {
            return this;
        }
    }
}
