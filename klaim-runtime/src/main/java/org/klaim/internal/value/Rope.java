package org.klaim.internal.value;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable sequence of values, as a height-balanced tree with arrays for leaves. A changed copy shares all but a
 * few paths with the original. Each subtree keeps its weight and depth, which no library's persistent list would.
 */
final class Rope {
    private static final int LONGEST_LEAF = 32;

    final int size;

    /** The sum of the elements' weights. */
    final long weight;

    /** The depth of the deepest element. */
    final int depth;

    private final int height;
    private final Object @Nullable [] leaf;
    private final @Nullable Rope left;
    private final @Nullable Rope right;

    private Rope(Object[] elements, long weight, int depth) {
        this.size = elements.length;
        this.weight = weight;
        this.depth = depth;
        this.height = 0;
        this.leaf = elements;
        this.left = null;
        this.right = null;
    }

    private Rope(Rope left, Rope right) {
        this.size = Math.addExact(left.size, right.size);
        this.weight = left.weight + right.weight;
        this.depth = Math.max(left.depth, right.depth);
        this.height = Math.max(left.height, right.height) + 1;
        this.leaf = null;
        this.left = left;
        this.right = right;
    }

    /** Takes over the array, and replaces the lists in it by measured ones, so that each is measured once. */
    static Rope leaf(Object[] elements) {
        long weight = 0;
        int depth = 0;
        for (int i = 0; i < elements.length; i++) {
            Object element = elements[i];
            // The common classes go first: a failed test against an interface is slow.
            if (!(element instanceof Long || element instanceof String || element instanceof Loc)) {
                if (!(element instanceof ListValue) && element instanceof List<?> list) {
                    element = ListValue.from(list);
                    elements[i] = element;
                }
                depth = Math.max(depth, ListValue.depthOf(element));
            }
            weight += ListValue.weightOf(element);
        }
        return new Rope(elements, weight, depth);
    }

    /** The same elements, in leaves that are cheap to copy. */
    Rope withShortLeaves() {
        return leaf == null || size <= LONGEST_LEAF ? this : split(leaf, 0, size);
    }

    private static Rope split(Object[] elements, int from, int to) {
        if (to - from <= LONGEST_LEAF) {
            return leaf(Arrays.copyOfRange(elements, from, to));
        }
        int middle = (from + to) >>> 1;
        return new Rope(split(elements, from, middle), split(elements, middle, to));
    }

    Object get(int index) {
        Rope at = this;
        int offset = index;
        while (at.leaf == null) {
            Rope first = at.left();
            if (offset < first.size) {
                at = first;
            } else {
                offset -= first.size;
                at = at.right();
            }
        }
        return at.leaf[offset];
    }

    void copyTo(Object[] target, int offset) {
        if (leaf != null) {
            System.arraycopy(leaf, 0, target, offset, size);
        } else {
            left().copyTo(target, offset);
            right().copyTo(target, offset + left().size);
        }
    }

    /** With an element in place of the {@code replaced} ones, none or one, at an index. */
    Rope spliced(int index, int replaced, Object element) {
        if (leaf == null) {
            return index < left().size
                    ? rebalanced(left().spliced(index, replaced, element), right())
                    : rebalanced(left(), right().spliced(index - left().size, replaced, element));
        }
        Object[] changed = Arrays.copyOf(leaf, size + 1 - replaced, Object[].class);
        System.arraycopy(leaf, index + replaced, changed, index + 1, size - index - replaced);
        changed[index] = element;
        return leaf(changed).withShortLeaves();
    }

    Rope slice(int from, int to) {
        if (from == 0 && to == size) {
            return this;
        }
        if (leaf != null) {
            return leaf(Arrays.copyOfRange(leaf, from, to));
        }
        int middle = left().size;
        if (to <= middle) {
            return left().slice(from, to);
        }
        return from >= middle
                ? right().slice(from - middle, to - middle)
                : join(left().slice(from, middle), right().slice(0, to - middle));
    }

    static Rope join(Rope a, Rope b) {
        if (a.size == 0 || b.size == 0) {
            return a.size == 0 ? b : a;
        }
        if (a.size + b.size <= LONGEST_LEAF) {
            Object[] both = new Object[a.size + b.size];
            a.copyTo(both, 0);
            b.copyTo(both, a.size);
            return new Rope(both, a.weight + b.weight, Math.max(a.depth, b.depth));
        }
        // A leaf goes all the way down to its neighbour, so that appending one by one fills the leaves.
        if (a.height > b.height + (b.leaf == null ? 1 : 0)) {
            return rebalanced(a.left(), join(a.right(), b));
        }
        if (b.height > a.height + (a.leaf == null ? 1 : 0)) {
            return rebalanced(join(a, b.left()), b.right());
        }
        return new Rope(a, b);
    }

    /** Two ropes side by side, rotated as in an AVL tree if their heights differ by two. */
    private static Rope rebalanced(Rope a, Rope b) {
        if (a.height > b.height + 1) {
            Rope inner = a.right();
            return inner.height > a.left().height
                    ? new Rope(new Rope(a.left(), inner.left()), new Rope(inner.right(), b))
                    : new Rope(a.left(), new Rope(inner, b));
        }
        if (b.height > a.height + 1) {
            Rope inner = b.left();
            return inner.height > b.right().height
                    ? new Rope(new Rope(a, inner.left()), new Rope(inner.right(), b.right()))
                    : new Rope(new Rope(a, inner), b.right());
        }
        return new Rope(a, b);
    }

    private Rope left() {
        return Objects.requireNonNull(left);
    }

    private Rope right() {
        return Objects.requireNonNull(right);
    }
}
