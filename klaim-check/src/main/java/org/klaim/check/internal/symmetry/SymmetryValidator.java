package org.klaim.check.internal.symmetry;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.moves.AttributeStep;
import org.klaim.check.internal.moves.LocalComputation;
import org.klaim.check.internal.moves.ProcessInput;
import org.klaim.check.internal.moves.StepOutcome;
import org.klaim.check.internal.properties.CachedPropertyEvaluator;
import org.klaim.check.internal.state.ActionRenaming;
import org.klaim.check.internal.state.DecodedState;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.state.InternedFact;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.Orbits;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.lang.run.ValueRewriter;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Fault;
import org.klaim.internal.model.FaultBudget;
import org.klaim.internal.model.Link;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.NodeSpec;
import org.klaim.internal.model.Property;
import org.klaim.internal.model.SymmetricFamily;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;
import org.klaim.internal.value.Wildcard;

/**
 * Refuses a net that can tell the members of a symmetric family apart. Thread-safe.
 *
 * <p>It tests behaviour, not syntax. The declarations must be the same after any permutation. So must, as the search
 * meets them, each computation of a process and each value of a property: both are repeated under every permutation
 * that makes a difference to what they are given. A net that passes has a state graph that is truly symmetric.
 */
public final class SymmetryValidator {
    private record Generator(SymmetricFamily family, NodePermutation permutation) {}

    private record View(FactMultiset facts, long processes) {}

    private final NetConstants constants;
    private final NetSpec net;
    private final SymmetryReduction symmetry;
    private final List<Generator> generators = new ArrayList<>();
    private final Set<ProcessInput> validInputs = ConcurrentHashMap.newKeySet();
    private final Set<AttributeStep> validSteps = ConcurrentHashMap.newKeySet();
    private final Set<List<Object>> validViews = ConcurrentHashMap.newKeySet();

    public SymmetryValidator(NetConstants constants, SymmetryReduction symmetry) {
        this.constants = constants;
        this.symmetry = symmetry;
        net = constants.net();
        for (SymmetricFamily family : net.symmetricFamilies()) {
            NodePermutation.generators(net, family).forEach(each -> generators.add(new Generator(family, each)));
        }
    }

    /** Throws an {@link InputException} at the first declaration that treats some members unlike the others. */
    public void validateDeclarations() {
        for (Generator generator : generators) {
            NodePermutation swap = generator.permutation;
            requireClosed(
                    net.links(),
                    link -> new Link(swap.apply(link.a()), swap.apply(link.b())),
                    link -> link,
                    generator,
                    "link");
            for (NodeSpec node : net.nodes()) {
                validateNode(node, net.node(swap.apply(node.loc())), generator);
            }
            for (FaultBudget budget : net.budgets()) {
                requireClosed(budget.among(), swap, node -> budget, generator, "budget");
            }
            for (Fault fault : constants.schedule()) {
                if (!isKeptBy(swap, fault)) {
                    throw refusal(
                            placeOf(fault, generator), "fault", generator, "; 'may' lets a fault strike any of them");
                }
            }
        }
    }

    private void validateNode(NodeSpec node, NodeSpec image, Generator generator) {
        NodePermutation swap = generator.permutation;
        List<TupleValue> rest = new ArrayList<>(image.tuples());
        for (TupleValue tuple : node.tuples()) {
            TupleValue renamed = ActionRenaming.renamed(tuple, swap);
            int found = rest.indexOf(renamed);
            boolean overtakes = constants.isOrdered(node.loc())
                    && rest.subList(0, Math.max(found, 0)).stream().anyMatch(earlier -> earlier.size() == tuple.size());
            if (found < 0 || overtakes) {
                throw refusal(placeOf(List.of(node.loc(), tuple), generator), "tuple", generator, "");
            }
            rest.remove(found);
        }
        Attributes attributes = ActionRenaming.renamed(node.attributes(), swap);
        for (String name : attributes.values().keySet()) {
            if (!Objects.equals(attributes.get(name), image.attributes().get(name))
                    || attributes.isPrivate(name) != image.attributes().isPrivate(name)) {
                throw refusal(placeOf(List.of(node.loc(), name), generator), "attribute", generator, "");
            }
        }
        List<FactMultiset> started = new ArrayList<>();
        image.processes()
                .forEach(code -> started.add(outcome(new ProcessInput.Start(code, image.loc(), image.attributes()))
                        .added()));
        for (Code code : node.processes()) {
            ProcessInput start = new ProcessInput.Start(code, node.loc(), node.attributes());
            InputException refusal = refusal(start);
            if (refusal != null) {
                throw refusal;
            }
            if (!started.remove(symmetry.permuted(outcome(start).added(), swap))) {
                throw refusal(placeOf(List.of(node.loc(), code), generator), "process", generator, "");
            }
        }
    }

    private <T> void requireClosed(
            List<T> items, UnaryOperator<T> image, Function<T, Object> declaration, Generator generator, String what) {
        Map<T, Long> counts = items.stream().collect(Collectors.groupingBy(item -> item, Collectors.counting()));
        for (T item : items) {
            if (counts.getOrDefault(image.apply(item), 0L) < counts.getOrDefault(item, 0L)) {
                throw refusal(placeOf(declaration.apply(item), generator), what, generator, "");
            }
        }
    }

    private boolean isKeptBy(NodePermutation swap, Fault fault) {
        return switch (fault) {
            case Fault.OfNode one -> swap.apply(one.node()).equals(one.node());
            case Fault.Lose lose -> {
                TemplateValue pattern = lose.pattern();
                List<Object> operands = List.of(
                        lose.node(),
                        pattern == null
                                ? List.of()
                                : pattern.fields().stream()
                                        .filter(field -> !(field instanceof Wildcard))
                                        .toList());
                yield ValueRewriter.localities(operands, swap).equals(operands);
            }
            case Fault.Cut(Link link) -> new Link(swap.apply(link.a()), swap.apply(link.b())).equals(link);
            case Fault.Mend(Link link) -> isKeptBy(swap, new Fault.Cut(link));
            case Fault.Partition(List<List<Loc>> groups) -> {
                InternedFact partition = constants.intern(new StateFact.Partitioned(groups));
                yield symmetry.permuted(partition, swap).equals(partition);
            }
            default -> false;
        };
    }

    /** Why the net is refused for what a process makes of an input; null if it treats all members alike. */
    public @Nullable InputException refusal(ProcessInput input) {
        if (validInputs.contains(input)) {
            return null;
        }
        Map<ProcessInput, StepOutcome> outcomes = new HashMap<>(Map.of(input, outcome(input)));
        for (Deque<ProcessInput> pending = new ArrayDeque<>(List.of(input)); !pending.isEmpty(); ) {
            ProcessInput next = pending.remove();
            for (Generator generator : generators) {
                ProcessInput image = next.renamed(generator.permutation);
                if (!outcomes.containsKey(image)) {
                    outcomes.put(image, outcome(image));
                    pending.add(image);
                }
                StepOutcome one = Objects.requireNonNull(outcomes.get(next));
                StepOutcome other = Objects.requireNonNull(outcomes.get(image));
                if (!symmetry.permuted(one.added(), generator.permutation).equals(other.added())
                        || !errors(one).equals(errors(other))) {
                    SourcePosition place = AsymmetryLocator.locate(next, generator.permutation, constants);
                    return refusal(
                            place == null ? generator.family.place() : place,
                            "code",
                            generator,
                            "; 'choose', '==', maps and a 'spawn' for each member treat them alike");
                }
            }
        }
        validInputs.addAll(outcomes.keySet());
        return null;
    }

    /** Why the net is refused for the predicates or values of an action on attributes; null if there is no reason. */
    public @Nullable InputException refusal(AttributeStep step) {
        if (validSteps.contains(step)) {
            return null;
        }
        Set<AttributeStep> orbit = Orbits.of(
                step, generators, (each, generator) -> each.renamed(generator.permutation), Integer.MAX_VALUE);
        for (Generator generator : generators) {
            if (!orbit.stream().allMatch(each -> each.commutesWith(generator.permutation, net))) {
                return refusal(step.place(), "action", generator, "");
            }
        }
        validSteps.addAll(orbit);
        return null;
    }

    /** Why the net is refused for what some properties make of the facts that they read; null if there is no reason. */
    public @Nullable InputException refusal(List<Property> properties, FactMultiset view, long processes) {
        List<Object> key = List.of(
                properties.getFirst().name(),
                new View(symmetry.permuted(view, symmetry.toRepresentative(view)), processes));
        if (validViews.contains(key)) {
            return null;
        }
        List<List<Object>> expected = properties.stream()
                .map(property -> values(property, view, processes))
                .toList();
        for (FactMultiset image : symmetry.orbit(view)) {
            for (int i = 0; i < properties.size(); i++) {
                if (!values(properties.get(i), image, processes).equals(expected.get(i))) {
                    return refusal(
                            properties.get(i).place(), "property", blame(properties.get(i), view, processes), "");
                }
            }
        }
        validViews.add(key);
        return null;
    }

    /** A permutation that changes the value of a property somewhere in the orbit of a view. */
    private Generator blame(Property property, FactMultiset view, long processes) {
        Set<FactMultiset> orbit = symmetry.orbit(view);
        return generators.stream()
                .filter(generator -> orbit.stream()
                        .anyMatch(each -> !values(property, each, processes)
                                .equals(values(property, symmetry.permuted(each, generator.permutation), processes))))
                .findFirst()
                .orElseThrow();
    }

    private List<Object> values(Property property, FactMultiset view, long processes) {
        return CachedPropertyEvaluator.values(property, new DecodedState(constants, view, processes));
    }

    private StepOutcome outcome(ProcessInput input) {
        return LocalComputation.of(input, constants);
    }

    private static Set<SourcePosition> errors(StepOutcome outcome) {
        return outcome.failures().stream().map(Failure::place).collect(Collectors.toSet());
    }

    private SourcePosition placeOf(Object declaration, Generator generator) {
        return net.declarationPlaces().getOrDefault(declaration, generator.family.place());
    }

    private static InputException refusal(SourcePosition place, String what, Generator generator, String hint) {
        SymmetricFamily family = generator.family;
        return new InputException(
                place,
                "this " + what + " tells the members of '" + family.name() + "' apart, though "
                        + family.place().brief() + " declares them symmetric" + hint);
    }
}
