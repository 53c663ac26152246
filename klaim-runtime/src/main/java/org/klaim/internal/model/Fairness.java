package org.klaim.internal.model;

/** Which endless runs count when a liveness property is judged. */
public enum Fairness {
    /** All of them. */
    NONE,
    /** Those in which a process that can move from some point on does move. */
    WEAK,
    /** Those in which a step with a given result is taken if it is possible again and again. */
    STRONG
}
