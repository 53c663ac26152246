package org.klaim.internal.lang.syntax;

import java.util.List;
import org.klaim.internal.text.SourcePosition;

/** What receives a value in an assignment or a {@code for}: a variable, or a list to take apart. */
public sealed interface Binding {
    SourcePosition place();

    /** A variable, or {@code _}. */
    record Variable(SourcePosition place, String name) implements Binding {}

    /** {@code [a, b]}. */
    record Elements(SourcePosition place, List<Binding> elements) implements Binding {}
}
