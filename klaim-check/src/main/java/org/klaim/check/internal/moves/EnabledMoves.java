package org.klaim.check.internal.moves;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.state.CanonicalNaming;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.LateRequests;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.CodeFeature;
import org.klaim.internal.value.Loc;

/** Lists the moves that a state allows, actor by actor, in an order that depends only on the state. */
public final class EnabledMoves {
    private final NetConstants constants;
    private final EnabledFaults faults;
    private final SpaceMoves spaces;
    private final AttributeMoves attributes;

    public EnabledMoves(NetConstants constants, AttributeMoves attributes) {
        this.constants = constants;
        this.attributes = attributes;
        spaces = new SpaceMoves(constants);
        faults = new EnabledFaults(constants);
    }

    /** An actor's required moves come before its others. */
    public List<Move> moves(DecodedState state) {
        List<Move> moves = new ArrayList<>();
        for (int i = state.firstActor(); i < state.facts().size(); i++) {
            InternedFact actor = state.facts().get(i);
            switch (actor.fact()) {
                case StateFact.Running running -> {
                    addSteps(state, actor, running, moves);
                    addLateEffects(state, actor, running.process().here(), running.lateRequests(), moves);
                }
                case StateFact.OrphanedRequests orphaned ->
                    addLateEffects(state, actor, orphaned.from(), orphaned.lateRequests(), moves);
                case StateFact.Returning returning -> addReturns(state, actor, returning, moves);
                case StateFact.Stored tuple -> LeaseRules.addTimers(state, actor, tuple, moves);
                default -> faults.add(state, actor, moves);
            }
        }
        return moves;
    }

    private void addSteps(DecodedState state, InternedFact actor, StateFact.Running running, List<Move> moves) {
        boolean goesAtOnce = false;
        List<Action> branches = SelectBranches.of(running.action());
        for (int branch = 0; branch < branches.size(); branch++) {
            int before = moves.size();
            addBranch(state, actor, running, branch, branches.get(branch), moves);
            goesAtOnce |= running.process().isTimed()
                    && moves.size() > before
                    && moves.get(before).isRequired()
                    && !takesTime(branches.get(branch));
        }
        if (running.process().isTimed()) {
            addTimeouts(state, actor, running, goesAtOnce, moves);
        }
    }

    private void addBranch(
            DecodedState state,
            InternedFact actor,
            StateFact.Running running,
            int branch,
            Action action,
            List<Move> moves) {
        Loc here = running.process().here();
        int before = moves.size();
        switch (action) {
            case Action.Directed directed -> {
                if (canLeave(state, here, running.lateRequests(), directed)) {
                    spaces.add(state, actor, here, directed, moves);
                }
            }
            case Action.Guarded unused -> {
                attributes.add(state, actor, branch, moves);
                return;
            }
            case Action.Relink(Loc peer, boolean login) -> {
                if (state.apart(here, peer) == null && (login || state.linked(here, peer))) {
                    moves.add(new Move.Complete(actor, ActionResult.DONE, null));
                }
            }
            case Action.Up(Loc node) ->
                moves.add(new Move.Complete(actor, state.alive(node) ? ActionResult.DONE : ActionResult.MISSED, null));
            case Action.Down(Loc node) -> {
                if (!state.alive(node)) {
                    moves.add(new Move.Complete(actor, ActionResult.DONE, null));
                }
            }
            case Action.New unused ->
                addValues(actor, CanonicalNaming.unused(state.facts(), here, constants.keepsFreshOrder()), moves);
            case Action.Choose(List<Object> options) -> addValues(actor, new LinkedHashSet<>(options), moves);
            default -> moves.add(new Move.Complete(actor, ActionResult.DONE, null));
        }
        for (int i = before; i < moves.size() && running.action() instanceof Action.Select; i++) {
            Move.Complete way = (Move.Complete) moves.get(i);
            moves.set(i, new Move.Complete(actor, new ActionResult.Selected(branch, way.result()), way.tuple()));
        }
    }

    /**
     * Whether a timeout can come first even at the process's own node. A send or a set waits for its place in the order of
     * sends, and a conditional hold for the end of the holds that its node lost.
     */
    private boolean takesTime(Action action) {
        return action instanceof Action.Down
                || action instanceof Action.Send
                || (action instanceof Action.Guarded guarded
                        && !guarded.updates().isEmpty())
                || (action instanceof Action.Hold hold && hold.unless() != null && constants.mayClearNodes());
    }

    /** Adds one timeout for each request that may be on its way to another node, or else one without. */
    private void addTimeouts(
            DecodedState state, InternedFact actor, StateFact.Running running, boolean goesAtOnce, List<Move> moves) {
        Loc here = running.process().here();
        int before = moves.size();
        boolean remote = false;
        // A select looks before it takes, and a replicated node answers the look only once its copies have heard.
        boolean allRemote = running.action() instanceof Action.Select && constants.isReplicated(here);
        for (Action branch : SelectBranches.of(running.action())) {
            if (branch instanceof Action.Directed action
                    && (allRemote || action.target().node() != here.node())) {
                remote = true;
                boolean changesNothing = action instanceof Action.Settle
                        || (action instanceof Action.Query query
                                && !query.verb().removes());
                if (!changesNothing && state.obstacle(here, action.target()) == null) {
                    moves.add(new Move.Timeout(actor, action));
                }
            }
        }
        // A select that has met a held tuple looks again only after a pause.
        boolean mayPause = running.action() instanceof Action.Select && constants.uses(CodeFeature.HOLDS);
        if (moves.size() == before && (remote || mayPause || !goesAtOnce)) {
            moves.add(new Move.Timeout(actor, null));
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
        return !action.needsReach() || state.obstacle(from, action.target()) == null;
    }

    private static void addValues(InternedFact actor, Collection<?> values, List<Move> moves) {
        values.forEach(value -> moves.add(new Move.Complete(actor, new ActionResult.Value(value), null)));
    }

    private void addLateEffects(
            DecodedState state, InternedFact actor, Loc from, LateRequests lateRequests, List<Move> moves) {
        for (int index = 0; index < lateRequests.all().size(); index++) {
            Action.Directed action = lateRequests.all().get(index).action();
            if (canLeave(state, from, lateRequests, action)) {
                List<Move> ways = new ArrayList<>();
                spaces.add(state, actor, from, action, ways);
                for (Move way : ways) {
                    if (way instanceof Move.Complete complete
                            && !(complete.result() instanceof ActionResult.Refused)
                            && !(action instanceof Action.Hold
                                    && complete.result().equals(ActionResult.MISSED))) {
                        moves.add(new Move.LateEffect(actor, index, complete.tuple()));
                    }
                }
            }
        }
    }

    private static void addReturns(
            DecodedState state, InternedFact actor, StateFact.Returning returning, List<Move> moves) {
        List<@Nullable InternedFact> borrowers = new ArrayList<>(1);
        int loans = 0;
        for (int i = state.firstActor(); i < state.facts().size(); i++) {
            if (!returning.atRisk()
                    && state.facts().get(i).fact() instanceof StateFact.Running running
                    && running.process().here().home().equals(returning.taker())
                    && running.lateRequests().borrowed().contains(returning.tuple())) {
                borrowers.add(state.facts().get(i));
                loans += state.facts().count(i);
            }
        }
        if (loans < state.facts().count(actor)) {
            borrowers.add(null);
        }
        for (int position : state.positions(returning.tuple(), true)) {
            borrowers.forEach(borrower -> moves.add(new Move.ReturnTuple(actor, true, position, borrower)));
            if (returning.atRisk()) {
                moves.add(new Move.ReturnTuple(actor, false, position, null));
            }
        }
    }
}
