package org.klaim.internal.lang.syntax;

import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Wildcard;

/** One field of a template. */
public sealed interface TemplateField {
    /** A value that must be equal. */
    record Actual(Expr value) implements TemplateField {}

    /** {@code !x}, {@code !x: int}, or {@code _}, whose variable is {@code "_"}. */
    record Formal(SourcePosition place, String variable, Wildcard wildcard) implements TemplateField {}
}
