package org.klaim.calculi.internal.kell;

import java.util.List;
import java.util.Map;
import org.klaim.calculi.internal.kell.KellTerm.Message;
import org.klaim.calculi.internal.kell.KellTerm.NameArgument;
import org.klaim.calculi.internal.term.CalculusTerm;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.TermPartVisitor;

/** What a pattern asks of one argument (section 5.2). Names and processes are two sorts. */
sealed interface PatternSlot extends CalculusTerm {
    @Override
    PatternSlot rebuild(TermPartVisitor visitor);

    /** Whether normal arguments fit the slots one by one. What they bind is added to the bindings. */
    static boolean matchAll(List<PatternSlot> slots, List<KellTerm> arguments, Map<Name, KellTerm> bindings) {
        boolean matches = slots.size() == arguments.size();
        for (int i = 0; matches && i < slots.size(); i++) {
            matches = slots.get(i).match(arguments.get(i), bindings);
        }
        return matches;
    }

    /** Whether a normal argument fits. What it binds is added to the bindings. */
    default boolean match(KellTerm argument, Map<Name, KellTerm> bindings) {
        return switch (this) {
            case Wildcard() -> true;
            case AnyProcess(Name variable) -> !(argument instanceof NameArgument) && bind(variable, argument, bindings);
            case AnyName(Name binder) -> argument instanceof NameArgument && bind(binder, argument, bindings);
            case Exactly(Name name) ->
                argument instanceof NameArgument given && given.name().equals(name);
            case Except(PatternSlot head, Name excluded) ->
                argument instanceof NameArgument given && !given.name().equals(excluded) && head.match(given, bindings);
            case Nested(PatternSlot head, List<PatternSlot> slots) ->
                argument instanceof Message message
                        && message.next().parts().isEmpty()
                        && head.match(new NameArgument(message.name()), bindings)
                        && matchAll(slots, message.arguments(), bindings);
        };
    }

    /** Adds a binding, unless a repeated {@code (n)} already has another name. */
    static boolean bind(Name binder, KellTerm value, Map<Name, KellTerm> bindings) {
        KellTerm earlier = bindings.putIfAbsent(binder, value);
        return earlier == null || earlier.equals(value);
    }

    /** {@code _}. */
    record Wildcard() implements PatternSlot {
        @Override
        public PatternSlot rebuild(TermPartVisitor visitor) {
            return this;
        }
    }

    /** {@code X}, which the trigger binds. */
    record AnyProcess(Name variable) implements PatternSlot {
        @Override
        public PatternSlot rebuild(TermPartVisitor visitor) {
            return new AnyProcess(visitor.name(variable));
        }
    }

    /** {@code (n)}, which the trigger binds. */
    record AnyName(Name binder) implements PatternSlot {
        @Override
        public PatternSlot rebuild(TermPartVisitor visitor) {
            return new AnyName(visitor.name(binder));
        }
    }

    /** {@code a}. */
    record Exactly(Name name) implements PatternSlot {
        @Override
        public PatternSlot rebuild(TermPartVisitor visitor) {
            return new Exactly(visitor.name(name));
        }
    }

    /** {@code != a} if the head is a wildcard, and {@code (n != a)} if it is {@code (n)}. */
    record Except(PatternSlot head, Name excluded) implements PatternSlot {
        @Override
        public PatternSlot rebuild(TermPartVisitor visitor) {
            return new Except(visitor.term(head), visitor.name(excluded));
        }
    }

    /** {@code head<slot, ...>}: a process that is one message with no continuation. */
    record Nested(PatternSlot head, List<PatternSlot> slots) implements PatternSlot {
        @Override
        public PatternSlot rebuild(TermPartVisitor visitor) {
            return new Nested(visitor.term(head), visitor.terms(slots));
        }
    }
}
