package org.klaim;

import org.klaim.internal.value.Wildcard;

/** A field of a template that matches any value of one type. */
public enum Formal {
    /** Any value. */
    ANY(Wildcard.ANY),
    /** A 64-bit integer. */
    INT(Wildcard.INT),
    /** A floating-point number. */
    FLOAT(Wildcard.FLOAT),
    /** True or false. */
    BOOL(Wildcard.BOOL),
    /** Text. */
    STRING(Wildcard.STR),
    /** A {@code byte[]}. */
    BYTES(Wildcard.BYTES),
    /** A {@link Locality}. */
    LOCALITY(Wildcard.LOC),
    /** A list of values. */
    LIST(Wildcard.LIST),
    /** A {@link Proc}. */
    PROCESS(Wildcard.PROC),
    /** A map of values. */
    MAP(Wildcard.MAP);

    final Wildcard wildcard;

    Formal(Wildcard wildcard) {
        this.wildcard = wildcard;
    }
}
