package org.klaim.internal.topology;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import org.klaim.internal.topology.Graph.Edge;

/** Generated graphs. Each method throws {@link IllegalArgumentException} for a graph that is empty or too large. */
public final class GraphGenerators {
    private GraphGenerators() {}

    public static Graph line(int n) {
        return graph(n, toParents("line", n, i -> i - 1));
    }

    /** A ring of one or two nodes is a line. */
    public static Graph ring(int n) {
        List<Edge> edges = toParents("ring", n, i -> i - 1);
        if (n > 2) {
            edges.add(new Edge(n - 1, 0));
        }
        return graph(n, edges);
    }

    /** Node 0 is the hub of the other {@code n - 1}. */
    public static Graph star(int n) {
        return graph(n, toParents("star", n, i -> 0));
    }

    /** Filled level by level from the root, node 0. */
    public static Graph tree(int n, int fanout) {
        require(fanout >= 1, "a tree needs a fanout of at least 1, not " + fanout);
        return graph(n, toParents("tree", n, i -> (i - 1) / fanout));
    }

    public static Graph mesh(int n) {
        requireNodes("mesh", n);
        requireEdges("mesh", pairs(n));
        List<Edge> edges = new ArrayList<>();
        for (int a = 0; a < n; a++) {
            for (int b = a + 1; b < n; b++) {
                edges.add(new Edge(a, b));
            }
        }
        return graph(n, edges);
    }

    /** Numbered row by row. */
    public static Graph grid(int rows, int columns) {
        require(rows >= 1 && columns >= 1, "a grid needs at least 1 row and 1 column, not " + rows + " by " + columns);
        requireNodes("grid", (long) rows * columns);
        int n = rows * columns;
        List<Edge> edges = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            if ((i + 1) % columns != 0) {
                edges.add(new Edge(i, i + 1));
            }
            if (i + columns < n) {
                edges.add(new Edge(i, i + columns));
            }
        }
        return graph(n, edges);
    }

    /** Links each pair with the given probability, so the graph may be disconnected. A seed always gives the same. */
    public static Graph random(int n, double probability, long seed) {
        requireNodes("random graph", n);
        require(probability >= 0 && probability <= 1, "a probability must be from 0 to 1, not " + probability);
        requireEdges("random graph", (long) (pairs(n) * probability));
        SplittableRandom random = new SplittableRandom(seed);
        List<Edge> edges = new ArrayList<>();
        // The gaps between chosen pairs are geometric: drawing those costs a draw for each edge, not for each pair.
        long a = -1;
        int b = 1;
        while (probability > 0 && b < n) {
            double gap = StrictMath.log1p(-random.nextDouble()) / StrictMath.log1p(-probability);
            a += 1 + Math.min((long) gap, pairs(n));
            while (a >= b && b < n) {
                a -= b;
                b++;
            }
            if (b < n) {
                edges.add(new Edge((int) a, b));
            }
        }
        return graph(n, edges);
    }

    private static List<Edge> toParents(String shape, int n, IntUnaryOperator parent) {
        requireNodes(shape, n);
        List<Edge> edges = new ArrayList<>();
        for (int i = 1; i < n; i++) {
            edges.add(new Edge(parent.applyAsInt(i), i));
        }
        return edges;
    }

    private static Graph graph(int n, List<Edge> edges) {
        return new Graph(Collections.nCopies(n, ""), edges);
    }

    private static long pairs(int n) {
        return n * (n - 1L) / 2;
    }

    private static void requireNodes(String shape, long n) {
        require(
                n >= 1 && n <= Graph.MOST_NODES,
                "a " + shape + " has from 1 to " + Graph.MOST_NODES + " nodes, not " + n);
    }

    private static void requireEdges(String shape, long edges) {
        require(
                edges <= Graph.MOST_EDGES,
                "this " + shape + " would have " + edges + " links, and a topology has at most " + Graph.MOST_EDGES);
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }
}
