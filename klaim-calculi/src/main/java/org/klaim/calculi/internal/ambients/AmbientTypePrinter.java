package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.ambients.MessageType.Arrow;
import org.klaim.calculi.internal.ambients.MessageType.Atom;
import org.klaim.calculi.internal.ambients.MessageType.CapabilityType;
import org.klaim.calculi.internal.ambients.MessageType.OfGroup;
import org.klaim.calculi.internal.term.Name;

/** Prints the types of M3 and of dynamic rights as a file would declare them. */
final class AmbientTypePrinter {
    private final Map<String, Rights> abbreviations;

    /** A printer that writes rights by their declared names, where they have one. */
    AmbientTypePrinter(Map<String, Rights> abbreviations) {
        this.abbreviations = abbreviations;
    }

    static String set(Collection<?> members) {
        return members.stream().map(Object::toString).collect(Collectors.joining(", ", "{", "}"));
    }

    /** A null type is the topic {@code shh}. */
    String message(@Nullable MessageType type) {
        return switch (type) {
            case null -> "shh";
            case OfGroup(Name group) -> group.text();
            case Arrow(Name continuesIn, Name usedIn) -> continuesIn + " -> " + usedIn;
            case Atom atom -> atom.name().toLowerCase(Locale.ROOT);
            case CapabilityType(ProcessType usedIn, ProcessType continuesIn) ->
                process(usedIn) + " ~> " + process(continuesIn);
        };
    }

    String topic(@Nullable List<MessageType> types) {
        return types == null ? "shh" : types.stream().map(this::message).collect(Collectors.joining(", ", "<", ">"));
    }

    String group(Name group, GroupType type) {
        return "%s: gr(%s, %s, %s, %s)"
                .formatted(group, set(type.stay()), set(type.cross()), set(type.enter()), message(type.topic()));
    }

    /** The entries of an {@code env}. */
    List<String> entries(M3Environment environment) {
        List<String> entries = new ArrayList<>();
        environment.groups().forEach((group, type) -> entries.add(group(group, type)));
        environment.names().forEach((name, group) -> entries.add(name + ": " + group));
        return entries;
    }

    String process(ProcessType type) {
        return type.group() + "(" + rights(type.rights()) + ")";
    }

    String rights(Rights rights) {
        return abbreviations.entrySet().stream()
                .filter(declared -> declared.getValue().equals(rights))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseGet(() -> writtenOut(rights));
    }

    /** Its outermost {@code mc}, even if it has a name. */
    String writtenOut(Rights rights) {
        return "mc(%s, %s, %s)".formatted(set(rights.cross()), set(rights.enter()), topic(rights.topic()));
    }
}
