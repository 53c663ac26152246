package org.klaim.net.internal.http.access;

import java.util.Locale;

/** Something that a token may do at a node. */
public enum Right {
    /** Put tuples. */
    OUT,
    /** Take and claim tuples. */
    IN,
    /** Read, watch and list tuples. */
    READ,
    /** Send code. */
    EVAL;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
