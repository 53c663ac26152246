package org.klaim.net.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.net.simulation.ClusterSimulation.FAILURE_TIMEOUT;
import static org.klaim.net.simulation.ClusterSimulation.SECOND;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.klaim.internal.fabric.Endpoint;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.transport.Message;
import org.klaim.internal.transport.Packet;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Wildcard;

/** Failures in a row that a replicated store easily gets wrong, each under several seeds, with and without data. */
class FailureSequencesTest {
    private static final int SEEDS = Integer.getInteger("seeds", 8);
    private static final long LONG_ENOUGH = 3 * FAILURE_TIMEOUT;

    private ClusterSimulation cluster;

    @Test
    void twoHostsThatHaveLostAThirdDoNotGoOnApart() {
        check(3, 2, () -> {
            split(VirtualNetwork.Cut.DROPS, 2);
            cluster.await(
                    "the third is dropped",
                    () -> cluster.process(0).status.hosts().size() == 2);
            cluster.pass(LONG_ENOUGH);
            split(VirtualNetwork.Cut.DROPS, 0);
            cluster.pass(SECOND);
            int before = cluster.history.answered();
            cluster.pass(LONG_ENOUGH);
            assertThat(cluster.history.answered()).isEqualTo(before);
            heal();
        });
    }

    @Test
    void anOwnerOfManyNodesLeavesAfterAllOthersHaveBeenRestarted() {
        check(4, 32, () -> {
            boolean isOneByOne = cluster.random.nextBoolean();
            for (List<Integer> victims :
                    isOneByOne ? List.of(List.of(1), List.of(2), List.of(3)) : List.of(List.of(1, 2, 3))) {
                victims.forEach(slot -> cluster.kill(slot, false));
                cluster.pass(SECOND);
                victims.forEach(slot -> cluster.start(slot, true));
                cluster.await("they are back", cluster::isSettled);
            }
            cluster.pass(2 * SECOND);
            leave(0);
            cluster.pass(SECOND);
            cluster.start(0, true);
        });
    }

    @Test
    void sevenHostsSplitWithTheOwnerOnTheSmallSideAndThenTheNextOwnerDies() {
        check(7, 2, () -> {
            split(VirtualNetwork.Cut.DROPS, 0, 1, 2);
            cluster.pass(LONG_ENOUGH);
            assertThat(cluster.process(3).status.problem()).isNull();
            assertThat(cluster.process(0).status.hasMajority()).isFalse();
            heal();
            cluster.await("it is whole", cluster::isSettled);
            int owner = owner();
            cluster.kill(owner, false);
            cluster.pass(SECOND);
            cluster.start(owner, true);
        });
    }

    @Test
    void refusedConnectionsAndANewHostMakeNoSecondMajority() {
        check(4, 2, () -> {
            leave(3);
            split(VirtualNetwork.Cut.REFUSES, 0, 3);
            cluster.start(3, false);
            cluster.pass(LONG_ENOUGH);
            assertThat(cluster.process(1).status.problem()).isNull();
            assertThat(List.of(0, 3))
                    .noneMatch(slot -> cluster.process(slot).status.hasMajority());
            heal();
        });
    }

    @Test
    void anAnswerInPartsSurvivesTwoTakeoversWhole() {
        check(5, 1, () -> {
            cluster.isBusy = false;
            Loc node = cluster.net.localities().getFirst();
            // The youngest host is the last to be given a node.
            SimulatedProcess caller = cluster.process(
                    List.copyOf(cluster.process(0).status.hosts().values())
                            .getLast()
                            .port());
            List<TupleValue> tuples = LongStream.range(0, 1_000)
                    .mapToObj(i -> TupleValue.of("big", i, "x".repeat(1_000)))
                    .toList();
            caller.step(() -> tuples.forEach(tuple -> caller.submit(new Action.Out(node, tuple), result -> {})));
            cluster.await("they are put", () -> caller.openCalls() == 0);

            Set<Endpoint> interrupted = new HashSet<>();
            List<ActionResult> answers = new ArrayList<>();
            caller.damage = packet -> upToTheFirstPart(packet, interrupted);
            caller.step(() -> caller.submit(
                    new Action.Query(Action.Verb.INALL, node, TemplateValue.of("big", Wildcard.ANY, Wildcard.ANY)),
                    answers::add));
            List<Integer> killed = new ArrayList<>();
            while (killed.size() < 2) {
                cluster.await("a part has come", () -> interrupted.size() > killed.size());
                assertThat(answers).isEmpty();
                killed.add(owner());
                cluster.kill(killed.getLast(), false);
            }
            cluster.await("it is answered", () -> !answers.isEmpty());
            assertThat(((ActionResult.FoundAll) answers.getFirst()).matches())
                    .map(ActionResult.Found::tupleValue)
                    .isEqualTo(tuples);
            killed.forEach(slot -> cluster.start(slot, true));
        });
    }

    @Test
    void hostsLeaveDownToOne() {
        check(5, 2, () -> {
            IntStream.range(0, 4).forEach(this::leave);
            cluster.pass(SECOND);
            assertThat(cluster.process(4).status.problem()).isNull();
            IntStream.range(0, 4).forEach(slot -> cluster.start(slot, true));
        });
    }

    @Test
    void aHostIsAdmittedWhileTheLogNeverStandsStill() {
        check(2, 1, () -> {
            leave(1);
            cluster.start(1, true);
            SimulatedProcess first = cluster.process(0);
            for (long at = 0; at < 4 * SECOND; at += SECOND / 200) {
                cluster.network.after(
                        at, () -> first.step(() -> first.call(TupleHistory.Kind.OUT, cluster.history.newTuple())));
            }
            cluster.pass(3 * SECOND);
            assertThat(cluster.process(1).status.isAdmitted()).isTrue();
        });
    }

    /** The first two lives of the node each get one part across before their link fails. */
    private static Packet upToTheFirstPart(Packet packet, Set<Endpoint> interrupted) {
        if (interrupted.contains(packet.from())) {
            return null;
        }
        int part = packet.messages().stream()
                .map(Message.Part.class::isInstance)
                .toList()
                .indexOf(true);
        if (part < 0 || interrupted.size() == 2) {
            return packet;
        }
        interrupted.add(packet.from());
        return new Packet(
                packet.from(),
                packet.to(),
                packet.ack(),
                packet.first(),
                packet.messages().subList(0, part + 1),
                false);
    }

    private void check(int hosts, int nodes, Runnable faults) {
        for (long seed = 1; seed <= SEEDS; seed++) {
            cluster = new ClusterSimulation(seed, PlantedBug.NONE, hosts, nodes);
            ClusterSimulation.Result result = cluster.run(() -> {
                cluster.await("it is whole", cluster::isSettled);
                faults.run();
            });
            String story = String.join("\n", result.trace()) + "\nseed " + seed;
            assertThat(result.violation()).as(story).isNull();
            assertThat(result.wasBeyondPromise()).as(story).isFalse();
        }
    }

    private int owner() {
        Loc node = cluster.net.localities().getFirst();
        return IntStream.range(0, cluster.size)
                .filter(slot ->
                        cluster.process(slot) != null && cluster.process(slot).owns(node))
                .findFirst()
                .orElseThrow();
    }

    private void leave(int slot) {
        cluster.leave(slot, () -> {});
        cluster.await("it has left", () -> cluster.process(slot) == null);
    }

    /** Cuts these hosts off from all others, beside any earlier split. */
    private void split(VirtualNetwork.Cut cut, Integer... side) {
        cluster.disturb("split " + List.of(side));
        for (int inside : side) {
            IntStream.range(0, cluster.size)
                    .filter(other -> !List.of(side).contains(other))
                    .forEach(other -> {
                        cluster.network.set(inside, other, cut);
                        cluster.network.set(other, inside, cut);
                    });
        }
    }

    private void heal() {
        cluster.disturb("heal");
        for (int from = 0; from < cluster.size; from++) {
            for (int to = 0; to < cluster.size; to++) {
                cluster.network.set(from, to, null);
            }
        }
    }
}
