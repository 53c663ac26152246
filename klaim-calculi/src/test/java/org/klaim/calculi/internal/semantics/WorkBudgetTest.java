package org.klaim.calculi.internal.semantics;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class WorkBudgetTest {
    @Test
    void aSearchThatFindsManyStatesMayWorkTwiceAsLong() {
        WorkBudget few = new WorkBudget(WorkBudget.DEFAULT_STATES);
        few.addState();
        assertThatThrownBy(() -> few.spend(151_000_000)).hasMessageContaining("limit on work after 1 state");

        WorkBudget many = new WorkBudget(WorkBudget.DEFAULT_STATES);
        for (int i = 0; i < 200_000; i++) {
            many.addState();
        }
        many.spend(300_000_000);
        assertThatThrownBy(() -> many.spend(1)).isInstanceOf(WorkBudget.Exhausted.class);
    }
}
