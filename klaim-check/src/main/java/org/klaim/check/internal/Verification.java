package org.klaim.check.internal;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.net.SearchReductions;
import org.klaim.check.internal.properties.StateObservation;
import org.klaim.check.internal.search.Search;
import org.klaim.check.internal.search.SearchEndReason;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.Property;
import org.klaim.internal.story.Verdict;

/**
 * Checks the properties of a net in all its states. Runs once, on the calling thread and the common pool.
 *
 * <p>It makes one search with all reductions. A liveness property may need further ones with fewer: see
 * {@link LivenessFindings}.
 */
public final class Verification {
    /** A search this small is finished even when all is decided, since that costs little and finds every error. */
    private static final int ALWAYS_FINISHED = 100_000;

    /** Lassos are looked for at so many states, again each time they have grown by the factor, and at the end. */
    private static final int FIRST_LASSO_SEARCH = 1_000;

    private static final int LASSO_SEARCH_FACTOR = 8;

    private final NetSpec net;
    private final int maxStates;
    private final SearchReductions allowed;
    private final boolean listsOutcomes;
    private final List<Property> properties;
    private final SafetyFindings safety;
    private final LivenessFindings liveness;

    private volatile NetExploration exploration;
    private volatile boolean failed;
    private SearchReductions reductions;

    /** Those of the search that is to follow this one; null if none is. */
    private @Nullable SearchReductions next;

    private long nextLassoSearch = FIRST_LASSO_SEARCH;

    /** With all reductions, or with none. */
    public Verification(NetSpec net, int maxStates, boolean reduce, boolean listsOutcomes) {
        this(net, maxStates, reduce ? SearchReductions.ALL : SearchReductions.NONE, listsOutcomes);
    }

    /**
     * Prepares the first search.
     *
     * @throws IllegalArgumentException if the net has Java agents
     * @throws InputException if its declarations tell symmetric nodes apart
     */
    public Verification(NetSpec net, int maxStates, SearchReductions allowed, boolean listsOutcomes) {
        this.net = net;
        this.maxStates = maxStates;
        this.allowed = allowed;
        this.listsOutcomes = listsOutcomes;
        properties = net.properties().stream()
                .filter(property -> property.kind() != Property.Kind.MEASURE)
                .toList();
        safety = new SafetyFindings(net);
        liveness = new LivenessFindings(net);
        reductions = allowed;
        exploration = new NetExploration(net, new NetSystem.Question.Properties(listsOutcomes), allowed, maxStates);
    }

    /**
     * An interrupt stops the search as a limit does, and stays pending.
     *
     * @throws InputException if a process or a property tells symmetric nodes apart
     */
    public VerificationResult run() {
        SearchEndReason endReason = search(true);
        boolean abandoned = next != null && endReason == SearchEndReason.STOPPED;
        while (next != null && !Thread.currentThread().isInterrupted()) {
            prepare(next);
            endReason = search(true);
        }
        if (abandoned && !safety.isComplete() && endReason != SearchEndReason.STOPPED) {
            // The reductions that liveness could not use may still bring the other properties within the limit.
            prepare(allowed);
            search(false);
        }
        if (safety.isComplete() && !liveness.isOpen()) {
            endReason = SearchEndReason.COMPLETE;
        } else if (endReason == SearchEndReason.COMPLETE) {
            endReason = Thread.currentThread().isInterrupted() ? SearchEndReason.STOPPED : SearchEndReason.STATE_LIMIT;
        }
        return new VerificationResult(
                endReason,
                exploration.search().states(),
                exploration.search().transitions(),
                exploration.system().symmetry() != null,
                properties.stream()
                        .map(property -> new Verdict(property, verdict(property)))
                        .toList(),
                safety.errors(),
                counterexamples(),
                safety.outcomes(),
                safety.livelock());
    }

    /** How far it has come. Any thread may ask. */
    public String progress() {
        Search<FactMultiset> search = exploration.search();
        return String.format(Locale.ROOT, "%,d states, depth %,d", search.states(), search.depth())
                + (failed ? "; found a failure, which Ctrl-C shows" : "");
    }

    private void prepare(SearchReductions wanted) {
        reductions = new SearchReductions(
                wanted.partialOrder(), wanted.symmetry() && allowed.symmetry(), wanted.watchesLiveness());
        exploration = new NetExploration(net, new NetSystem.Question.Properties(listsOutcomes), reductions, maxStates);
        nextLassoSearch = FIRST_LASSO_SEARCH;
        next = null;
    }

    private SearchEndReason search(boolean withLiveness) {
        SearchEndReason endReason = exploration.run(() -> (withLiveness && isOfNoFurtherUse()) || hasSeenEnough());
        safety.add(exploration, endReason == SearchEndReason.COMPLETE);
        try {
            if (withLiveness && liveness.isOpen() && (next == null || endReason != SearchEndReason.STOPPED)) {
                next = liveness.examine(exploration, reductions, endReason == SearchEndReason.COMPLETE);
            }
        } catch (OutOfMemoryError e) {
            // The labelled graph is garbage again.
            next = null;
            return SearchEndReason.MEMORY_LIMIT;
        }
        return endReason;
    }

    /** Looks for lassos now and then, and says whether this search has done its part. */
    private boolean isOfNoFurtherUse() {
        int expanded = exploration.search().expanded().size();
        if (liveness.isOpen() && expanded >= nextLassoSearch) {
            nextLassoSearch = (long) expanded * LASSO_SEARCH_FACTOR;
            next = liveness.examine(exploration, reductions, false);
        }
        // A search with symmetry goes on, since the next one may be far larger.
        return (next != null && reductions.partialOrder()) || (safety.isComplete() && !liveness.isOpen());
    }

    private boolean hasSeenEnough() {
        if (exploration.search().states() < ALWAYS_FINISHED) {
            return false;
        }
        List<Property> decided = properties.stream()
                .filter(property -> verdict(property) != null
                        || exploration.observations().containsKey(new StateObservation.Decided(property)))
                .toList();
        failed = exploration.hasErrors()
                || !safety.errors().isEmpty()
                || decided.stream()
                        .anyMatch(property ->
                                property.kind() != Property.Kind.SOMETIMES && !Boolean.TRUE.equals(verdict(property)));
        return failed && !listsOutcomes && decided.size() == properties.size();
    }

    private @Nullable Boolean verdict(Property property) {
        if (!property.kind().isLiveness()) {
            return safety.verdict(property);
        }
        Boolean verdict = liveness.verdict(property);
        return (Boolean.TRUE.equals(verdict) && !safety.hasValue(property)) ? null : verdict;
    }

    private List<Counterexample> counterexamples() {
        Stream<Counterexample> broken = properties.stream()
                .flatMap(property -> Stream.ofNullable(
                        property.kind().isLiveness()
                                ? liveness.counterexample(property)
                                : safety.counterexample(property)));
        return Stream.concat(broken, safety.errorStories().stream()).toList();
    }
}
