package org.klaim.internal.property;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.NetView;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * Evaluates the properties of a run.
 *
 * <p>A condition is a pure function of what it reads, so it is evaluated again only after a step has changed some of
 * that. Tuples and links are as the calculus has them right after each effect. The number of processes is not: local
 * computing belongs to the step before it, but takes place only once the reply has arrived. A condition that asks for
 * that number therefore waits until no reply is on its way. Only the goal of an {@code eventually} does not wait, since
 * to miss the one state in which it holds would be a false alarm.
 */
public final class PropertyEvaluator {
    private static final int MOST_ERRORS = 1_000;

    /** For each property in order, the condition whose value is its verdict. */
    private final List<TrackedCondition> all = new ArrayList<>();

    private final List<TrackedCondition> stepwise = new ArrayList<>();
    private final Map<TrackedCondition, EventuallyMonitor> monitors = new LinkedHashMap<>();
    private final List<Failure> errors = new ArrayList<>();
    private @Nullable String cause;
    private boolean stale = true;

    public PropertyEvaluator(NetView state, List<Property> properties) {
        for (Property property : properties) {
            all.add(new TrackedCondition(
                    state, property, property.expression(), property.kind() != Property.Kind.MEASURE));
            if (property.kind() == Property.Kind.ALWAYS || property.kind() == Property.Kind.SOMETIMES) {
                stepwise.add(all.getLast());
            } else if (property.kind() == Property.Kind.EVENTUALLY) {
                TrackedCondition goal = new TrackedCondition(state, property, property.expression(), false);
                Function<NetView, Object> after = property.after();
                TrackedCondition trigger = after == null ? null : new TrackedCondition(state, property, after, true);
                monitors.put(all.getLast(), new EventuallyMonitor(goal, trigger));
                Stream.of(goal, trigger).filter(Objects::nonNull).forEachOrdered(stepwise::add);
            }
        }
    }

    public void changed(Loc where, TupleValue tupleValue) {
        for (TrackedCondition tracked : stepwise) {
            invalidate(tracked, !tracked.isStale && tracked.read(where, tupleValue));
        }
    }

    /** A node that goes down or comes up hides or shows its tuples, so this concerns every property. */
    public void fabricChanged(boolean onlyLinks) {
        stepwise.forEach(tracked -> invalidate(tracked, tracked.readFabric() || !onlyLinks));
    }

    public void attributesChanged() {
        fabricChanged(true);
    }

    public void processesChanged() {
        for (TrackedCondition tracked : stepwise) {
            invalidate(tracked, tracked.readProcesses());
        }
    }

    /** A check that reads nothing of the net can only be about the agents' own variables. */
    public void javaRan() {
        for (TrackedCondition tracked : stepwise) {
            invalidate(tracked, tracked.readNothing());
        }
    }

    /** Evaluates what has changed. {@code mayCount} says whether every process has done the computing of its last step. */
    public void afterStep(boolean mayCount) {
        if (!stale) {
            return;
        }
        stale = false;
        for (TrackedCondition tracked : stepwise) {
            if (tracked.isStale && !tracked.isDecided && (mayCount || !tracked.isDeferred)) {
                evaluate(tracked, mayCount);
            }
            stale |= tracked.isStale && !tracked.isDecided;
        }
        if (!monitors.isEmpty()) {
            monitors.values().forEach(monitor -> monitor.observe(mayCount));
        }
    }

    /** A moment in the middle of a step, which is not judged. The goal of an {@code eventually} may hold in it alone. */
    public void inPassing() {
        for (EventuallyMonitor monitor : monitors.values()) {
            monitor.observeInPassing();
        }
    }

    /** Judges the properties of a run that stays in this state, as it may even if a budget is left. */
    public void atRest() {
        afterStep(true);
        for (TrackedCondition tracked : all) {
            EventuallyMonitor monitor = monitors.get(tracked);
            if (monitor != null && !tracked.isDecided) {
                tracked.value = monitor.verdictAtRest();
                decide(tracked);
            } else if (tracked.property.kind().needsRest() && !tracked.isDecided) {
                evaluate(tracked, true);
            }
        }
    }

    public void failed(Failure failure) {
        errors.add(failure);
        noteCause("error at " + failure.place());
    }

    public @Nullable String cause() {
        return cause;
    }

    public boolean hasTooManyErrors() {
        return errors.size() >= MOST_ERRORS;
    }

    public List<Failure> errors() {
        return List.copyOf(errors);
    }

    /** Takes the measures, and gives all verdicts. */
    public List<Verdict> finish(boolean rested) {
        List<Verdict> verdicts = new ArrayList<>();
        for (TrackedCondition tracked : all) {
            if (tracked.property.kind() == Property.Kind.MEASURE) {
                evaluate(tracked, true);
            }
            boolean open = tracked.property.kind().needsRest() && !tracked.isDecided && !rested;
            verdicts.add(new Verdict(tracked.property, open ? null : tracked.value));
        }
        return verdicts;
    }

    private void evaluate(TrackedCondition tracked, boolean mayCount) {
        try {
            tracked.evaluate(mayCount);
            if (!tracked.isDeferred && tracked.property.kind() != Property.Kind.EVENTUALLY) {
                decide(tracked);
            }
        } catch (RuntimeException | AssertionError error) {
            tracked.value = null;
            tracked.isDecided = true;
            failed(
                    error instanceof ProcessException known
                            ? known.at(null)
                            : new Failure(null, tracked.property.place(), error.toString(), error));
        }
    }

    private void decide(TrackedCondition tracked) {
        Verdict verdict = new Verdict(tracked.property, tracked.value);
        if (verdict.isBroken()) {
            tracked.isDecided = true;
            noteCause(verdict.title());
        } else if (tracked.property.kind() == Property.Kind.SOMETIMES) {
            tracked.isDecided = tracked.holds();
        }
    }

    private void noteCause(String what) {
        cause = cause == null ? what : cause;
    }

    private void invalidate(TrackedCondition tracked, boolean concerned) {
        tracked.isStale |= concerned;
        stale |= concerned;
    }
}
