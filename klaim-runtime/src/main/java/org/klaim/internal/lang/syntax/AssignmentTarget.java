package org.klaim.internal.lang.syntax;

import java.util.List;
import org.klaim.internal.text.SourcePosition;

/** What receives a value in an assignment or a {@code for}: a variable, or a list to take apart. */
public sealed interface AssignmentTarget {
    SourcePosition place();

    /** A variable, or {@code _}. */
    record Variable(SourcePosition place, String name) implements AssignmentTarget {}

    /** {@code [a, b]}. */
    record Elements(SourcePosition place, List<AssignmentTarget> elements) implements AssignmentTarget {}
}
