package org.klaim.calculi.internal.abc;

import java.util.List;
import java.util.Map;

/**
 * A message of AbC.
 *
 * @param sender the sender's public attributes
 * @param predicate on the receiver's attributes alone
 */
record AbcMessage(Map<String, Object> sender, AbcPredicate predicate, List<Object> values) {
    /** The message after it has crossed a restriction with this guard. */
    AbcMessage restricted(AbcPredicate guard) {
        AbcPredicate closed = new Valuation(Map.of(), sender, values).close(guard);
        return new AbcMessage(sender, AbcPredicate.Connective.and(predicate, closed), values);
    }
}
