package org.klaim.calculi.internal.abc;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.klaim.calculi.internal.abc.AbcExpression.Literal;
import org.klaim.calculi.internal.abc.AbcProcess.Choice;
import org.klaim.calculi.internal.abc.AbcProcess.Parallel;
import org.klaim.calculi.internal.abc.AbcProcess.Prefix;
import org.klaim.calculi.internal.abc.AbcProcess.Receive;
import org.klaim.calculi.internal.abc.AbcProcess.RecursiveCall;
import org.klaim.calculi.internal.abc.AbcProcess.Send;
import org.klaim.calculi.internal.abc.AbcProcess.Update;
import org.klaim.calculi.internal.abc.AbcProcess.When;
import org.klaim.calculi.internal.abc.AbcSystem.Component;
import org.klaim.calculi.internal.abc.AbcSystem.Composition;
import org.klaim.calculi.internal.abc.AbcSystem.Restriction;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.Substitution;

/** The rules of AbC (Tables 3 to 5), on normal terms. */
record AbcRules(CanonicalForms forms) {
    /** A send, and the systems that it may lead to: there are several if a receiver has a choice. */
    record Broadcast(AbcMessage message, Supplier<List<AbcSystem>> results) {}

    /** An action that a process may take now, and what puts that action's continuation in its place. */
    record Enabled(Prefix action, UnaryOperator<AbcProcess> context) {}

    /** SumL, SumR, Aware, IntL and IntR: one process acts, which ends its choices and guards, and the others stay. */
    static List<Enabled> enabled(AbcProcess process, Valuation own) {
        return switch (process) {
            case Prefix prefix -> List.of(new Enabled(prefix, UnaryOperator.identity()));
            case When(AbcPredicate guard, AbcProcess body) -> own.holds(guard) ? enabled(body, own) : List.of();
            case Choice(List<AbcProcess> options) ->
                options.stream()
                        .flatMap(option -> enabled(option, own).stream())
                        .toList();
            case Parallel(List<AbcProcess> members) -> {
                List<Enabled> all = new ArrayList<>();
                for (int i = 0; i < members.size(); i++) {
                    int index = i;
                    for (Enabled inner : enabled(members.get(i), own)) {
                        all.add(new Enabled(
                                inner.action,
                                next -> new Parallel(Broadcasts.replaced(members, index, inner.context.apply(next)))));
                    }
                }
                yield all;
            }
            case RecursiveCall call -> throw new IllegalStateException("a normal term has opened " + call.name());
        };
    }

    List<Broadcast> sends(AbcSystem system) {
        return switch (system) {
            case Component component -> brd(component);
            case Composition(List<AbcSystem> members) -> com(members);
            // ResO and ResIPass: those inside have heard the message as it was sent.
            case Restriction restriction ->
                sends(restriction.body()).stream()
                        .map(inner -> new Broadcast(
                                restriction.inward() ? inner.message : inner.message.restricted(restriction.guard()),
                                () -> around(restriction, inner.results.get())))
                        .toList();
        };
    }

    /** Brd: the message carries the sender's public attributes, and its predicate closed with the sender's own. */
    private static List<Broadcast> brd(Component sender) {
        Valuation own = Valuation.of(sender.attributes());
        List<Broadcast> all = new ArrayList<>();
        for (Enabled enabled : enabled(sender.process(), own)) {
            if (enabled.action instanceof Send send) {
                List<Object> values = send.values().stream()
                        .flatMap(value -> Stream.ofNullable(own.value(value)))
                        .toList();
                if (values.size() == send.values().size()) {
                    all.add(new Broadcast(
                            new AbcMessage(sender.attributes().visible(), own.close(send.guard()), values),
                            () -> List.of(after(sender, send.updates(), enabled.context.apply(send.next())))));
                }
            }
        }
        return all;
    }

    /** ComL and ComR: one member sends, and each of the others receives or discards. */
    private List<Broadcast> com(List<AbcSystem> members) {
        List<Broadcast> all = new ArrayList<>();
        for (int i = 0; i < members.size(); i++) {
            int sender = i;
            for (Broadcast inner : sends(members.get(i))) {
                all.add(new Broadcast(
                        inner.message,
                        () -> together(IntStream.range(0, members.size())
                                .mapToObj(
                                        j -> j == sender ? inner.results.get() : deliver(members.get(j), inner.message))
                                .toList())));
            }
        }
        return all;
    }

    /** What a system may become when a message reaches it. There is always something: who cannot receive, discards. */
    List<AbcSystem> deliver(AbcSystem system, AbcMessage message) {
        return switch (system) {
            case Component component -> {
                List<AbcSystem> received = rcv(component, message);
                // FRcv: the component stays as it is, with its choices.
                yield received.isEmpty() ? List.of(component) : received;
            }
            // Sync
            case Composition(List<AbcSystem> members) ->
                together(
                        members.stream().map(member -> deliver(member, message)).toList());
            // ResI and ResOPass
            case Restriction restriction ->
                around(
                        restriction,
                        deliver(
                                restriction.body(),
                                restriction.inward() ? message.restricted(restriction.guard()) : message));
        };
    }

    /** Rcv: each side's predicate must be true of the other's public attributes. */
    static List<AbcSystem> rcv(Component receiver, AbcMessage message) {
        List<AbcSystem> results = new ArrayList<>();
        if (!Valuation.satisfies(receiver.attributes().visible(), message.predicate())) {
            return results;
        }
        Valuation known = new Valuation(receiver.attributes().values(), message.sender(), List.of());
        for (Enabled enabled : enabled(receiver.process(), known)) {
            if (enabled.action instanceof Receive receive
                    && receive.variables().size() == message.values().size()) {
                Substitution values = new Substitution();
                for (int i = 0; i < message.values().size(); i++) {
                    values.with(
                            receive.variables().get(i),
                            new Literal(message.values().get(i)));
                }
                if (known.holds(values.apply(receive.guard()))) {
                    results.add(after(
                            receiver,
                            receive.updates().stream().map(values::apply).toList(),
                            enabled.context.apply(values.apply(receive.next()))));
                }
            }
        }
        return results;
    }

    /** Updates belong to their action, and run from left to right. */
    private static Component after(Component component, List<Update> updates, AbcProcess next) {
        AttributeEnvironment attributes = component.attributes();
        for (Update update : updates) {
            attributes =
                    attributes.with(update.attribute(), Valuation.of(attributes).value(update.value()));
        }
        return new Component(attributes, next);
    }

    private List<AbcSystem> together(List<List<AbcSystem>> reactions) {
        return Broadcasts.outcomes(reactions, forms).stream()
                .<AbcSystem>map(Composition::new)
                .toList();
    }

    private static List<AbcSystem> around(Restriction restriction, List<AbcSystem> bodies) {
        return bodies.stream().<AbcSystem>map(restriction::around).toList();
    }
}
