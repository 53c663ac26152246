package org.klaim.calculi.internal.kell;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.klaim.calculi.internal.kell.KellPattern.Place;
import org.klaim.calculi.internal.kell.PatternSlot.AnyName;
import org.klaim.calculi.internal.kell.PatternSlot.AnyProcess;
import org.klaim.calculi.internal.kell.PatternSlot.Exactly;
import org.klaim.calculi.internal.kell.PatternSlot.Except;
import org.klaim.calculi.internal.kell.PatternSlot.Nested;
import org.klaim.calculi.internal.kell.PatternSlot.Wildcard;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.Name;

/** Reads the patterns of one trigger, {@code {p | q}}, and collects what they bind. */
final class JoinParser {
    private final KellParser parser;
    private final TermReader in;
    private final Map<String, Name> binders = new LinkedHashMap<>();

    /** The names that the patterns compare with, and where each first stands. */
    private final Map<String, TextSpan> used = new LinkedHashMap<>();

    JoinParser(KellParser parser) {
        this.parser = parser;
        in = parser.in();
    }

    List<KellPattern> read() {
        in.expect("{");
        List<KellPattern> patterns = in.separated("|", this::pattern);
        if (!in.accept("}")) {
            throw in.expected("'|' or '}'");
        }
        used.forEach((name, place) -> {
            if (binders.containsKey(name)) {
                throw place.error(
                        "this join both binds '%s' and uses it; repeat (%s) to ask for equal names, or use two triggers"
                                .formatted(name, name));
            }
        });
        return patterns;
    }

    List<Name> binders() {
        return List.copyOf(binders.values());
    }

    private KellPattern pattern() {
        if (in.at("*")) {
            return new KellPattern(Place.REFERENCE, use(parser::reference), List.of());
        } else if (!in.atSmallWord()) {
            throw in.expected("a pattern, such as a<X>, a<(n)>@up or a[X]");
        }
        Name name = use(parser::name);
        if (in.accept("[")) {
            if (!in.atCapitalWord() && !in.at("_")) {
                throw in.expected("a process variable or '_', for the content of the kell");
            }
            PatternSlot content = slot();
            in.expect("]");
            return new KellPattern(Place.KELL, name, List.of(content));
        } else if (!in.at("<")) {
            throw in.expected("'<' to take a message on " + name + ", or '[' to passivate a kell");
        }
        List<PatternSlot> slots = in.list("<", ">", this::slot);
        return new KellPattern(in.accept("@") ? direction() : Place.LOCAL, name, slots);
    }

    private Place direction() {
        if (in.accept("up")) {
            return Place.UP;
        } else if (in.accept("down")) {
            return Place.DOWN;
        }
        throw in.expected("'up' or 'down'");
    }

    private PatternSlot slot() {
        if (in.accept("_")) {
            return new Wildcard();
        } else if (in.atCapitalWord()) {
            if (binders.containsKey(in.peekWord())) {
                throw in.error("'" + in.peekWord() + "' is repeated in this join, but processes cannot be compared");
            }
            return new AnyProcess(bind(Name.fresh(in.word("a variable"))));
        }
        PatternSlot head = head();
        return in.at("<") ? new Nested(head, in.nested(() -> in.list("<", ">", this::slot))) : head;
    }

    private PatternSlot head() {
        if (in.accept("(")) {
            PatternSlot head = new AnyName(bind(parser.binder()));
            head = in.accept("!=") ? new Except(head, use(parser::name)) : head;
            in.expect(")");
            return head;
        } else if (in.accept("!=")) {
            return new Except(new Wildcard(), use(parser::name));
        } else if (!in.atSmallWord()) {
            throw in.expected("X, _, a name, (n), != a or (n != a)");
        }
        return new Exactly(use(parser::name));
    }

    private Name bind(Name binder) {
        return binders.computeIfAbsent(binder.text(), unused -> binder);
    }

    /** Goes by the spelling here, since the parameter of a def may stand for a name that is spelled otherwise. */
    private Name use(Supplier<Name> name) {
        TextSpan start = in.mark();
        Name read = name.get();
        used.putIfAbsent(in.textSince(start).replace("*", "").strip(), start);
        return read;
    }
}
