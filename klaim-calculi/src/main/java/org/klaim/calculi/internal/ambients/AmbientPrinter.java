package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
import org.klaim.calculi.internal.ambients.AmbientTerm.NewGroups;
import org.klaim.calculi.internal.ambients.AmbientTerm.Normal;
import org.klaim.calculi.internal.ambients.AmbientTerm.Parallel;
import org.klaim.calculi.internal.ambients.AmbientTerm.Placeholder;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.term.Name;

/** Prints the terms of all three ambient calculi. */
final class AmbientPrinter {
    private final AmbientTypePrinter types;
    private final TermPrinter out;

    AmbientPrinter(AmbientTypePrinter types, TermPrinter out) {
        this.types = types;
        this.out = out;
    }

    String process(AmbientTerm term) {
        return switch (term) {
            case Parallel parallel -> parallel(parallel.parts());
            case New restriction -> restriction(restriction);
            case NewGroups(Map<Name, GroupType> groups, AmbientTerm body) ->
                "new " + AmbientTypePrinter.set(types.entries(new M3Environment(groups, Map.of()))) + ". " + unit(body);
            case Ambient ambient -> ambient(ambient);
            case Guarded guarded ->
                (guarded.replicated() ? "!" : "")
                        + prefix(guarded.prefix())
                        + (plain(guarded.next()).equals(AmbientTerm.NIL) ? "" : ". " + unit(guarded.next()));
            case Placeholder(String text, List<AmbientMessage> arguments) ->
                arguments.isEmpty() ? text : text + "(" + messages(arguments) + ")";
            case Normal normal -> process(plain(normal));
        };
    }

    String prefix(AmbientPrefix prefix) {
        return switch (prefix) {
            case Exercise exercise -> message(exercise.capability());
            case Output output -> "<" + messages(output.messages()) + ">";
            case Input(List<Name> variables, List<MessageType> declared) ->
                IntStream.range(0, variables.size())
                        .mapToObj(i ->
                                variables.get(i) + (declared.isEmpty() ? "" : ": " + types.message(declared.get(i))))
                        .collect(Collectors.joining(", ", "(", ")"));
        };
    }

    String message(AmbientMessage message) {
        return switch (message) {
            case Word word -> word.name().text();
            case Path path -> path.steps().stream().map(this::message).collect(Collectors.joining(". "));
            case Move move ->
                move.verb().keyword() + " " + asName(move.target()) + (move.group() == null ? "" : ":" + move.group())
                        + (move.rights() == null ? "" : " with " + types.rights(move.rights()));
            case Grant grant -> {
                String grantee = asName(grant.grantee());
                yield (grant.rights() == null ? "addc " + grantee : "adde " + entry(grantee, grant.rights()))
                        + grant.count().exponent() + " in " + asName(grant.target()) + ":" + grant.group();
            }
        };
    }

    /** A message where a name belongs. A capability there, which is an error, needs brackets. */
    String asName(AmbientMessage message) {
        return message instanceof Word ? message(message) : "(" + message(message) + ")";
    }

    private String messages(List<AmbientMessage> messages) {
        return messages.stream().map(this::message).collect(Collectors.joining(", "));
    }

    private String ambient(Ambient ambient) {
        String content = out.subterm(parallel(ambient.content()), false);
        if (!(ambient.header() instanceof Permits permits)) {
            return asName(ambient.name()) + "[" + (ambient.content().isEmpty() ? "" : content) + "]";
        }
        return "%s:%s[%s, %s || %s]"
                .formatted(
                        asName(ambient.name()),
                        types.process(permits.type()),
                        counts(permits.crossing(), Name::text),
                        counts(
                                permits.entering(),
                                permit -> entry(permit.group().text(), permit.rights())),
                        content);
    }

    private static <K> String counts(Map<K, PermitCount> counts, Function<K, String> permit) {
        return AmbientTypePrinter.set(counts.entrySet().stream()
                .map(counted ->
                        permit.apply(counted.getKey()) + counted.getValue().exponent())
                .toList());
    }

    private String entry(String group, Rights rights) {
        return "<" + group + ", " + types.rights(rights) + ">";
    }

    private String parallel(List<AmbientTerm> parts) {
        return out.parallel(
                parts.stream().map(part -> out.subterm(process(part), false)).toList());
    }

    private String restriction(New outermost) {
        List<String> binders = new ArrayList<>();
        AmbientTerm body = outermost;
        while (body instanceof New inner) {
            binders.add(inner.name() + (inner.group() == null ? "" : ": " + inner.group()));
            body = inner.body();
        }
        return "new " + String.join(", ", binders) + ". " + unit(body);
    }

    private String unit(AmbientTerm term) {
        AmbientTerm plain = plain(term);
        return out.subterm(
                process(plain),
                plain instanceof Parallel parallel && !parallel.parts().isEmpty());
    }

    private static AmbientTerm plain(AmbientTerm term) {
        return term instanceof Normal normal ? normal.plain() : term;
    }
}
