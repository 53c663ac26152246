package org.klaim.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.klaim.internal.value.Values;

/**
 * An expression that is evaluated when its action takes effect, because it asks about attributes or about a message. It
 * is a pure value: equal if its code and captured values are, and able to travel. Its text is its syntax.
 */
public interface AttributeExpr {
    /**
     * What an expression can see.
     *
     * @param own {@code this}
     * @param theirs the public attributes of the other side of a message
     * @param message the values that the formal fields of a {@code receive} stand for
     */
    record Scope(NetSpec net, Attributes own, Attributes theirs, List<Object> message) {
        public static Scope of(NetSpec net, Attributes own) {
            return new Scope(net, own, Attributes.NONE, List.of());
        }
    }

    /** A predicate can hold only where {@code their.name == value}. */
    record Equality(String name, Object value) {}

    /** Its value, or a {@link ProcessException} for a run-time error. */
    Object value(Scope scope);

    /** Whether it is the constant that stands for a condition which was left out. */
    default boolean isTrue() {
        return equals(Constant.TRUE);
    }

    /** Whether the value may depend on the attribute {@code this.name}. */
    default boolean readsOwn(String name) {
        return false;
    }

    /** What a predicate demands of every node that satisfies it, if that is plain from its form. */
    default @Nullable Equality equality(NetSpec net, Attributes own) {
        return null;
    }

    /** The attributes that it names. */
    default List<String> names() {
        return List.of();
    }

    /** Whether its work is bounded by its length and the size of its values: it has no loop, and calls no code. */
    default boolean isPlain() {
        return true;
    }

    /** The expression as one value, which is code unless it is a {@link Constant}. */
    Object asValue();

    /** The expression whose {@link #asValue} is this one's with its localities replaced. */
    AttributeExpr withValue(Object renamed);

    /** A value that is known already. */
    record Constant(Object asValue) implements AttributeExpr {
        public static final Constant TRUE = new Constant(true);

        @Override
        public Object value(Scope scope) {
            return asValue;
        }

        @Override
        public AttributeExpr withValue(Object renamed) {
            return new Constant(renamed);
        }

        @Override
        public String toString() {
            return Values.show(asValue);
        }
    }
}
