package org.klaim.internal.wire;

/** Bytes that are not a frame of this format, version and net. */
public final class MalformedFrameException extends IllegalArgumentException {
    public MalformedFrameException(String problem) {
        super(problem);
    }
}
