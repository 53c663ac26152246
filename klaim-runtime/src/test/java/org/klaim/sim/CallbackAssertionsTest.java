package org.klaim.sim;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.klaim.Agent;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Tuple;

/** An assertion that fails in the callback of a future fails the run, unless something handles it. */
@SuppressWarnings("FutureReturnValueIgnored") // Futures that nobody looks at are the subject.
class CallbackAssertionsTest {
    static Stream<Named<Consumer<CompletableFuture<Tuple>>>> unhandled() {
        return Stream.of(
                named("thenAccept", answer -> answer.thenAccept(tuple -> wrong())),
                named("thenRunAsync", answer -> answer.thenRunAsync(() -> wrong())),
                named("whenComplete", answer -> answer.whenComplete((tuple, failure) -> wrong())),
                named("handle", answer -> answer.handle((tuple, failure) -> wrong())),
                named(
                        "a later stage",
                        answer -> answer.copy().thenApply(Tuple::size).thenRun(() -> wrong())),
                named(
                        "passed along",
                        answer -> answer.thenApply(tuple -> wrong()).thenRun(() -> {})),
                named(
                        "only logged",
                        answer -> answer.thenApply(tuple -> wrong()).whenComplete((a, b) -> {})),
                named("composed", answer -> answer.thenCompose(first -> answer.thenApply(second -> wrong()))),
                named("combined", answer -> answer.thenCombine(answer, (a, b) -> wrong())),
                named(
                        "a minimal stage",
                        answer -> answer.minimalCompletionStage().thenRun(() -> wrong())),
                named("in allOf", answer -> CompletableFuture.allOf(answer.thenRun(() -> wrong()))),
                named(
                        "after a plain future",
                        answer -> answer.thenCompose(CompletableFuture::completedFuture)
                                .thenRun(() -> wrong())),
                named("after a cancellation", answer -> {
                    answer.whenComplete((tuple, failure) -> wrong());
                    answer.cancel(false);
                }),
                named(
                        "in a handler",
                        answer -> answer.orTimeout(0, TimeUnit.SECONDS).exceptionally(failure -> wrong())));
    }

    static Stream<Named<Consumer<CompletableFuture<Tuple>>>> harmless() {
        return Stream.of(
                named("cancelled", answer -> {
                    answer.thenRun(() -> wrong());
                    answer.cancel(false);
                }),
                named(
                        "timed out",
                        answer -> answer.orTimeout(0, TimeUnit.SECONDS).thenRun(() -> wrong())),
                named("exceptionally", answer -> answer.thenRun(() -> wrong()).exceptionally(failure -> null)),
                named(
                        "handled later",
                        answer -> answer.thenRun(() -> wrong()).copy().handle((a, b) -> 0)),
                named("handled async", answer -> answer.thenRun(() -> wrong()).exceptionallyAsync(failure -> null)),
                named(
                        "handled by another",
                        answer -> answer.thenApply(tuple -> wrong()).exceptionallyCompose(failure -> answer)),
                named(
                        "handled when combined",
                        answer -> answer.runAfterBoth(answer.thenRun(() -> wrong()), () -> {})
                                .exceptionally(failure -> null)));
    }

    @ParameterizedTest
    @MethodSource("unhandled")
    void itFailsTheRunOnce(Consumer<CompletableFuture<Tuple>> use) {
        Run run = answered(use);

        assertThat(run.passed()).isFalse();
        assertThat(run.failures()).singleElement().asString().contains("wrong answer", "CallbackAssertionsTest.java:");
        assertThat(run.story()).contains("wrong answer");
    }

    @ParameterizedTest
    @MethodSource("harmless")
    void itIsNoFailure(Consumer<CompletableFuture<Tuple>> use) {
        assertThat(answered(use).failures()).isEmpty();
    }

    @Test
    void aFutureThatIsDoneAlreadyCountsToo() {
        assertThat(alone(here -> here.async().out(1).thenRun(() -> wrong())).failures())
                .hasSize(1);
    }

    @Test
    void anAgentThatWaitsForTheFutureDecides() {
        Run caught = alone(here -> assertThatThrownBy(here.async().out(1).thenRun(() -> wrong())::join)
                .hasCauseInstanceOf(AssertionError.class));
        Run thrown = alone(here -> here.async().out(1).thenRun(() -> wrong()).get());

        assertThat(caught.failures()).isEmpty();
        assertThat(thrown.failures()).singleElement().asString().contains("wrong answer");
    }

    @Test
    void aHandlerMayComeAfterThousandsOfOtherFutures() {
        Run run = alone(here -> {
            CompletableFuture<?> failed = here.async().out(1).thenRun(() -> wrong());
            for (int i = 0; i < 3_000; i++) {
                here.async().inp(1).thenRun(() -> {});
            }
            failed.handle((value, failure) -> 0);
        });

        assertThat(run.failures()).isEmpty();
    }

    private static Tuple wrong() {
        throw new AssertionError("wrong answer");
    }

    private static Run answered(Consumer<CompletableFuture<Tuple>> use) {
        return alone(here -> {
            use.accept(here.async().in("answer", Formal.INT));
            here.sleep(ofSeconds(1));
            here.out("answer", 41);
        });
    }

    private static Run alone(Agent agent) {
        return Simulation.of(Net.builder().node("a").run("a", agent).build()).run(1);
    }
}
