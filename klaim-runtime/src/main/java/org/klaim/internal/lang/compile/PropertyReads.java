package org.klaim.internal.lang.compile;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.klaim.internal.lang.run.Builtin;
import org.klaim.internal.lang.run.CompiledProperty;

/** What one property looks at, itself or through functions, collected while it is compiled. */
final class PropertyReads {
    final List<CompiledProperty.Look> looks = new ArrayList<>();
    final Set<Builtin> builtins = EnumSet.noneOf(Builtin.class);
    boolean readsAttributes;

    /** The functions of the net, compiled anew for this property, since in it {@code readall} is no step. */
    final FunctionTable functions;

    PropertyReads(GlobalNames globals) {
        functions = globals.functions.observing(this);
    }
}
