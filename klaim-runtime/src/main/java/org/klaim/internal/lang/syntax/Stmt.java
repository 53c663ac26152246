package org.klaim.internal.lang.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Action;
import org.klaim.internal.text.SourcePosition;

/** A statement. A null target means the locality where the process runs. */
public sealed interface Stmt {
    SourcePosition place();

    /** A statement that acts on a space, and so can be the test of an {@code if}. */
    sealed interface Directed extends Stmt {
        @Nullable
        Expr target();
    }

    /** {@code out(fields)@target}. */
    record Out(
            SourcePosition place,
            List<Expr> fields,
            @Nullable Expr target) implements Directed {}

    /** {@code in}, {@code read} and their probing and bulk forms. */
    record Query(
            SourcePosition place,
            Action.Verb verb,
            List<TemplateField> fields,
            @Nullable Expr target) implements Directed {}

    /** {@code eval(code)@target}. */
    record Eval(SourcePosition place, Expr code, @Nullable Expr target) implements Directed {}

    /** {@code spawn code}. */
    record Spawn(SourcePosition place, Expr code) implements Stmt {}

    /** A call of a proc, a function, or a variable that holds a process. */
    record Call(SourcePosition place, String name, List<Expr> arguments) implements Stmt {}

    /** {@code binding = value}, which {@code declares} its variables if it starts with {@code let}. */
    record Assign(SourcePosition place, boolean declares, Binding binding, Expr value) implements Stmt {}

    /** {@code variable[i][j] = value}, or with an {@code operator}, {@code variable[i][j] += value}. */
    record Update(
            SourcePosition place,
            String variable,
            List<Expr> indexes,
            @Nullable String operator,
            Expr value) implements Stmt {}

    /** A whole chain of {@code if} and {@code else if}. */
    record If(SourcePosition place, List<Branch> branches, List<Stmt> otherwise) implements Stmt {}

    /** One test of an {@link If} with what it guards. */
    record Branch(Test test, List<Stmt> body) {}

    /** What an {@code if} can ask. */
    sealed interface Test {}

    /** A bool. */
    record Condition(Expr value) implements Test {}

    /** A probe, or an action with a timeout. */
    record Attempt(Directed action, @Nullable Expr within) implements Test {}

    /** {@code while condition body}. */
    record While(SourcePosition place, Expr condition, List<Stmt> body) implements Stmt {}

    /** {@code for binding in source body}. */
    record For(SourcePosition place, Binding binding, Expr source, List<Stmt> body) implements Stmt {}

    /** {@code break}. */
    record Break(SourcePosition place) implements Stmt {}

    /** {@code continue}. */
    record Continue(SourcePosition place) implements Stmt {}

    /** {@code return}, which in a function may have a value. */
    record Return(SourcePosition place, @Nullable Expr value) implements Stmt {}

    /** {@code choose variable in options}. */
    record Choose(SourcePosition place, String variable, Expr options) implements Stmt {}

    /** An assertion; without a message of its own, it has the text of its condition. */
    record Assert(SourcePosition place, Expr condition, String message) implements Stmt {}

    /** {@code new(variable)}. */
    record New(SourcePosition place, String variable) implements Stmt {}

    /** {@code login(peer)} or {@code logout(peer)}. */
    record Relink(SourcePosition place, boolean login, Expr peer) implements Stmt {}

    /** {@code sleep(duration)}. */
    record Sleep(SourcePosition place, Expr duration) implements Stmt {}

    /** {@code print(values)}. */
    record Print(SourcePosition place, List<Expr> values) implements Stmt {}
}
