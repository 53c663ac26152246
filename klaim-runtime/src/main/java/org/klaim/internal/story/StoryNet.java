package org.klaim.internal.story;

import java.util.List;
import java.util.Map;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * The net that a story starts from: its nodes, links and tuples, without any code. A saved story has its own, so it can
 * be told after the program has changed.
 *
 * @param linkAll whether each pair of nodes has a link beside those listed
 */
public record StoryNet(List<Member> nodes, List<Link> links, boolean linkAll) {
    /**
     * One declared node.
     *
     * @param position its x and y on a map; empty if it has none
     * @param tuples those that it starts with, as the language writes them
     * @param attributes likewise
     */
    public record Member(
            Loc loc, String label, List<Double> position, List<String> tuples, Map<String, String> attributes) {}

    public static StoryNet of(NetSpec net) {
        List<Member> nodes = net.nodes().stream()
                .map(node -> new Member(
                        node.loc(),
                        node.label(),
                        net.mapData().position(node.loc()),
                        node.tuples().stream().map(TupleValue::toString).toList(),
                        StoryProcess.show(node.attributes().values())))
                .toList();
        return new StoryNet(nodes, net.links(), net.linkAll());
    }

    /** The declared node of this name, which must exist. */
    public Loc locality(String name) {
        return nodes.stream()
                .map(Member::loc)
                .filter(loc -> loc.toString().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
