package org.klaim.internal.model;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.value.Loc;

/**
 * An error that fails a run.
 *
 * @param node where the process ran; null for an error in a property or a callback
 * @param cause what a Java agent threw
 */
public record Failure(
        @Nullable Loc node,
        SourcePosition place,
        String message,
        @Nullable Throwable cause) {
    @Override
    public String toString() {
        return place + ": " + message + (node == null ? "" : " (at node " + node + ")");
    }
}
