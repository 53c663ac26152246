package org.klaim.internal.story;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.klaim.internal.model.Link;
import org.klaim.internal.value.Loc;

/** The state of a net between two steps of a story, less its processes. Mutable and not thread-safe. */
public final class StoryState {
    private static final Comparator<Link> LINK_ORDER =
            Comparator.comparing(Link::a).thenComparing(Link::b);

    private final Map<Loc, Map<String, Integer>> spaces = new TreeMap<>();
    private final Map<Link, Integer> links = new TreeMap<>(LINK_ORDER);
    private final Map<Loc, StateChange.Condition> conditions = new TreeMap<>();
    private final Map<Loc, StateChange.Attributed> attributes = new TreeMap<>();
    private List<List<Loc>> partition = List.of();

    /** The state before the first step. */
    public static StoryState opening(StoryNet net) {
        StoryState state = new StoryState();
        for (StoryNet.Member node : net.nodes()) {
            node.tuples().forEach(tuple -> state.apply(new StateChange.Added(node.loc(), tuple)));
            if (net.linkAll()) {
                for (StoryNet.Member earlier : net.nodes().subList(0, node.loc().node())) {
                    count(state.links, new Link(earlier.loc(), node.loc()), 1);
                }
            }
        }
        net.links().forEach(link -> count(state.links, link, 1));
        return state;
    }

    public void apply(StateChange change) {
        switch (change) {
            case StateChange.Added(Loc where, String tuple) -> count(space(where), tuple, 1);
            case StateChange.Removed(Loc where, String tuple) -> count(space(where), tuple, -1);
            case StateChange.Relinked(Link link, boolean came) -> count(links, link, came ? 1 : -1);
            case StateChange.Became(Loc node, StateChange.Condition condition) -> conditions.put(node, condition);
            case StateChange.Partitioned(List<List<Loc>> groups) -> partition = groups;
            case StateChange.Attributed attributed -> attributes.put(attributed.node(), attributed);
        }
    }

    /** The changes that turn this state into another. */
    public List<StateChange> changesTo(StoryState next) {
        List<StateChange> changes = new ArrayList<>();
        Set<Loc> places = new TreeSet<>(spaces.keySet());
        places.addAll(next.spaces.keySet());
        for (Loc where : places) {
            Map<String, Integer> before = spaces.getOrDefault(where, Map.of());
            Map<String, Integer> after = next.spaces.getOrDefault(where, Map.of());
            surplus(before, after).forEach(tuple -> changes.add(new StateChange.Removed(where, tuple)));
            surplus(after, before).forEach(tuple -> changes.add(new StateChange.Added(where, tuple)));
        }
        surplus(links, next.links).forEach(link -> changes.add(new StateChange.Relinked(link, false)));
        surplus(next.links, links).forEach(link -> changes.add(new StateChange.Relinked(link, true)));
        Set<Loc> nodes = new TreeSet<>(conditions.keySet());
        nodes.addAll(next.conditions.keySet());
        for (Loc node : nodes) {
            if (condition(node) != next.condition(node)) {
                changes.add(new StateChange.Became(node, next.condition(node)));
            }
        }
        next.attributes.values().stream()
                .filter(now -> !now.equals(attributes.get(now.node())))
                .forEachOrdered(changes::add);
        if (!partition.equals(next.partition)) {
            changes.add(new StateChange.Partitioned(next.partition));
        }
        return changes;
    }

    /** The tuples of a locality, each as often as it is there. */
    public List<String> tuples(Loc where) {
        return surplus(spaces.getOrDefault(where, Map.of()), Map.of());
    }

    public StateChange.Condition condition(Loc node) {
        return conditions.getOrDefault(node.home(), StateChange.Condition.UP);
    }

    private Map<String, Integer> space(Loc where) {
        return spaces.computeIfAbsent(where, unused -> new LinkedHashMap<>());
    }

    private static <T> void count(Map<T, Integer> bag, T item, int by) {
        if (bag.merge(item, by, Integer::sum) <= 0) {
            bag.remove(item);
        }
    }

    private static <T> List<T> surplus(Map<T, Integer> bag, Map<T, Integer> other) {
        List<T> more = new ArrayList<>();
        bag.forEach((item, copies) ->
                more.addAll(Collections.nCopies(Math.max(0, copies - other.getOrDefault(item, 0)), item)));
        return more;
    }
}
