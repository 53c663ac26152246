package org.klaim.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Flow;
import org.junit.jupiter.api.Test;
import org.klaim.Agent;
import org.klaim.Formal;
import org.klaim.Net;
import org.klaim.Space;
import org.klaim.Template;
import org.klaim.Tuple;
import org.klaim.TupleEvent;

class WatchesTest {
    private static final Template ITEMS = Template.of("item", Formal.INT);

    /** Asks for so many events at first, and for one more after each. */
    private static final class Recorder implements Flow.Subscriber<TupleEvent> {
        final List<String> events = new ArrayList<>();
        final long demand;
        Flow.Subscription subscription;

        Recorder(long demand) {
            this.demand = demand;
        }

        @Override
        public void onSubscribe(Flow.Subscription given) {
            subscription = given;
            given.request(demand);
        }

        @Override
        public void onNext(TupleEvent event) {
            events.add(event.kind() + " " + event.tuple().get(1));
        }

        @Override
        public void onError(Throwable failure) {
            events.add(failure.toString());
        }

        @Override
        public void onComplete() {
            events.add("complete");
        }
    }

    @Test
    void whatIsThereComesFirstAndThenEveryKindOfChange() {
        Recorder recorder = new Recorder(Long.MAX_VALUE);

        run(here -> {
            Space shelf = here.at("shelf");
            shelf.watch(ITEMS).subscribe(recorder);
            shelf.delayed(Duration.ofSeconds(1)).expiring(Duration.ofSeconds(2)).out("item", 4);
            shelf.outAll(List.of(Tuple.of("item", 2), Tuple.of("other", 9)));
            shelf.claim(Duration.ofMillis(100), "item", 1);
            shelf.in("item", 2);
            shelf.hold(Duration.ofSeconds(1), "item", 3).close();
        });

        assertThat(recorder.events)
                .containsExactly(
                        "PRESENT 1",
                        "ADDED 2",
                        "REMOVED 1",
                        "REMOVED 2",
                        "ADDED 3",
                        "REMOVED 3",
                        "ADDED 1",
                        "ADDED 4",
                        "REMOVED 4");
    }

    @Test
    void aSubscriberGetsOnlyWhatItAsksForAndNothingAfterItCancels() {
        Recorder recorder = new Recorder(1);

        Run run = run(here -> {
            here.at("shelf").watch(ITEMS).subscribe(recorder);
            here.at("shelf").outAll(List.of(Tuple.of("item", 2), Tuple.of("item", 3)));
            here.sleep(Duration.ofSeconds(1));
            assertThat(recorder.events).hasSize(1);
            recorder.subscription.request(1);
            recorder.subscription.cancel();
            recorder.subscription.request(1);
        });

        assertThat(recorder.events).containsExactly("PRESENT 1", "ADDED 2");
        assertThat(run.time()).isLessThan(Duration.ofSeconds(2));
    }

    @Test
    void aRestartOrABadRequestEndsItWithAnError() {
        Recorder recorder = new Recorder(9);
        Recorder bad = new Recorder(0);

        run(
                here -> List.of(recorder, bad).forEach(here.at("shelf").watch(ITEMS)::subscribe),
                "at 1s crash shelf",
                "at 2s restart shelf");

        assertThat(recorder.events)
                .hasSize(2)
                .last()
                .asString()
                .contains("IllegalStateException", "its node has restarted");
        assertThat(bad.events).singleElement().asString().contains("IllegalArgumentException");
    }

    private static Run run(Agent watcher, String... faults) {
        Net net = Net.builder()
                .node("a")
                .node("shelf")
                .linkAll()
                .tuple("shelf", "item", 1)
                .run("a", watcher)
                .build();
        Run run = Simulation.of(net).faults(faults).run(1);
        assertThat(run.failures()).isEmpty();
        return run;
    }
}
