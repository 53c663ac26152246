package org.klaim.check.internal.moves;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.state.ActionRenaming;
import org.klaim.check.internal.state.CanonicalNaming;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.LateRequests;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** Lists the moves that a state allows, agent by agent, in an order that depends only on the state. */
public final class EnabledMoves {
    private final NetConstants constants;
    private final EnabledFaults faults;

    public EnabledMoves(NetConstants constants) {
        this.constants = constants;
        faults = new EnabledFaults(constants);
    }

    /** An agent's required moves come before its others. */
    public List<Move> moves(DecodedState state) {
        List<Move> moves = new ArrayList<>();
        for (int i = state.firstAgent(); i < state.facts().size(); i++) {
            InternedFact agent = state.facts().get(i);
            switch (agent.fact()) {
                case StateFact.Running running -> {
                    addSteps(state, agent, running, moves);
                    addLateEffects(state, agent, running.process().here(), running.lateRequests(), moves);
                }
                case StateFact.OrphanedRequests orphaned ->
                    addLateEffects(state, agent, orphaned.from(), orphaned.lateRequests(), moves);
                case StateFact.Returning returning -> addReturns(state, agent, returning, moves);
                default -> faults.add(state, agent, moves);
            }
        }
        return moves;
    }

    private void addSteps(DecodedState state, InternedFact agent, StateFact.Running running, List<Move> moves) {
        Loc here = running.process().here();
        if (running.action() instanceof Action.Directed action) {
            int before = moves.size();
            boolean leaves = canLeave(state, here, running.lateRequests(), action);
            if (leaves) {
                addCompletions(state, agent, action, moves);
            }
            boolean remote = action.target().node() != here.node();
            if (running.process().isTimed() && (remote || moves.size() == before)) {
                boolean onlyLooks = action instanceof Action.Query && !ActionRenaming.takes(action);
                moves.add(new Move.Timeout(agent, remote && leaves && !onlyLooks ? action : null));
            }
            return;
        }
        switch (running.action()) {
            case Action.Relink(Loc peer, boolean login) -> {
                if (state.apart(here, peer) == null && (login || state.linked(here, peer))) {
                    moves.add(new Move.Complete(agent, ActionResult.DONE, null));
                }
            }
            case Action.New unused ->
                addValues(agent, CanonicalNaming.unused(state.facts(), here, constants.keepsFreshOrder()), moves);
            case Action.Choose(List<Object> options) -> addValues(agent, new LinkedHashSet<>(options), moves);
            default -> moves.add(new Move.Complete(agent, ActionResult.DONE, null));
        }
    }

    /** Whether an action has reach, and its process owes the target no tuple. */
    private static boolean canLeave(DecodedState state, Loc from, LateRequests lateRequests, Action.Directed action) {
        for (int i = 0; i < lateRequests.borrowed().size(); i++) {
            StateFact.Stored tuple = lateRequests.borrowed().get(i);
            if (tuple.where().equals(action.target()) && state.positions(tuple, true).length > 0) {
                return false;
            }
        }
        return state.obstacle(from, action.target()) == null;
    }

    private static void addValues(InternedFact agent, Collection<?> values, List<Move> moves) {
        values.forEach(value -> moves.add(new Move.Complete(agent, new ActionResult.Value(value), null)));
    }

    /** Adds the ways in which an action that has reach can take effect. */
    private static void addCompletions(
            DecodedState state, InternedFact agent, Action.Directed action, List<Move> moves) {
        if (!(action instanceof Action.Query query)) {
            if (action instanceof Action.Eval || state.hasRoom(action.target())) {
                moves.add(new Move.Complete(agent, ActionResult.DONE, null));
            }
            return;
        }
        if (query.verb().isBulk()) {
            List<ActionResult.Found> all = state.readAll(query.target(), query.pattern()).stream()
                    .sorted()
                    .map(tupleValue -> new ActionResult.Found(tupleValue, 0))
                    .toList();
            moves.add(new Move.Complete(agent, new ActionResult.FoundAll(all), null));
            return;
        }
        List<InternedFact> matches = state.servable(query.target(), query.pattern());
        for (int i = 0; i < matches.size(); i++) {
            TupleValue found = ((StateFact.Stored) matches.get(i).fact()).tupleValue();
            moves.add(new Move.Complete(agent, new ActionResult.Found(found, 0), matches.get(i)));
        }
        if (matches.isEmpty() && !query.verb().waits()) {
            moves.add(new Move.Complete(agent, ActionResult.MISSED, null));
        }
    }

    private static void addLateEffects(
            DecodedState state, InternedFact agent, Loc from, LateRequests lateRequests, List<Move> moves) {
        for (int index = 0; index < lateRequests.all().size(); index++) {
            Action.Directed action = lateRequests.all().get(index).action();
            if (canLeave(state, from, lateRequests, action)) {
                List<Move> ways = new ArrayList<>();
                addCompletions(state, agent, action, ways);
                for (Move way : ways) {
                    moves.add(new Move.LateEffect(agent, index, ((Move.Complete) way).tuple()));
                }
            }
        }
    }

    private static void addReturns(
            DecodedState state, InternedFact agent, StateFact.Returning returning, List<Move> moves) {
        List<@Nullable InternedFact> borrowers = new ArrayList<>(1);
        int loans = 0;
        for (int i = state.firstAgent(); i < state.facts().size(); i++) {
            if (!returning.atRisk()
                    && state.facts().get(i).fact() instanceof StateFact.Running running
                    && running.process().here().home().equals(returning.taker())
                    && running.lateRequests().borrowed().contains(returning.tuple())) {
                borrowers.add(state.facts().get(i));
                loans += state.facts().count(i);
            }
        }
        if (loans < state.facts().count(agent)) {
            borrowers.add(null);
        }
        for (int position : state.positions(returning.tuple(), true)) {
            borrowers.forEach(borrower -> moves.add(new Move.ReturnTuple(agent, true, position, borrower)));
            if (returning.atRisk()) {
                moves.add(new Move.ReturnTuple(agent, false, position, null));
            }
        }
    }
}
