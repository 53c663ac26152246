package org.klaim.calculi.internal.abc;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.klaim.calculi.internal.abc.AbcExpression.Arithmetic;
import org.klaim.calculi.internal.abc.AbcExpression.Attribute;
import org.klaim.calculi.internal.abc.AbcExpression.Literal;
import org.klaim.calculi.internal.abc.AbcExpression.Owner;
import org.klaim.calculi.internal.abc.AbcPredicate.Comparison;
import org.klaim.calculi.internal.abc.AbcPredicate.Connective;
import org.klaim.calculi.internal.abc.AbcPredicate.Relation;
import org.klaim.calculi.internal.abc.AbcPredicate.Truth;
import org.klaim.calculi.internal.abc.AbcProcess.Receive;
import org.klaim.calculi.internal.abc.AbcRules.Broadcast;
import org.klaim.calculi.internal.abc.AbcSystem.Component;
import org.klaim.calculi.internal.abc.AbcSystem.Composition;
import org.klaim.calculi.internal.abc.AbcSystem.Restriction;
import org.klaim.calculi.internal.semantics.TermState;
import org.klaim.calculi.internal.semantics.WorkBudget;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.Subterms;
import org.klaim.calculi.internal.term.TermLimitException;

/**
 * The messages that the outside can exchange with two systems of AbC.
 *
 * <p>Finitely many stand for all. Without arithmetic, and with orders only against literals, a permutation of values
 * that fixes the literals and keeps each run of integers between them preserves every rule. So beside the values in the
 * pair, a message of k values and attributes needs only k new ones from each run, and k new strings. A predicate can do
 * nothing but pick some of those who would take the message.
 */
final class AbcContextMessages implements BroadcastBisimulation.Context<AbcTerm, AbcMessage> {
    private static final int MOST_TAKERS = 10;

    private final AbcCalculus calculus;
    private final Set<Object> literals;
    private final NavigableSet<Long> bounds = new TreeSet<>();
    private final boolean computes;
    private final boolean orders;
    private final boolean ordersUnknowns;

    AbcContextMessages(AbcCalculus calculus, AbcTerm left, AbcTerm right) {
        this.calculus = calculus;
        List<CalculusTerm> all = calculus.recursive.subterms(List.of(left, right));
        literals = valuesIn(all);
        literals.stream().filter(Long.class::isInstance).forEach(value -> bounds.add((Long) value));
        List<Comparison> ordered = only(Comparison.class, all)
                .filter(comparison -> comparison.relation().isOrder())
                .toList();
        computes = only(Arithmetic.class, all).findAny().isPresent();
        orders = !ordered.isEmpty();
        ordersUnknowns = ordered.stream()
                .anyMatch(order -> !(order.left() instanceof Literal || order.right() instanceof Literal));
    }

    @Override
    public void sends(TermState<AbcTerm> state, BiConsumer<AbcMessage, AbcTerm> visit) {
        for (Broadcast send : new AbcRules(state.space().forms()).sends((AbcSystem) state.term())) {
            if (!calculus.isSilent(send.message())) {
                send.results().get().forEach(result -> visit.accept(send.message(), result));
            }
        }
    }

    @Override
    public boolean areAlike(AbcMessage one, AbcMessage other) {
        return one.sender().equals(other.sender())
                && one.values().equals(other.values())
                && calculus.solver.areEquivalent(one.predicate(), other.predicate());
    }

    @Override
    public List<AbcSystem> deliver(TermState<AbcTerm> state, AbcMessage message) {
        return new AbcRules(state.space().forms()).deliver((AbcSystem) state.term(), message);
    }

    @Override
    public String describe(AbcMessage message) {
        return AbcPrinter.message(message) + " from a sender with " + AbcPrinter.attributes(message.sender());
    }

    @Override
    public @Nullable String gap(List<TermState<AbcTerm>> states) {
        return (computes || ordersUnknowns) && !listeners(states).isEmpty()
                ? "no message that was tried tells the terms apart, but with "
                        + (computes ? "arithmetic" : "an order between two unknowns")
                        + " a few values do not stand for all"
                : null;
    }

    /** A {@code recv} that waits, in its component, under the guards of the inward restrictions around it. */
    private record Listener(Component component, Receive receive, AbcPredicate entry) {
        boolean takes(AbcMessage message) {
            return !AbcRules.rcv(component, message.restricted(entry)).isEmpty();
        }
    }

    @Override
    public List<AbcMessage> messagesFor(List<TermState<AbcTerm>> states) {
        Map<Integer, List<Listener>> byLength = listeners(states).stream()
                .collect(Collectors.groupingBy(
                        listener -> listener.receive.variables().size(), TreeMap::new, Collectors.toList()));
        Set<Object> known = new LinkedHashSet<>(literals);
        states.forEach(state -> known.addAll(valuesIn(Subterms.of(state.term()))));
        WorkBudget budget = states.getFirst().space().budget();
        List<AbcMessage> messages = new ArrayList<>();
        byLength.forEach((length, listeners) -> {
            for (AbcMessage message : toEveryone(length, askedOfSender(listeners), known)) {
                budget.spend(8L * listeners.size());
                List<Map<String, Object>> takers = listeners.stream()
                        .filter(listener -> listener.takes(message))
                        .map(listener -> listener.component.attributes().visible())
                        .distinct()
                        .toList();
                audiences(takers).forEach(to -> messages.add(new AbcMessage(message.sender(), to, message.values())));
            }
        });
        return messages;
    }

    private static List<Listener> listeners(List<TermState<AbcTerm>> states) {
        List<Listener> listeners = new ArrayList<>();
        states.forEach(state -> addListeners((AbcSystem) state.term(), Truth.TRUE, listeners));
        return listeners;
    }

    private static void addListeners(AbcSystem system, AbcPredicate entry, List<Listener> listeners) {
        switch (system) {
            case Composition(List<AbcSystem> members) ->
                members.forEach(member -> addListeners(member, entry, listeners));
            case Restriction(boolean inward, AbcPredicate guard, AbcSystem body) ->
                addListeners(body, inward ? Connective.and(entry, guard) : entry, listeners);
            case Component component -> {
                for (AbcRules.Enabled enabled :
                        AbcRules.enabled(component.process(), Valuation.of(component.attributes()))) {
                    if (enabled.action() instanceof Receive receive && !entry.equals(Truth.FALSE)) {
                        listeners.add(new Listener(component, receive, entry));
                    }
                }
            }
        }
    }

    private static List<String> askedOfSender(List<Listener> listeners) {
        return listeners.stream()
                .flatMap(listener -> Stream.of(listener.receive.guard(), listener.entry))
                .flatMap(guard -> only(Attribute.class, Subterms.of(guard)))
                .filter(attribute -> attribute.owner() == Owner.SENDER)
                .map(attribute -> attribute.name().text())
                .distinct()
                .toList();
    }

    /** Every choice of so many values, and of the sender's attributes, which may also be missing. */
    private List<AbcMessage> toEveryone(int length, List<String> attributes, Set<Object> known) {
        int count = length + attributes.size();
        List<String> strings = IntStream.iterate(1, i -> i + 1)
                .mapToObj(i -> "v" + i)
                .filter(text -> !known.contains(text))
                .limit(count)
                .toList();
        List<Optional<Object>> values = Stream.<List<?>>of(
                        List.copyOf(known),
                        strings,
                        orders || computes ? IntegerSamples.unused(bounds, known, count) : List.of())
                .flatMap(List::stream)
                .map(Optional::<Object>of)
                .toList();
        List<List<Optional<Object>>> choices = new ArrayList<>(Collections.nCopies(length, values));
        attributes.forEach(name -> choices.add(
                Stream.concat(Stream.of(Optional.empty()), values.stream()).toList()));
        List<AbcMessage> messages = new ArrayList<>();
        for (List<Optional<Object>> choice : Broadcasts.product(choices)) {
            List<Object> given = choice.stream().flatMap(Optional::stream).toList();
            // New strings are interchangeable, so they need to appear only in their order.
            List<Object> fresh = given.stream()
                    .filter(value -> value instanceof String text && strings.contains(text))
                    .distinct()
                    .toList();
            if (fresh.equals(strings.subList(0, fresh.size()))) {
                Map<String, Object> sender = new TreeMap<>();
                for (int i = 0; i < attributes.size(); i++) {
                    String name = attributes.get(i);
                    choice.get(length + i).ifPresent(value -> sender.put(name, value));
                }
                messages.add(new AbcMessage(sender, Truth.TRUE, given.subList(0, length)));
            }
        }
        return messages;
    }

    /** A predicate for each set of takers but the empty one. */
    private static List<AbcPredicate> audiences(List<Map<String, Object>> takers) {
        if (takers.size() > MOST_TAKERS) {
            throw new TermLimitException(
                    "more kinds of component could take a message than the limit of " + MOST_TAKERS);
        }
        Set<String> names = new TreeSet<>();
        takers.forEach(taker -> names.addAll(taker.keySet()));
        List<AbcPredicate> predicates = new ArrayList<>(takers.isEmpty() ? List.of() : List.of(Truth.TRUE));
        for (int set = 1; set < (1 << takers.size()) - 1; set++) {
            AbcPredicate any = Truth.FALSE;
            for (int i = 0; i < takers.size(); i++) {
                any = (set >> i & 1) == 0 ? any : Connective.or(any, exactly(takers.get(i), names));
            }
            predicates.add(any);
        }
        return predicates;
    }

    private static AbcPredicate exactly(Map<String, Object> environment, Set<String> names) {
        AbcPredicate all = Truth.TRUE;
        for (String name : names) {
            Attribute attribute = new Attribute(Owner.RECEIVER, Name.of(name));
            Object value = environment.get(name);
            all = Connective.and(
                    all,
                    value == null
                            ? new Comparison(attribute, Relation.UNEQUAL, attribute)
                            : new Comparison(attribute, Relation.EQUAL, new Literal(value)));
        }
        return all;
    }

    private static Set<Object> valuesIn(List<CalculusTerm> subterms) {
        Set<Object> values = new LinkedHashSet<>();
        only(Literal.class, subterms).forEach(literal -> values.add(literal.value()));
        only(Component.class, subterms)
                .forEach(component ->
                        values.addAll(component.attributes().values().values()));
        return values;
    }

    private static <S> Stream<S> only(Class<S> type, List<CalculusTerm> terms) {
        return terms.stream().filter(type::isInstance).map(type::cast);
    }
}
