package org.klaim.internal.sim.property;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NetView;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.Verdict;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/**
 * Evaluates the properties of a run.
 *
 * <p>An {@code always} or {@code sometimes} is a pure function of what it reads, so it is evaluated again only after a
 * step has changed some of that. Tuples and links are as the calculus has them right after each effect. The number of
 * processes is not: local computing belongs to the step before it, but takes place only once the reply has arrived. A
 * property that asks for that number therefore waits until no reply is on its way.
 */
public final class PropertyEvaluator {
    private static final int MOST_ERRORS = 1_000;

    private final NetView state;
    private final List<TrackedProperty> all = new ArrayList<>();
    private final List<TrackedProperty> stepwise = new ArrayList<>();
    private final List<Failure> errors = new ArrayList<>();
    private @Nullable String cause;
    private boolean stale = true;

    /** Breaks off a property that cannot be evaluated at this moment. An error, to get past the handlers in Java code. */
    private static final class CountUnavailable extends Error {
        CountUnavailable() {
            super(null, null, false, false);
        }
    }

    /** One property, with what it read when it was last evaluated. */
    private final class TrackedProperty implements NetView {
        final Property property;
        final Map<Loc, List<TemplateValue>> spaces = new HashMap<>();
        boolean readFabric;
        boolean readProcesses;
        boolean isStale = true;
        boolean isDeferred;
        boolean mayCount;
        boolean isDecided;

        @Nullable
        Object value;

        TrackedProperty(Property property) {
            this.property = property;
        }

        @Override
        public NetSpec net() {
            return state.net();
        }

        @Override
        public List<TupleValue> readAll(Loc where, TemplateValue pattern) {
            spaces.computeIfAbsent(where, unused -> new ArrayList<>(1)).add(pattern);
            return state.readAll(where, pattern);
        }

        @Override
        public boolean alive(Loc where) {
            readFabric = true;
            return state.alive(where);
        }

        @Override
        public boolean linked(Loc a, Loc b) {
            readFabric = true;
            return state.linked(a, b);
        }

        @Override
        public long unfinished() {
            if (!mayCount) {
                throw new CountUnavailable();
            }
            readProcesses = true;
            return state.unfinished();
        }
    }

    public PropertyEvaluator(NetView state) {
        this.state = state;
        for (Property property : state.net().properties()) {
            all.add(new TrackedProperty(property));
            if (property.kind() == Property.Kind.ALWAYS || property.kind() == Property.Kind.SOMETIMES) {
                stepwise.add(all.getLast());
            }
        }
    }

    public void changed(Loc where, TupleValue tupleValue) {
        for (TrackedProperty tracked : stepwise) {
            List<TemplateValue> patterns = tracked.isStale ? null : tracked.spaces.get(where);
            for (int i = 0; patterns != null && i < patterns.size(); i++) {
                invalidate(tracked, patterns.get(i).matches(tupleValue));
            }
        }
    }

    /** A node that goes down or comes up hides or shows its tuples, so this concerns every property. */
    public void fabricChanged(boolean onlyLinks) {
        stepwise.forEach(tracked -> invalidate(tracked, tracked.readFabric || !onlyLinks));
    }

    public void processesChanged() {
        for (TrackedProperty tracked : stepwise) {
            invalidate(tracked, tracked.readProcesses);
        }
    }

    /** A check that reads nothing of the net can only be about the agents' own variables. */
    public void javaRan() {
        for (TrackedProperty tracked : stepwise) {
            invalidate(tracked, tracked.spaces.isEmpty() && !tracked.readFabric && !tracked.readProcesses);
        }
    }

    /** Evaluates what has changed. {@code mayCount} says whether every process has done the computing of its last step. */
    public void afterStep(boolean mayCount) {
        if (!stale) {
            return;
        }
        stale = false;
        for (TrackedProperty tracked : stepwise) {
            if (tracked.isStale && !tracked.isDecided && (mayCount || !tracked.isDeferred)) {
                evaluate(tracked, mayCount);
            }
            stale |= tracked.isStale && !tracked.isDecided;
        }
    }

    public void atRest() {
        afterStep(true);
        evaluateAll(Property.Kind.FINALLY);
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
        evaluateAll(Property.Kind.MEASURE);
        List<Verdict> verdicts = new ArrayList<>();
        for (TrackedProperty tracked : all) {
            boolean open = tracked.property.kind() == Property.Kind.FINALLY && !tracked.isDecided && !rested;
            verdicts.add(new Verdict(tracked.property, open ? null : tracked.value));
        }
        return verdicts;
    }

    private void evaluateAll(Property.Kind kind) {
        for (TrackedProperty tracked : all) {
            if (tracked.property.kind() == kind && !tracked.isDecided) {
                evaluate(tracked, true);
            }
        }
    }

    private void evaluate(TrackedProperty tracked, boolean mayCount) {
        tracked.spaces.clear();
        tracked.readFabric = false;
        tracked.readProcesses = false;
        tracked.mayCount = mayCount;
        tracked.isDeferred = false;
        try {
            tracked.value = tracked.property.expression().apply(tracked);
            tracked.isStale = false;
            decide(tracked);
        } catch (CountUnavailable later) {
            tracked.isDeferred = true;
        } catch (RuntimeException | AssertionError error) {
            tracked.value = null;
            tracked.isDecided = true;
            failed(
                    error instanceof ProcessException known
                            ? known.at(null)
                            : new Failure(null, tracked.property.place(), error.toString(), error));
        }
    }

    private void decide(TrackedProperty tracked) {
        Verdict verdict = new Verdict(tracked.property, tracked.value);
        if (verdict.isBroken()) {
            tracked.isDecided = true;
            noteCause(verdict.title());
        } else if (tracked.property.kind() == Property.Kind.SOMETIMES) {
            tracked.isDecided = tracked.value instanceof Boolean seen && seen;
        }
    }

    private void noteCause(String what) {
        cause = cause == null ? what : cause;
    }

    private void invalidate(TrackedProperty tracked, boolean concerned) {
        tracked.isStale |= concerned;
        stale |= concerned;
    }
}
