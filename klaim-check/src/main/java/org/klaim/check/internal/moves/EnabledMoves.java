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

/** Which moves a state allows. They come in an order that depends only on the state. */
public final class EnabledMoves {
    private final NetConstants setting;

    public EnabledMoves(NetConstants setting) {
        this.setting = setting;
    }

    public List<Move> moves(DecodedState world) {
        List<Move> moves = new ArrayList<>();
        for (int i = world.downs(); i < world.bag().size(); i++) {
            InternedFact agent = world.bag().item(i);
            if (agent.fact() instanceof StateFact.Running running) {
                process(world, agent, running, moves);
                lateRequests(world, agent, running.process().here(), running.lateRequests(), moves);
            } else {
                others(world, agent, moves);
            }
        }
        return moves;
    }

    private void others(DecodedState world, InternedFact agent, List<Move> moves) {
        switch (agent.fact()) {
            case StateFact.Allowance allowance -> budget(world, agent, allowance, moves);
            case StateFact.Leftover leftover ->
                lateRequests(world, agent, leftover.from(), leftover.lateRequests(), moves);
            case StateFact.Down(Loc node)
            when setting.isReplicated(node) -> strikes(world, agent, new Fault.OfNode(Fault.Kind.RESTART, node), moves);
            case StateFact.Returning returning -> {
                moves.add(new Move.GoBack(agent, true));
                if (returning.atRisk()) {
                    moves.add(new Move.GoBack(agent, false));
                }
            }
            case StateFact.Due(int next) -> {
                int before = moves.size();
                strikes(world, agent, setting.schedule().get(next), moves);
                if (moves.size() == before) {
                    moves.add(new Move.Strike(agent, setting.schedule().get(next), false, null));
                }
            }
            default -> {}
        }
    }

    private void process(DecodedState world, InternedFact agent, StateFact.Running running, List<Move> moves) {
        Loc here = running.process().here();
        if (running.action() instanceof Action.Directed action) {
            int before = moves.size();
            boolean reach = world.obstacle(here, action.target()) == null;
            if (reach) {
                completions(world, agent, action, moves);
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
                if (world.apart(here, peer) == null && (login || world.linked(here, peer))) {
                    moves.add(new Move.Act(agent, ActionResult.DONE, null));
                }
            }
            case Action.New unused ->
                values(agent, CanonicalNaming.unused(world.bag(), here, setting.ordered()), moves);
            case Action.Choose(List<Object> options) -> values(agent, new LinkedHashSet<>(options), moves);
            default -> moves.add(new Move.Act(agent, ActionResult.DONE, null));
        }
    }

    private static void values(InternedFact agent, Collection<?> values, List<Move> moves) {
        values.forEach(value -> moves.add(new Move.Act(agent, new ActionResult.Value(value), null)));
    }

    /** The ways in which an action that has reach can take effect. */
    private static void completions(DecodedState world, InternedFact agent, Action.Directed action, List<Move> moves) {
        if (!(action instanceof Action.Query query)) {
            if (action instanceof Action.Eval || world.hasRoom(action.target())) {
                moves.add(new Move.Act(agent, ActionResult.DONE, null));
            }
            return;
        }
        if (query.verb().isBulk()) {
            List<ActionResult.Found> all = world.readAll(query.target(), query.pattern()).stream()
                    .sorted()
                    .map(tupleValue -> new ActionResult.Found(tupleValue, 0))
                    .toList();
            moves.add(new Move.Act(agent, new ActionResult.FoundAll(all), null));
            return;
        }
        int before = moves.size();
        for (int i = 0; i < world.wires(); i++) {
            if (world.matches(i, query.target(), query.pattern())) {
                moves.add(new Move.Act(
                        agent,
                        new ActionResult.Found(world.tuple(i).tupleValue(), 0),
                        world.bag().item(i)));
            }
        }
        if (moves.size() == before && !query.verb().waits()) {
            moves.add(new Move.Act(agent, ActionResult.MISSED, null));
        }
    }

    private static void lateRequests(
            DecodedState world, InternedFact agent, Loc from, LateRequests lateRequests, List<Move> moves) {
        for (int index = 0; index < lateRequests.all().size(); index++) {
            Action.Directed action = lateRequests.all().get(index).action();
            if (world.obstacle(from, action.target()) == null) {
                List<Move> ways = new ArrayList<>();
                completions(world, agent, action, ways);
                for (Move way : ways) {
                    moves.add(new Move.Straggle(agent, index, ((Move.Act) way).tuple()));
                }
            }
        }
    }

    private void budget(DecodedState world, InternedFact agent, StateFact.Allowance allowance, List<Move> moves) {
        FaultBudget.Kind kind = setting.net().budgets().get(allowance.budget()).kind();
        List<Loc> among = allowance.among();
        if (kind != FaultBudget.Kind.CUT) {
            among.forEach(node -> strikes(world, agent, fault(kind, node), moves));
            return;
        }
        Set<Link> links = setting.declaredLinksAmong(among);
        world.extraLinks().stream()
                .filter(link -> among.contains(link.a()) && among.contains(link.b()))
                .forEach(links::add);
        links.forEach(link -> strikes(world, agent, new Fault.Cut(link), moves));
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
    private static void strikes(DecodedState world, InternedFact agent, Fault fault, List<Move> moves) {
        if (fault instanceof Fault.Lose lose) {
            for (int i = 0; i < world.wires() && world.alive(lose.node()); i++) {
                if (world.matches(i, lose.node(), lose.pattern())) {
                    moves.add(new Move.Strike(agent, fault, true, world.bag().item(i)));
                }
            }
        } else if (fault instanceof Fault.OfNode(Fault.Kind kind, Loc node) && kind == Fault.Kind.KILL) {
            for (int i = world.downs(); i < world.bag().size(); i++) {
                if (world.bag().item(i).fact() instanceof StateFact.Running victim
                        && victim.process().here().equals(node)) {
                    moves.add(new Move.Strike(agent, fault, true, world.bag().item(i)));
                }
            }
        } else if (applies(world, fault)) {
            moves.add(new Move.Strike(agent, fault, true, null));
        }
    }

    private static boolean applies(DecodedState world, Fault fault) {
        if (fault instanceof Fault.OfNode(Fault.Kind kind, Loc node)) {
            return world.alive(node) != (kind == Fault.Kind.RESTART);
        }
        return !(fault instanceof Fault.Cut(Link link)) || world.linked(link.a(), link.b());
    }
}
