package org.klaim.calculi.internal.ambients;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.klaim.calculi.internal.ambients.AmbientHeader.Mobility;
import org.klaim.calculi.internal.ambients.AmbientMessage.Move;
import org.klaim.calculi.internal.ambients.AmbientMessage.Path;
import org.klaim.calculi.internal.ambients.AmbientMessage.Verb;
import org.klaim.calculi.internal.ambients.AmbientMessage.Word;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Exercise;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Input;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Output;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Guarded;
import org.klaim.calculi.internal.ambients.AmbientTerm.New;
import org.klaim.calculi.internal.ambients.AmbientTerm.NewGroups;
import org.klaim.calculi.internal.ambients.AmbientTerm.Normal;
import org.klaim.calculi.internal.ambients.AmbientTerm.Parallel;
import org.klaim.calculi.internal.ambients.AmbientTerm.Placeholder;
import org.klaim.calculi.internal.ambients.MessageType.Arrow;
import org.klaim.calculi.internal.ambients.MessageType.OfGroup;
import org.klaim.calculi.internal.term.Name;

/** The typing rules of M3 (Fig. 5), applied from the outside in to a term as it is written. */
final class M3TypeChecker {
    private final Map<Name, GroupType> groups;
    private final Map<Name, MessageType> words = new HashMap<>();
    private final AmbientTypePrinter types;

    /** The subterm that a failure is about. */
    private AmbientTerm current = AmbientTerm.NIL;

    M3TypeChecker(M3Environment environment, AmbientTypePrinter types) {
        this.types = types;
        groups = new HashMap<>(environment.groups());
        environment.names().forEach((name, group) -> words.put(name, new OfGroup(group)));
    }

    /** The term with its still ambients marked. Throws a {@link TypeClash} if it does not have this group. */
    AmbientTerm check(AmbientTerm term, Name group) {
        current = term;
        return switch (term) {
            case Parallel parallel -> new Parallel(check(parallel.parts(), group));
            case New(Name name, Name declared, AmbientTerm body) -> {
                if (declared == null) {
                    throw clash("AMBRES", name + " has no group; write new " + name + ": g");
                }
                words.put(name, new OfGroup(declared));
                yield new New(name, declared, check(body, group));
            }
            case NewGroups(Map<Name, GroupType> declared, AmbientTerm body) -> {
                groups.putAll(declared);
                yield new NewGroups(declared, check(body, group));
            }
            case Ambient ambient -> ambient(ambient, group);
            case Guarded guarded -> guarded.before(check(guarded.next(), after(guarded.prefix(), group)));
            case Normal normal -> check(normal.plain(), group);
            case Placeholder placeholder -> placeholder;
        };
    }

    private List<AmbientTerm> check(List<AmbientTerm> parts, Name group) {
        return parts.stream().map(part -> check(part, group)).toList();
    }

    private Ambient ambient(Ambient ambient, Name outer) {
        Name group = groupOf("AMB", ambient.name());
        GroupType type = typeOf("AMB", group);
        require("AMB", "it stands in " + outer, outer, "S", group, type.stay());
        return new Ambient(
                ambient.name(),
                type.cross().isEmpty() ? Mobility.STILL : Mobility.MAY_MOVE,
                check(ambient.content(), group));
    }

    /** The group in which the code after a prefix runs. */
    private Name after(AmbientPrefix prefix, Name group) {
        switch (prefix) {
            case Exercise exercise -> {
                return after(exercise.capability(), group);
            }
            case Input input -> {
                Name variable = input.variables().getFirst();
                if (input.types().isEmpty()) {
                    throw clash("INPUT", variable + " has no type; write (" + variable + ": W)");
                }
                requireTopic("INPUT", group, input.types().getFirst());
                words.put(variable, input.types().getFirst());
            }
            case Output output ->
                requireTopic("OUTPUT", group, sent(output.messages().getFirst(), group));
        }
        return group;
    }

    private MessageType sent(AmbientMessage message, Name group) {
        if (message instanceof Word word) {
            return typeOf("OUTPUT", word);
        }
        MessageType topic = typeOf("OUTPUT", group).topic();
        if (!(topic instanceof Arrow arrow)) {
            throw clash(
                    "OUTPUT", "the message is a capability, but the topic of " + group + " is " + types.message(topic));
        }
        return new Arrow(after(message, arrow.usedIn()), arrow.usedIn());
    }

    private Name after(AmbientMessage capability, Name group) {
        Name at = group;
        for (AmbientMessage step : Path.stepsOf(capability)) {
            at = step instanceof Move move ? after(move, at) : after((Word) step, at);
        }
        return at;
    }

    private Name after(Word variable, Name group) {
        MessageType type = typeOf("PREFIX-CAP", variable);
        if (type instanceof Arrow arrow && arrow.usedIn().equals(group)) {
            return arrow.continuesIn();
        }
        throw clash(
                "PREFIX-CAP",
                "%s has the type %s, but a capability that is used in %s is needed"
                        .formatted(variable.name(), types.message(type), group));
    }

    private Name after(Move move, Name group) {
        String rule = move.verb().name();
        Name target = groupOf(rule, move.target());
        GroupType type = typeOf(rule, group);
        String fact = ((Word) move.target()).name() + " has the group " + target;
        if (move.verb() == Verb.TO) {
            require(rule, fact, target, "E", group, type.enter());
            return target;
        }
        require(rule, fact, target, "C", group, type.cross());
        if (move.verb() == Verb.OUT) {
            for (Name outer : typeOf(rule, target).stay()) {
                require(
                        rule,
                        "leaving an ambient of " + target + " may lead into " + outer,
                        outer,
                        "S",
                        group,
                        type.stay());
            }
        }
        return group;
    }

    private void requireTopic(String rule, Name group, MessageType type) {
        MessageType topic = typeOf(rule, group).topic();
        if (!type.equals(topic)) {
            throw clash(
                    rule,
                    "the message has the type %s, but the topic of %s is %s"
                            .formatted(types.message(type), group, types.message(topic)));
        }
    }

    private void require(String rule, String fact, Name member, String component, Name group, Set<Name> set) {
        if (!set.contains(member)) {
            boolean namesake = set.stream().anyMatch(other -> other.text().equals(member.text()));
            throw clash(
                    rule,
                    "%s, which is not in %s(%s) = %s%s"
                            .formatted(
                                    fact,
                                    component,
                                    group,
                                    AmbientTypePrinter.set(set),
                                    namesake ? "; a restricted group differs from all others of its name" : ""));
        }
    }

    private Name groupOf(String rule, AmbientMessage name) {
        if (!(name instanceof Word word)) {
            throw clash(rule, "a capability stands where the name of an ambient is needed");
        }
        MessageType type = typeOf(rule, word);
        if (type instanceof OfGroup(Name group)) {
            return group;
        }
        throw clash(
                rule, word.name() + " has the type " + types.message(type) + ", but the name of an ambient is needed");
    }

    private MessageType typeOf(String rule, Word word) {
        MessageType type = words.get(word.name());
        if (type == null) {
            throw clash(rule, "it needs the group of " + word.name() + ", but the env gives it none");
        }
        return type;
    }

    private GroupType typeOf(String rule, Name group) {
        GroupType type = groups.get(group);
        if (type == null) {
            throw clash(rule, "it needs the type of the group " + group + ", but the env gives it none");
        }
        return type;
    }

    private TypeClash clash(String rule, String clash) {
        return new TypeClash(rule, current, clash);
    }
}
