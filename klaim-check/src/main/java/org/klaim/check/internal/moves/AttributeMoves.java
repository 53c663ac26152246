package org.klaim.check.internal.moves;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.state.CanonicalNaming;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Broadcast;
import org.klaim.internal.model.Failure;
import org.klaim.internal.text.InputException;
import org.klaim.internal.value.Loc;

/** Lists the ways in which a {@code send}, {@code await} or {@code set} can go, and evaluates each step once. Thread-safe. */
public final class AttributeMoves {
    private record Key(
            int branch,
            @Nullable InternedFact attributes,
            @Nullable Broadcast received) {}

    private record Evaluation(AttributeStep.@Nullable Outcome outcome) {}

    private final NetConstants constants;
    private final ComputationListener listener;

    public AttributeMoves(NetConstants constants, ComputationListener listener) {
        this.constants = constants;
        this.listener = listener;
    }

    /** Adds the moves of one branch of a process. A send has one for each choice of a receiver at each node. */
    void add(DecodedState state, InternedFact actor, int branch, List<Move> moves) {
        AttributeStep.Outcome outcome = outcome(state.facts(), actor, branch, null);
        if (outcome == null) {
            return;
        }
        List<List<Move.Reception>> choices = List.of(List.of());
        Broadcast message = outcome.sent();
        if (message != null) {
            for (List<Move.Reception> atOneNode : receptionsByNode(state, message)) {
                choices = choices.stream()
                        .flatMap(earlier -> atOneNode.stream()
                                .map(one -> Stream.concat(earlier.stream(), Stream.of(one))
                                        .toList()))
                        .toList();
            }
        }
        ActionResult result =
                SelectBranches.result(((StateFact.Running) actor.fact()).action(), branch, ActionResult.DONE);
        choices.forEach(receptions -> moves.add(new Move.Complete(actor, result, null, receptions, false)));
    }

    private Collection<List<Move.Reception>> receptionsByNode(DecodedState state, Broadcast message) {
        Map<Loc, List<Move.Reception>> byNode = new TreeMap<>();
        for (InternedFact receiver : state.processes(running -> running.action().listens())) {
            StateFact.Running running = (StateFact.Running) receiver.fact();
            Loc node = running.process().here().home();
            if (node.node() == message.from().node() || state.obstacle(message.from(), node) != null) {
                continue;
            }
            List<Action> branches = SelectBranches.of(running.action());
            for (int branch = 0; branch < branches.size(); branch++) {
                if (branches.get(branch).listens() && outcome(state.facts(), receiver, branch, message) != null) {
                    byNode.computeIfAbsent(node, unused -> new ArrayList<>())
                            .add(new Move.Reception(receiver, branch, message));
                }
            }
        }
        return byNode.values();
    }

    /** What comes of one branch of a process in a state; null if it cannot go. */
    AttributeStep.@Nullable Outcome outcome(
            FactMultiset state, InternedFact actor, int branch, @Nullable Broadcast received) {
        StateFact.Running running = (StateFact.Running) actor.fact();
        Loc here = running.process().here();
        Key key = new Key(branch, state.attributesOf(here), received);
        Evaluation known = actor.cached(key, Evaluation.class);
        if (known == null) {
            AttributeStep step = new AttributeStep(
                    (Action.Guarded) SelectBranches.of(running.action()).get(branch),
                    here,
                    running.process().place(),
                    state.attributes(here, constants.net()),
                    received);
            known = actor.cache(key, new Evaluation(evaluate(step)));
        }
        return known.outcome;
    }

    private AttributeStep.@Nullable Outcome evaluate(AttributeStep step) {
        if (!constants.keepsFreshOrder() && !step.commutesWith(CanonicalNaming::mirrored, constants.net())) {
            listener.orderObserved();
        }
        InputException refusal = listener.refusal(step);
        return refusal == null
                ? step.outcome(constants.net())
                : new AttributeStep.Outcome(
                        step.own(), null, new Failure(null, refusal.place(), refusal.problem(), refusal));
    }
}
