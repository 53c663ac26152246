package org.klaim.calculi.internal.ambients;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.ambients.AmbientMessage.Move;
import org.klaim.calculi.internal.ambients.AmbientMessage.Verb;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Exercise;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Input;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Output;
import org.klaim.calculi.internal.ambients.AmbientTerm.NewGroups;
import org.klaim.calculi.internal.ambients.MessageType.Arrow;
import org.klaim.calculi.internal.ambients.MessageType.OfGroup;
import org.klaim.calculi.internal.syntax.TermReader;
import org.klaim.calculi.internal.syntax.TextSpan;
import org.klaim.calculi.internal.term.Name;
import org.klaim.internal.text.SpellingSuggestions;

/** Reads the terms, types and environments of M3. */
final class M3Parser extends AmbientParser {
    /** Goes before a restricted group in the reader's scope, since a group and a name may be spelled alike. */
    private static final String GROUP_KEY = ":";

    M3Parser(TermReader in) {
        super(in);
    }

    @Override
    String afterAmbientName() {
        return "[";
    }

    @Override
    boolean atInput() {
        return lookAhead(() -> in.accept("(")
                && in.atSmallWord()
                && (in.atWordBefore(")") || in.atWordBefore(":") || in.atWordBefore(",")));
    }

    @Override
    AmbientPrefix prefix() {
        if (in.accept("<")) {
            AmbientMessage message = message();
            close(">");
            return new Output(List.of(message));
        }
        if (!in.accept("(")) {
            return new Exercise(capability());
        }
        Name variable = in.bindName();
        Input input = in.accept(":") ? Input.of(variable, messageType()) : Input.of(variable);
        close(")");
        return input;
    }

    @Override
    AmbientMessage capability() {
        refuse("M3 has in, out and to", Verb.OPEN, Verb.UP, Verb.DOWN);
        Verb verb = verb(Verb.IN, Verb.OUT, Verb.TO);
        return verb == null ? word() : new Move(verb, nameOrBracketed(), null, null);
    }

    @Override
    @Nullable
    Name annotation() {
        return in.accept(":") ? group() : null;
    }

    @Override
    AmbientTerm restriction() {
        if (!in.at("{")) {
            return super.restriction();
        }
        // The types may mention each other's groups, so a first reading only finds the names.
        TextSpan start = in.mark();
        restrictedGroups().keySet().forEach(group -> in.bind(Name.fresh(GROUP_KEY + group.text())));
        in.reset(start);
        Map<Name, GroupType> groups = restrictedGroups();
        in.expect(".");
        return new NewGroups(groups, unit());
    }

    Name group() {
        if (!in.atSmallWord() || in.at("shh")) {
            throw in.expected("a group, which starts with a small letter");
        }
        String word = in.word("a group");
        return new Name(word, in.meaning(GROUP_KEY + word) instanceof Name bound ? bound.serial() : 0);
    }

    /** Reads the entries of an {@code env}. */
    M3Environment environment(Map<String, M3Environment> earlier) {
        M3Environment environment = M3Environment.empty();
        do {
            if (!in.atWordBefore(":")) {
                environment.addAll(environmentName(earlier));
                continue;
            }
            Name key = in.name();
            in.expect(":");
            if (in.at("gr") && in.atWordBefore("(")) {
                environment.groups().put(key, groupType());
            } else {
                environment.names().put(key, group());
            }
        } while (in.accept(","));
        return environment;
    }

    M3Environment environmentName(Map<String, M3Environment> declared) {
        TextSpan start = in.mark();
        String name = in.word("the name of an env");
        M3Environment environment = declared.get(name);
        if (environment == null) {
            throw start.error("no env '" + name + "' is declared before this"
                    + SpellingSuggestions.hint(name, declared.keySet()));
        }
        return environment;
    }

    private Map<Name, GroupType> restrictedGroups() {
        Map<Name, GroupType> groups = new LinkedHashMap<>();
        List<Name> unused = in.list("{", "}", () -> {
            TextSpan start = in.mark();
            Name group = group();
            in.expect(":");
            if (groups.put(group, groupType()) != null) {
                throw start.error("the group '" + group + "' is repeated; rename one");
            }
            return group;
        });
        return groups;
    }

    private GroupType groupType() {
        in.expect("gr");
        in.expect("(");
        Set<Name> stay = groups();
        TextSpan crossAt = in.mark();
        Set<Name> cross = groups();
        for (Name crossed : cross) {
            if (!stay.contains(crossed)) {
                throw crossAt.error(
                        crossed + " is in C but not in S: an ambient must be allowed to stay in what it may cross");
            }
        }
        GroupType type = new GroupType(stay, cross, groups(), in.accept("shh") ? null : messageType());
        in.expect(")");
        return type;
    }

    private Set<Name> groups() {
        Set<Name> groups = new LinkedHashSet<>(in.list("{", "}", this::group));
        in.expect(",");
        return groups;
    }

    private MessageType messageType() {
        Name first = group();
        return in.accept("->") ? new Arrow(first, group()) : new OfGroup(first);
    }

    private void close(String bracket) {
        if (in.at(",")) {
            throw in.error("a message of M3 is one value; with dynamic rights (.m3r) it may be several");
        }
        in.expect(bracket);
    }
}
