package org.klaim.internal.api;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.klaim.Branch;
import org.klaim.Net;
import org.klaim.Tuple;
import org.klaim.Where;
import org.klaim.internal.model.Attributes;
import org.klaim.internal.model.NetSpec;
import org.klaim.internal.model.PredicateText;
import org.klaim.internal.model.UnresolvedBranch;
import org.klaim.internal.value.TemplateValue;
import org.klaim.internal.value.TupleValue;

/**
 * Converts between the public types and what they wrap.
 *
 * <p>The conversions are package-private in {@code org.klaim}, so that they are no promise to users. Method handles in
 * constants cost nothing once compiled.
 */
public final class PublicTypeConverter {
    private static final MethodHandle TUPLE_VALUE;
    private static final MethodHandle PATTERN;
    private static final MethodHandle TUPLE;
    private static final MethodHandle EXPORT;
    private static final MethodHandle PREDICATE;
    private static final MethodHandle BRANCH;
    private static final MethodHandle SPEC;
    private static final MethodHandle NET;

    static {
        try {
            MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(Net.class, MethodHandles.lookup());
            Class<?> fields = lookup.findClass("org.klaim.Fields");
            TUPLE_VALUE =
                    lookup.findStatic(fields, "tupleValue", MethodType.methodType(TupleValue.class, Object[].class));
            PATTERN = lookup.findStatic(fields, "pattern", MethodType.methodType(TemplateValue.class, Object[].class));
            TUPLE = lookup.findStatic(fields, "tuple", MethodType.methodType(Tuple.class, TupleValue.class));
            EXPORT = lookup.findStatic(fields, "export", MethodType.methodType(Object.class, Object.class));
            PREDICATE = lookup.findStatic(fields, "predicate", MethodType.methodType(PredicateText.class, Where.class));
            BRANCH = lookup.findStatic(fields, "branch", MethodType.methodType(UnresolvedBranch.class, Branch.class));
            SPEC = lookup.findVirtual(Net.class, "spec", MethodType.methodType(NetSpec.class));
            NET = lookup.findConstructor(Net.class, MethodType.methodType(void.class, NetSpec.class));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("org.klaim does not match its bridge", e);
        }
    }

    private PublicTypeConverter() {}

    /** The tuple that users' fields spell out, or a single {@link Tuple}. */
    public static TupleValue tupleValue(Object... fields) {
        try {
            return (TupleValue) TUPLE_VALUE.invokeExact(fields);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    /** The template that users' fields spell out, or a single {@code Template} or {@link Tuple}. */
    public static TemplateValue pattern(Object... fields) {
        try {
            return (TemplateValue) PATTERN.invokeExact(fields);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    public static Tuple tuple(TupleValue tupleValue) {
        try {
            return (Tuple) TUPLE.invokeExact(tupleValue);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    /** A value as users see it. */
    public static Object export(Object value) {
        try {
            return EXPORT.invokeExact(value);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static PredicateText predicate(Where where) {
        try {
            return (PredicateText) PREDICATE.invokeExact(where);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static UnresolvedBranch branch(Branch branch) {
        try {
            return (UnresolvedBranch) BRANCH.invokeExact(branch);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    /** The values of attributes as users see them, in the order of their names. */
    public static Map<String, Object> attributes(Attributes attributes) {
        Map<String, Object> exported = new LinkedHashMap<>();
        attributes.values().forEach((name, value) -> exported.put(name, export(value)));
        return Collections.unmodifiableMap(exported);
    }

    public static NetSpec spec(Net net) {
        try {
            return (NetSpec) SPEC.invokeExact(net);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    public static Net net(NetSpec spec) {
        try {
            return (Net) NET.invokeExact(spec);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    private static RuntimeException unchecked(Throwable e) {
        if (e instanceof Error error) {
            throw error;
        }
        return e instanceof RuntimeException runtime ? runtime : new IllegalStateException(e);
    }
}
