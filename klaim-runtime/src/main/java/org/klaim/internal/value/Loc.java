package org.klaim.internal.value;

import org.jspecify.annotations.Nullable;

/** A locality: a declared node, or a private one that {@code new} made at such a node. */
public final class Loc implements Comparable<Loc> {
    private final int node;
    private final String nodeName;
    private final boolean isPrivate;
    private final long secret;
    private final @Nullable Loc home;

    private Loc(int node, String nodeName, boolean isPrivate, long secret, @Nullable Loc home) {
        this.node = node;
        this.nodeName = nodeName;
        this.isPrivate = isPrivate;
        this.secret = secret;
        this.home = home;
    }

    public static Loc declared(int index, String name, boolean isPrivate) {
        return new Loc(index, name, isPrivate, 0, null);
    }

    /** The locality with this one's home and the given secret; the secret 0 names the home itself. */
    public Loc fresh(long secret) {
        return secret == 0 ? home() : new Loc(node, nodeName, true, secret, home());
    }

    /** An equal locality that is written as the given text. */
    public Loc writtenAs(String text) {
        return new Loc(node, text, isPrivate, secret, null);
    }

    /** The position of the home among the declared nodes. */
    public int node() {
        return node;
    }

    /** The declared node that holds this locality; itself, for a declared one. */
    public Loc home() {
        return home == null ? this : home;
    }

    public long secret() {
        return secret;
    }

    public boolean isFresh() {
        return secret != 0;
    }

    public boolean isPrivate() {
        return isPrivate;
    }

    @Override
    public int compareTo(Loc other) {
        if (isFresh() != other.isFresh()) {
            return isFresh() ? 1 : -1;
        }
        return node != other.node ? Integer.compare(node, other.node) : Long.compare(secret, other.secret);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Loc that && node == that.node && secret == that.secret;
    }

    @Override
    public int hashCode() {
        return node * 0x9E3779B1 + Long.hashCode(secret);
    }

    /** The declared name, or {@code #secret@home} for a fresh locality. */
    @Override
    public String toString() {
        return home != null ? "#" + Long.toHexString(secret) + "@" + nodeName : nodeName;
    }
}
