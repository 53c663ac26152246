package org.klaim.internal.property;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NetView;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.model.Property;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** An expression of a property, with its last value and what it read of the net to get that. */
final class TrackedCondition implements NetView {
    final Property property;

    /** Whether something that it read has changed since. */
    boolean isStale = true;

    /** Whether it was broken off because it asked for the number of processes, or for attributes, too early. */
    boolean isDeferred;

    boolean isDecided;

    @Nullable
    Object value;

    private final NetView state;
    private final Function<NetView, Object> expression;
    private final Map<Loc, List<TemplateValue>> spaces = new HashMap<>();
    private final boolean mayDefer;
    private boolean readFabric;
    private boolean readProcesses;
    private boolean mayCount;
    private long assumedEnded;

    /** Breaks off an expression that cannot be evaluated at this moment. An error, to get past the handlers in Java code. */
    private static final class Unavailable extends Error {
        Unavailable() {
            super(null, null, false, false);
        }
    }

    /** @param mayDefer whether it waits for a moment when the processes and attributes are up to date */
    TrackedCondition(NetView state, Property property, Function<NetView, Object> expression, boolean mayDefer) {
        this.mayDefer = mayDefer;
        this.state = state;
        this.property = property;
        this.expression = expression;
    }

    /** Brings the value up to date, or defers that. Throws what the expression does. */
    void evaluate(boolean countIsKnown) {
        spaces.clear();
        readFabric = false;
        readProcesses = false;
        mayCount = countIsKnown;
        isDeferred = false;
        try {
            value = expression.apply(this);
            isStale = false;
        } catch (Unavailable later) {
            isDeferred = true;
        }
    }

    boolean holds() {
        return !isStale && value instanceof Boolean holds && holds;
    }

    /** Whether it ties the number of processes to the rest of the state, and would hold with one process fewer. */
    boolean holdsWithOneFewer() {
        if (!readProcesses || state.unfinished() < 2) {
            return false;
        }
        assumedEnded = 1;
        boolean holds = holdsInPassing() && (readFabric || !spaces.isEmpty());
        assumedEnded = 0;
        return holds;
    }

    /** Whether it holds at a moment that may be no state of the net, so that an error there does not count. */
    boolean holdsInPassing() {
        try {
            return expression.apply(this) instanceof Boolean holds && holds;
        } catch (ProcessException | Unavailable inNoRealState) {
            return false;
        }
    }

    boolean read(Loc where, TupleValue tupleValue) {
        List<TemplateValue> patterns = spaces.get(where);
        for (int i = 0; patterns != null && i < patterns.size(); i++) {
            if (patterns.get(i).matches(tupleValue)) {
                return true;
            }
        }
        return false;
    }

    boolean readFabric() {
        return readFabric;
    }

    boolean readProcesses() {
        return readProcesses;
    }

    boolean readNothing() {
        return spaces.isEmpty() && !readFabric && !readProcesses;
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
    public Attributes attributes(Loc node) {
        readFabric = true;
        if (!state.hasCurrentAttributes(node) && mayDefer) {
            throw new Unavailable();
        }
        return state.attributes(node);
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
        if (!mayCount && mayDefer) {
            throw new Unavailable();
        }
        readProcesses = true;
        return state.unfinished() - assumedEnded;
    }
}
