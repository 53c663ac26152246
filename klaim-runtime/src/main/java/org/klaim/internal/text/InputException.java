package org.klaim.internal.text;

/** Bad input, with where it is. The message reads {@code file:line:column: what and how to mend it}. */
public class InputException extends IllegalArgumentException {
    private final SourcePosition place;
    private final String problem;

    public InputException(SourcePosition place, String problem) {
        super(place + ": " + problem);
        this.place = place;
        this.problem = problem;
    }

    public SourcePosition place() {
        return place;
    }

    /** The message without the place. */
    public String problem() {
        return problem;
    }
}
