package org.klaim.internal.model;

import org.klaim.internal.text.TextEscapes;

/** One {@code name = value} of a {@code set}. */
public record AttributeUpdate(String name, AttributeExpr value) {
    @Override
    public String toString() {
        return TextEscapes.printable(name) + " = " + value;
    }
}
