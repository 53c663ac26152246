package org.klaim.check.internal.liveness;

import java.util.BitSet;
import org.klaim.check.internal.properties.StateObservation;

/** For one liveness property, the states of a search in which its condition is false, and where its {@code after} is true too. */
public final class UnmetStates {
    final BitSet unmet = new BitSet();
    final BitSet triggered = new BitSet();

    public void add(int state, StateObservation.Unmet observed) {
        unmet.set(state);
        triggered.set(state, observed.isTriggered());
    }
}
