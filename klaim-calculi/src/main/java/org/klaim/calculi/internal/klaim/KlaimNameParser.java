package org.klaim.calculi.internal.klaim;

import java.util.stream.Stream;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.term.Name;

/** Reads the names of this family, which may also be numerals or start with {@code $}. */
final class KlaimNameParser {
    private KlaimNameParser() {}

    static boolean atName(TermReader in) {
        return in.atSmallWord() || in.peekWord().matches("[1-9][0-9]*|\\$.*");
    }

    static Name name(TermReader in) {
        return atName(in) && !in.atSmallWord() ? in.anyName() : in.name();
    }

    /** The name of a binder, which is not in scope yet. */
    static Name binder(TermReader in) {
        if (!atName(in)) {
            throw in.expected("a name, which starts with a small letter");
        }
        return Name.fresh(in.word("a name"));
    }

    /** Whether a keyword comes next that is not the name of a node or a channel. */
    static boolean atKeyword(TermReader in, String keyword) {
        return in.at(keyword) && Stream.of("[", "{", "--", "<", "(").noneMatch(in::atWordBefore);
    }
}
