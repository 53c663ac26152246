package org.klaim.check.internal.reduction;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.moves.Move;
import org.klaim.check.internal.properties.VisibleState;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.internal.lang.run.StableHashes;

/**
 * The partial-order reduction of one state, by stubborn sets.
 *
 * <p>A set of actors is closed if nothing that the others may ever do can disturb the next move of a member. Any run
 * can then be reordered to begin with a member's move, or goes on just as well after one, so only the members need to
 * move now. Faults are actors like any other. Two more conditions keep the properties:
 *
 * <ul>
 *   <li>A member that may change what {@code always} and {@code sometimes} see brings in everybody who ever may.
 *   <li>Some member has a move that must happen, so no quiescent state lies on a run of the others alone.
 * </ul>
 */
public final class PartialOrderReduction {
    /** From this depth on, every so many levels another actor goes first, lest an endless one starve the rest. */
    private static final int FAIR_FROM = 256;

    private static final int FAIR_EVERY = 16;

    private final NetConstants constants;
    private final List<Move> moves;
    private final AccessFootprint[] footprints;

    /** For each actor, where its moves begin; those of the next actor end them. */
    private final int[] firstMove;

    private final @Nullable BitSet[] conflicts;

    public PartialOrderReduction(
            DecodedState decoded, List<Move> moves, NetConstants constants, VisibleState visibleState) {
        this.constants = constants;
        this.moves = moves;
        int actors = decoded.facts().size() - decoded.firstActor();
        footprints = new AccessFootprint[actors];
        firstMove = new int[actors + 1];
        conflicts = new BitSet[actors];
        int move = 0;
        for (int actor = 0; actor < actors; actor++) {
            InternedFact item = decoded.facts().get(decoded.firstActor() + actor);
            footprints[actor] = AccessFootprint.of(item, constants, visibleState);
            while (move < moves.size() && moves.get(move).actor().equals(item)) {
                move++;
            }
            firstMove[actor + 1] = move;
        }
    }

    /** The moves to explore. */
    public List<Move> chosen(int depth) {
        BitSet members = depth >= FAIR_FROM && depth % FAIR_EVERY == 0 ? inTurn(depth / FAIR_EVERY) : smallest();
        if (members == null) {
            return moves;
        }
        List<Move> chosen = new ArrayList<>();
        for (int actor = members.nextSetBit(0); actor >= 0; actor = members.nextSetBit(actor + 1)) {
            chosen.addAll(moves.subList(firstMove[actor], firstMove[actor + 1]));
        }
        return chosen;
    }

    /** The closed set with the fewest moves; null if every one has them all. */
    private @Nullable BitSet smallest() {
        BitSet best = null;
        int fewest = moves.size();
        for (int seed = 0; seed < footprints.length && fewest > 1; seed++) {
            BitSet members = mustMove(seed) ? closure(seed, fewest) : null;
            if (members != null) {
                best = members;
                fewest = members.stream().map(this::moveCount).sum();
            }
        }
        return best;
    }

    private @Nullable BitSet inTurn(int turn) {
        int[] able = IntStream.range(0, footprints.length)
                .filter(actor -> moveCount(actor) > 0)
                .toArray();
        int seed = able[Math.floorMod(StableHashes.mix(0, turn), able.length)];
        BitSet members = closure(seed, moves.size());
        if (members == null || mustMove(seed)) {
            return members;
        }
        BitSet others = smallest();
        if (others != null) {
            others.or(members);
        }
        return others;
    }

    /** The least closed set with an actor; null if it has {@code tooMany} moves. */
    private @Nullable BitSet closure(int seed, int tooMany) {
        BitSet members = new BitSet();
        BitSet pending = new BitSet();
        pending.set(seed);
        int count = 0;
        for (int actor = seed; actor >= 0; actor = pending.nextSetBit(0)) {
            count += moveCount(actor);
            if (count >= tooMany) {
                return null;
            }
            members.set(actor);
            pending.or(conflicts(actor));
            pending.andNot(members);
        }
        return members;
    }

    private BitSet conflicts(int actor) {
        BitSet known = conflicts[actor];
        if (known == null) {
            known = new BitSet();
            AccessFootprint own = footprints[actor];
            boolean visible = own.visibleNow() && moveCount(actor) > 0;
            for (int other = 0; other < footprints.length; other++) {
                if ((visible && footprints[other].everVisible()) || own.conflictsWith(footprints[other], constants)) {
                    known.set(other);
                }
            }
            conflicts[actor] = known;
        }
        return known;
    }

    private int moveCount(int actor) {
        return firstMove[actor + 1] - firstMove[actor];
    }

    /** An actor's required moves come before its others. */
    private boolean mustMove(int actor) {
        return moveCount(actor) > 0 && moves.get(firstMove[actor]).isRequired();
    }
}
