package org.klaim.internal.model;

import java.util.List;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/** One state of a net, as properties see it. */
public interface NetView {
    NetSpec net();

    /** The matching tuples of a locality in any order; none while it is down. */
    List<TupleValue> readAll(Loc where, TemplateValue pattern);

    /** Those of a declared node, private ones too. While it is down, they are those that it will restart with. */
    default Attributes attributes(Loc node) {
        return net().attributes(node);
    }

    /** False while the node has yet to deliver messages that have their place, and that may change its attributes. */
    default boolean hasCurrentAttributes(Loc node) {
        return true;
    }

    boolean alive(Loc where);

    boolean linked(Loc a, Loc b);

    /** The number of processes that have not ended. */
    long unfinished();
}
