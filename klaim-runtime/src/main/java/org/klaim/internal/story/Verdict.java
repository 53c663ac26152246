package org.klaim.internal.story;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.Property;
import org.klaim.internal.text.TextEscapes;

/**
 * What was found of a property or measure.
 *
 * @param value a {@code Boolean} for a property, any value for a measure; null when undecided
 */
public record Verdict(Property property, @Nullable Object value) {
    /** Whether a property that every run must keep was seen to be false. */
    public boolean isBroken() {
        boolean required = property.kind() != Property.Kind.SOMETIMES && property.kind() != Property.Kind.MEASURE;
        return required && value instanceof Boolean holds && !holds;
    }

    /** The property as it is declared, such as {@code always "agreement"}. */
    public String title() {
        return property.kind().name().toLowerCase(Locale.ROOT) + " " + TextEscapes.quoted(property.name());
    }
}
