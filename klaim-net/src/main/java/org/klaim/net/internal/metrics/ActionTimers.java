package org.klaim.net.internal.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.klaim.internal.model.Action;
import org.klaim.internal.model.ActionKinds;

/** Histograms of how long the actions of a gateway's clients take, by kind of action. Not thread-safe. */
public final class ActionTimers {
    private static final Duration[] BUCKETS = LongStream.of(
                    100, 500, 1_000, 5_000, 25_000, 100_000, 500_000, 2_500_000, 10_000_000)
            .mapToObj(micros -> Duration.ofNanos(micros * 1_000))
            .toArray(Duration[]::new);

    private final MeterRegistry registry;
    private final Map<String, Timer> timers = new HashMap<>();

    public ActionTimers(MeterRegistry registry) {
        this.registry = registry;
    }

    public void record(Action.Directed action, long nanos) {
        String kind = switch (ActionKinds.unkeyed(action)) {
            case Action.Out out -> "out";
            case Action.Put put -> "out";
            case Action.Query query -> query.verb().toString();
            case Action.Claim claim -> "claim";
            case Action.Settle settle -> settle.how().name().toLowerCase(Locale.ROOT);
            case Action.Hold hold -> "hold";
            case Action.Eval eval -> "eval";
            case Action.Delegate delegate when delegate.action() instanceof Action.Send -> "send";
            default -> null;
        };
        if (kind != null) {
            timers.computeIfAbsent(kind, this::register).record(nanos, TimeUnit.NANOSECONDS);
        }
    }

    private Timer register(String kind) {
        return Timer.builder("klaim.action.duration")
                .description("How long the actions of clients take at this host, with their wait for a tuple")
                .tag("action", kind)
                .serviceLevelObjectives(BUCKETS)
                .register(registry);
    }
}
