package org.klaim.calculi.internal.ambients;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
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
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;

/** Finds the principal typing of a term of M3 (Figs. 15 and 16) in one pass, by unification. It ignores annotations. */
final class M3TypeInference {
    /** That a set in the type of one group holds another group. */
    private record Membership(InferredType member, Function<GroupType, Set<Name>> set, InferredType owner) {}

    /** That an ambient of one group leaves one of another, and so may stay wherever that may. */
    private record Exit(InferredType mover, InferredType wall) {}

    /** A typing, and the term with the annotations that suit it. */
    record Result(M3Typing typing, AmbientTerm annotated) {}

    private final AmbientPrinter printer;
    private final Map<Name, InferredType> words = new HashMap<>();
    private final List<InferredType> groups = new ArrayList<>();
    private final List<Membership> memberships = new ArrayList<>();
    private final List<Exit> exits = new ArrayList<>();

    /** The groups in which code inputs or outputs. */
    private final List<InferredType> talking = new ArrayList<>();

    private final Map<InferredType, Name> groupNames = new LinkedHashMap<>();
    private final Set<Name> takenNames = new HashSet<>();
    private AmbientTerm current = AmbientTerm.NIL;

    private M3TypeInference(AmbientPrinter printer) {
        this.printer = printer;
    }

    /** Throws a {@link TypeClash} if the term has no typing. */
    static Result infer(AmbientTerm term, AmbientPrinter printer) {
        return new M3TypeInference(printer).solve(term);
    }

    private Result solve(AmbientTerm term) {
        InferredType top = newGroup("the whole term");
        Set<Name> free = FreeNames.of(term);
        free.forEach(name -> words.put(name, newGroup("the name " + name)));
        Supplier<AmbientTerm> annotated = visit(term, top);
        for (InferredType group : talking) {
            if (group.topic().isUnknown()) {
                unify("I-Input", group.topic(), newGroup("a message"));
            }
        }
        M3Environment environment = M3Environment.empty();
        name(top, "g0");
        free.forEach(name -> environment.names().put(name, name(typeOf(name), "g" + name)));
        groups.forEach(group -> name(group, "g" + groupNames.size()));
        groupNames.forEach((group, name) -> environment
                .groups()
                .put(
                        name,
                        new GroupType(
                                new LinkedHashSet<>(),
                                new LinkedHashSet<>(),
                                new LinkedHashSet<>(),
                                group.topic().isUnknown() ? null : solved(group.topic()))));
        Function<InferredType, GroupType> typeOf =
                group -> Objects.requireNonNull(environment.groups().get(nameOf(group)));
        memberships.forEach(fact -> fact.set().apply(typeOf.apply(fact.owner())).add(nameOf(fact.member())));
        boolean grew = true;
        while (grew) {
            grew = false;
            for (Exit exit : exits) {
                grew |= typeOf.apply(exit.mover())
                        .stay()
                        .addAll(typeOf.apply(exit.wall()).stay());
            }
        }
        return new Result(new M3Typing(environment, nameOf(top)), annotated.get());
    }

    /** Notes what a term asks of the types. What it gives annotates the term, once they are solved. */
    private Supplier<AmbientTerm> visit(AmbientTerm term, InferredType group) {
        current = term;
        return switch (term) {
            case Parallel parallel -> {
                List<Supplier<AmbientTerm>> parts = parallel.parts().stream()
                        .map(part -> visit(part, group))
                        .toList();
                yield () -> Parallel.of(parts.stream().map(Supplier::get).toList());
            }
            case New restriction -> {
                InferredType own = newGroup("the name " + restriction.name());
                words.put(restriction.name(), own);
                Supplier<AmbientTerm> body = visit(restriction.body(), group);
                yield () -> new New(restriction.name(), nameOf(own), body.get());
            }
            case NewGroups restriction -> visit(restriction.body(), group);
            case Normal normal -> visit(normal.plain(), group);
            case Ambient ambient -> {
                InferredType own = groupOf("I-Amb", ambient.name());
                memberships.add(new Membership(group, GroupType::stay, own));
                Supplier<AmbientTerm> content = visit(new Parallel(ambient.content()), own);
                yield () -> ambient.holding(Parallel.flat(List.of(content.get())));
            }
            case Guarded guarded -> guarded(guarded, group);
            case Placeholder placeholder -> () -> placeholder;
        };
    }

    private Supplier<AmbientTerm> guarded(Guarded guarded, InferredType group) {
        InferredType continuesIn = group;
        Supplier<AmbientPrefix> prefix = guarded::prefix;
        switch (guarded.prefix()) {
            case Exercise exercise -> continuesIn = after(exercise.capability(), group);
            case Input input -> {
                talking.add(group);
                words.put(input.variables().getFirst(), group.topic());
                prefix = () -> new Input(input.variables(), List.of(solved(group.topic())));
            }
            case Output output -> {
                talking.add(group);
                unify("I-Output", group.topic(), typeOf(output.messages().getFirst()));
            }
        }
        Supplier<AmbientPrefix> annotated = prefix;
        Supplier<AmbientTerm> next = visit(guarded.next(), continuesIn);
        return () -> new Guarded(annotated.get(), next.get(), guarded.replicated());
    }

    /** The group in which the code after a capability runs. */
    private InferredType after(AmbientMessage capability, InferredType group) {
        InferredType at = group;
        for (AmbientMessage step : Path.stepsOf(capability)) {
            if (step instanceof Move move) {
                at = after(move, at);
            } else {
                InferredType next = newGroup("the code after " + printer.message(step));
                unify("I-Prefix-Cap", typeOf(step), InferredType.arrow("running " + printer.message(step), next, at));
                at = next;
            }
        }
        return at;
    }

    private InferredType after(Move move, InferredType group) {
        InferredType target = groupOf("I-" + move.verb().keyword(), move.target());
        if (move.verb() == Verb.TO) {
            memberships.add(new Membership(target, GroupType::enter, group));
            return target;
        }
        memberships.add(new Membership(target, GroupType::stay, group));
        memberships.add(new Membership(target, GroupType::cross, group));
        if (move.verb() == Verb.OUT) {
            exits.add(new Exit(group, target));
        }
        return group;
    }

    private InferredType typeOf(AmbientMessage message) {
        if (message instanceof Word word) {
            return typeOf(word.name());
        }
        String origin = "the message " + printer.message(message);
        InferredType usedIn = newGroup(origin);
        return InferredType.arrow(origin, after(message, usedIn), usedIn);
    }

    private InferredType typeOf(Name word) {
        return Objects.requireNonNull(words.get(word));
    }

    private InferredType groupOf(String rule, AmbientMessage name) {
        InferredType type = typeOf(name);
        if (!type.isGroup()) {
            unify(rule, type, newGroup("the use of " + printer.asName(name) + " as a name"));
        }
        return type;
    }

    private InferredType newGroup(String origin) {
        groups.add(InferredType.group(origin));
        return groups.getLast();
    }

    private void unify(String rule, InferredType first, InferredType second) {
        try {
            first.unify(second);
        } catch (InferredType.Mismatch mismatch) {
            throw new TypeClash(rule, current, String.valueOf(mismatch.getMessage()));
        }
    }

    /** Names a group, unless it has a name. */
    private Name name(InferredType group, String wanted) {
        return groupNames.computeIfAbsent(group.representative(), unused -> {
            Name name =
                    takenNames.contains(Name.of(wanted)) ? Name.firstUnused(wanted + "_", takenNames) : Name.of(wanted);
            takenNames.add(name);
            return name;
        });
    }

    private Name nameOf(InferredType group) {
        return Objects.requireNonNull(groupNames.get(group.representative()));
    }

    private MessageType solved(InferredType type) {
        return type.isGroup()
                ? new OfGroup(nameOf(type))
                : new Arrow(nameOf(type.continuesIn()), nameOf(type.usedIn()));
    }
}
