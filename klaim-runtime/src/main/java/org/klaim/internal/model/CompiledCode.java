package org.klaim.internal.model;

import java.util.List;
import java.util.Set;

/** The compiled {@code .klaim} side of a net. Thread-safe. */
public interface CompiledCode {
    /** The names of the declared procs. */
    Set<String> procs();

    /** What identifies each proc and block of the files, by its position in packed code, even in a changed net. */
    List<String> signatures();

    /**
     * The code of a call to a declared proc.
     *
     * @throws IllegalArgumentException if the name or the number of arguments is wrong
     */
    Script call(String proc, List<Object> arguments);

    /**
     * Rebuilds what {@link Script#pack} made, trusting none of it.
     *
     * @throws IllegalArgumentException if it is not well-formed code of this net
     */
    Script unpack(List<Object> packed);

    /** Which attributes the code asks about and sets. */
    AttributeUsage attributeUsage();

    /** What the code of the files may do. */
    default Set<CodeFeature> features() {
        return Set.of();
    }
}
