package org.klaim.calculi.internal.abc;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.klaim.calculi.internal.abc.AbcExpression.Arithmetic;
import org.klaim.calculi.internal.abc.AbcExpression.Attribute;
import org.klaim.calculi.internal.abc.AbcExpression.Literal;
import org.klaim.calculi.internal.abc.AbcExpression.MessageField;
import org.klaim.calculi.internal.abc.AbcExpression.Owner;
import org.klaim.calculi.internal.abc.AbcExpression.ValueVariable;
import org.klaim.calculi.internal.abc.AbcPredicate.Comparison;
import org.klaim.calculi.internal.abc.AbcPredicate.Connective;
import org.klaim.calculi.internal.abc.AbcPredicate.Not;
import org.klaim.calculi.internal.abc.AbcPredicate.Truth;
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
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.term.Name;
import org.klaim.internal.text.TextEscapes;

/** Prints AbC as {@link AbcParser} reads it. */
record AbcPrinter(TermPrinter out) {
    String print(AbcTerm term) {
        return switch (term) {
            case AbcSystem system -> system(system);
            case AbcProcess process -> process(process);
            case AbcPredicate predicate -> guard(predicate, Owner.RECEIVER);
            case AbcExpression expression -> expression(expression, Owner.RECEIVER);
        };
    }

    private String system(AbcSystem system) {
        return switch (system) {
            case Composition(List<AbcSystem> members) ->
                out.parallel(members.stream()
                        .map(member -> out.subterm(system(member), member instanceof Composition))
                        .toList());
            case Component(AttributeEnvironment attributes, AbcProcess process) ->
                attributes(attributes) + "[" + out.subterm(process(process), false) + "]";
            case Restriction(boolean inward, AbcPredicate guard, AbcSystem body) ->
                (inward ? "inward " : "outward ") + guard(guard, Owner.RECEIVER) + " ["
                        + out.subterm(system(body), false) + "]";
        };
    }

    static String attributes(AttributeEnvironment attributes) {
        Set<String> names = new TreeSet<>(attributes.exposed());
        names.addAll(attributes.values().keySet());
        return names.stream()
                .map(name -> {
                    Object value = attributes.values().get(name);
                    return (attributes.exposed().contains(name) ? "" : "private ")
                            + name
                            + (value == null ? "" : " = " + value(value));
                })
                .collect(Collectors.joining(", ", "{", "}"));
    }

    /** Public attributes, as a component would declare them. */
    static String attributes(Map<String, Object> visible) {
        return attributes(new AttributeEnvironment(visible, visible.keySet()));
    }

    private String process(AbcProcess process) {
        return switch (process) {
            case Parallel(List<AbcProcess> members) ->
                out.parallel(members.stream()
                        .map(member -> out.subterm(process(member), isParallel(member)))
                        .toList());
            case Choice(List<AbcProcess> options) ->
                options.stream().map(this::tight).collect(Collectors.joining(" + "));
            case When(AbcPredicate guard, AbcProcess body) -> "when " + guard(guard, Owner.SELF) + " " + tight(body);
            case Prefix prefix ->
                action(prefix)
                        + updates(prefix.updates())
                        + (prefix.next().equals(Parallel.NIL) ? "" : ". " + tight(prefix.next()));
            case RecursiveCall(String name, List<AbcExpression> arguments) ->
                RecursiveDefinitions.call(name, expressions(arguments));
        };
    }

    private String tight(AbcProcess process) {
        return out.subterm(process(process), isParallel(process) || process instanceof Choice);
    }

    private static boolean isParallel(AbcProcess process) {
        return process instanceof Parallel(List<AbcProcess> members) && !members.isEmpty();
    }

    private static String action(Prefix prefix) {
        return switch (prefix) {
            case Send send when send.values().isEmpty() && send.guard().equals(Truth.FALSE) -> "tau";
            case Send send ->
                "send(" + String.join(", ", expressions(send.values())) + ")@" + guard(send.guard(), Owner.RECEIVER);
            case Receive receive ->
                receive.variables().stream().map(Name::text).collect(Collectors.joining(", ", "recv(", ")@"))
                        + guard(receive.guard(), Owner.SENDER);
        };
    }

    private static String updates(List<Update> updates) {
        return updates.isEmpty()
                ? ""
                : updates.stream()
                        .map(update -> update.attribute() + " := " + expression(update.value(), Owner.SELF))
                        .collect(Collectors.joining(", ", " [", "]"));
    }

    /** A message as a barb is written. */
    static String message(AbcMessage message) {
        return message.values().stream().map(AbcPrinter::value).collect(Collectors.joining(", ", "(", ")@"))
                + guard(message.predicate(), Owner.RECEIVER);
    }

    private static String guard(AbcPredicate predicate, Owner bare) {
        return predicate instanceof Truth ? predicate(predicate, bare) : "(" + predicate(predicate, bare) + ")";
    }

    private static String predicate(AbcPredicate predicate, Owner bare) {
        return switch (predicate) {
            case Truth(boolean value) -> value ? "tt" : "ff";
            case Not(AbcPredicate operand) ->
                "not " + (operand instanceof Connective ? guard(operand, bare) : predicate(operand, bare));
            case Connective(AbcPredicate left, boolean isAnd, AbcPredicate right) ->
                (left instanceof Connective inner && isAnd && !inner.isAnd()
                                ? guard(left, bare)
                                : predicate(left, bare))
                        + (isAnd ? " and " : " or ")
                        + (right instanceof Connective inner && (isAnd || !inner.isAnd())
                                ? guard(right, bare)
                                : predicate(right, bare));
            case Comparison comparison ->
                expression(comparison.left(), bare) + " " + comparison.relation().symbol + " "
                        + expression(comparison.right(), bare);
        };
    }

    private static List<String> expressions(List<AbcExpression> expressions) {
        return expressions.stream()
                .map(expression -> expression(expression, Owner.SELF))
                .toList();
    }

    private static String expression(AbcExpression expression, Owner bare) {
        return switch (expression) {
            case Literal(Object value) -> value(value);
            case ValueVariable(Name name) -> name.text();
            case Attribute(Owner owner, Name name) ->
                (owner == Owner.SELF ? "this." : owner == bare ? "" : "sender.") + name;
            case MessageField(long index) -> "msg[" + index + "]";
            case Arithmetic(AbcExpression left, boolean subtracts, AbcExpression right) ->
                expression(left, bare) + (subtracts ? " - " : " + ") + expression(right, bare);
        };
    }

    static String value(Object value) {
        return value instanceof String text ? TextEscapes.quoted(text) : value.toString();
    }
}
