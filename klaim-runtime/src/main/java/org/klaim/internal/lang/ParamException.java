package org.klaim.internal.lang;

import org.klaim.internal.text.InputException;
import org.klaim.internal.text.SourcePosition;

/** A value that was given for a param that the net lacks, or that is of another type. */
public final class ParamException extends InputException {
    private final String param;

    ParamException(String param, String problem) {
        super(SourcePosition.of("--param"), problem);
        this.param = param;
    }

    public String param() {
        return param;
    }
}
