package org.klaim.check.internal.equiv;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.klaim.check.internal.NetExploration;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.net.SearchReductions;
import org.klaim.check.internal.search.SearchEndReason;
import org.klaim.internal.model.Failure;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.text.SpellingSuggestions;
import org.klaim.internal.value.Loc;

/** Compares two closed nets. Runs once, on the calling thread and the common pool. */
public final class EquivalenceCheck {
    /** What counts as the same. */
    public enum Relation {
        /** Weak barbed bisimilarity. */
        BARBED,
        /** The same multisets of tuples can be seen together. */
        REACHABLE
    }

    /** A net, and what a witness calls it. */
    public record Named(String name, NetSpec net) {}

    private final Relation relation;
    private final List<ExploredNet> sides = new ArrayList<>();

    /**
     * @param observed names of nodes and families, each of which one net at least must have; none for all public nodes
     * @throws IllegalArgumentException if a name is unknown, or a net has Java agents
     */
    public EquivalenceCheck(Named first, Named second, Relation relation, List<String> observed, int maxStates) {
        this.relation = relation;
        List<Loc> all = Stream.of(first, second)
                .flatMap(side -> side.net.localities().stream())
                .toList();
        for (String name : observed) {
            if (all.stream().noneMatch(node -> isCalled(node, name))) {
                String hint = SpellingSuggestions.hint(
                        name, all.stream().map(Loc::toString).toList());
                throw new IllegalArgumentException("neither net has a node '" + name + "' to observe" + hint);
            }
        }
        for (Named side : List.of(first, second)) {
            List<Loc> nodes = observed.isEmpty()
                    ? NetSystem.publicNodes(side.net)
                    : side.net.localities().stream()
                            .filter(node -> observed.stream().anyMatch(name -> isCalled(node, name)))
                            .toList();
            // The reduction keeps what can be reached, but not where the ways part, on which bisimilarity depends.
            boolean reduce = relation == Relation.REACHABLE;
            sides.add(new ExploredNet(
                    side.name,
                    new NetExploration(
                            side.net,
                            new NetSystem.Question.ObservedNodes(nodes),
                            reduce ? SearchReductions.PARTIAL_ORDER : SearchReductions.NONE,
                            maxStates)));
        }
    }

    private static boolean isCalled(Loc node, String name) {
        return node.toString().equals(name) || node.toString().startsWith(name + "[");
    }

    /** An interrupt stops the work as a limit does, and stays pending. */
    public EquivalenceResult run() {
        for (ExploredNet side : sides) {
            SearchEndReason ending = side.exploration().run(() -> false);
            if (ending != SearchEndReason.COMPLETE) {
                return open(ending);
            }
        }
        try {
            return relation == Relation.BARBED ? barbed() : reachable();
        } catch (OutOfMemoryError e) {
            return open(SearchEndReason.MEMORY_LIMIT);
        }
    }

    /** How many states each net has so far. Any thread may ask. */
    public List<Integer> states() {
        return sides.stream().map(side -> side.exploration().search().states()).toList();
    }

    private EquivalenceResult barbed() {
        BarbTable barbs = new BarbTable();
        PartitionRefinement refinement = new PartitionRefinement(sides, barbs);
        if (Thread.currentThread().isInterrupted()) {
            return open(SearchEndReason.STOPPED);
        }
        boolean same =
                refinement.separation(refinement.vertex(0, 0), refinement.vertex(1, 0)) == PartitionRefinement.NEVER;
        List<EquivalenceResult.Clue> witness =
                same ? List.of() : new DistinguishingGame(sides, barbs, refinement).play();
        return new EquivalenceResult(SearchEndReason.COMPLETE, states(), same, null, null, witness, errors());
    }

    private EquivalenceResult reachable() {
        BarbTable barbs = new BarbTable();
        EquivalenceResult.Clue onlyFirst = new BarbInclusion(barbs, sides.get(1)).excess(sides.get(0));
        EquivalenceResult.Clue onlySecond = new BarbInclusion(barbs, sides.get(0)).excess(sides.get(1));
        List<EquivalenceResult.Clue> witness = new ArrayList<>();
        if (onlyFirst != null) {
            witness.add(onlyFirst);
        }
        if (onlySecond != null) {
            witness.add(onlySecond);
        }
        return new EquivalenceResult(
                SearchEndReason.COMPLETE,
                states(),
                witness.isEmpty(),
                onlyFirst == null,
                onlySecond == null,
                witness,
                errors());
    }

    private EquivalenceResult open(SearchEndReason ending) {
        return new EquivalenceResult(ending, states(), null, null, null, List.of(), errors());
    }

    private List<Failure> errors() {
        return sides.stream()
                .flatMap(side -> side.exploration().errors().stream())
                .distinct()
                .toList();
    }
}
