package org.klaim.calculi.internal.term;

import static org.assertj.core.api.Assertions.assertThat;
import static org.klaim.calculi.internal.testing.TermProperties.forSeeds;
import static org.klaim.calculi.internal.testing.TermProperties.shuffled;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Restrictions over edges are directed graphs, so canonical forms can be held to graph isomorphism. */
class CanonicalFormsTest {
    private record Edge(Name from, Name to) implements CalculusTerm {
        @Override
        public Edge rebuild(TermPartVisitor parts) {
            return new Edge(parts.name(from), parts.name(to));
        }
    }

    private record Binding(Name name, CalculusTerm body) implements CalculusTerm {
        @Override
        public Binding rebuild(TermPartVisitor parts) {
            return new Binding(parts.bind(name), parts.term(body));
        }
    }

    private static final Name X = Name.of("x");
    private static final Name Y = Name.of("y");

    private final CanonicalForms forms = new CanonicalForms();

    @Test
    void graphsHaveOneFormExactlyIfTheyAreIsomorphic() {
        forSeeds(1_500, random -> {
            int vertices = 2 + random.nextInt(3);
            List<int[]> a = randomEdges(vertices, random);
            List<int[]> b = randomEdges(vertices, random);
            boolean isomorphic = isomorphic(a, b, vertices, new ArrayList<>());
            assertThat(forms.of(graph(vertices, a)) == forms.of(graph(vertices, b)))
                    .isEqualTo(isomorphic);
            assertThat(forms.of(nested(graph(vertices, a))) == forms.of(nested(graph(vertices, b))))
                    .isEqualTo(isomorphic);
        });
    }

    @Test
    void regularGraphsKeepTheirFormInAnyOrder() {
        forSeeds(60, random -> {
            List<int[]> edges = new ArrayList<>();
            for (int round = 0; round < 2; round++) {
                List<Integer> targets =
                        new ArrayList<>(IntStream.range(0, 9).boxed().toList());
                Collections.shuffle(targets, random);
                IntStream.range(0, 9).forEach(i -> edges.add(new int[] {i, targets.get(i)}));
            }
            for (ScopedParts<?> term : List.of(graph(9, edges), nested(graph(9, edges)))) {
                assertThat(forms.of(shuffled(term, random))).isEqualTo(forms.of(term));
            }
        });
    }

    @Test
    void aCliqueIsNotTriedInEveryOrder() {
        List<int[]> edges = new ArrayList<>();
        IntStream.range(0, 144).forEach(i -> edges.add(new int[] {i / 12, i % 12}));
        assertThat(forms.of(shuffled(graph(12, edges), new Random(1)))).isEqualTo(forms.of(graph(12, edges)));
    }

    @Test
    void anInnerBinderHidesAnOuterOne() {
        CalculusTerm hiding = new Binding(X, new Binding(X, new Edge(X, X)));
        assertThat(forms.of(hiding)).isEqualTo(forms.of(new Binding(X, new Binding(Y, new Edge(Y, Y)))));
        assertThat(forms.of(hiding)).isNotEqualTo(forms.of(new Binding(X, new Binding(Y, new Edge(X, X)))));
    }

    @Test
    void substitutionAndPrintingCaptureNothing() {
        Binding result = new Substitution().with(Y, X).apply(new Binding(X, new Edge(X, Y)));
        assertThat(FreeNames.of(result)).containsExactly(X);
        assertThat(ReadableNames.of(result)).isEqualTo(new Binding(Name.of("x1"), new Edge(Name.of("x1"), X)));
    }

    private static List<int[]> randomEdges(int vertices, Random random) {
        return IntStream.range(0, 3)
                .mapToObj(i -> new int[] {random.nextInt(vertices), random.nextInt(vertices)})
                .toList();
    }

    private static ScopedParts<Edge> graph(int vertices, List<int[]> edges) {
        List<Name> names =
                IntStream.range(0, vertices).mapToObj(i -> Name.fresh("v")).toList();
        return new ScopedParts<>(
                names,
                edges.stream()
                        .map(edge -> new Edge(names.get(edge[0]), names.get(edge[1])))
                        .toList());
    }

    /** With all edges inside one part, so that the restriction cannot be split. */
    private static ScopedParts<Binding> nested(ScopedParts<Edge> graph) {
        return new ScopedParts<>(graph.names(), List.of(new Binding(X, new ScopedParts<>(List.of(), graph.parts()))));
    }

    private static boolean isomorphic(List<int[]> a, List<int[]> b, int vertices, List<Integer> images) {
        if (images.size() == vertices) {
            return a.stream()
                    .map(edge -> images.get(edge[0]) * vertices + images.get(edge[1]))
                    .sorted()
                    .toList()
                    .equals(b.stream()
                            .map(edge -> edge[0] * vertices + edge[1])
                            .sorted()
                            .toList());
        }
        return IntStream.range(0, vertices).filter(v -> !images.contains(v)).anyMatch(v -> {
            List<Integer> more = new ArrayList<>(images);
            more.add(v);
            return isomorphic(a, b, vertices, more);
        });
    }
}
