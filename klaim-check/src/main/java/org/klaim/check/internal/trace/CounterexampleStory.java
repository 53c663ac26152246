package org.klaim.check.internal.trace;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.klaim.check.internal.moves.Move;
import org.klaim.check.internal.moves.MoveEffects;
import org.klaim.check.internal.moves.StepOutcome;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.properties.StateObservation;
import org.klaim.check.internal.state.ActionRenaming;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.lang.run.ProcessSnapshot;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.StateChange;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryDraft;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** Tells a trail as a story. The search renames fresh localities at every step; here each keeps one name. */
final class CounterexampleStory {
    private final NetPath trail;
    private final NetSystem system;
    private final StoryDraft draft;
    private final Set<Failure> errors = new LinkedHashSet<>();
    private final Set<Property> decided = new HashSet<>();
    private final Set<Property> unclear = new HashSet<>();
    private Map<Loc, Loc> shown = new HashMap<>();
    private long made;

    CounterexampleStory(NetPath trail) {
        this.trail = trail;
        this.system = trail.system;
        this.draft = new StoryDraft(system.setting().net());
    }

    Story story() {
        tell(system.effects().initial().stepOutcome());
        for (int i = 0; i < trail.moves.size(); i++) {
            judge(trail.states.get(i));
            step(trail.states.get(i), trail.moves.get(i));
        }
        DecodedState last = new DecodedState(system.setting(), trail.states.getLast());
        boolean quiescent = judge(last.bag());
        List<Verdict> verdicts = new ArrayList<>();
        for (Property property : system.setting().net().properties()) {
            boolean found = decided.contains(property);
            boolean judged = !unclear.contains(property) && (quiescent || property.kind() != Property.Kind.FINALLY);
            boolean value = found == (property.kind() == Property.Kind.SOMETIMES);
            if (property.kind() != Property.Kind.MEASURE) {
                verdicts.add(new Verdict(property, (found || judged) ? Boolean.valueOf(value) : null));
            }
        }
        return draft.finish(verdicts, List.copyOf(errors), blocked(last));
    }

    /** Notes what the properties make of a state, and says whether it is quiescent. */
    private boolean judge(FactMultiset state) {
        DecodedState world = new DecodedState(system.setting(), state);
        boolean quiescent = NetSystem.isQuiescent(system.rules().moves(world));
        for (StateObservation finding : system.findings(world, quiescent)) {
            switch (finding) {
                case StateObservation.Decided(Property property) -> decided.add(property);
                case StateObservation.Failed(Failure failure) -> errors.add(failure);
                case StateObservation.Unclear(Property property) -> unclear.add(property);
                case StateObservation.Shown unused -> {}
            }
        }
        return quiescent;
    }

    private void step(FactMultiset before, Move move) {
        MoveEffects.Effect effect = system.effects().of(before, move);
        describe(move);
        changes(before, effect.state(), false);
        changes(effect.state(), before, true);
        tell(effect.stepOutcome());
        Map<Loc, Loc> next = new HashMap<>();
        system.naming().canonicalNames(effect.state()).forEach((old, canonical) -> next.put(canonical, show(old)));
        shown = next;
    }

    private void describe(Move move) {
        StateFact agent = move.agent().fact();
        switch (move) {
            case Move.Act act -> action((StateFact.Running) agent, ActionRenaming.renamed(act.result(), this::show));
            case Move.Timeout unused -> action((StateFact.Running) agent, ActionResult.WITHDRAWN);
            case Move.Straggle straggle -> {
                StateFact.Leftover late = StateFact.Leftover.of(agent).renamed(this::show);
                InternedFact tuple = straggle.tuple();
                String effect = tuple == null ? "takes effect after all" : "takes " + tupleValue(tuple) + " for nobody";
                draft.note(
                        late.from(),
                        "the timed-out "
                                + late.lateRequests()
                                        .all()
                                        .get(straggle.index())
                                        .action() + " " + effect);
            }
            case Move.GoBack back -> {
                StateFact.Returning returning = ((StateFact.Returning) agent).renamed(this::show);
                String fate =
                        back.arrives() ? " goes back to " + returning.tuple().where() : " is lost in the crash";
                draft.note(returning.taker(), returning.tuple().tupleValue() + fate);
            }
            case Move.Strike strike -> strike(strike);
        }
    }

    private void action(StateFact.Running running, ActionResult result) {
        ProcessSnapshot process = running.process();
        Action action = ActionRenaming.renamed(running.action(), this::show);
        draft.action(process.name(), show(process.here()), process.place(), action, result);
    }

    private void strike(Move.Strike strike) {
        InternedFact victim = strike.victim();
        if (!strike.applies()) {
            draft.note(null, strike.fault() + " is due, and does nothing");
        } else if (strike.agent().fact() instanceof StateFact.Down(Loc node)) {
            draft.note(node, "comes back by itself");
        } else if (victim != null && strike.fault() instanceof Fault.Lose lose) {
            draft.fault(new Fault.Lose(
                    lose.node(), TemplateValue.of(tupleValue(victim).fields().toArray())));
        } else {
            draft.fault(strike.fault());
        }
        if (victim != null && victim.fact().renamed(this::show) instanceof StateFact.Running dead) {
            draft.note(
                    dead.process().here(),
                    "dies before " + dead.action() + ", "
                            + dead.process().place().brief());
        }
    }

    /** Records the facts that one state has more of than another, as having come or gone. */
    private void changes(FactMultiset more, FactMultiset fewer, boolean came) {
        for (int i = 0; i < more.size(); i++) {
            for (int surplus = more.count(i) - fewer.count(more.item(i)); surplus > 0; surplus--) {
                switch (more.item(i).fact().renamed(this::show)) {
                    case StateFact.Stored(Loc where, TupleValue tupleValue) ->
                        draft.change(
                                came
                                        ? new StateChange.Added(where, tupleValue)
                                        : new StateChange.Removed(where, tupleValue));
                    case StateFact.Wire(Link link, boolean extra) ->
                        draft.change(new StateChange.Relinked(link, extra == came));
                    case StateFact.Down(Loc node) ->
                        draft.change(new StateChange.Became(
                                node, came ? StateChange.Condition.DOWN : StateChange.Condition.UP));
                    case StateFact.Split split ->
                        draft.change(new StateChange.Partitioned(came ? split.groups() : List.of()));
                    default -> {}
                }
            }
        }
    }

    private void tell(StepOutcome stepOutcome) {
        stepOutcome.printed().forEach(line -> draft.print("", show(line.at()), line.text()));
        for (Failure failure : stepOutcome.failures()) {
            Loc node = failure.node();
            Failure named = new Failure(node == null ? null : show(node), failure.place(), failure.message(), null);
            errors.add(named);
            draft.error("", named);
        }
    }

    private List<BlockedProcess> blocked(DecodedState world) {
        Set<InternedFact> able = new HashSet<>();
        system.rules().moves(world).stream().filter(Move::isRequired).forEach(move -> able.add(move.agent()));
        List<BlockedProcess> blocked = new ArrayList<>();
        for (int i = 0; i < world.bag().size(); i++) {
            if (world.bag().item(i).fact() instanceof StateFact.Running running
                    && !able.contains(world.bag().item(i))) {
                ProcessSnapshot process = running.process();
                String action =
                        ActionRenaming.renamed(running.action(), this::show).toString();
                BlockedProcess one =
                        new BlockedProcess(show(process.here()), process.place(), action, why(running, world));
                blocked.addAll(Collections.nCopies(world.bag().count(i), one));
            }
        }
        blocked.sort(Comparator.comparing(BlockedProcess::node)
                .thenComparingInt(one -> one.place().line()));
        return blocked;
    }

    private static BlockedProcess.Why why(StateFact.Running running, DecodedState world) {
        Loc here = running.process().here();
        if (running.action() instanceof Action.Relink relink) {
            return Objects.requireNonNullElse(world.apart(here, relink.peer()), BlockedProcess.Why.NO_LINK);
        }
        Action.Directed action = (Action.Directed) running.action();
        return Objects.requireNonNullElse(
                world.obstacle(here, action.target()),
                action instanceof Action.Out ? BlockedProcess.Why.SPACE_FULL : BlockedProcess.Why.NO_MATCH);
    }

    private TupleValue tupleValue(InternedFact tuple) {
        return ActionRenaming.renamed(((StateFact.Stored) tuple.fact()).tupleValue(), this::show);
    }

    private Loc show(Loc loc) {
        return loc.isFresh() ? shown.computeIfAbsent(loc, unused -> loc.fresh(++made)) : loc;
    }
}
