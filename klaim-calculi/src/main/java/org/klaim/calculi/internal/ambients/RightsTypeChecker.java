package org.klaim.calculi.internal.ambients;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.klaim.calculi.internal.ambients.AmbientMessage.Grant;
import org.klaim.calculi.internal.ambients.AmbientMessage.Move;
import org.klaim.calculi.internal.ambients.AmbientMessage.Path;
import org.klaim.calculi.internal.ambients.AmbientMessage.Word;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Exercise;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Input;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Output;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Guarded;
import org.klaim.calculi.internal.ambients.AmbientTerm.New;
import org.klaim.calculi.internal.ambients.AmbientTerm.Normal;
import org.klaim.calculi.internal.ambients.AmbientTerm.Parallel;
import org.klaim.calculi.internal.ambients.MessageType.Atom;
import org.klaim.calculi.internal.ambients.MessageType.CapabilityType;
import org.klaim.calculi.internal.semantics.ClaimAnswer;
import org.klaim.calculi.internal.term.Name;

/** The typing rules of M3 with dynamic rights (Fig. 3), applied from the outside in. */
final class RightsTypeChecker {
    private final RightsDeclarations declared;
    private final AmbientTypePrinter types;
    private final Map<Name, MessageType> variables = new HashMap<>();

    /** The subterm that a failure is about. */
    private AmbientTerm current = AmbientTerm.NIL;

    RightsTypeChecker(RightsDeclarations declared, AmbientTypePrinter types) {
        this.declared = declared;
        this.types = types;
    }

    /** Throws a {@link TypeClash} if the term does not have this type. */
    void check(AmbientTerm term, ProcessType type) {
        current = term;
        switch (term) {
            case Parallel parallel -> parallel.parts().forEach(part -> check(part, type));
            case New restriction -> check(restriction.body(), type);
            case Normal normal -> check(normal.plain(), type);
            case Ambient ambient -> ambient(ambient, (Permits) ambient.header());
            case Guarded guarded -> check(guarded.next(), after(guarded.prefix(), type));
            default -> throw new IllegalArgumentException("not a term with dynamic rights: " + term);
        }
    }

    private void ambient(Ambient ambient, Permits permits) {
        require("Amb", ambient.name(), Atom.AMB);
        Rights own = permits.type().rights();
        for (ProcessType permit : permits.entering().keySet()) {
            if (!permit.rights().isWithin(own)) {
                throw clash(
                        "Amb",
                        "the permit for %s gives %s, which is not within the ambient's own %s"
                                .formatted(permit.group(), types.writtenOut(permit.rights()), types.writtenOut(own)));
            }
        }
        check(new Parallel(ambient.content()), permits.type());
    }

    private ProcessType after(AmbientPrefix prefix, ProcessType type) {
        List<MessageType> topic = type.rights().topic();
        switch (prefix) {
            case Exercise exercise -> {
                return after(exercise.capability(), type);
            }
            case Input input -> {
                if (!input.types().equals(topic)) {
                    throw clash(
                            "Input",
                            "it takes " + types.topic(input.types()) + ", but the topic there is "
                                    + types.topic(topic));
                }
                for (int i = 0; i < input.types().size(); i++) {
                    variables.put(input.variables().get(i), input.types().get(i));
                }
            }
            case Output(List<AmbientMessage> messages) -> {
                if (topic == null || topic.size() != messages.size()) {
                    throw clash(
                            "Output",
                            "it sends " + ClaimAnswer.count(messages.size(), "value") + ", but the topic there is "
                                    + types.topic(topic));
                }
                for (int i = 0; i < messages.size(); i++) {
                    require("Output", messages.get(i), topic.get(i));
                }
            }
        }
        return type;
    }

    /** The type of the code that follows a capability. */
    private ProcessType after(AmbientMessage capability, ProcessType type) {
        return switch (capability) {
            case Path path -> {
                ProcessType at = type;
                for (AmbientMessage step : path.steps()) {
                    at = after(step, at);
                }
                yield at;
            }
            case Word word -> {
                MessageType own = typeOf(word);
                if (own instanceof CapabilityType(ProcessType usedIn, ProcessType continuesIn) && usedIn.equals(type)) {
                    yield continuesIn;
                }
                throw clash(
                        "Prefix",
                        "%s has the type %s, but a capability that is used in %s is needed"
                                .formatted(word.name(), types.message(own), types.process(type)));
            }
            case Move move -> after(move, type);
            case Grant grant -> {
                String rule = grant.rights() == null ? "Add-c" : "Add-e";
                require(rule, grant.target(), Atom.AMB);
                require(rule, grant.grantee(), Atom.GROUP);
                if (!declared.administers(type.group(), grant.group())) {
                    throw clash(
                            rule,
                            "code in %s grants a permit on %s, but no order says %2$s < %1$s"
                                    .formatted(type.group(), grant.group()));
                }
                yield type;
            }
        };
    }

    private ProcessType after(Move move, ProcessType type) {
        String rule = move.verb().name().charAt(0) + move.verb().keyword().substring(1);
        Name group = Objects.requireNonNull(move.group());
        Rights asked = move.rights();
        require(rule, move.target(), Atom.AMB);
        Set<Name> allowed =
                asked == null ? type.rights().cross() : type.rights().enter();
        if (!allowed.contains(group)) {
            throw clash(
                    rule,
                    "the target has the group %s, which is not in %s = %s of %s"
                            .formatted(
                                    group,
                                    asked == null ? "C" : "E",
                                    AmbientTypePrinter.set(allowed),
                                    types.process(type)));
        }
        return asked == null ? type : new ProcessType(group, asked);
    }

    private void require(String rule, AmbientMessage message, MessageType wanted) {
        String what = message instanceof Word word ? word.name().text() : "the capability";
        MessageType found;
        if (message instanceof Word word) {
            found = typeOf(word);
        } else if (wanted instanceof CapabilityType capability) {
            found = new CapabilityType(capability.usedIn(), after(message, capability.usedIn()));
        } else {
            throw clash(rule, "a capability stands where the type " + types.message(wanted) + " is needed");
        }
        if (!found.equals(wanted)) {
            throw clash(
                    rule,
                    "%s has the type %s, but %s is needed"
                            .formatted(what, types.message(found), types.message(wanted)));
        }
    }

    private MessageType typeOf(Word word) {
        return variables.getOrDefault(word.name(), declared.isGroup(word.name()) ? Atom.GROUP : Atom.AMB);
    }

    private TypeClash clash(String rule, String clash) {
        return new TypeClash(rule, current, clash);
    }
}
