package org.klaim.sim;

import java.util.List;
import java.util.Map;
import org.klaim.Tuple;
import org.klaim.internal.api.PublicTypeConverter;
import org.klaim.internal.model.NetView;

/**
 * One state of a simulated net. The one that a property is given is good for that call only.
 *
 * <p>An unknown node is an {@link IllegalArgumentException}. Not thread-safe.
 */
public final class State {
    private final NetView view;

    State(NetView view) {
        this.view = view;
    }

    /** {@return the tuples of a locality that match the template, in the order of values; none while it is down} */
    public List<Tuple> readAll(String locality, Object... template) {
        return view.readAll(view.net().locality(locality), PublicTypeConverter.pattern(template)).stream()
                .sorted()
                .map(PublicTypeConverter::tuple)
                .toList();
    }

    /** {@return the attributes of a node, private ones too, in the order of their names} */
    public Map<String, Object> attributes(String node) {
        return PublicTypeConverter.attributes(view.attributes(view.net().locality(node)));
    }

    /** {@return whether a node is up} */
    public boolean alive(String node) {
        return view.alive(view.net().locality(node));
    }

    /** {@return whether a link joins two localities} */
    public boolean linked(String a, String b) {
        return view.linked(view.net().locality(a), view.net().locality(b));
    }

    /** {@return the number of processes that have not ended} */
    public long blocked() {
        return view.unfinished();
    }
}
