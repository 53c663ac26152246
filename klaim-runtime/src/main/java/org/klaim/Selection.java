package org.klaim;

/**
 * What a {@link Space#select} came to.
 *
 * @param branch the position of the branch that took effect, from 0
 * @param tuple what it took, read or received; a tuple without fields for any other branch
 */
public record Selection(int branch, Tuple tuple) {}
