package org.klaim.internal.story;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.klaim.internal.model.Property;
import org.klaim.internal.text.SourcePosition;

class SweepTest {
    @Test
    void summarisesTheRunsOfEachPoint() {
        Property hops = new Property(Property.Kind.MEASURE, "hops", SourcePosition.of("net"), view -> 0L);
        List<SweepResults.Row> rows = new ArrayList<>();
        for (long seed = 0; seed <= 10; seed++) {
            rows.add(new SweepResults.Row(List.of("3"), seed, true, seed, 0, 0, List.of(new Verdict(hops, seed * 2))));
            rows.add(new SweepResults.Row(List.of("5"), seed, seed == 0, 0, 0, 0, List.of(new Verdict(hops, null))));
        }

        List<SweepResults.Point> points = new SweepResults(List.of("n"), rows).points();

        assertThat(points).extracting(SweepResults.Point::passRate).containsExactly(1.0, 1 / 11.0);
        SweepResults.Spread spread = points.getFirst().spreads().get(hops);
        assertThat(List.of(spread.min(), spread.low(), spread.mean(), spread.high(), spread.max()))
                .containsExactly(0.0, 2.0, 10.0, 18.0, 20.0);
        assertThat(spread.histogram())
                .hasSize(11)
                .startsWith(new SweepResults.Bin(-0.5, 0.5, 1), new SweepResults.Bin(1.5, 2.5, 1));
        assertThat(points.getLast().spreads()).isEmpty();
    }
}
