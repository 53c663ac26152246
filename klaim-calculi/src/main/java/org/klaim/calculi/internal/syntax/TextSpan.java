package org.klaim.calculi.internal.syntax;

import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/** A stretch of a file's text, such as one declaration or what is left of it. */
public record TextSpan(String file, String text, int start, int end) {
    public static TextSpan of(String file, String text) {
        return new TextSpan(file, text, 0, text.length());
    }

    /** An error at the start of this span. */
    public InputException error(String problem) {
        return new InputException(SourcePosition.at(file, text, start), problem);
    }
}
