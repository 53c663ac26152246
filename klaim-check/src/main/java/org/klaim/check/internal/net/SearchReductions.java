package org.klaim.check.internal.net;

/**
 * The reductions that a search uses.
 *
 * @param watchesLiveness whether the partial-order reduction keeps the order of the steps that liveness properties see
 */
public record SearchReductions(boolean partialOrder, boolean symmetry, boolean watchesLiveness) {
    public static final SearchReductions NONE = new SearchReductions(false, false, false);
    public static final SearchReductions PARTIAL_ORDER = new SearchReductions(true, false, false);
    public static final SearchReductions SYMMETRY = new SearchReductions(false, true, false);
    public static final SearchReductions ALL = new SearchReductions(true, true, false);

    public SearchReductions withoutPartialOrder() {
        return new SearchReductions(false, symmetry, false);
    }

    public SearchReductions withoutSymmetry() {
        return new SearchReductions(partialOrder, false, watchesLiveness);
    }
}
