package org.klaim.internal.lang.run;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.MapAnnotations;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.ProcessException;
import org.klaim.internal.text.SourcePosition;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.text.TextEscapes;
import org.klaim.internal.topology.Graph;
import org.klaim.internal.topology.MapValues;
import org.klaim.internal.value.Loc;

/** The built-in functions {@code weight} and {@code property}, which read the data of a network map. */
public final class MapLookups {
    private MapLookups() {}

    /** The least number of the links between two nodes. A link without one counts 1. */
    static Object weight(Object[] arguments, NetSpec net, SourcePosition place) {
        Loc a = TypeChecks.locality(arguments[0], place);
        Loc b = TypeChecks.locality(arguments[1], place);
        String name = arguments.length > 2 ? TypeChecks.string(arguments[2], place) : null;
        List<Graph.Edge> edges =
                a.isFresh() || b.isFresh() ? List.of() : net.mapData().edges(a, b);
        if (edges.isEmpty() && !isDeclaredLink(a, b, net)) {
            throw new ProcessException(
                    place, "no link is declared between " + a + " and " + b + ", so it has no weight");
        }
        return edges.stream()
                .map(edge -> number(name == null ? edge.weight() : Graph.datum(edge.data(), name), a, b, place))
                .min(Comparator.comparingDouble(Number::doubleValue))
                .orElse(1L);
    }

    private static boolean isDeclaredLink(Loc a, Loc b, NetSpec net) {
        return !a.isFresh()
                && !b.isFresh()
                && (net.linkAll() ? !a.equals(b) : Collections.binarySearch(net.neighbours(a), b) >= 0);
    }

    /** The warning for a name that no link of the maps has, since a weight of 1 everywhere would hide a slip. */
    public static Optional<String> warningIfUnknown(String name, MapAnnotations maps) {
        List<Graph.Edge> all = maps.edges();
        if (all.isEmpty() || all.stream().anyMatch(edge -> Graph.datum(edge.data(), name) != null)) {
            return Optional.empty();
        }
        Set<String> known = new TreeSet<>();
        all.forEach(edge -> known.addAll(edge.data().keySet()));
        return Optional.of(
                "no link of the map has " + TextEscapes.quoted(name) + ", so each counts 1" + hint(name, known));
    }

    private static Number number(@Nullable Object datum, Loc a, Loc b, SourcePosition place) {
        Object value = datum == null ? 1L : value(datum instanceof String text ? MapValues.of(text) : datum);
        if (value instanceof Number number) {
            return number;
        }
        throw TypeChecks.mismatch("a number on the link " + a + " -- " + b, value, place);
    }

    /** A datum of a node, or else the third argument. */
    static Object property(Object[] arguments, NetSpec net, SourcePosition place) {
        Loc node = TypeChecks.locality(arguments[0], place);
        String name = TypeChecks.string(arguments[1], place);
        Map<String, Object> data = net.mapData().of(node);
        Object datum = Graph.datum(data, name);
        if (datum != null) {
            return value(datum);
        }
        if (arguments.length > 2) {
            return arguments[2];
        }
        String hint = hint(name, data.keySet());
        throw new ProcessException(
                place,
                "no map gives " + node + " the property " + TextEscapes.quoted(name)
                        + (hint.contains("did you mean") ? hint : "; property(l, name, default) allows for that"));
    }

    private static String hint(String name, Set<String> known) {
        return TextEscapes.printable(SpellingSuggestions.hint(name, known));
    }

    /** Adding zero turns -0.0, which is no value, into 0.0. */
    private static Object value(Object datum) {
        return datum instanceof Double number ? (Object) (number + 0.0) : datum;
    }
}
