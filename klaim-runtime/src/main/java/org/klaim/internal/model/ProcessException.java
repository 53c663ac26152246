package org.klaim.internal.model;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;

/** A failed assertion or a run-time error, in a process or a property. */
public class ProcessException extends RuntimeException {
    private final SourcePosition place;

    public ProcessException(SourcePosition place, String message) {
        super(message, null, false, false);
        this.place = place;
    }

    public Failure at(@Nullable Loc node) {
        return new Failure(node, place, String.valueOf(getMessage()), null);
    }
}
