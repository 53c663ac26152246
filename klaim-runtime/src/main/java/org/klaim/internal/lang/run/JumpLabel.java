package org.klaim.internal.lang.run;

/** A position in a body, which a jump can name before {@link Assembler#mark} has fixed it. */
public final class JumpLabel {
    int pc;
}
