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

/**
 * Turns a run that the checker found into a {@link Story}. The search renames fresh localities at every step; here
 * each keeps one name.
 */
final class CounterexampleStory {
    private final NetPath run;
    private final NetSystem system;
    private final StoryDraft draft;
    private final Set<Failure> errors = new LinkedHashSet<>();
    private final Set<Property> decided = new HashSet<>();
    private final Set<Property> unclear = new HashSet<>();
    private Map<Loc, Loc> shown = new HashMap<>();
    private long made;

    CounterexampleStory(NetPath run) {
        this.run = run;
        this.system = run.system;
        this.draft = new StoryDraft(system.constants().net());
    }

    Story story() {
        tell(system.effects().initial().outcome());
        for (int i = 0; i < run.moves.size(); i++) {
            judge(run.states.get(i));
            step(run.states.get(i), run.moves.get(i));
        }
        DecodedState last = new DecodedState(system.constants(), run.states.getLast());
        boolean quiescent = judge(last.facts());
        List<Verdict> verdicts = new ArrayList<>();
        for (Property property : system.constants().net().properties()) {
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
        DecodedState decoded = new DecodedState(system.constants(), state);
        boolean quiescent = NetSystem.isQuiescent(system.enabledMoves().moves(decoded));
        for (StateObservation observed : system.observations(decoded, quiescent)) {
            switch (observed) {
                case StateObservation.Decided(Property property) -> decided.add(property);
                case StateObservation.Failed(Failure failure) -> errors.add(failure);
                case StateObservation.EvaluationFailed(Property property) -> unclear.add(property);
                case StateObservation.ObservedTuples unused -> {}
            }
        }
        return quiescent;
    }

    private void step(FactMultiset before, Move move) {
        MoveEffects.Effect effect = system.effects().of(before, move);
        describe(move);
        changes(before, effect.state(), false);
        changes(effect.state(), before, true);
        tell(effect.outcome());
        Map<Loc, Loc> next = new HashMap<>();
        system.naming().canonicalNames(effect.state()).forEach((old, canonical) -> next.put(canonical, show(old)));
        shown = next;
    }

    private void describe(Move move) {
        StateFact agent = move.agent().fact();
        switch (move) {
            case Move.Complete act ->
                action((StateFact.Running) agent, ActionRenaming.renamed(act.result(), this::show));
            case Move.Timeout unused -> action((StateFact.Running) agent, ActionResult.WITHDRAWN);
            case Move.LateEffect lateEffect -> {
                StateFact.OrphanedRequests late =
                        StateFact.OrphanedRequests.of(agent).renamed(this::show);
                InternedFact tuple = lateEffect.tuple();
                String effect = tuple == null ? "takes effect after all" : "takes " + tupleValue(tuple) + " for nobody";
                draft.note(
                        late.from(),
                        "the timed-out "
                                + late.lateRequests()
                                        .all()
                                        .get(lateEffect.index())
                                        .action() + " " + effect);
            }
            case Move.ReturnTuple back -> {
                StateFact.Returning returning = ((StateFact.Returning) agent).renamed(this::show);
                String fate =
                        back.arrives() ? " goes back to " + returning.tuple().where() : " is lost in the crash";
                draft.note(returning.taker(), returning.tuple().tupleValue() + fate);
            }
            case Move.InjectFault injection -> injection(injection);
        }
    }

    private void action(StateFact.Running running, ActionResult result) {
        ProcessSnapshot process = running.process();
        Action action = ActionRenaming.renamed(running.action(), this::show);
        draft.action(process.name(), show(process.here()), process.place(), action, result);
    }

    private void injection(Move.InjectFault injection) {
        InternedFact victim = injection.victim();
        if (!injection.applies()) {
            draft.note(null, injection.fault() + " is due, and does nothing");
        } else if (injection.agent().fact() instanceof StateFact.Down(Loc node)) {
            draft.note(node, "comes back by itself");
        } else if (victim != null && injection.fault() instanceof Fault.Lose lose) {
            draft.fault(new Fault.Lose(
                    lose.node(), TemplateValue.of(tupleValue(victim).fields().toArray())));
        } else {
            draft.fault(injection.fault());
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
            for (int surplus = more.count(i) - fewer.count(more.get(i)); surplus > 0; surplus--) {
                switch (more.get(i).fact().renamed(this::show)) {
                    case StateFact.Stored(Loc where, TupleValue tupleValue) ->
                        draft.change(
                                came
                                        ? new StateChange.Added(where, tupleValue)
                                        : new StateChange.Removed(where, tupleValue));
                    case StateFact.LinkChange(Link link, boolean extra) ->
                        draft.change(new StateChange.Relinked(link, extra == came));
                    case StateFact.Down(Loc node) ->
                        draft.change(new StateChange.Became(
                                node, came ? StateChange.Condition.DOWN : StateChange.Condition.UP));
                    case StateFact.Partitioned split ->
                        draft.change(new StateChange.Partitioned(came ? split.groups() : List.of()));
                    default -> {}
                }
            }
        }
    }

    private void tell(StepOutcome outcome) {
        outcome.printed().forEach(line -> draft.print("", show(line.at()), line.text()));
        for (Failure failure : outcome.failures()) {
            Loc node = failure.node();
            Failure named = new Failure(node == null ? null : show(node), failure.place(), failure.message(), null);
            errors.add(named);
            draft.error("", named);
        }
    }

    private List<BlockedProcess> blocked(DecodedState decoded) {
        Set<InternedFact> able = new HashSet<>();
        system.enabledMoves().moves(decoded).stream().filter(Move::isRequired).forEach(move -> able.add(move.agent()));
        List<BlockedProcess> blocked = new ArrayList<>();
        for (int i = 0; i < decoded.facts().size(); i++) {
            if (decoded.facts().get(i).fact() instanceof StateFact.Running running
                    && !able.contains(decoded.facts().get(i))) {
                ProcessSnapshot process = running.process();
                String action =
                        ActionRenaming.renamed(running.action(), this::show).toString();
                BlockedProcess one =
                        new BlockedProcess(show(process.here()), process.place(), action, why(running, decoded));
                blocked.addAll(Collections.nCopies(decoded.facts().count(i), one));
            }
        }
        blocked.sort(Comparator.comparing(BlockedProcess::node)
                .thenComparingInt(one -> one.place().line()));
        return blocked;
    }

    private static BlockedProcess.Why why(StateFact.Running running, DecodedState decoded) {
        Loc here = running.process().here();
        if (running.action() instanceof Action.Relink relink) {
            return Objects.requireNonNullElse(decoded.apart(here, relink.peer()), BlockedProcess.Why.NO_LINK);
        }
        Action.Directed action = (Action.Directed) running.action();
        return Objects.requireNonNullElse(
                decoded.obstacle(here, action.target()),
                action instanceof Action.Out ? BlockedProcess.Why.SPACE_FULL : BlockedProcess.Why.NO_MATCH);
    }

    private TupleValue tupleValue(InternedFact tuple) {
        return ActionRenaming.renamed(((StateFact.Stored) tuple.fact()).tupleValue(), this::show);
    }

    private Loc show(Loc loc) {
        return loc.isFresh() ? shown.computeIfAbsent(loc, unused -> loc.fresh(++made)) : loc;
    }
}
