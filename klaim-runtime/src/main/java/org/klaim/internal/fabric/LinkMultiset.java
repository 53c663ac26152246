package org.klaim.internal.fabric;

import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;

/** The multiset of links. It stores only how each count differs from what {@code link all} gives. */
final class LinkMultiset {
    private final NetSpec net;
    private final Map<Link, Integer> extra = new ConcurrentHashMap<>();

    LinkMultiset(NetSpec net) {
        this.net = net;
        net.links().forEach(link -> add(link, 1));
    }

    int count(Loc a, Loc b) {
        int given = net.linkAll() && !a.isFresh() && !b.isFresh() && a.node() != b.node() ? 1 : 0;
        return extra.isEmpty() ? given : given + extra.getOrDefault(new Link(a, b), 0);
    }

    /** Adds or removes one link; false if there is none to remove. */
    boolean change(Link link, boolean add) {
        if (!add && count(link.a(), link.b()) == 0) {
            return false;
        }
        add(link, add ? 1 : -1);
        return true;
    }

    private void add(Link link, int delta) {
        extra.merge(link, delta, (a, b) -> a + b == 0 ? null : a + b);
    }

    Map<Link, Integer> extra() {
        Map<Link, Integer> sorted = new TreeMap<>(Comparator.comparing(Link::a).thenComparing(Link::b));
        sorted.putAll(extra);
        return sorted;
    }

    void restore(Map<Link, Integer> saved) {
        extra.putAll(saved);
        extra.keySet().retainAll(saved.keySet());
    }
}
