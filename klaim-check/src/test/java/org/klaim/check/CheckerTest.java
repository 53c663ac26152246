package org.klaim.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.klaim.Net;
import org.klaim.check.internal.Nets;
import org.klaim.internal.api.PublicTypeConverter;

class CheckerTest {
    private static final Net RACE = PublicTypeConverter.net(Nets.parse("""
            node a
            tuple (0)@a
            run { read(!n); in(_); out(n + 1) }@a for _ in range(2)
            always "one counter": len(readall(_)@a) <= 1
            finally "counted": readall(_)@a == [[2]]
            """));

    @Test
    void aFailureComesWithItsStory() throws InterruptedException {
        CheckResult result = Checker.of(RACE).check();

        assertThat(result.complete() && result.alwaysCanRest()).isTrue();
        assertThat(result.verdict("one counter")).contains(true);
        assertThat(result.verdict("counted")).contains(false);
        assertThatThrownBy(result::assertPassed)
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("Counterexample for finally \"counted\"", "read(_)@a -> (0)", "net.klaim:3");
        assertThatThrownBy(() -> result.verdict("count")).hasMessageContaining("did you mean 'counted'?");
    }

    @Test
    void anOpenAnswerIsNoPass() throws InterruptedException {
        CheckResult result = Checker.of(RACE).withoutReduction().maxStates(2).check();

        assertThat(result.states()).isEqualTo(2);
        assertThat(result.verdict("one counter")).isEmpty();
        assertThatThrownBy(result::assertPassed).hasMessageContaining("The answer is open");
    }

    @Test
    void anInterruptStopsIt() {
        Thread.currentThread().interrupt();

        assertThatThrownBy(Checker.of(RACE)::check).isInstanceOf(InterruptedException.class);
    }

    @Test
    void javaAgentsAreSentToTheSimulator() {
        Net net = RACE.toBuilder().run("a", here -> here.out(1)).build();

        assertThatThrownBy(Checker.of(net)::check)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("simulator");
    }
}
