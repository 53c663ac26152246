package org.klaim.internal.model;

/** Something that the code of a net may do, and that makes its check dearer. */
public enum CodeFeature {
    /** It sends a message or sets an attribute. */
    ATTRIBUTE_ACTIONS,
    /** It reads the attempt of a claim. */
    ATTEMPT_NUMBERS,
    /** It holds tuples. */
    HOLDS,
    /** It reads the fencing number of a hold. */
    FENCING_NUMBERS
}
