package org.klaim.check.internal.search;

/** A directed graph whose vertices are numbered from 0. */
public interface Digraph {
    /** In place of a successor, for an edge that does not count. */
    int NONE = -1;

    int size();

    int degree(int vertex);

    /** The end of one edge of a vertex, or {@link #NONE}. */
    int successor(int vertex, int edge);
}
