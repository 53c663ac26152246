package org.klaim.internal.sim;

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
 * Judges the properties of a run.
 *
 * <p>An {@code always} or {@code sometimes} is a pure function of what it reads, so it is judged again only after a
 * step has changed some of that. Tuples and links are as the calculus has them right after each effect. The number of
 * processes is not: local computing belongs to the step before it, but takes place only once the reply has arrived. A
 * property that asks for that number therefore waits until no reply is on its way.
 */
final class PropertyEvaluator {
    private static final int MOST_ERRORS = 1_000;

    private final SimulatedRun world;
    private final List<Watch> all = new ArrayList<>();
    private final List<Watch> watching = new ArrayList<>();
    private final List<Failure> errors = new ArrayList<>();
    private @Nullable String cause;
    private boolean stale = true;

    /** Breaks off a property that cannot be judged at this moment. An error, to get past the handlers in Java code. */
    private static final class NotNow extends Error {
        NotNow() {
            super(null, null, false, false);
        }
    }

    /** One property, with what it read when it was last judged. */
    private final class Watch implements NetView {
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

        Watch(Property property) {
            this.property = property;
        }

        @Override
        public NetSpec net() {
            return world.net;
        }

        @Override
        public List<TupleValue> readAll(Loc where, TemplateValue pattern) {
            spaces.computeIfAbsent(where, unused -> new ArrayList<>(1)).add(pattern);
            return world.view.readAll(where, pattern);
        }

        @Override
        public boolean alive(Loc where) {
            readFabric = true;
            return world.view.alive(where);
        }

        @Override
        public boolean linked(Loc a, Loc b) {
            readFabric = true;
            return world.view.linked(a, b);
        }

        @Override
        public long unfinished() {
            if (!mayCount) {
                throw new NotNow();
            }
            readProcesses = true;
            return world.view.unfinished();
        }
    }

    PropertyEvaluator(SimulatedRun world) {
        this.world = world;
        for (Property property : world.net.properties()) {
            all.add(new Watch(property));
            if (property.kind() == Property.Kind.ALWAYS || property.kind() == Property.Kind.SOMETIMES) {
                watching.add(all.getLast());
            }
        }
    }

    void changed(Loc where, TupleValue tupleValue) {
        for (Watch watch : watching) {
            List<TemplateValue> patterns = watch.isStale ? null : watch.spaces.get(where);
            for (int i = 0; patterns != null && i < patterns.size(); i++) {
                spoil(watch, patterns.get(i).matches(tupleValue));
            }
        }
    }

    /** A node that goes down or comes up hides or shows its tuples, so this concerns every property. */
    void fabricChanged(boolean onlyLinks) {
        watching.forEach(watch -> spoil(watch, watch.readFabric || !onlyLinks));
    }

    void processesChanged() {
        for (Watch watch : watching) {
            spoil(watch, watch.readProcesses);
        }
    }

    /** A check that reads nothing of the net can only be about the agents' own variables. */
    void javaRan() {
        for (Watch watch : watching) {
            spoil(watch, watch.spaces.isEmpty() && !watch.readFabric && !watch.readProcesses);
        }
    }

    /** @param mayCount whether every process has done the computing that belongs to its last step */
    void afterStep(boolean mayCount) {
        if (!stale) {
            return;
        }
        stale = false;
        for (Watch watch : watching) {
            if (watch.isStale && !watch.isDecided && (mayCount || !watch.isDeferred)) {
                judge(watch, mayCount);
            }
            stale |= watch.isStale && !watch.isDecided;
        }
    }

    void atRest() {
        afterStep(true);
        judgeAll(Property.Kind.FINALLY);
    }

    void failed(Failure failure) {
        errors.add(failure);
        blame("error at " + failure.place());
    }

    @Nullable
    String cause() {
        return cause;
    }

    boolean isOverwhelmed() {
        return errors.size() >= MOST_ERRORS;
    }

    List<Failure> errors() {
        return List.copyOf(errors);
    }

    /** Takes the measures, and gives all verdicts. */
    List<Verdict> finish(boolean rested) {
        judgeAll(Property.Kind.MEASURE);
        List<Verdict> verdicts = new ArrayList<>();
        for (Watch watch : all) {
            boolean open = watch.property.kind() == Property.Kind.FINALLY && !watch.isDecided && !rested;
            verdicts.add(new Verdict(watch.property, open ? null : watch.value));
        }
        return verdicts;
    }

    private void judgeAll(Property.Kind kind) {
        for (Watch watch : all) {
            if (watch.property.kind() == kind && !watch.isDecided) {
                judge(watch, true);
            }
        }
    }

    private void judge(Watch watch, boolean mayCount) {
        watch.spaces.clear();
        watch.readFabric = false;
        watch.readProcesses = false;
        watch.mayCount = mayCount;
        watch.isDeferred = false;
        try {
            watch.value = watch.property.expression().apply(watch);
            watch.isStale = false;
            decide(watch);
        } catch (NotNow later) {
            watch.isDeferred = true;
        } catch (RuntimeException | AssertionError error) {
            watch.value = null;
            watch.isDecided = true;
            failed(
                    error instanceof ProcessException known
                            ? known.at(null)
                            : new Failure(null, watch.property.place(), error.toString(), error));
        }
    }

    private void decide(Watch watch) {
        Verdict verdict = new Verdict(watch.property, watch.value);
        if (verdict.isBroken()) {
            watch.isDecided = true;
            blame(verdict.title());
        } else if (watch.property.kind() == Property.Kind.SOMETIMES) {
            watch.isDecided = watch.value instanceof Boolean seen && seen;
        }
    }

    private void blame(String what) {
        cause = cause == null ? what : cause;
    }

    private void spoil(Watch watch, boolean concerned) {
        watch.isStale |= concerned;
        stale |= concerned;
    }
}
