package org.klaim.check.internal.liveness;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.moves.Move;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.state.ActionRenaming;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.LateRequests;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.check.internal.symmetry.SymmetryReduction;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Fairness;
import org.klaim.internal.value.Loc;

/**
 * Labels the steps of states for fairness. Thread-safe.
 *
 * <p>Processes have no identity in a state, and need none. One that never moves stays the same fact, and equal
 * processes can take turns, so it is enough to be fair to facts. But the search renames fresh localities and symmetric
 * nodes at every step. Labels therefore either ignore those names, which asks less of a fair run and so can prove a
 * property but not refute it, or are made with names that a caller has kept stable.
 */
final class FairnessLabeller {
    private final NetSystem system;
    private final Fairness fairness;
    private final Map<Object, Integer> numbers = new HashMap<>();
    private final Map<Move, FairnessLabel> anonymous = new ConcurrentHashMap<>();

    FairnessLabeller(NetSystem system) {
        this.system = system;
        fairness = system.constants().net().fairness();
    }

    /** The moves of a state that no budget pays for, in the order of its edges in an unreduced search. */
    List<Move> steps(FactMultiset state) {
        List<Move> moves = system.enabledMoves().moves(new DecodedState(system.constants(), state));
        moves.removeIf(Move::isBudgeted);
        return moves;
    }

    /** Whether a state has names that the search may change. If not, its anonymous labels are exact. */
    boolean isRenamed(FactMultiset state) {
        return system.symmetry() != null || state.hasFreshLocalities();
    }

    /** Labels that ignore the names of fresh localities and of symmetric nodes. */
    FairnessLabel[] anonymousLabels(FactMultiset state) {
        List<Move> steps = steps(state);
        Set<Object> blocked = isRenamed(state) ? blocked(state, steps) : Set.of();
        FairnessLabel[] labels = new FairnessLabel[steps.size()];
        for (int i = 0; i < labels.length; i++) {
            Move step = steps.get(i);
            FairnessLabel label = anonymous.get(step);
            if (label == null) {
                label = label(step, this::anonymous, anonymousResult(step));
                anonymous.put(step, label);
            }
            // If one of several actors that look alike is blocked, it may be each of them in turn.
            labels[i] = !blocked.isEmpty() && blocked.contains(anonymous(step.actor())) ? label.withoutActor() : label;
        }
        return labels;
    }

    /** The label of a step whose fresh localities are given stable names. */
    FairnessLabel exactLabel(Move step, UnaryOperator<Loc> stableNames) {
        Function<InternedFact, Object> identity =
                fact -> system.constants().intern(fact.fact().renamed(stableNames));
        ActionResult result =
                step instanceof Move.Complete complete && !makesLocality(step) ? complete.result() : ActionResult.DONE;
        List<Object> others = step.participants().stream().skip(1).map(identity).toList();
        return label(step, identity, List.of(ActionRenaming.renamed(result, stableNames), others));
    }

    private FairnessLabel label(Move step, Function<InternedFact, Object> identity, Object result) {
        NetConstants constants = system.constants();
        boolean isOwed = step.isRequired() && fairness != Fairness.NONE;
        int actor = isOwed ? number(identity.apply(step.actor())) : FairnessLabel.NONE;
        int[] movers = changesNothing(step)
                ? new int[0]
                : Stream.concat(step.participants().stream(), Stream.ofNullable(restartedTimer(step)))
                        .map(identity)
                        .mapToInt(this::number)
                        .toArray();
        int strong = FairnessLabel.NONE;
        int consumes = FairnessLabel.NONE;
        int produces = FairnessLabel.NONE;
        if (step.actor().fact() instanceof StateFact.Running running) {
            if (step instanceof Move.Complete && isOwed && fairness == Fairness.STRONG) {
                InternedFact process =
                        constants.intern(new StateFact.Running(running.process(), running.action(), LateRequests.NONE));
                strong = number(List.of(identity.apply(process), result));
            } else if (step instanceof Move.Timeout(InternedFact unused, Action.Directed request) && request != null) {
                produces = request(running.process().here(), request, identity);
            }
        }
        if (step instanceof Move.LateEffect late && request(late).repeats()) {
            consumes = request(
                    StateFact.OrphanedRequests.of(step.actor().fact()).from(),
                    request(late).action(),
                    identity);
        }
        return new FairnessLabel(actor, movers, strong, consumes, produces);
    }

    /** The tuple whose timer a step ends or starts anew. That is as good as its firing, so a lease can be renewed for ever. */
    private static @Nullable InternedFact restartedTimer(Move step) {
        InternedFact tuple = step instanceof Move.Complete complete
                        && !(complete.action() instanceof Action.Query query
                                && !query.verb().removes())
                ? complete.tuple()
                : null;
        return tuple == null || tuple.kind() == StateFact.Kind.STORED ? null : tuple;
    }

    /** A merged request that takes effect once more is no move of the process that gave it up. */
    private boolean changesNothing(Move step) {
        if (!(step instanceof Move.LateEffect late)) {
            return false;
        }
        LateRequests requests =
                StateFact.OrphanedRequests.of(step.actor().fact()).lateRequests();
        return requests.after(late.index()).equals(requests)
                && (!(request(late).action() instanceof Action.Query)
                        || !system.constants().isOrdered(request(late).action().target()));
    }

    private static LateRequests.LateRequest request(Move.LateEffect late) {
        return StateFact.OrphanedRequests.of(late.actor().fact())
                .lateRequests()
                .all()
                .get(late.index());
    }

    private int request(Loc from, Action.Directed request, Function<InternedFact, Object> identity) {
        StateFact alone = new StateFact.OrphanedRequests(from, LateRequests.NONE.plus(request));
        return number(List.of(identity.apply(system.constants().intern(alone))));
    }

    private Set<Object> blocked(FactMultiset state, List<Move> steps) {
        Set<InternedFact> able = new HashSet<>();
        steps.stream().filter(Move::isRequired).forEach(step -> able.add(step.actor()));
        Set<Object> blocked = new HashSet<>();
        for (int i = state.start(StateFact.Kind.TIMED); i < state.size(); i++) {
            if (!able.contains(state.get(i))) {
                blocked.add(anonymous(state.get(i)));
            }
        }
        return blocked;
    }

    private Object anonymous(InternedFact fact) {
        SymmetryReduction symmetry = system.symmetry();
        return symmetry == null ? fact.shape() : symmetry.orbitHash(fact);
    }

    private Object anonymousResult(Move step) {
        if (!(step instanceof Move.Complete complete)) {
            return ActionResult.DONE;
        }
        SymmetryReduction symmetry = system.symmetry();
        List<Loc> mentioned = new ArrayList<>();
        ActionRenaming.renamed(complete.result(), loc -> {
            mentioned.add(loc);
            return loc;
        });
        boolean named =
                mentioned.stream().anyMatch(loc -> loc.isFresh() || (symmetry != null && symmetry.isMember(loc)));
        InternedFact tuple = complete.tuple();
        Set<Object> others =
                step.participants().stream().skip(1).map(this::anonymous).collect(Collectors.toSet());
        return List.of(named ? "named" : complete.result(), tuple == null ? "no tuple" : anonymous(tuple), others);
    }

    private static boolean makesLocality(Move step) {
        return step.actor().fact() instanceof StateFact.Running running && running.action() instanceof Action.New;
    }

    private synchronized int number(Object identity) {
        return numbers.computeIfAbsent(identity, unused -> numbers.size());
    }
}
