package org.klaim.calculi.internal.abc;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.klaim.calculi.internal.abc.AbcExpression.ValueVariable;
import org.klaim.calculi.internal.abc.AbcPredicate.Truth;
import org.klaim.calculi.internal.abc.AbcProcess.Choice;
import org.klaim.calculi.internal.abc.AbcProcess.Parallel;
import org.klaim.calculi.internal.abc.AbcProcess.Prefix;
import org.klaim.calculi.internal.abc.AbcProcess.Receive;
import org.klaim.calculi.internal.abc.AbcProcess.RecursiveCall;
import org.klaim.calculi.internal.abc.AbcProcess.Send;
import org.klaim.calculi.internal.abc.AbcProcess.When;
import org.klaim.calculi.internal.abc.RecursiveDefinitions.Abstraction;
import org.klaim.calculi.internal.syntax.KlaimIdentifiers;
import org.klaim.calculi.internal.term.CanonicalForms;
import org.klaim.calculi.internal.term.FreeNames;
import org.klaim.calculi.internal.term.Name;
import org.klaim.calculi.internal.term.ScopedParts;
import org.klaim.calculi.internal.term.TermSize;

/** Writes the processes of AbC as statements and procs of the {@code .klaim} language. */
final class KlaimProcessWriter {
    /** An action that a process may start with, the guards over it, and all that is left of the process after it. */
    private record Branch(List<AbcPredicate> guards, Prefix action) {}

    private final RecursiveDefinitions<AbcProcess> definitions;
    private final KlaimExpressionWriter expressions;
    private final KlaimIdentifiers identifiers = new KlaimIdentifiers();
    private final CanonicalForms forms = new CanonicalForms();
    private final Map<Integer, String> procNames = new HashMap<>();
    private final Queue<Map.Entry<String, Abstraction<AbcProcess>>> unwritten = new ArrayDeque<>();
    private int actions;

    KlaimProcessWriter(RecursiveDefinitions<AbcProcess> definitions, KlaimExpressionWriter expressions) {
        this.definitions = definitions;
        this.expressions = expressions;
    }

    /** The declarations of the procs that the blocks so far call. */
    List<String> procs() {
        List<String> procs = new ArrayList<>();
        while (!unwritten.isEmpty()) {
            Map.Entry<String, Abstraction<AbcProcess>> proc = unwritten.remove();
            procs.add(expressions.binding(
                    proc.getValue().parameters(),
                    parameters -> "proc " + proc.getKey() + "(" + String.join(", ", parameters) + ") "
                            + block(statements(proc.getValue().body(), true))));
        }
        return procs;
    }

    String block(AbcProcess process) {
        return block(statements(process, false));
    }

    private static String block(List<String> statements) {
        String body = String.join("\n", statements);
        if (!body.contains("\n")) {
            return body.isEmpty() ? "{ }" : "{ " + body + " }";
        }
        return "{\n" + body.indent(2) + "}";
    }

    private List<String> statements(AbcProcess process, boolean isWholeProc) {
        if (process instanceof Parallel(List<AbcProcess> members)) {
            List<String> statements = new ArrayList<>();
            for (int i = 0; i < members.size(); i++) {
                statements.addAll(
                        i + 1 < members.size()
                                ? List.of("spawn " + block(members.get(i)))
                                : statements(members.get(i), false));
            }
            return statements;
        }
        if (process instanceof RecursiveCall call) {
            return List.of(call(call.name(), definitions.get(call.name()), call.arguments()));
        }
        if (!isWholeProc && AbcNormalizer.unguardedCalls(process).findAny().isPresent()) {
            // Its branches come from the bodies of defs, which may lead back here.
            List<Name> variables = FreeNames.of(process).stream()
                    .filter(name -> !name.isFree())
                    .toList();
            return List.of(call(
                    "Choice",
                    new Abstraction<>(variables, process),
                    variables.stream().map(ValueVariable::new).toList()));
        }
        List<Branch> branches = branches(process);
        if (branches.size() <= 1) {
            return branches.stream()
                    .map(branch -> write(
                            branch,
                            (action, rest) -> rest.isEmpty() ? action : action + "\n" + String.join("\n", rest)))
                    .toList();
        }
        return List.of("select {\n"
                + branches.stream()
                        .map(branch -> write(branch, (action, rest) -> action + " " + block(rest))
                                .indent(2))
                        .collect(Collectors.joining())
                + "}");
    }

    private String call(String name, Abstraction<AbcProcess> proc, List<? extends AbcExpression> arguments) {
        String identifier = procNames.computeIfAbsent(forms.of(proc), unused -> {
            String unique = identifiers.unique(name);
            unwritten.add(Map.entry(unique, proc));
            return unique;
        });
        return identifier + "(" + expressions.values(arguments) + ")";
    }

    private String write(Branch branch, BiFunction<String, List<String>, String> layout) {
        TermSize.check(++actions, 0);
        Prefix action = branch.action();
        List<String> conditions = new ArrayList<>(
                branch.guards().stream().map(expressions::condition).toList());
        if (action instanceof Send send) {
            conditions.addAll(expressions.defined(send.values()));
        }
        String when = conditions.isEmpty() ? "" : "when " + String.join(" and ", conditions) + " ";
        return expressions.binding(action instanceof Receive receive ? receive.variables() : List.of(), variables -> {
            String head = action instanceof Send send
                    ? "send(" + expressions.values(send.values()) + ")" + clause(" to ", action.guard())
                    : variables.stream()
                                    .map(variable -> "!" + variable)
                                    .collect(Collectors.joining(", ", "receive(", ")"))
                            + clause(" from ", action.guard());
            String updates = action.updates().stream()
                    .map(update ->
                            expressions.attribute(update.attribute()) + " = " + expressions.value(update.value()))
                    .collect(Collectors.joining(", "));
            return layout.apply(
                    when + head + (updates.isEmpty() ? "" : " set " + updates), statements(action.next(), false));
        });
    }

    private String clause(String keyword, AbcPredicate guard) {
        return guard.equals(Truth.TRUE) ? "" : keyword + expressions.condition(guard);
    }

    private List<Branch> branches(AbcProcess process) {
        List<Branch> branches = new ArrayList<>();
        switch (process) {
            case Send send -> branches.add(new Branch(List.of(), send));
            case Receive receive -> branches.add(new Branch(List.of(), withNewVariables(receive)));
            case When(AbcPredicate guard, AbcProcess body) ->
                branches(body)
                        .forEach(inner -> branches.add(new Branch(
                                Stream.concat(Stream.of(guard), inner.guards().stream())
                                        .toList(),
                                inner.action())));
            case Choice choice -> choice.options().forEach(option -> branches.addAll(branches(option)));
            case Parallel(List<AbcProcess> members) -> {
                for (int i = 0; i < members.size(); i++) {
                    for (Branch inner : branches(members.get(i))) {
                        AbcProcess rest = new Parallel(
                                Broadcasts.replaced(members, i, inner.action().next()));
                        branches.add(new Branch(inner.guards(), inner.action().withNext(rest)));
                    }
                }
            }
            case RecursiveCall call -> branches.addAll(branches(new AbcNormalizer(definitions).process(call, true)));
        }
        TermSize.check(branches.size(), 0);
        return branches;
    }

    /** The processes beside a receive come into its scope, where it must not capture their variables. */
    private static Receive withNewVariables(Receive receive) {
        List<Name> variables = new ArrayList<>();
        Receive body = ScopedParts.lift(
                receive.variables(),
                new Receive(List.of(), receive.guard(), receive.updates(), receive.next()),
                variables);
        return new Receive(variables, body.guard(), body.updates(), body.next());
    }
}
