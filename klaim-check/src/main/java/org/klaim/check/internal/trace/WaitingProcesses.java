package org.klaim.check.internal.trace;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.moves.Move;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.lang.run.ProcessSnapshot;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.BlockedProcess;
import org.klaim.internal.value.Loc;

/** Collects the processes that are left waiting at the end of a run: in its last state, or all through its cycle. */
final class WaitingProcesses {
    private final NetSystem system;

    /** How many copies of each process have been there, without a move, in every state so far. */
    private @Nullable Map<StateFact.Running, Integer> staying;

    private final Map<StateFact.Running, BlockedProcess.Why> reasons = new HashMap<>();

    WaitingProcesses(NetSystem system) {
        this.system = system;
    }

    /** Adds a state and the move that the run takes from it, with the names by which the story calls localities. */
    void visit(FactMultiset state, @Nullable Move move, UnaryOperator<Loc> names) {
        DecodedState decoded = new DecodedState(system.constants(), state);
        Set<InternedFact> able = new HashSet<>();
        system.enabledMoves().moves(decoded).stream().filter(Move::isRequired).forEach(each -> able.add(each.actor()));
        Map<StateFact.Running, Integer> present = new LinkedHashMap<>();
        for (int i = 0; i < state.size(); i++) {
            InternedFact fact = state.get(i);
            if (fact.fact() instanceof StateFact.Running running
                    && (move == null || !move.participants().contains(fact))) {
                StateFact.Running named = running.renamed(names);
                present.put(
                        named,
                        Math.min(state.count(i), staying == null ? Integer.MAX_VALUE : staying.getOrDefault(named, 0)));
                if (!able.contains(fact)) {
                    reasons.putIfAbsent(named, why(running.process().here(), running.action(), decoded));
                }
            }
        }
        staying = present;
    }

    List<BlockedProcess> list() {
        List<BlockedProcess> blocked = new ArrayList<>();
        Objects.requireNonNull(staying).forEach((running, copies) -> {
            BlockedProcess.Why why = reasons.get(running);
            if (why != null) {
                ProcessSnapshot process = running.process();
                blocked.addAll(Collections.nCopies(
                        copies,
                        new BlockedProcess(
                                process.here(),
                                process.place(),
                                running.action().toString(),
                                why)));
            }
        });
        blocked.sort(Comparator.comparing(BlockedProcess::node)
                .thenComparingInt(one -> one.place().line()));
        return blocked;
    }

    private static BlockedProcess.Why why(Loc here, Action action, DecodedState state) {
        BlockedProcess.Why obstacle =
                action instanceof Action.Directed directed ? state.obstacle(here, directed.target()) : null;
        return obstacle != null
                ? obstacle
                : switch (action) {
                    case Action.Relink relink ->
                        Objects.requireNonNullElse(state.apart(here, relink.peer()), BlockedProcess.Why.NO_LINK);
                    case Action.Query unused -> BlockedProcess.Why.NO_MATCH;
                    case Action.Claim unused -> BlockedProcess.Why.NO_MATCH;
                    case Action.Hold hold
                    when hold.unless() != null
                            && !state.readAll(hold.target(), hold.unless()).isEmpty() -> BlockedProcess.Why.HAS_MATCH;
                    case Action.Select unused -> BlockedProcess.Why.NO_BRANCH;
                    case Action.Down unused -> BlockedProcess.Why.NODE_UP;
                    case Action.Receive unused -> BlockedProcess.Why.NO_MESSAGE;
                    case Action.Guarded unused -> BlockedProcess.Why.CONDITION_FALSE;
                    default -> BlockedProcess.Why.SPACE_FULL;
                };
    }
}
