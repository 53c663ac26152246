package org.klaim.check.internal.trace;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.moves.Move;
import org.klaim.check.internal.moves.MoveEffects;
import org.klaim.check.internal.moves.SelectBranches;
import org.klaim.check.internal.moves.StepOutcome;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.state.ActionRenaming;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.StateFact;
import org.klaim.check.internal.state.TupleStatus;
import org.klaim.internal.lang.run.ProcessSnapshot;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.Link;
import org.klaim.internal.story.StateChange;
import org.klaim.internal.story.Story;
import org.klaim.internal.story.StoryDraft;
import org.klaim.internal.story.StoryNet;
import org.klaim.internal.story.StoryProcess;
import org.klaim.internal.story.StoryStep;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/**
 * Turns a run that the checker found into a {@link Story}. The search renames fresh localities at every step; here
 * each keeps one name.
 */
final class CounterexampleStory {
    private final NetSystem system;
    private final StoryDraft draft;
    private final Set<Failure> errors = new LinkedHashSet<>();
    private Map<Loc, Loc> shown = new HashMap<>();
    private long made;

    /** The steps of processes in the move that is being told. */
    private final List<ProcessStep> processSteps = new ArrayList<>();

    private record ProcessStep(StateFact.Running running, ActionResult result, StoryDraft.Entry entry) {}

    CounterexampleStory(NetSystem system, StoryNet net) {
        this.system = system;
        this.draft = new StoryDraft(net);
    }

    /** The steps that tell a single move. */
    List<StoryStep> steps(FactMultiset before, Move move) {
        step(before, move, null);
        return draft.finish(List.of(), List.of(), List.of()).steps();
    }

    Story story(NetPath run) {
        RunVerdicts verdicts = new RunVerdicts(system);
        WaitingProcesses waiting = new WaitingProcesses(system);
        ProcessNumbers numbers = new ProcessNumbers(system.constants());
        int cycleStart = run.cycleStart().orElse(run.moves.size());
        tell(system.effects().initial().outcome());
        for (int i = 0; i <= run.moves.size(); i++) {
            if (i == cycleStart && run.cycleStart().isPresent()) {
                draft.startCycle();
            }
            errors.addAll(verdicts.visit(run.states.get(i), i >= cycleStart));
            Move move = i < run.moves.size() ? run.moves.get(i) : null;
            if (i >= cycleStart) {
                waiting.visit(run.states.get(i), move, this::show);
            }
            if (move != null) {
                step(run.states.get(i), move, numbers);
            }
        }
        return draft.finish(verdicts.finish(run.cycleStart().isPresent()), List.copyOf(errors), waiting.list());
    }

    private void step(FactMultiset before, Move move, @Nullable ProcessNumbers numbers) {
        MoveEffects.Effect effect = system.effects().of(before, move);
        describe(before, move);
        if (numbers != null) {
            identifyProcesses(move, effect.state(), numbers);
        }
        processSteps.clear();
        changes(before, effect.state(), false);
        changes(effect.state(), before, true);
        tell(effect.outcome());
        Map<Loc, Loc> next = new HashMap<>();
        system.naming().canonicalNames(effect.state()).forEach((old, canonical) -> next.put(canonical, show(old)));
        shown = next;
    }

    private void identifyProcesses(Move move, FactMultiset after, ProcessNumbers numbers) {
        for (ProcessStep step : processSteps) {
            step.entry()
                    .by(
                            numbers.step(step.running(), step.result(), after, this::show),
                            StoryProcess.show(
                                    step.running().process().renamed(this::show).variables()));
        }
        if (move instanceof Move.InjectFault injection
                && injection.fault() instanceof Fault.OfNode(Fault.Kind kind, Loc node)
                && (kind == Fault.Kind.CRASH || kind == Fault.Kind.WIPE)) {
            numbers.forget(node);
        }
    }

    private void describe(FactMultiset before, Move move) {
        StateFact actor = move.actor().fact();
        switch (move) {
            case Move.Complete act -> {
                action((StateFact.Running) actor, system.effects().answer(before, act.actor(), act.result(), null));
                Loc sender = show(((StateFact.Running) actor).process().here());
                act.receptions()
                        .forEach(each -> received(
                                (StateFact.Running) each.receiver().fact(),
                                system.effects().answer(before, each.receiver(), each.result(), each.message()),
                                sender));
            }
            case Move.Timer timer -> timer(timer);
            case Move.Timeout unused -> action((StateFact.Running) actor, ActionResult.WITHDRAWN);
            case Move.LateEffect lateEffect -> {
                StateFact.OrphanedRequests late =
                        StateFact.OrphanedRequests.of(actor).renamed(this::show);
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
                StateFact.Returning returning = ((StateFact.Returning) actor).renamed(this::show);
                String fate =
                        back.arrives() ? " goes back to " + returning.tuple().where() : " is lost in the crash";
                draft.note(returning.taker(), returning.tuple().tupleValue() + fate);
            }
            case Move.InjectFault injection -> injection(injection);
        }
    }

    private void received(StateFact.Running running, ActionResult result, Loc sender) {
        ProcessSnapshot process = running.process();
        StoryDraft.Entry entry = draft.received(
                process.name(),
                show(process.here()),
                process.place(),
                ActionRenaming.renamed(running.action(), process.here(), this::show),
                ActionRenaming.renamed(result, this::show),
                sender);
        processSteps.add(new ProcessStep(running, result, entry));
    }

    private void action(StateFact.Running running, ActionResult result) {
        ProcessSnapshot process = running.process();
        Action action = ActionRenaming.renamed(running.action(), process.here(), this::show);
        StoryDraft.Entry entry = draft.action(
                process.name(),
                show(process.here()),
                process.place(),
                action,
                ActionRenaming.renamed(result, this::show));
        processSteps.add(new ProcessStep(running, result, entry));
    }

    private void timer(Move.Timer timer) {
        StateFact.Stored tuple = (StateFact.Stored) timer.actor().fact();
        String event = switch (timer.event()) {
            case DELAY_ENDS -> "%s comes into sight";
            case EXPIRES -> "%s expires";
            case LEASE_LAPSES -> "the lease on %s runs out";
            case CLAIM_RETURNS -> "%s is back from a claim for nobody";
        };
        draft.note(show(tuple.where()), event.formatted(tupleValue(timer.actor())));
    }

    private void injection(Move.InjectFault injection) {
        InternedFact victim = injection.victim();
        if (!injection.applies()) {
            draft.note(null, injection.fault() + " is due, and does nothing");
        } else if (injection.actor().fact() instanceof StateFact.Down(Loc node)) {
            draft.note(node, "comes back by itself");
        } else if (victim != null && injection.fault() instanceof Fault.Lose lose) {
            draft.fault(new Fault.Lose(
                    lose.node(), TemplateValue.of(tupleValue(victim).fields().toArray())));
        } else if (victim != null && injection.fault() instanceof Fault.Duplicate duplicate) {
            draft.fault(new Fault.Duplicate(
                    duplicate.node(),
                    TemplateValue.of(tupleValue(victim).fields().toArray())));
        } else {
            draft.fault(injection.fault());
        }
        if (victim != null && injection.fault() instanceof Fault.Suspect) {
            StateFact.Running misled = (StateFact.Running) victim.fact();
            action(misled, SelectBranches.suspicion(misled.action(), injection.position()));
        } else if (victim != null && victim.fact().renamed(this::show) instanceof StateFact.Running dead) {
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
                    case StateFact.Stored(Loc where, TupleValue tupleValue, TupleStatus status)
                    when !status.isHidden() ->
                        draft.change(
                                came
                                        ? new StateChange.Added(where, tupleValue)
                                        : new StateChange.Removed(where, tupleValue));
                    case StateFact.LinkChange(Link link, boolean extra) ->
                        draft.change(new StateChange.Relinked(link, extra == came));
                    case StateFact.Down(Loc node) ->
                        draft.change(new StateChange.Became(
                                node, came ? StateChange.Condition.DOWN : StateChange.Condition.UP));
                    case StateFact.ChangedAttributes(Loc node, Attributes attributes) ->
                        draft.change(new StateChange.Attributed(
                                node,
                                came ? attributes : system.constants().net().attributes(node)));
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

    private TupleValue tupleValue(InternedFact tuple) {
        return ActionRenaming.renamed(((StateFact.Stored) tuple.fact()).tupleValue(), this::show);
    }

    private Loc show(Loc loc) {
        return loc.isFresh() ? shown.computeIfAbsent(loc, unused -> loc.fresh(++made)) : loc;
    }
}
