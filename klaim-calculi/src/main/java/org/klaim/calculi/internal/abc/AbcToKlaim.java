package org.klaim.calculi.internal.abc;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.klaim.calculi.internal.abc.AbcExpression.Attribute;
import org.klaim.calculi.internal.abc.AbcExpression.Owner;
import org.klaim.calculi.internal.abc.AbcProcess.Parallel;
import org.klaim.calculi.internal.abc.AbcProcess.Update;
import org.klaim.calculi.internal.abc.AbcSystem.Component;
import org.klaim.calculi.internal.abc.AbcSystem.Composition;
import org.klaim.calculi.internal.abc.AbcSystem.Restriction;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;

/** Writes a system of AbC without restrictions as a {@code .klaim} net, with a node for each component. */
final class AbcToKlaim {
    private AbcToKlaim() {}

    static String write(AbcSystem system, RecursiveDefinitions<AbcProcess> definitions) {
        List<Component> components = components(system).toList();
        if (components.isEmpty()) {
            return "private node nowhere\n";
        }
        List<String> nodes = IntStream.rangeClosed(1, components.size())
                .mapToObj(i -> "c" + i)
                .toList();
        ValueKinds kinds = new ValueKinds();
        KlaimExpressionWriter expressions = new KlaimExpressionWriter(kinds, nodes);
        List<String> attributes = new ArrayList<>();
        for (int i = 0; i < nodes.size(); i++) {
            AttributeEnvironment environment = components.get(i).attributes();
            for (String name : attributeNames(components.get(i), definitions)) {
                Object value = environment.values().get(name);
                kinds.starts(name, value);
                attributes.add("%sattr %s = %s @%s%s"
                        .formatted(
                                environment.exposed().contains(name) ? "" : "private ",
                                expressions.attribute(name),
                                KlaimExpressionWriter.literal(value),
                                nodes.get(i),
                                value == null ? "  # no value" : ""));
            }
        }
        kinds.follow(definitions.subterms(components));

        KlaimProcessWriter processes = new KlaimProcessWriter(definitions, expressions);
        List<String> runs = new ArrayList<>();
        for (int i = 0; i < nodes.size(); i++) {
            if (!components.get(i).process().equals(Parallel.NIL)) {
                runs.add("run " + processes.block(components.get(i).process()) + "@" + nodes.get(i));
            }
        }
        List<String> procs = processes.procs();
        return Stream.of(
                        List.of("node " + String.join(", ", nodes), "link all"),
                        attributes,
                        expressions.functions(),
                        procs,
                        runs)
                .filter(lines -> !lines.isEmpty())
                .map(lines -> String.join("\n", lines) + "\n")
                .collect(Collectors.joining("\n"));
    }

    private static Stream<Component> components(AbcSystem system) {
        return switch (system) {
            case Component component -> Stream.of(component);
            case Composition composition -> composition.members().stream().flatMap(AbcToKlaim::components);
            case Restriction restriction ->
                throw new IllegalArgumentException(
                        "a .klaim net has no " + (restriction.inward() ? "inward" : "outward")
                                + " restriction; put its guard into the sends instead");
        };
    }

    /** Those that a component lists, reads or sets. A net must declare them all, since reading a missing one is an error. */
    private static Set<String> attributeNames(Component component, RecursiveDefinitions<AbcProcess> definitions) {
        Set<String> names = new TreeSet<>(component.attributes().exposed());
        names.addAll(component.attributes().values().keySet());
        for (CalculusTerm record : definitions.subterms(List.of(component))) {
            if (record instanceof Update update) {
                names.add(update.attribute());
            } else if (record instanceof Attribute(Owner owner, Name name) && owner == Owner.SELF) {
                names.add(name.text());
            }
        }
        return names;
    }
}
