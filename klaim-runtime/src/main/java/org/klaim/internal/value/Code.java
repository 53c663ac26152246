package org.klaim.internal.value;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A process as a value. {@code equals} is structural, for engines that compare states; in the language and in
 * matching, nothing equals a process.
 */
public interface Code {
    /** How a person would write it. */
    String source();

    /** The text by which processes are ordered: the source, with fresh localities written so as to keep their order. */
    default String sortKey() {
        return source();
    }

    /** The values that travel with it, which count towards size and nesting limits. */
    List<Object> captured();

    /** The locality whose meaning of {@code self} and of logical names it keeps; null if none. */
    default @Nullable Loc scope() {
        return null;
    }
}
