package org.klaim.internal.model;

import java.util.List;
import org.klaim.internal.value.Code;
import org.klaim.internal.value.Loc;

/** {@code .klaim} code as a value. */
public interface Script extends Code {
    /** A new process that runs this code at the given locality. */
    SteppableProcess start(Loc where);

    /** This code as plain values, for {@link CompiledCode#unpack} on another host. Captured code may appear among them. */
    List<Object> pack();

    /** The expression whose {@link AttributeExpr#asValue} this is, or an {@link IllegalArgumentException} if it is a process. */
    default AttributeExpr asExpression() {
        throw new IllegalArgumentException("this is not a predicate of this net");
    }
}
