package org.klaim.check.internal.moves;

import java.util.List;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** Lists the ways in which an action on a space can take effect, given that it has reach. */
final class SpaceMoves {
    private final NetConstants constants;
    private final LeaseRules leases;

    SpaceMoves(NetConstants constants) {
        this.constants = constants;
        leases = new LeaseRules(constants);
    }

    /** @param from where its process runs */
    void add(DecodedState state, InternedFact actor, Loc from, Action.Directed action, List<Move> moves) {
        switch (action) {
            case Action.Query query -> addQueries(state, actor, query, moves);
            case Action.Out out -> addIfRoom(state, actor, out.target(), 1, ActionResult.DONE, moves);
            case Action.Put put
            when put.entries().size() > constants.net().capacity(put.target()) ->
                moves.add(new Move.Complete(actor, put.refusal(constants.net().capacity(put.target())), null));
            case Action.Put put ->
                addIfRoom(state, actor, put.target(), put.entries().size(), ActionResult.DONE, moves);
            case Action.Claim claim -> {
                for (InternedFact match : state.servable(claim.target(), claim.pattern(), true)) {
                    moves.add(new Move.Complete(actor, LeaseRules.claimResult((StateFact.Stored) match.fact()), match));
                }
            }
            case Action.Hold hold -> {
                TemplateValue unless = hold.unless();
                if (unless == null || state.readAll(hold.target(), unless).isEmpty()) {
                    addIfRoom(state, actor, hold.target(), 1, leases.holdResult(state.facts(), hold.target()), moves);
                } else if (!hold.waits()) {
                    moves.add(new Move.Complete(actor, ActionResult.MISSED, null));
                }
            }
            case Action.Settle settle -> {
                InternedFact tuple = state.leased(from.fresh(settle.claim()));
                if (tuple == null || settle.results().size() <= 1 || state.room(settle.target()) >= 0) {
                    moves.add(new Move.Complete(actor, tuple == null ? ActionResult.MISSED : ActionResult.DONE, tuple));
                }
            }
            case Action.Eval unused -> moves.add(new Move.Complete(actor, ActionResult.DONE, null));
            default -> throw new IllegalArgumentException("the language has no action " + action);
        }
    }

    private static void addQueries(DecodedState state, InternedFact actor, Action.Query query, List<Move> moves) {
        if (query.verb().isBulk()) {
            List<ActionResult.Found> all =
                    state
                            .allMatches(
                                    query.target(),
                                    query.pattern(),
                                    query.verb().removes())
                            .stream()
                            .sorted()
                            .map(tupleValue -> new ActionResult.Found(tupleValue, 0))
                            .toList();
            moves.add(new Move.Complete(actor, new ActionResult.FoundAll(all), null));
            return;
        }
        List<InternedFact> matches =
                state.servable(query.target(), query.pattern(), query.verb().removes());
        for (int i = 0; i < matches.size(); i++) {
            TupleValue found = ((StateFact.Stored) matches.get(i).fact()).tupleValue();
            moves.add(new Move.Complete(actor, new ActionResult.Found(found, 0), matches.get(i)));
        }
        if (matches.isEmpty() && !query.verb().waits()) {
            moves.add(new Move.Complete(actor, ActionResult.MISSED, null));
        }
    }

    /** A node serves those who need room in the order of their coming, which a state does not keep. */
    private void addIfRoom(
            DecodedState state, InternedFact actor, Loc target, int tuples, ActionResult result, List<Move> moves) {
        long room = state.room(target);
        if (room >= tuples) {
            boolean mayStall = constants.isBounded(target)
                    && !state.processes(other -> other.action() instanceof Action.Put put
                                    && put.target().node() == target.node()
                                    && put.entries().size() > room)
                            .isEmpty();
            moves.add(new Move.Complete(actor, result, null, List.of(), mayStall));
        }
    }
}
