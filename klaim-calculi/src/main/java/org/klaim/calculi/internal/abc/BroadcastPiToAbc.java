package org.klaim.calculi.internal.abc;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.klaim.calculi.internal.abc.AbcExpression.Literal;
import org.klaim.calculi.internal.abc.AbcExpression.ValueVariable;
import org.klaim.calculi.internal.abc.AbcPredicate.Comparison;
import org.klaim.calculi.internal.abc.AbcPredicate.Relation;
import org.klaim.calculi.internal.abc.AbcPredicate.Truth;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Choice;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Input;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Message;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Output;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Parallel;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.RecursiveCall;
import org.klaim.calculi.internal.abc.BroadcastPiTerm.Tau;
import org.klaim.calculi.internal.abc.RecursiveDefinitions.Abstraction;
import org.klaim.calculi.internal.term.Name;

/** The encoding of broadcast pi in AbC (Table 6): a channel is the first value of a message to everyone. */
final class BroadcastPiToAbc {
    private BroadcastPiToAbc() {}

    /** The system for a term. The recursive defs that it calls are encoded into {@code target}. */
    static AbcSystem encode(
            BroadcastPiTerm term,
            RecursiveDefinitions<BroadcastPiTerm> source,
            RecursiveDefinitions<AbcProcess> target) {
        source.calledBy(List.of(term))
                .forEach((name, definition) ->
                        target.add(name, new Abstraction<>(definition.parameters(), process(definition.body()))));
        return system(term);
    }

    private static AbcSystem system(BroadcastPiTerm term) {
        return term.parts().size() > 1
                ? new AbcSystem.Composition(
                        term.parts().stream().map(BroadcastPiToAbc::system).toList())
                : new AbcSystem.Component(new AttributeEnvironment(Map.of(), Set.of()), process(term));
    }

    private static AbcProcess process(BroadcastPiTerm term) {
        return switch (term) {
            case Parallel nil -> AbcProcess.Parallel.NIL;
            case Choice(List<BroadcastPiTerm> options) ->
                new AbcProcess.Choice(
                        options.stream().map(BroadcastPiToAbc::process).toList());
            case Output(Message(Name channel, List<Name> names), BroadcastPiTerm next) ->
                new AbcProcess.Send(values(prepended(channel, names)), Truth.TRUE, List.of(), process(next));
            case Input(Name channel, List<Name> variables, BroadcastPiTerm next) -> {
                // Every binder has a name of its own, so the paper's capture of the channel in a(a) cannot happen.
                Name heard = Name.fresh("y");
                AbcPredicate onChannel = new Comparison(new ValueVariable(heard), Relation.EQUAL, value(channel));
                yield new AbcProcess.Receive(prepended(heard, variables), onChannel, List.of(), process(next));
            }
            case Tau(BroadcastPiTerm next) -> new AbcProcess.Send(List.of(), Truth.FALSE, List.of(), process(next));
            case RecursiveCall(String name, List<Name> arguments) ->
                new AbcProcess.RecursiveCall(name, values(arguments));
        };
    }

    private static List<Name> prepended(Name first, List<Name> rest) {
        return Stream.concat(Stream.of(first), rest.stream()).toList();
    }

    private static List<AbcExpression> values(List<Name> names) {
        return names.stream().map(BroadcastPiToAbc::value).toList();
    }

    private static AbcExpression value(Name name) {
        return name.serial() == 0 ? new Literal(name.text()) : new ValueVariable(name);
    }
}
