package org.klaim.check.internal.reduction;

import org.jspecify.annotations.Nullable;
import org.klaim.check.internal.properties.VisibleState;
import org.klaim.check.internal.state.NetConstants;
import org.klaim.check.internal.state.StateFact;
import org.klaim.internal.value.Loc;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.Wildcard;

/**
 * One access of a move to the state: its kind, and the localities and tuples that it may touch. A null locality may be
 * any.
 *
 * @param from where the process runs; for a fault, the node that it strikes
 * @param tuples the tuples that are put, taken or read; null for any at all
 * @param probes whether it can tell that no tuple matches
 */
record MoveAccess(
        Kind kind,
        @Nullable Loc from,
        @Nullable Loc target,
        @Nullable TemplateValue tuples,
        boolean probes) {
    static final MoveAccess ANYTHING = new MoveAccess(Kind.ANYTHING, null, null);
    static final MoveAccess PARTITION = new MoveAccess(Kind.PARTITION, null, null);

    enum Kind {
        PUT,
        TAKE,
        READ,
        EVAL,
        RELINK,
        /** A look at the failure detector. */
        DETECT,
        /** The failure detector errs. */
        SUSPECT,
        /** Nothing but the process itself. */
        LOCAL,
        /** Whatever a process can do. */
        ANYTHING,
        /** A node goes down, comes up, or loses its processes. */
        NODE,
        PARTITION
    }

    MoveAccess(Kind kind, @Nullable Loc from, @Nullable Loc target) {
        this(kind, from, target, null, false);
    }

    /**
     * Whether it might matter that this access happens now rather than after another one: because the other changes
     * what this one can do, or could not be done as well afterwards. This is not symmetric. An {@code out} can always
     * be done early, unless somebody probes, while an {@code in} that is done early may miss a match.
     */
    boolean conflictsWith(MoveAccess other, NetConstants constants) {
        if (kind == Kind.NODE || other.kind == Kind.NODE) {
            return kind == Kind.NODE ? other.involves(target) : involves(other.target);
        }
        if (kind == Kind.LOCAL || other.kind == Kind.LOCAL) {
            return false;
        }
        if (kind == Kind.SUSPECT || other.kind == Kind.SUSPECT || kind == Kind.DETECT || other.kind == Kind.DETECT) {
            boolean errs = (kind == Kind.SUSPECT && (other.kind == Kind.DETECT || other.kind == Kind.ANYTHING))
                    || (kind == Kind.DETECT && other.kind == Kind.SUSPECT);
            return errs && mayShareHome(target, other.target);
        }
        if (kind == Kind.PARTITION || other.kind == Kind.PARTITION) {
            return mayCross() && other.mayCross();
        }
        if (other.kind == Kind.ANYTHING) {
            return true;
        }
        if (kind == Kind.RELINK || other.kind == Kind.RELINK) {
            return mayNeedLink() && other.mayNeedLink() && mayHaveSameEnds(other);
        }
        if (kind == Kind.EVAL || other.kind == Kind.EVAL) {
            return false;
        }
        if (constants.anyBounded() && competesForRoom(other, constants)) {
            return true;
        }
        if (kind == Kind.PUT && other.kind == Kind.PUT) {
            return mayQueueWith(other, constants);
        }
        boolean sensitive = kind == Kind.PUT ? other.probes : kind == Kind.TAKE || other.kind != Kind.READ;
        return sensitive && mayTouch(other.target, other.tuples);
    }

    /** Whether it may change what some properties see. */
    boolean mayChange(VisibleState visible) {
        return visible.countsProcesses()
                || switch (kind) {
                    case PUT, TAKE -> visible.seesTuples(this::mayTouch);
                    case RELINK -> visible.seesLinks();
                    case NODE -> visible.seesNode(target);
                    case ANYTHING -> visible.seesLinks() || visible.seesTuples((where, template) -> true);
                    case READ, EVAL, DETECT, SUSPECT, LOCAL, PARTITION -> false;
                };
    }

    /** Whether some tuple at a locality could fit both a template and this access. */
    boolean mayTouch(@Nullable Loc where, @Nullable TemplateValue template) {
        if (!mayBeSame(target, where)) {
            return false;
        }
        if (tuples == null || template == null) {
            return true;
        }
        boolean overlap = tuples.size() == template.size();
        for (int i = 0; overlap && i < tuples.size(); i++) {
            overlap = mayAgree(tuples.get(i), template.get(i));
        }
        return overlap;
    }

    private static boolean mayAgree(Object a, Object b) {
        if (a instanceof Wildcard one) {
            return b instanceof Wildcard other
                    ? one == other || one == Wildcard.ANY || other == Wildcard.ANY
                    : one.accepts(b);
        }
        return b instanceof Wildcard other ? other.accepts(a) : a.equals(b);
    }

    /** Whether two tuples may end up in one {@link StateFact.ArrivalOrder}. */
    private boolean mayQueueWith(MoveAccess other, NetConstants constants) {
        return constants.isOrdered(target != null ? target : other.target)
                && mayBeSame(target, other.target)
                && (tuples == null || other.tuples == null || tuples.size() == other.tuples.size());
    }

    private boolean competesForRoom(MoveAccess other, NetConstants constants) {
        Loc known = target != null ? target : other.target;
        return kind != Kind.READ
                && other.kind != Kind.READ
                && mayShareHome(target, other.target)
                && (known == null || constants.isBounded(known));
    }

    private boolean involves(@Nullable Loc node) {
        return kind != Kind.PARTITION && (mayShareHome(from, node) || mayShareHome(target, node));
    }

    private boolean mayCross() {
        return from == null || target == null || from.node() != target.node();
    }

    private boolean mayNeedLink() {
        return kind == Kind.RELINK
                || target == null
                || !(target.isPrivate() || (from != null && target.equals(from.home())));
    }

    private boolean mayHaveSameEnds(MoveAccess other) {
        return (mayBeSame(from, other.from) && mayBeSame(target, other.target))
                || (mayBeSame(from, other.target) && mayBeSame(target, other.from));
    }

    static boolean mayShareHome(@Nullable Loc a, @Nullable Loc b) {
        return a == null || b == null || a.node() == b.node();
    }

    private static boolean mayBeSame(@Nullable Loc a, @Nullable Loc b) {
        return a == null || b == null || a.equals(b);
    }
}
