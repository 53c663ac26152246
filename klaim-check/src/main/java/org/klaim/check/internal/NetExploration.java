package org.klaim.check.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.klaim.check.internal.liveness.LassoSearch;
import org.klaim.check.internal.liveness.UnmetStates;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.net.SearchReductions;
import org.klaim.check.internal.properties.StateObservation;
import org.klaim.check.internal.search.Search;
import org.klaim.check.internal.search.SearchEndReason;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.trace.NetPath;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.Property;
import org.klaim.internal.text.InputException;

/** One search of a net's states, with each distinct observation and the first state that gave it. */
public final class NetExploration {
    /** An error that quotes a value can differ in every state. */
    private static final int MOST_FAILURES = 100;

    private final NetSpec net;
    private final NetSystem.Question question;
    private final SearchReductions reductions;
    private final int maxStates;

    private final Map<StateObservation, Integer> firstSeen = new LinkedHashMap<>();
    private final Map<FactMultiset, FactMultiset> distinctViews = new HashMap<>();
    private final List<FactMultiset> views = new ArrayList<>();
    private final Map<Integer, UnmetStates> conditions = new HashMap<>();
    private int failures;
    private NetSystem system;
    private volatile Search<FactMultiset> search;

    public NetExploration(NetSpec net, NetSystem.Question question, SearchReductions reductions, int maxStates) {
        this.net = net;
        this.question = question;
        this.reductions = reductions;
        this.maxStates = maxStates;
        system = new NetSystem(net, question, reductions, false);
        search = new Search<>(system, maxStates);
    }

    /**
     * Searches until all is seen, a limit is reached, {@code enough} says so or the thread is interrupted.
     *
     * @throws InputException if the net tells the members of a symmetric family apart
     */
    public SearchEndReason run(BooleanSupplier enough) {
        SearchEndReason endReason = search(enough);
        if (system.needsOrder()) {
            system = new NetSystem(net, question, reductions, true);
            search = new Search<>(system, maxStates);
            firstSeen.clear();
            distinctViews.clear();
            views.clear();
            conditions.clear();
            failures = 0;
            endReason = search(enough);
        }
        return endReason;
    }

    private SearchEndReason search(BooleanSupplier enough) {
        system.initialFailures().forEach(failure -> observe(0, new StateObservation.Failed(failure)));
        return search.run(
                this::observe,
                () -> system.needsOrder() || Thread.currentThread().isInterrupted() || enough.getAsBoolean());
    }

    private void observe(int state, Object observation) {
        StateObservation observed = (StateObservation) observation;
        if (observed instanceof StateObservation.Unmet unmet) {
            conditions(unmet.property()).add(state, unmet);
            return;
        }
        if (observed instanceof StateObservation.Failed(Failure failure)
                && failure.cause() instanceof InputException refusal) {
            throw refusal;
        }
        boolean failed = observed instanceof StateObservation.Failed;
        if ((!failed || failures < MOST_FAILURES) && firstSeen.putIfAbsent(observed, state) == null && failed) {
            failures++;
        }
        if (question instanceof NetSystem.Question.ObservedNodes
                && observed instanceof StateObservation.ObservedTuples(FactMultiset tuples)
                && state == views.size()) {
            views.add(distinctViews.computeIfAbsent(tuples, Function.identity()));
        }
    }

    private UnmetStates conditions(int property) {
        return conditions.computeIfAbsent(property, unused -> new UnmetStates());
    }

    /** For a liveness property, over the states that have been expanded so far. */
    LassoSearch lassoSearch(Property property) {
        return new LassoSearch(property, conditions(net.properties().indexOf(property)), system, search, maxStates);
    }

    NetSystem system() {
        return system;
    }

    /** Each observation with the first state that had it, in the order of the search. */
    public Map<StateObservation, Integer> observations() {
        return Collections.unmodifiableMap(firstSeen);
    }

    public boolean hasErrors() {
        return failures > 0;
    }

    public List<Failure> errors() {
        List<Failure> errors = new ArrayList<>();
        for (StateObservation observed : firstSeen.keySet()) {
            if (observed instanceof StateObservation.Failed(Failure failure)) {
                errors.add(failure);
            }
        }
        return errors;
    }

    /** The observed tuples of a state, when the question was about observed nodes. */
    public FactMultiset view(int state) {
        return views.get(state);
    }

    /** Any thread may ask it for its progress. */
    public Search<FactMultiset> search() {
        return search;
    }

    /** A short run that ends in one of the {@link #observations}. */
    public NetPath runTo(StateObservation observed) {
        return NetPath.to(observed, system, search.pathTo(Objects.requireNonNull(firstSeen.get(observed))));
    }

    /** The run by which the search came to a state. */
    public NetPath runTo(int state) {
        return NetPath.through(system, search.pathTo(state));
    }

    /** The run through these states, the first of which is the initial one. */
    public NetPath runThrough(List<Integer> states) {
        return NetPath.through(system, states.stream().map(search::state).toList());
    }
}
