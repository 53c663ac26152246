package org.klaim.check.internal.moves;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.klaim.check.internal.state.ActionRenaming;
import org.klaim.check.internal.state.CanonicalNaming;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.LateRequests;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.model.Link;
import org.klaim.internal.value.Loc;

/** Lists the moves that a state allows, in an order that depends only on the state. */
public final class EnabledMoves {
    private final NetConstants constants;

    public EnabledMoves(NetConstants constants) {
        this.constants = constants;
    }

    public List<Move> moves(DecodedState decoded) {
        List<Move> moves = new ArrayList<>();
        for (int i = decoded.firstAgent(); i < decoded.facts().size(); i++) {
            InternedFact agent = decoded.facts().get(i);
            if (agent.fact() instanceof StateFact.Running running) {
                process(decoded, agent, running, moves);
                lateRequests(decoded, agent, running.process().here(), running.lateRequests(), moves);
            } else {
                others(decoded, agent, moves);
            }
        }
        return moves;
    }

    private void others(DecodedState decoded, InternedFact agent, List<Move> moves) {
        switch (agent.fact()) {
            case StateFact.RemainingBudget remaining -> budget(decoded, agent, remaining, moves);
            case StateFact.OrphanedRequests orphaned ->
                lateRequests(decoded, agent, orphaned.from(), orphaned.lateRequests(), moves);
            case StateFact.Down(Loc node)
            when constants.isReplicated(node) ->
                addInjections(decoded, agent, new Fault.OfNode(Fault.Kind.RESTART, node), moves);
            case StateFact.Returning returning -> {
                moves.add(new Move.ReturnTuple(agent, true));
                if (returning.atRisk()) {
                    moves.add(new Move.ReturnTuple(agent, false));
                }
            }
            case StateFact.NextScheduledFault(int next) -> {
                int before = moves.size();
                addInjections(decoded, agent, constants.schedule().get(next), moves);
                if (moves.size() == before) {
                    moves.add(new Move.InjectFault(agent, constants.schedule().get(next), false, null));
                }
            }
            default -> {}
        }
    }

    private void process(DecodedState decoded, InternedFact agent, StateFact.Running running, List<Move> moves) {
        Loc here = running.process().here();
        if (running.action() instanceof Action.Directed action) {
            int before = moves.size();
            boolean reach = decoded.obstacle(here, action.target()) == null;
            if (reach) {
                completions(decoded, agent, action, moves);
            }
            boolean remote = action.target().node() != here.node();
            if (running.process().isTimed() && (remote || moves.size() == before)) {
                boolean onlyLooks = action instanceof Action.Query && !ActionRenaming.takes(action);
                moves.add(new Move.Timeout(agent, remote && reach && !onlyLooks));
            }
            return;
        }
        switch (running.action()) {
            case Action.Relink(Loc peer, boolean login) -> {
                if (decoded.apart(here, peer) == null && (login || decoded.linked(here, peer))) {
                    moves.add(new Move.Complete(agent, ActionResult.DONE, null));
                }
            }
            case Action.New unused ->
                values(agent, CanonicalNaming.unused(decoded.facts(), here, constants.keepsFreshOrder()), moves);
            case Action.Choose(List<Object> options) -> values(agent, new LinkedHashSet<>(options), moves);
            default -> moves.add(new Move.Complete(agent, ActionResult.DONE, null));
        }
    }

    private static void values(InternedFact agent, Collection<?> values, List<Move> moves) {
        values.forEach(value -> moves.add(new Move.Complete(agent, new ActionResult.Value(value), null)));
    }

    /** The ways in which an action that has reach can take effect. */
    private static void completions(
            DecodedState decoded, InternedFact agent, Action.Directed action, List<Move> moves) {
        if (!(action instanceof Action.Query query)) {
            if (action instanceof Action.Eval || decoded.hasRoom(action.target())) {
                moves.add(new Move.Complete(agent, ActionResult.DONE, null));
            }
            return;
        }
        if (query.verb().isBulk()) {
            List<ActionResult.Found> all = decoded.readAll(query.target(), query.pattern()).stream()
                    .sorted()
                    .map(tupleValue -> new ActionResult.Found(tupleValue, 0))
                    .toList();
            moves.add(new Move.Complete(agent, new ActionResult.FoundAll(all), null));
            return;
        }
        int before = moves.size();
        for (int i = 0; i < decoded.tupleCount(); i++) {
            if (decoded.matches(i, query.target(), query.pattern())) {
                moves.add(new Move.Complete(
                        agent,
                        new ActionResult.Found(decoded.tuple(i).tupleValue(), 0),
                        decoded.facts().get(i)));
            }
        }
        if (moves.size() == before && !query.verb().waits()) {
            moves.add(new Move.Complete(agent, ActionResult.MISSED, null));
        }
    }

    private static void lateRequests(
            DecodedState decoded, InternedFact agent, Loc from, LateRequests lateRequests, List<Move> moves) {
        for (int index = 0; index < lateRequests.all().size(); index++) {
            Action.Directed action = lateRequests.all().get(index).action();
            if (decoded.obstacle(from, action.target()) == null) {
                List<Move> ways = new ArrayList<>();
                completions(decoded, agent, action, ways);
                for (Move way : ways) {
                    moves.add(new Move.LateEffect(agent, index, ((Move.Complete) way).tuple()));
                }
            }
        }
    }

    private void budget(
            DecodedState decoded, InternedFact agent, StateFact.RemainingBudget remaining, List<Move> moves) {
        FaultBudget.Kind kind =
                constants.net().budgets().get(remaining.budget()).kind();
        List<Loc> among = remaining.among();
        if (kind != FaultBudget.Kind.CUT) {
            among.forEach(node -> addInjections(decoded, agent, fault(kind, node), moves));
            return;
        }
        Set<Link> links = constants.declaredLinksAmong(among);
        decoded.extraLinks().stream()
                .filter(link -> among.contains(link.a()) && among.contains(link.b()))
                .forEach(links::add);
        links.forEach(link -> addInjections(decoded, agent, new Fault.Cut(link), moves));
    }

    /** What a budget other than one for cuts does to a node. */
    public static Fault fault(FaultBudget.Kind kind, Loc node) {
        return switch (kind) {
            case CRASH -> new Fault.OfNode(Fault.Kind.CRASH, node);
            case WIPE -> new Fault.OfNode(Fault.Kind.WIPE, node);
            case KILL -> new Fault.OfNode(Fault.Kind.KILL, node);
            case LOSE -> new Fault.Lose(node, null);
            case DUPLICATE, RESTART, PARTITION, SUSPECT -> throw new UnsupportedOperationException("may " + kind);
            case CUT -> throw new IllegalArgumentException("a cut strikes a link");
        };
    }

    /** The ways in which a fault can apply; none if it cannot. */
    private static void addInjections(DecodedState decoded, InternedFact agent, Fault fault, List<Move> moves) {
        if (fault instanceof Fault.Lose lose) {
            for (int i = 0; i < decoded.tupleCount() && decoded.alive(lose.node()); i++) {
                if (decoded.matches(i, lose.node(), lose.pattern())) {
                    moves.add(new Move.InjectFault(
                            agent, fault, true, decoded.facts().get(i)));
                }
            }
        } else if (fault instanceof Fault.OfNode(Fault.Kind kind, Loc node) && kind == Fault.Kind.KILL) {
            for (int i = decoded.firstAgent(); i < decoded.facts().size(); i++) {
                if (decoded.facts().get(i).fact() instanceof StateFact.Running victim
                        && victim.process().here().equals(node)) {
                    moves.add(new Move.InjectFault(
                            agent, fault, true, decoded.facts().get(i)));
                }
            }
        } else if (applies(decoded, fault)) {
            moves.add(new Move.InjectFault(agent, fault, true, null));
        }
    }

    private static boolean applies(DecodedState decoded, Fault fault) {
        if (fault instanceof Fault.OfNode(Fault.Kind kind, Loc node)) {
            return decoded.alive(node) != (kind == Fault.Kind.RESTART);
        }
        return !(fault instanceof Fault.Cut(Link link)) || decoded.linked(link.a(), link.b());
    }
}
