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
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NodeSpec;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** The state of a net between two steps of a story, less its processes. Mutable and not thread-safe. */
public final class StoryState {
    private static final Comparator<Link> LINK_ORDER =
            Comparator.comparing(Link::a).thenComparing(Link::b);

    private final Map<Loc, Map<TupleValue, Integer>> spaces = new TreeMap<>();
    private final Map<Link, Integer> links = new TreeMap<>(LINK_ORDER);
    private final Map<Loc, StateChange.Condition> ailing = new TreeMap<>();
    private List<List<Loc>> partition = List.of();

    /** The scene before the first step. */
    public static StoryState opening(NetSpec net) {
        StoryState scene = new StoryState();
        for (NodeSpec node : net.nodes()) {
            node.tuples().forEach(tupleValue -> scene.apply(new StateChange.Added(node.loc(), tupleValue)));
            if (net.linkAll()) {
                for (Loc earlier : net.localities().subList(0, node.loc().node())) {
                    count(scene.links, new Link(earlier, node.loc()), 1);
                }
            }
        }
        net.links().forEach(link -> count(scene.links, link, 1));
        return scene;
    }

    public void apply(StateChange change) {
        switch (change) {
            case StateChange.Added(Loc where, TupleValue tupleValue) -> count(space(where), tupleValue, 1);
            case StateChange.Removed(Loc where, TupleValue tupleValue) -> count(space(where), tupleValue, -1);
            case StateChange.Emptied(Loc node) -> spaces.keySet().removeIf(where -> where.node() == node.node());
            case StateChange.Relinked(Link link, boolean came) -> count(links, link, came ? 1 : -1);
            case StateChange.Became(Loc node, StateChange.Condition condition) -> ailing.put(node, condition);
            case StateChange.Partitioned(List<List<Loc>> groups) -> partition = groups;
        }
    }

    /** The changes that turn this scene into another. */
    public List<StateChange> changesTo(StoryState next) {
        List<StateChange> changes = new ArrayList<>();
        Set<Loc> places = new TreeSet<>(spaces.keySet());
        places.addAll(next.spaces.keySet());
        for (Loc where : places) {
            Map<TupleValue, Integer> before = spaces.getOrDefault(where, Map.of());
            Map<TupleValue, Integer> after = next.spaces.getOrDefault(where, Map.of());
            surplus(before, after).forEach(tupleValue -> changes.add(new StateChange.Removed(where, tupleValue)));
            surplus(after, before).forEach(tupleValue -> changes.add(new StateChange.Added(where, tupleValue)));
        }
        surplus(links, next.links).forEach(link -> changes.add(new StateChange.Relinked(link, false)));
        surplus(next.links, links).forEach(link -> changes.add(new StateChange.Relinked(link, true)));
        Set<Loc> nodes = new TreeSet<>(ailing.keySet());
        nodes.addAll(next.ailing.keySet());
        for (Loc node : nodes) {
            if (condition(node) != next.condition(node)) {
                changes.add(new StateChange.Became(node, next.condition(node)));
            }
        }
        if (!partition.equals(next.partition)) {
            changes.add(new StateChange.Partitioned(next.partition));
        }
        return changes;
    }

    /** The tuples of a locality, each as often as it is there. */
    public List<TupleValue> tuples(Loc where) {
        return surplus(spaces.getOrDefault(where, Map.of()), Map.of());
    }

    public StateChange.Condition condition(Loc node) {
        return ailing.getOrDefault(node.home(), StateChange.Condition.UP);
    }

    private Map<TupleValue, Integer> space(Loc where) {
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
