package org.klaim.calculi.internal.ambients;

import java.util.LinkedHashSet;
import java.util.Set;
import org.klaim.calculi.internal.ambients.MessageType.Atom;
import org.klaim.calculi.internal.ambients.MessageType.CapabilityType;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.Name;
import org.klaim.internal.text.SpellingSuggestions;

/** Reads the groups and types of M3 with dynamic rights. */
final class RightsTypeParser {
    private static final int LARGEST_TYPE = 1_000;

    private final TermReader in;
    private final RightsDeclarations declared;
    private final boolean anyGroup;

    /** With {@code anyGroup} a group need not be declared, as in a def whose caller is unknown. */
    RightsTypeParser(TermReader in, RightsDeclarations declared, boolean anyGroup) {
        this.in = in;
        this.declared = declared;
        this.anyGroup = anyGroup;
    }

    /** Reads what follows {@code type}. */
    void declareType() {
        TextSpan start = in.mark();
        if (!in.atCapitalWord()) {
            throw in.expected("the name of the type, which starts with a capital");
        }
        String name = in.word("a name");
        in.expect("=");
        if (declared.types().putIfAbsent(name, rights()) != null) {
            throw start.error("the type '" + name + "' is declared twice; rename one");
        }
    }

    /** Reads what follows {@code order}. */
    void declareOrder() {
        do {
            Name lower = group();
            in.expect("<");
            for (Name higher : in.separated("<", this::group)) {
                declared.declareOrder(lower, higher);
                lower = higher;
            }
        } while (in.accept(","));
    }

    Name group() {
        TextSpan start = in.mark();
        if (!in.atSmallWord()) {
            throw in.expected("a group");
        }
        Name group = in.name();
        if (anyGroup || declared.isGroup(group)) {
            return group;
        }
        throw start.error(
                group.isFree()
                        ? "'" + group + "' is no group; declare it with: group " + group
                                + SpellingSuggestions.hint(group.text(), declared.groupNames())
                        : "'" + group
                                + "' is bound here; only a message and the grantee of addc or adde may hold a variable for a group");
    }

    ProcessType processType() {
        Name group = group();
        in.expect("(");
        Rights rights = rights();
        in.expect(")");
        return new ProcessType(group, rights);
    }

    Rights rights() {
        TextSpan start = in.mark();
        if (in.atCapitalWord()) {
            String name = in.word("a type");
            Rights named = declared.types().get(name);
            if (named == null) {
                throw start.error("no type '" + name + "' is declared before this"
                        + SpellingSuggestions.hint(name, declared.types().keySet()));
            }
            return named;
        }
        if (!in.accept("mc")) {
            throw in.expected("mc({C}, {E}, T) or the name of a type");
        }
        in.expect("(");
        Rights rights = new Rights(
                groups(), groups(), in.accept("shh") ? null : in.nested(() -> in.list("<", ">", this::messageType)));
        in.expect(")");
        if (rights.size() > LARGEST_TYPE) {
            throw start.error("written out, this type has more mc(...) than the limit of 1,000");
        }
        return rights;
    }

    MessageType messageType() {
        if (in.atWordBefore("(")) {
            ProcessType usedIn = processType();
            in.expect("~>");
            return new CapabilityType(usedIn, processType());
        }
        if (in.accept("amb")) {
            return Atom.AMB;
        }
        if (in.accept("group")) {
            return Atom.GROUP;
        }
        throw in.expected("a message type: amb, group or g(G) ~> h(H)");
    }

    private Set<Name> groups() {
        Set<Name> groups = new LinkedHashSet<>(in.list("{", "}", this::group));
        in.expect(",");
        return groups;
    }
}
