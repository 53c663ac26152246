package org.klaim;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.klaim.internal.model.UnresolvedBranch;
import org.klaim.internal.value.TemplateValue;

/** One of the things that a {@link Space#select} waits for. Immutable. */
public final class Branch {
    private static final TemplateValue NO_TEMPLATE = TemplateValue.of();

    final UnresolvedBranch request;

    private Branch(UnresolvedBranch.Kind kind, TemplateValue pattern, @Nullable Object place, Where predicate) {
        this(new UnresolvedBranch(kind, pattern, place, predicate.text));
    }

    private Branch(UnresolvedBranch request) {
        this.request = request;
    }

    /** {@return a branch that takes a matching tuple} It looks in the space that selects, unless {@link #at} names another. */
    public static Branch in(Object... template) {
        return new Branch(UnresolvedBranch.Kind.IN, Fields.pattern(template), null, Where.anyone());
    }

    /** {@return a branch that reads a matching tuple} */
    public static Branch read(Object... template) {
        return new Branch(UnresolvedBranch.Kind.READ, Fields.pattern(template), null, Where.anyone());
    }

    /** {@return a branch that goes once a node is down} */
    public static Branch down(String node) {
        return new Branch(UnresolvedBranch.Kind.DOWN, NO_TEMPLATE, requireNonNull(node, "node"), Where.anyone());
    }

    /** {@return a branch that goes once the home of a locality is down} */
    public static Branch down(Locality locality) {
        return new Branch(UnresolvedBranch.Kind.DOWN, NO_TEMPLATE, locality.loc, Where.anyone());
    }

    /** {@return a branch that does as {@link Space#receive}, for an agent} */
    public static Branch receive(Where from, Object... template) {
        return new Branch(UnresolvedBranch.Kind.RECEIVE, Fields.pattern(template), null, from);
    }

    /** {@return a branch that does as {@link Space#await}, for an agent} */
    public static Branch await(Where condition) {
        return new Branch(UnresolvedBranch.Kind.AWAIT, NO_TEMPLATE, null, condition);
    }

    /** {@return this {@code in} or {@code read} at another locality, named as for {@link Space#at(String)}} */
    public Branch at(String name) {
        return atPlace(requireNonNull(name, "name"));
    }

    /** {@return this {@code in} or {@code read} at another locality} */
    public Branch at(Locality locality) {
        return atPlace(locality.loc);
    }

    private Branch atPlace(Object place) {
        if (request.kind() != UnresolvedBranch.Kind.IN && request.kind() != UnresolvedBranch.Kind.READ) {
            throw new IllegalStateException("only an in or a read can be at a locality");
        }
        return new Branch(new UnresolvedBranch(request.kind(), request.pattern(), place, request.predicate()));
    }
}
