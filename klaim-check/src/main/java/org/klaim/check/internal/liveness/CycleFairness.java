package org.klaim.check.internal.liveness;

import java.util.List;
import org.klaim.check.internal.moves.Move;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.state.FactMultiset;

/** Judges whether a given cycle of a net is one that a fair run can repeat for ever. */
public final class CycleFairness {
    private CycleFairness() {}

    /** The cycle is given by its moves, and for each the state that it is taken from. */
    public static boolean isFair(NetSystem system, List<FactMultiset> states, List<Move> moves) {
        FairnessLabeller labeller = new FairnessLabeller(system);
        FairnessObligations obligations = new FairnessObligations();
        for (int i = 0; i < moves.size(); i++) {
            FairnessLabel[] labels = labeller.anonymousLabels(states.get(i));
            int taken = labeller.steps(states.get(i)).indexOf(moves.get(i));
            if (taken < 0) {
                return false;
            }
            obligations.visit(labels);
            obligations.take(labels[taken]);
        }
        return obligations.areMet();
    }
}
