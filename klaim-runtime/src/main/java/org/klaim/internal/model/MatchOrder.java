package org.klaim.internal.model;

/** Which of several matching tuples a node may serve. */
public enum MatchOrder {
    /** The node says nothing: a live or simulated run serves the oldest, and the checker tries them all. */
    UNSPECIFIED,
    /** The oldest, on every engine. */
    ORDERED,
    /** Any, on every engine. */
    UNORDERED
}
