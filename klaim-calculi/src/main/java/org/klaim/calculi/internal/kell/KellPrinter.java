package org.klaim.calculi.internal.kell;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.klaim.calculi.internal.kell.KellTerm.Kell;
import org.klaim.calculi.internal.kell.KellTerm.Mention;
import org.klaim.calculi.internal.kell.KellTerm.Message;
import org.klaim.calculi.internal.kell.KellTerm.NameArgument;
import org.klaim.calculi.internal.kell.KellTerm.ProcessVariable;
import org.klaim.calculi.internal.kell.KellTerm.Reference;
import org.klaim.calculi.internal.kell.KellTerm.Replicated;
import org.klaim.calculi.internal.kell.KellTerm.Scope;
import org.klaim.calculi.internal.kell.KellTerm.Trigger;
import org.klaim.calculi.internal.kell.PatternSlot.AnyName;
import org.klaim.calculi.internal.kell.PatternSlot.AnyProcess;
import org.klaim.calculi.internal.kell.PatternSlot.Exactly;
import org.klaim.calculi.internal.kell.PatternSlot.Except;
import org.klaim.calculi.internal.kell.PatternSlot.Nested;
import org.klaim.calculi.internal.kell.PatternSlot.Wildcard;
import org.klaim.calculi.internal.syntax.TermPrinter;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;

/** Prints processes, with each restriction around just the parts that need it. */
record KellPrinter(TermPrinter out, boolean sharing) {
    String print(KellTerm term) {
        return switch (term) {
            case Scope scope -> out.parallel(units(scope));
            case ProcessVariable(Name name) -> name.text();
            case NameArgument(Name name) -> name.text();
            case Reference(Name name) -> "*" + name;
            case Mention(Name name) -> "0{" + name + "}";
            case Message(Name name, List<KellTerm> arguments, KellTerm next) ->
                name + list(arguments, this::whole) + continuation(next);
            case Kell(Name name, KellTerm content, KellTerm next) ->
                name + "[" + whole(content) + "]" + continuation(next);
            case Trigger trigger -> join(trigger.join()) + continuation(trigger.body());
            case Replicated(Trigger trigger) -> "!" + print(trigger);
        };
    }

    static String join(List<KellPattern> patterns) {
        return patterns.stream().map(KellPrinter::pattern).collect(Collectors.joining(" | ", "{", "}"));
    }

    private String whole(KellTerm term) {
        return term instanceof NameArgument ? print(term) : out.subterm(print(term), false);
    }

    private String continuation(KellTerm next) {
        return next.parts().isEmpty()
                ? ""
                : ". " + unit(next instanceof Scope scope ? units(scope) : List.of(print(next)));
    }

    private String unit(List<String> units) {
        return out.subterm(out.parallel(units), units.size() > 1);
    }

    private List<String> units(Scope scope) {
        if (scope.names().isEmpty()) {
            return units(scope.parts());
        }
        Scope folded = ReplicatedTriggers.fold(scope, sharing);
        List<String> units = new ArrayList<>();
        List<KellTerm> mentions = new ArrayList<>();
        for (ScopedParts<KellTerm> group : new ScopedParts<>(folded.names(), folded.parts()).groups()) {
            if (!group.names().isEmpty()) {
                units.add(out.subterm("new " + commas(group.names()) + ". " + unit(units(group.parts())), false));
            } else if (group.parts().getFirst() instanceof Mention mention) {
                mentions.add(mention);
            } else {
                units.addAll(units(group.parts()));
            }
        }
        units.addAll(units(mentions));
        return units;
    }

    private List<String> units(List<KellTerm> parts) {
        List<String> units = new ArrayList<>();
        List<Name> mentioned = new ArrayList<>();
        for (KellTerm part : parts) {
            switch (part) {
                case Mention(Name name) -> mentioned.add(name);
                case Scope inner -> units.addAll(units(inner));
                default -> units.add(whole(part));
            }
        }
        if (!mentioned.isEmpty()) {
            units.add("0{" + commas(mentioned) + "}");
        }
        return units;
    }

    private static String pattern(KellPattern pattern) {
        return switch (pattern.place()) {
            case LOCAL -> pattern.name() + list(pattern.slots(), KellPrinter::slot);
            case UP -> pattern.name() + list(pattern.slots(), KellPrinter::slot) + "@up";
            case DOWN -> pattern.name() + list(pattern.slots(), KellPrinter::slot) + "@down";
            case KELL -> pattern.name() + "[" + slot(pattern.slots().getFirst()) + "]";
            case REFERENCE -> "*" + pattern.name();
        };
    }

    private static String slot(PatternSlot slot) {
        return switch (slot) {
            case Wildcard() -> "_";
            case AnyProcess(Name variable) -> variable.text();
            case AnyName(Name binder) -> "(" + binder + ")";
            case Exactly(Name name) -> name.text();
            case Except(PatternSlot head, Name excluded) ->
                head instanceof AnyName(Name binder) ? "(" + binder + " != " + excluded + ")" : "!= " + excluded;
            case Nested(PatternSlot head, List<PatternSlot> slots) -> slot(head) + list(slots, KellPrinter::slot);
        };
    }

    private static <E> String list(List<E> items, Function<E, String> text) {
        return items.stream().map(text).collect(Collectors.joining(", ", "<", ">"));
    }

    private static String commas(List<Name> names) {
        return names.stream().map(Name::text).collect(Collectors.joining(", "));
    }
}
