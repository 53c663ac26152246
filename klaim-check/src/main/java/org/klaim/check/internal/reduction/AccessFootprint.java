package org.klaim.check.internal.reduction;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.properties.VisibleState;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.lang.run.FutureActionAnalysis;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.CodeFeature;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.model.Link;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;

/**
 * The accesses of a process or a source of faults: those of its next move, and all that it and the processes that it
 * starts may ever make.
 *
 * @param visibleNow whether its next move may change what is being watched
 */
record AccessFootprint(List<MoveAccess> now, List<MoveAccess> ever, boolean visibleNow, boolean everVisible) {
    static AccessFootprint of(InternedFact actor, NetConstants constants, VisibleState visibleState) {
        AccessFootprint known = (AccessFootprint) actor.footprint;
        if (known == null) {
            AccessCollector collector = new AccessCollector(constants);
            collector.next(actor.fact());
            List<MoveAccess> now = List.copyOf(collector.accesses);
            collector.later(actor.fact());
            List<MoveAccess> ever = List.copyOf(collector.accesses);
            known = new AccessFootprint(
                    now,
                    ever,
                    now.stream().anyMatch(access -> access.mayChange(visibleState)),
                    ever.stream().anyMatch(access -> access.mayChange(visibleState)));
            actor.footprint = known;
        }
        return known;
    }

    /** Whether this actor's next move must not be put ahead of all that another may do. */
    boolean conflictsWith(AccessFootprint other, NetConstants constants) {
        for (int i = 0; i < now.size(); i++) {
            for (int j = 0; j < other.ever.size(); j++) {
                if (now.get(i).conflictsWith(other.ever.get(j), constants)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Gathers accesses. */
    private static final class AccessCollector implements FutureActionAnalysis.Listener {
        private final NetConstants constants;
        private final Set<MoveAccess> accesses = new LinkedHashSet<>();

        AccessCollector(NetConstants constants) {
            this.constants = constants;
        }

        void next(StateFact fact) {
            if (fact instanceof StateFact.Running running) {
                action(
                        running.process().here(),
                        running.action(),
                        running.process().isTimed());
            }
            switch (fact.kind()) {
                case RUNNING, ORPHANED_REQUESTS -> {
                    StateFact.OrphanedRequests late = StateFact.OrphanedRequests.of(fact);
                    late.lateRequests().all().forEach(each -> action(late.from(), each.action(), true));
                    late.lateRequests().borrowed().forEach(tuple -> touch(MoveAccess.Kind.READ, late.from(), tuple));
                }
                case TIMED, HIDDEN -> {
                    Loc where = ((StateFact.Stored) fact).where();
                    lease(where, where);
                }
                case RETURNING -> {
                    StateFact.Returning back = (StateFact.Returning) fact;
                    touch(MoveAccess.Kind.PUT, back.taker(), back.tuple());
                    if (back.tuple().status().hasTimer()) {
                        lease(back.taker(), back.tuple().where());
                    } else if (constants.isOrdered(back.tuple().where())) {
                        // It hides the younger matches, as if it took them.
                        touch(MoveAccess.Kind.TAKE, back.taker(), back.tuple());
                    }
                }
                default -> faults(fact, false).forEach(fault -> fault(fault, fact));
            }
        }

        void later(StateFact fact) {
            FutureActionAnalysis analysis = new FutureActionAnalysis(constants.net(), this);
            List<Action> pending = new ArrayList<>();
            if (fact instanceof StateFact.Running running) {
                analysis.after(running.process());
                pending.add(running.action());
            }
            if (fact instanceof StateFact.Running || fact instanceof StateFact.OrphanedRequests) {
                StateFact.OrphanedRequests.of(fact).lateRequests().all().forEach(each -> pending.add(each.action()));
            }
            for (Action action : pending) {
                if (action instanceof Action.Eval(Loc target, Code code)) {
                    analysis.from(code, target);
                }
            }
            for (Fault fault : faults(fact, true)) {
                fault(fault, fact);
                if (fault instanceof Fault.OfNode(Fault.Kind kind, Loc node)
                        && (kind == Fault.Kind.RESTART || (kind == Fault.Kind.CRASH && constants.isReplicated(node)))) {
                    constants.net().node(node).processes().forEach(code -> analysis.from(code, node));
                }
            }
        }

        /** The faults that an actor may cause next, or ever. One that is not spent on single nodes is not spelt out. */
        private List<Fault> faults(StateFact fact, boolean ever) {
            return switch (fact) {
                case StateFact.Down(Loc node)
                when constants.isReplicated(node) -> List.of(new Fault.OfNode(Fault.Kind.RESTART, node));
                case StateFact.NextScheduledFault(int next) ->
                    constants
                            .schedule()
                            .subList(next, ever ? constants.schedule().size() : next + 1);
                case StateFact.RemainingBudget remaining -> {
                    FaultBudget.Kind kind =
                            constants.net().budgets().get(remaining.budget()).kind();
                    if (kind == FaultBudget.Kind.CUT) {
                        relink(null, null);
                    } else if (kind == FaultBudget.Kind.PARTITION) {
                        accesses.add(MoveAccess.PARTITION);
                    } else if (kind == FaultBudget.Kind.SUSPECT) {
                        remaining
                                .among()
                                .forEach(node -> accesses.add(new MoveAccess(MoveAccess.Kind.SUSPECT, node, node)));
                    }
                    yield remaining.among().stream()
                            .flatMap(node -> Stream.ofNullable(kind.at(node)))
                            .toList();
                }
                case StateFact.MayHeal unused -> List.of(new Fault.Partition(List.of()));
                default -> List.of();
            };
        }

        private void fault(Fault fault, StateFact actor) {
            // A scheduled fault that finds no tuple is spent all the same, so it probes.
            boolean probes = actor instanceof StateFact.NextScheduledFault;
            switch (fault) {
                case Fault.OfNode one -> accesses.add(new MoveAccess(MoveAccess.Kind.NODE, one.node(), one.node()));
                case Fault.Lose(Loc node, TemplateValue pattern) ->
                    accesses.add(new MoveAccess(MoveAccess.Kind.TAKE, node, node, pattern, probes));
                case Fault.Duplicate duplicate -> lease(duplicate.node(), duplicate.node());
                case Fault.Cut(Link link) -> relink(link.a(), link.b());
                case Fault.Mend(Link link) -> relink(link.a(), link.b());
                default -> accesses.add(MoveAccess.PARTITION);
            }
        }

        private void touch(MoveAccess.Kind kind, Loc from, StateFact.Stored tuple) {
            TemplateValue exactly = TemplateValue.of(tuple.tupleValue().fields().toArray());
            accesses.add(new MoveAccess(kind, from, tuple.where(), exactly, false));
        }

        private void action(Loc from, Action action, boolean timed) {
            switch (action) {
                case Action.Out out ->
                    out(
                            from,
                            out.target(),
                            TemplateValue.of(out.tupleValue().fields().toArray()));
                case Action.Query query -> query(from, query.target(), query.verb(), query.pattern(), timed);
                case Action.Eval eval -> eval(from, eval.target());
                case Action.Relink relink -> relink(from, relink.peer());
                case Action.Directed withLease -> lease(from, withLease.target());
                case Action.Select select -> select.branches().forEach(branch -> action(from, branch, timed));
                case Action.Up up -> detect(from, up.node());
                case Action.Down down -> detect(from, down.node());
                default -> local(from);
            }
        }

        @Override
        public void detect(@Nullable Loc from, @Nullable Loc node) {
            accesses.add(new MoveAccess(MoveAccess.Kind.DETECT, from, node));
        }

        /** Any tuple may come or go at the target. Localities made by {@code new} share their home's fencing numbers. */
        @Override
        public void lease(@Nullable Loc from, @Nullable Loc target) {
            Loc where =
                    constants.uses(CodeFeature.FENCING_NUMBERS) && target != null && target.isFresh() ? null : target;
            accesses.add(new MoveAccess(MoveAccess.Kind.PUT, from, where));
            accesses.add(new MoveAccess(MoveAccess.Kind.TAKE, from, where, null, true));
        }

        @Override
        public void out(@Nullable Loc from, @Nullable Loc target, TemplateValue tuple) {
            accesses.add(new MoveAccess(MoveAccess.Kind.PUT, from, target, tuple, false));
        }

        @Override
        public void query(
                @Nullable Loc from, @Nullable Loc target, Action.Verb verb, TemplateValue template, boolean timed) {
            MoveAccess.Kind kind = verb.removes() ? MoveAccess.Kind.TAKE : MoveAccess.Kind.READ;
            boolean probes = !verb.waits() || (timed && MoveAccess.mayShareHome(from, target));
            accesses.add(new MoveAccess(kind, from, target, template, probes));
            if (timed && verb.removes()) {
                out(from, target, template);
            }
        }

        @Override
        public void eval(@Nullable Loc from, @Nullable Loc target) {
            accesses.add(new MoveAccess(MoveAccess.Kind.EVAL, from, target));
        }

        @Override
        public void relink(@Nullable Loc from, @Nullable Loc peer) {
            accesses.add(new MoveAccess(MoveAccess.Kind.RELINK, from, peer));
        }

        @Override
        public void local(@Nullable Loc from) {
            accesses.add(new MoveAccess(MoveAccess.Kind.LOCAL, from, from));
        }

        @Override
        public void anything() {
            accesses.add(MoveAccess.ANYTHING);
        }
    }
}
