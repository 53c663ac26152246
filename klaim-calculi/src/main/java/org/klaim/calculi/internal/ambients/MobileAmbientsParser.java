package org.klaim.calculi.internal.ambients;

import java.util.List;
import org.klaim.calculi.internal.ambients.AmbientMessage.Move;
import org.klaim.calculi.internal.ambients.AmbientMessage.Verb;
import org.klaim.calculi.internal.ambients.AmbientMessage.Word;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Exercise;
import org.klaim.calculi.internal.syntax.TermReader;

/** Reads Mobile Ambients without messages and replication. */
final class MobileAmbientsParser extends AmbientParser {
    MobileAmbientsParser(TermReader in) {
        super(in);
    }

    @Override
    String afterAmbientName() {
        return "[";
    }

    @Override
    boolean atInput() {
        return lookAhead(() -> in.accept("(") && in.atSmallWord() && (in.atWordBefore(")") || in.atWordBefore(":")));
    }

    @Override
    boolean acceptReplication() {
        if (in.at("!")) {
            throw in.error("an .amb file has no replication; M3 (.m3) has");
        }
        return false;
    }

    @Override
    AmbientPrefix prefix() {
        if (in.at("<") || in.at("(")) {
            throw in.error("an .amb file has no messages; M3 (.m3) has");
        }
        return new Exercise(capability());
    }

    @Override
    AmbientMessage capability() {
        refuse("Mobile Ambients has in, out and open", Verb.TO, Verb.UP, Verb.DOWN);
        for (Verb verb : List.of(Verb.IN, Verb.OUT, Verb.OPEN)) {
            if (in.accept(verb.keyword())) {
                return new Move(verb, nameOrBracketed(), null, null);
            }
        }
        throw in.expected("a process, such as n[P], in n, out n or open n");
    }

    @Override
    AmbientMessage nameOrBracketed() {
        return new Word(in.name());
    }
}
