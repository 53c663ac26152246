package org.klaim.check.internal.moves;

import java.util.function.UnaryOperator;
import org.klaim.check.internal.state.ActionRenaming;
import org.klaim.internal.lang.run.Closure;
import org.klaim.internal.lang.run.Interpreter;
import org.klaim.internal.lang.run.ProcessSnapshot;
import org.klaim.internal.lang.run.ValueRewriter;
import org.klaim.internal.model.ActionResult;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;

/** What sets a process computing: the result of its action, or its start. The outcome depends on nothing else. */
public sealed interface ProcessInput {
    /** An action has completed or timed out. */
    record Resume(ProcessSnapshot process, ActionResult result, Attributes attributes) implements ProcessInput {
        @Override
        public Loc here() {
            return process.here();
        }

        @Override
        public Interpreter interpreter() {
            Interpreter interpreter = process.thaw();
            interpreter.resume(result);
            return interpreter;
        }

        @Override
        public Resume renamed(UnaryOperator<Loc> rename) {
            return new Resume(
                    process.renamed(rename),
                    ActionRenaming.renamed(result, rename),
                    ActionRenaming.renamed(attributes, rename));
        }
    }

    /** Code starts as a new process. */
    record Start(Code code, Loc here, Attributes attributes) implements ProcessInput {
        @Override
        public Interpreter interpreter() {
            if (code instanceof Closure closure) {
                return closure.start(here);
            }
            throw LocalComputation.refusalOfAgents();
        }

        @Override
        public Start renamed(UnaryOperator<Loc> rename) {
            return new Start(
                    (Code) ValueRewriter.localities(code, rename),
                    rename.apply(here),
                    ActionRenaming.renamed(attributes, rename));
        }
    }

    Loc here();

    /** Those of its node, which it reads as {@code this}. */
    Attributes attributes();

    /** The process, ready to compute. */
    Interpreter interpreter();

    ProcessInput renamed(UnaryOperator<Loc> rename);
}
