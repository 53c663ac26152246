package org.klaim;

import java.nio.charset.Charset;
import java.nio.file.Path;
import org.klaim.internal.model.Limits;
import org.klaim.internal.text.DecodingOptions;
import org.klaim.internal.topology.Graph;
import org.klaim.internal.topology.GraphGenerators;
import org.klaim.internal.topology.MapFiles;

/** A family of nodes with their links, for {@link Net.Builder#topology}. Immutable. */
public final class Topology {
    final Graph graph;

    private Topology(Graph graph) {
        this.graph = graph;
    }

    /** {@return nodes in a row} */
    public static Topology line(int nodes) {
        return new Topology(GraphGenerators.line(nodes));
    }

    /** {@return nodes in a circle} */
    public static Topology ring(int nodes) {
        return new Topology(GraphGenerators.ring(nodes));
    }

    /** {@return nodes that are each linked to the first} */
    public static Topology star(int nodes) {
        return new Topology(GraphGenerators.star(nodes));
    }

    /** {@return nodes that are all linked to each other} */
    public static Topology mesh(int nodes) {
        return new Topology(GraphGenerators.mesh(nodes));
    }

    /** {@return nodes in a grid, numbered row by row} */
    public static Topology grid(int rows, int columns) {
        return new Topology(GraphGenerators.grid(rows, columns));
    }

    /** {@return nodes in a tree, numbered level by level} */
    public static Topology tree(int nodes, int fanout) {
        return new Topology(GraphGenerators.tree(nodes, fanout));
    }

    /** {@return nodes of which each pair is linked with the given probability} */
    public static Topology random(int nodes, double probability, long seed) {
        return new Topology(GraphGenerators.random(nodes, probability, seed));
    }

    /**
     * {@return the map in a file of a common format, such as GraphML, GML, DOT or an edge list, in the file's order of nodes}
     *
     * @throws IllegalArgumentException if the file is missing or broken, with the place
     */
    public static Topology file(Path path) {
        return new Topology(MapFiles.read(path, Limits.DEFAULT.sourceBytes()));
    }

    /** As {@link #file(Path)}, for a file that is in this encoding unless it is Unicode. */
    public static Topology file(Path path, Charset encoding) {
        return new Topology(MapFiles.read(path, Limits.DEFAULT.sourceBytes(), DecodingOptions.of(encoding)));
    }
}
