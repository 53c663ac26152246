package org.klaim.calculi.internal.klaim;

import java.util.HashMap;
import java.util.Map;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.Name;

/** Refuses a recursion that goes on at another node, since an encoding fixes the node once for each {@code rec}. */
final class MigratingRecursionCheck {
    private final Map<Name, Name> places = new HashMap<>();
    private final String encoding;
    private final TextSpan argument;

    MigratingRecursionCheck(String encoding, TextSpan argument) {
        this.encoding = encoding;
        this.argument = argument;
    }

    void bind(Name variable, Name node) {
        places.put(variable, node);
    }

    void use(Name variable, Name node) {
        if (!node.equals(places.get(variable))) {
            throw argument.error("%s cannot take a recursion that migrates: %s is used at %s, but its rec runs at %s"
                    .formatted(encoding, variable, node, places.get(variable)));
        }
    }
}
