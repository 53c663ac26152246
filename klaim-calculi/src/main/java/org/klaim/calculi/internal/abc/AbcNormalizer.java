package org.klaim.calculi.internal.abc;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.klaim.calculi.internal.abc.AbcProcess.Choice;
import org.klaim.calculi.internal.abc.AbcProcess.Parallel;
import org.klaim.calculi.internal.abc.AbcProcess.Prefix;
import org.klaim.calculi.internal.abc.AbcProcess.RecursiveCall;
import org.klaim.calculi.internal.abc.AbcProcess.When;
import org.klaim.calculi.internal.abc.AbcSystem.Component;
import org.klaim.calculi.internal.abc.AbcSystem.Composition;
import org.klaim.calculi.internal.abc.AbcSystem.Restriction;
import org.klaim.calculi.internal.abc.RecursiveDefinitions.Abstraction;
import org.klaim.calculi.internal.term.Substitution;
import org.klaim.calculi.internal.term.TermSize;

/** Flattens AbC's compositions and choices, drops their zeros, and opens the calls that are under no action. */
final class AbcNormalizer {
    private final RecursiveDefinitions<AbcProcess> recursive;
    private int size;

    AbcNormalizer(RecursiveDefinitions<AbcProcess> recursive) {
        this.recursive = recursive;
    }

    AbcSystem system(AbcSystem system) {
        return switch (system) {
            case Composition(List<AbcSystem> members) -> {
                List<AbcSystem> flat = new ArrayList<>();
                for (AbcSystem member : members) {
                    AbcSystem normal = system(member);
                    flat.addAll(normal instanceof Composition inner ? inner.members() : List.of(normal));
                }
                yield flat.size() == 1 ? flat.getFirst() : new Composition(flat);
            }
            case Component(AttributeEnvironment attributes, AbcProcess process) ->
                new Component(attributes, process(process, true));
            case Restriction restriction -> restriction.around(system(restriction.body()));
        };
    }

    AbcProcess process(AbcProcess process, boolean running) {
        TermSize.check(++size, 0);
        return switch (process) {
            case Parallel(List<AbcProcess> members) -> {
                List<AbcProcess> flat = new ArrayList<>();
                for (AbcProcess member : members) {
                    AbcProcess normal = process(member, running);
                    flat.addAll(normal instanceof Parallel inner ? inner.members() : List.of(normal));
                }
                yield flat.size() == 1 ? flat.getFirst() : new Parallel(flat);
            }
            case Choice(List<AbcProcess> options) -> {
                List<AbcProcess> flat = new ArrayList<>();
                for (AbcProcess option : options) {
                    AbcProcess normal = process(option, running);
                    flat.addAll(normal instanceof Choice inner ? inner.options() : List.of(normal));
                }
                flat.removeIf(Parallel.NIL::equals);
                yield flat.isEmpty() ? Parallel.NIL : flat.size() == 1 ? flat.getFirst() : new Choice(flat);
            }
            case When(AbcPredicate guard, AbcProcess body) -> new When(guard, process(body, running));
            case Prefix prefix -> prefix.withNext(process(prefix.next(), false));
            case RecursiveCall call -> running ? process(open(call), true) : call;
        };
    }

    private AbcProcess open(RecursiveCall call) {
        Abstraction<AbcProcess> definition = recursive.get(call.name());
        Substitution arguments = new Substitution();
        for (int i = 0; i < call.arguments().size(); i++) {
            arguments.with(definition.parameters().get(i), call.arguments().get(i));
        }
        return arguments.apply(definition.body());
    }

    /** The defs that a process calls under no action. */
    static Stream<String> unguardedCalls(AbcProcess process) {
        return switch (process) {
            case Parallel(List<AbcProcess> members) -> members.stream().flatMap(AbcNormalizer::unguardedCalls);
            case Choice(List<AbcProcess> options) -> options.stream().flatMap(AbcNormalizer::unguardedCalls);
            case When when -> unguardedCalls(when.body());
            case Prefix prefix -> Stream.empty();
            case RecursiveCall call -> Stream.of(call.name());
        };
    }
}
