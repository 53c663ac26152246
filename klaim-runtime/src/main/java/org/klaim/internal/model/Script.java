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
}
