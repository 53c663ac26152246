package org.klaim.check.internal.trace;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.klaim.check.internal.net.NetSystem;
import org.klaim.check.internal.state.CanonicalNaming;
import org.klaim.check.internal.state.FactMultiset;
import org.klaim.check.internal.symmetry.NodePermutation;
import org.klaim.check.internal.symmetry.SymmetryReduction;
import org.klaim.internal.lang.run.ValueRewriter;
import org.klaim.internal.value.Loc;

/**
 * Translates the localities of a path that a search has found into those of a real run along it. The search permutes
 * symmetric nodes at every step, and the run does not.
 */
final class LocalityTranslation implements ValueRewriter.NodeRenaming {
    private final NetSystem system;

    /** For the declared nodes and the fresh localities of the search's current state. */
    private Map<Loc, Loc> inRun = new HashMap<>();

    /** Starts at the initial state, which no permutation changes. */
    LocalityTranslation(NetSystem system) {
        this.system = system;
    }

    /** A state of the search, or one that a move makes of it, as the run has it. */
    FactMultiset translated(FactMultiset state) {
        return system.symmetry() == null
                ? state
                : state.map(fact -> system.constants().intern(fact.fact().renamed(this)));
    }

    /** Follows one step, given what its move makes in the search and in the run. */
    void advance(FactMultiset madeInSearch, FactMultiset madeInRun) {
        SymmetryReduction symmetry = system.symmetry();
        if (symmetry == null) {
            return;
        }
        CanonicalNaming naming = system.naming();
        FactMultiset named = naming.canonical(madeInSearch);
        NodePermutation permutation = symmetry.toRepresentative(named);
        Map<Loc, Loc> afterPermuting = naming.canonicalNames(symmetry.permuted(named, permutation));
        Map<Loc, Loc> namesOfRun = naming.canonicalNames(madeInRun);

        Map<Loc, Loc> next = new HashMap<>();
        system.constants().net().localities().forEach(node -> next.put(permutation.apply(node), apply(node)));
        naming.canonicalNames(madeInSearch)
                .forEach((old, canonical) -> next.put(
                        Objects.requireNonNull(afterPermuting.get(permutation.apply(canonical))),
                        Objects.requireNonNull(namesOfRun.get(apply(old)))));
        inRun = next;
    }

    @Override
    public Loc apply(Loc loc) {
        Loc known = inRun.get(loc);
        if (known != null || !loc.isFresh()) {
            return known == null ? loc : known;
        }
        // Just made by 'new', right after the locality with the next lower secret, or before all.
        return apply(loc.home()).fresh(apply(loc.fresh(loc.secret() - 1)).secret() + 1);
    }
}
