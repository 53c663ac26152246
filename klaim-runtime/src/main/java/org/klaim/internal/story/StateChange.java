package org.klaim.internal.story;

import java.util.List;
import java.util.Map;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Link;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/** One thing that a step did to the state of the net. Tuples are as the language writes them. */
public sealed interface StateChange {
    /** A tuple came. */
    record Added(Loc where, String tuple) implements StateChange {
        public Added(Loc where, TupleValue tuple) {
            this(where, tuple.toString());
        }
    }

    /** A tuple went. */
    record Removed(Loc where, String tuple) implements StateChange {
        public Removed(Loc where, TupleValue tuple) {
            this(where, tuple.toString());
        }
    }

    /** A declared node has these attributes now. */
    record Attributed(Loc node, Map<String, String> attributes) implements StateChange {
        public Attributed(Loc node, Attributes attributes) {
            this(node, StoryProcess.show(attributes.values()));
        }
    }

    /** One link came or went. */
    record Relinked(Link link, boolean came) implements StateChange {}

    /** A node changed its condition. Its tuples are a change of their own, since a replicated node keeps them. */
    record Became(Loc node, Condition condition) implements StateChange {}

    /** A partition replaced the one before; no groups at all is a healed net. */
    record Partitioned(List<List<Loc>> groups) implements StateChange {}

    /** How a node is doing. */
    enum Condition {
        UP,
        DOWN,
        PAUSED
    }
}
