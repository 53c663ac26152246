package org.klaim.calculi.internal.ambients;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.ambients.AmbientMessage.Grant;
import org.klaim.calculi.internal.ambients.AmbientMessage.Move;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Exercise;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Guarded;

/**
 * One use of a reduction rule, somewhere in a term.
 *
 * @param actor the prefix that acts; for a communication, the output
 * @param source the ambient that moves, or that code leaves
 * @param target the ambient that the capability names
 * @param result all parts of the top level afterwards, not yet normal
 */
record AmbientRedex(
        Guarded actor, @Nullable Ambient source, @Nullable Ambient target, Supplier<List<AmbientTerm>> result) {
    /** The papers' name for the rule. */
    String rule() {
        if (actor.prefix() instanceof Exercise(Grant grant)) {
            return grant.rights() == null ? "R-addc" : "R-adde";
        }
        return actor.prefix() instanceof Exercise(Move move)
                ? "R-" + move.verb().keyword()
                : "R-comm";
    }

    String describe(AmbientPrinter printer) {
        if (target == null) {
            return printer.prefix(actor.prefix()) + " is received";
        }
        String from = source == null ? "" : printer.asName(source.name());
        String to = printer.asName(target.name());
        if (!(actor.prefix() instanceof Exercise(Move move))) {
            return to + " gets permits by " + printer.prefix(actor.prefix());
        }
        return switch (move.verb()) {
            case IN -> from + " enters " + to;
            case OUT -> from + " leaves " + to;
            case OPEN -> to + " is opened";
            case TO -> "code goes from " + from + " to " + to;
            case UP -> "code goes up from " + from + " to " + to;
            case DOWN -> "code goes down into " + to;
        };
    }

    /** The same redex, seen from further out. */
    AmbientRedex within(UnaryOperator<List<AmbientTerm>> context) {
        return new AmbientRedex(actor, source, target, () -> context.apply(result.get()));
    }
}
