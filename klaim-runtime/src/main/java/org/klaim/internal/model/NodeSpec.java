package org.klaim.internal.model;

import java.util.List;
import java.util.Map;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TupleValue;

/**
 * A declared node, with what it holds at the start and after each restart.
 *
 * @param capacity tuples that it can hold; 0 for the limit of the net
 * @param attempts claims of a tuple that may end without a commit before it is a dead letter; 0 for no limit
 * @param bindings the meaning of logical names here and in the localities made here
 */
public record NodeSpec(
        Loc loc,
        String label,
        boolean replicated,
        int capacity,
        int attempts,
        MatchOrder order,
        Map<String, Object> bindings,
        Attributes attributes,
        List<TupleValue> tuples,
        List<Code> processes) {}
