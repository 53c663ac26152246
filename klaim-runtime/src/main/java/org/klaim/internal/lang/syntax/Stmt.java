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

    /** {@code outall}, or an {@code out} with a delay or a time to live. */
    record Put(
            SourcePosition place,
            Tuples tuples,
            @Nullable Expr target,
            @Nullable Expr delay,
            @Nullable Expr ttl) implements Directed {}

    /** The fields of one tuple, or if {@code many}, one expression for a list of lists. */
    record Tuples(List<Expr> operands, boolean many) {}

    /** {@code eval(code)@target}. */
    record Eval(SourcePosition place, Expr code, @Nullable Expr target) implements Directed {}

    /** {@code spawn code}. */
    record Spawn(SourcePosition place, Expr code) implements Stmt {}

    /** A call of a proc, a function, or a variable that holds a process. */
    record Call(SourcePosition place, String name, List<Expr> arguments) implements Stmt {}

    /** {@code binding = value}, which {@code declares} its variables if it starts with {@code let}. */
    record Assign(SourcePosition place, boolean declares, AssignmentTarget binding, Expr value) implements Stmt {}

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

    /** The head of a claim or a hold. One that is no test stands as the only branch of an {@link If}, and never fails. */
    sealed interface Acquire extends Test {
        SourcePosition place();

        @Nullable
        Expr target();

        Expr lease();

        /** The variable for the attempt or the fence. */
        String number();

        @Nullable
        Expr within();
    }

    /** {@code claim(template)@target lease time attempt !number}. */
    record Claim(
            SourcePosition place,
            List<TemplateField> template,
            @Nullable Expr target,
            Expr lease,
            String number,
            @Nullable Expr within)
            implements Acquire {}

    /** {@code hold(fields)@target lease time unless (template) fence !number}. */
    record Hold(
            SourcePosition place,
            List<Expr> fields,
            @Nullable Expr target,
            Expr lease,
            @Nullable List<TemplateField> unless,
            boolean waits,
            String number,
            @Nullable Expr within)
            implements Acquire {}

    /** A statement about the lease of the innermost claim or hold. */
    sealed interface Settle extends Stmt {}

    /** {@code commit(fields)} or {@code commitall(tuples)}; {@code commit()} has no results. */
    record Commit(SourcePosition place, @Nullable Tuples results) implements Settle {}

    /** {@code renew()}. */
    record Renew(SourcePosition place) implements Settle {}

    /** {@code release(reason) delay time}. */
    record Release(
            SourcePosition place,
            @Nullable Expr reason,
            @Nullable Expr delay) implements Settle {}

    /** A commit or a renewal, which succeeds unless the lease has lapsed. */
    record Settled(Settle settle) implements Test {}

    /** A {@link Down} or an {@link OnAttributes} with a timeout. */
    record TimedAction(Stmt action, Expr within) implements Test {}

    /** {@code select}; {@code timedOut} is the body of its {@code within}. */
    record Select(
            SourcePosition place,
            List<Case> cases,
            @Nullable Expr within,
            List<Stmt> timedOut) implements Stmt {}

    /** One branch of a {@link Select}. */
    record Case(Stmt action, List<Stmt> body) {}

    /** {@code down(node)}. */
    record Down(SourcePosition place, Expr node) implements Stmt {}

    /** {@code send}, {@code receive}, {@code await} or {@code set}. */
    record OnAttributes(SourcePosition place, AttributeAction action) implements Stmt {}

    /** Such as {@code send(x)}, which is the call if the net has a name of its own for that word. */
    record ActionOrCall(Stmt action, Call call) implements Stmt {
        @Override
        public SourcePosition place() {
            return call.place();
        }
    }

    /** {@code while condition body}. */
    record While(SourcePosition place, Expr condition, List<Stmt> body) implements Stmt {}

    /** {@code for binding in source body}. */
    record For(SourcePosition place, AssignmentTarget binding, Expr source, List<Stmt> body) implements Stmt {}

    /** {@code break}. */
    record Break(SourcePosition place) implements Stmt {}

    /** {@code continue}. */
    record Continue(SourcePosition place) implements Stmt {}

    /** {@code return}, which in a function may have a value. */
    record Return(SourcePosition place, @Nullable Expr value) implements Stmt {}

    /** {@code choose binding in options}. */
    record Choose(SourcePosition place, AssignmentTarget binding, Expr options) implements Stmt {}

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
