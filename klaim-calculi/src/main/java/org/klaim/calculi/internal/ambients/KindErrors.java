package org.klaim.calculi.internal.ambients;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.klaim.calculi.internal.ambients.AmbientMessage.Grant;
import org.klaim.calculi.internal.ambients.AmbientMessage.Move;
import org.klaim.calculi.internal.ambients.AmbientMessage.Path;
import org.klaim.calculi.internal.ambients.AmbientMessage.Word;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Exercise;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Input;
import org.klaim.calculi.internal.ambients.AmbientPrefix.Output;
import org.klaim.calculi.internal.ambients.AmbientTerm.Ambient;
import org.klaim.calculi.internal.ambients.AmbientTerm.Guarded;
import org.klaim.calculi.internal.term.Name;

/** Finds values of the wrong kind, such as a name that is run as a capability. */
record KindErrors(Predicate<Name> isGroup, AmbientPrinter printer) {
    /** What is wrong with the first unguarded prefix or ambient in error, at any depth. */
    Optional<String> first(List<AmbientTerm> parts) {
        for (AmbientTerm part : parts) {
            Optional<String> error =
                    of(part).or(() -> part instanceof Ambient ambient ? first(ambient.content()) : Optional.empty());
            if (error.isPresent()) {
                return error;
            }
        }
        return Optional.empty();
    }

    /** What is wrong with the name of an ambient or with a prefix, whatever is inside or after it. */
    Optional<String> of(AmbientTerm part) {
        if (part instanceof Ambient ambient) {
            return asAmbientName(ambient.name());
        }
        if (!(part instanceof Guarded guarded)) {
            return Optional.empty();
        }
        return switch (guarded.prefix()) {
            case Exercise exercise -> asCapability(exercise.capability());
            case Output output ->
                asCapabilities(output.messages().stream().filter(message -> !(message instanceof Word)));
            case Input unused -> Optional.empty();
        };
    }

    private Optional<String> asCapabilities(Stream<AmbientMessage> messages) {
        return messages.flatMap(message -> asCapability(message).stream()).findFirst();
    }

    private Optional<String> asCapability(AmbientMessage message) {
        return switch (message) {
            case Word word -> Optional.of(describe(word) + " is run as a capability");
            case Path path -> asCapabilities(path.steps().stream());
            case Move move -> asAmbientName(move.target());
            case Grant grant ->
                grant.grantee() instanceof Word(Name name) && isGroup.test(name)
                        ? asAmbientName(grant.target())
                        : Optional.of("a permit is granted to " + describe(grant.grantee()) + ", which is no group");
        };
    }

    private Optional<String> asAmbientName(AmbientMessage message) {
        return message instanceof Word(Name name) && !isGroup.test(name)
                ? Optional.empty()
                : Optional.of(describe(message) + " stands where the name of an ambient belongs");
    }

    private String describe(AmbientMessage message) {
        if (message instanceof Word(Name name)) {
            return (isGroup.test(name) ? "the group " : "the name ") + name;
        }
        return "the capability " + printer.asName(message);
    }
}
