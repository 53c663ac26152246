package org.klaim.internal.lang;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.lang.compile.ExprCompiler;
import org.klaim.internal.lang.compile.GlobalNames;
import org.klaim.internal.lang.run.CompilationUnit;
import org.klaim.internal.lang.run.EvaluationContext;
import org.klaim.internal.lang.run.TypeChecks;
import org.klaim.internal.lang.syntax.Decl;
import org.klaim.internal.lang.syntax.Expr;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.Limits;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/** Compiles and evaluates the expressions of declarations. */
record DeclarationEvaluator(
        GlobalNames globals,
        CompilationUnit unit,
        Limits limits,
        @Nullable NetSpec net) {
    ExprCompiler compiler() {
        return ExprCompiler.plain(globals, unit);
    }

    EvaluationContext env(ExprCompiler compiler) {
        return new EvaluationContext(compiler.slots(), limits, net);
    }

    Object value(Expr expr) {
        ExprCompiler compiler = compiler();
        return compiler.term(expr).value(env(compiler));
    }

    Object valueOfParam(Decl.Param param) {
        ExprCompiler compiler = compiler();
        return compiler.heldBy(param.name(), param.value()).value(env(compiler));
    }

    /** A whole number within bounds. */
    int count(Expr expr, String what, int least, int most) {
        long count = TypeChecks.integer(value(expr), expr.place());
        if (count < least || count > most) {
            throw new InputException(expr.place(), what + " must be from " + least + " to " + most + ", not " + count);
        }
        return (int) count;
    }

    /** The same names, where functions see this net. */
    DeclarationEvaluator in(NetSpec known) {
        return new DeclarationEvaluator(globals, unit, limits, known);
    }

    /** What would fail a process is bad input when it happens before the net runs. */
    static <T> T beforeRunning(Supplier<T> work) {
        try {
            return work.get();
        } catch (ProcessException e) {
            Failure failure = e.at(null);
            throw new InputException(failure.place(), failure.message());
        }
    }

    static InputException refusal(SourcePosition place, IllegalArgumentException reason) {
        return reason instanceof InputException placed
                ? placed
                : new InputException(place, String.valueOf(reason.getMessage()));
    }
}
